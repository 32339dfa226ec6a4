//! The short path searches that spare `Tree` a full pass after most decisions.
//!
//! Suppose that node `u` has lost arcs or its loop. A node `w` comes to dominate another only if it now
//! dominates `u`: otherwise the old path that avoided `w` can be mended from `u` on. So it is enough to find one
//! path from `u`, to find the nodes on it that no side path gets round, and to test the arcs out of those. The path
//! may stop at the old immediate dominator of `u`, as nothing changes beyond it. Searches first follow the arcs that
//! worked last time, so a decision costs about the length of two paths.

use crate::algorithms::graph::{Direction, Marks};
use crate::engine::{GraphView, State};

/// A search for a path, that remembers the last path through each node.
pub struct PathSearch {
    direction: Direction,
    /// For each node, the arc to try first.
    pub supports: Vec<Option<u32>>,
    seen: Marks,
    entered_by: Vec<u32>,
    queue: Vec<usize>,
    /// The latest path found, from its end back to the node after its start.
    pub path: Vec<usize>,
    pub work: usize,
}

impl PathSearch {
    fn new(node_count: usize, direction: Direction) -> PathSearch {
        PathSearch {
            direction,
            supports: vec![None; node_count],
            seen: Marks::new(node_count),
            entered_by: vec![0; node_count],
            queue: Vec::with_capacity(node_count),
            path: Vec::with_capacity(node_count),
            work: 0,
        }
    }

    /// Whether some path leads from `start` to a goal, and enters no blocked node.
    pub fn find(
        &mut self,
        view: &GraphView,
        start: usize,
        is_blocked: impl Fn(usize) -> bool,
        is_goal: impl Fn(usize) -> bool,
    ) -> bool {
        self.seen.clear();
        self.queue.clear();
        self.path.clear();
        let mut end = self.follow_supports(view, start, 0, &is_blocked, &is_goal);
        let mut expanded = 0;
        while end.is_none() && expanded < self.queue.len() {
            let mut arcs = view.possible().around(self.queue[expanded], self.direction);
            end = arcs.find_map(|(arc, head)| self.follow_supports(view, head, arc as u32, &is_blocked, &is_goal));
            expanded += 1;
        }
        let Some(mut node) = end else { return false };
        while node != start {
            self.path.push(node);
            let arc = self.entered_by[node];
            node = view.possible().opposite(arc as usize, node);
            self.supports[node] = Some(arc);
        }
        true
    }

    fn follow_supports(
        &mut self,
        view: &GraphView,
        mut node: usize,
        mut arc: u32,
        is_blocked: &impl Fn(usize) -> bool,
        is_goal: &impl Fn(usize) -> bool,
    ) -> Option<usize> {
        loop {
            self.work += 1;
            if is_blocked(node) || !self.seen.insert(node) {
                return None;
            }
            self.entered_by[node] = arc;
            if is_goal(node) {
                return Some(node);
            }
            self.queue.push(node);
            arc = self.supports[node].filter(|&arc| view.arc_state(arc as usize) != State::Removed)?;
            node = view.possible().opposite(arc as usize, node);
        }
    }
}

/// Explores the side paths of one path, only as far as it takes to get round each of its nodes in turn.
struct Bypasses {
    /// The nodes of the path, and those that side paths have reached.
    seen: Marks,
    /// For a node of the path, how many steps it lies from the start. It is 0 for the other nodes seen.
    steps: Vec<u32>,
    /// The furthest step that has been reached.
    furthest: u32,
    /// The nodes reached, of which the first `expanded` have had all their arcs followed.
    queue: Vec<usize>,
    expanded: usize,
    work: usize,
}

impl Bypasses {
    /// `path` runs from its end back to the node after `start`.
    fn begin(&mut self, start: usize, path: &[usize]) {
        self.seen.clear();
        for (&node, steps) in [start].iter().chain(path.iter().rev()).zip(0..) {
            self.seen.insert(node);
            self.steps[node] = steps;
        }
        self.queue.clear();
        self.queue.push(start);
        (self.furthest, self.expanded) = (0, 0);
    }

    /// Whether the start reaches a possible root, or a later node of the path, without `node`. It must be asked of the
    /// path's nodes in order.
    fn gets_round(&mut self, view: &GraphView, supports: &[Option<u32>], node: usize) -> bool {
        while self.furthest <= self.steps[node] && self.expanded < self.queue.len() {
            for (_, head) in view.possible().around(self.queue[self.expanded], Direction::Forward) {
                if self.furthest <= self.steps[node] {
                    self.follow(view, supports, head);
                }
            }
            self.expanded += usize::from(self.furthest <= self.steps[node]);
        }
        self.queue.push(node);
        self.furthest > self.steps[node]
    }

    fn follow(&mut self, view: &GraphView, supports: &[Option<u32>], mut node: usize) {
        self.work += 1;
        while self.seen.insert(node) {
            self.work += 1;
            self.steps[node] = 0;
            self.queue.push(node);
            if view.node_state(node) != State::Chosen {
                self.furthest = u32::MAX;
                return;
            }
            let Some(arc) = supports[node].filter(|&arc| view.arc_state(arc as usize) != State::Removed) else {
                return;
            };
            node = view.possible().head(arc as usize);
        }
        self.furthest = self.furthest.max(self.steps[node]);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The one possible root that stands for its sink component.
    Anchor,
    InSink,
    Other,
}

/// Invariant: every node reaches an anchor or a sure root, so there are no more sinks than those.
pub struct PathRepair {
    /// As of the last full pass, but for the nodes that `find_leavers` has taken out of their sinks.
    pub roles: Vec<Role>,
    /// As of the last full pass. Removing arcs keeps a dominator one.
    pub dominator: Vec<Option<u32>>,
    /// While `find_leavers` hears of every loss, its supports lead from each node of a sink back to the anchor.
    pub from_anchor: PathSearch,
    pub to_anchor: PathSearch,
    pub to_root: PathSearch,
    /// The arcs found to lead to a node that their tail dominates.
    pub dead_ends: Vec<usize>,
    bypasses: Bypasses,
    /// The nodes off the path that are known to reach a root without the node under test.
    safe: Marks,
}

impl PathRepair {
    pub fn new(node_count: usize) -> PathRepair {
        PathRepair {
            roles: vec![Role::Other; node_count],
            dominator: vec![None; node_count],
            from_anchor: PathSearch::new(node_count, Direction::Backward),
            to_anchor: PathSearch::new(node_count, Direction::Forward),
            to_root: PathSearch::new(node_count, Direction::Forward),
            dead_ends: Vec::new(),
            bypasses: Bypasses {
                seen: Marks::new(node_count),
                steps: vec![0; node_count],
                furthest: 0,
                queue: Vec::with_capacity(node_count),
                expanded: 0,
                work: 0,
            },
            safe: Marks::new(node_count),
        }
    }

    pub fn take_work(&mut self) -> usize {
        let searches = [&mut self.from_anchor, &mut self.to_anchor, &mut self.to_root];
        searches.map(|search| std::mem::take(&mut search.work)).iter().sum::<usize>()
            + std::mem::take(&mut self.bypasses.work)
    }

    /// Takes the nodes that their anchor no longer reaches out of their sink, and returns them.
    pub fn find_leavers(&mut self, view: &GraphView, lost_arcs: impl Iterator<Item = usize>) -> Vec<usize> {
        let PathRepair { roles, from_anchor, .. } = self;
        let (mut doubtful, mut leavers): (Vec<usize>, _) = (lost_arcs.collect(), Vec::new());
        while let Some(arc) = doubtful.pop() {
            let head = view.possible().head(arc);
            if roles[head] == Role::InSink
                && from_anchor.supports[head] == Some(arc as u32)
                && !from_anchor.find(view, head, |node| roles[node] == Role::Other, |node| roles[node] == Role::Anchor)
            {
                for &node in &from_anchor.queue {
                    roles[node] = Role::Other;
                    leavers.push(node);
                    doubtful.extend(view.possible().around(node, Direction::Forward).map(|link| link.0));
                }
            }
        }
        leavers
    }

    /// Adds to `dead_ends` what follows from the losses of `node`. False if that takes a full pass, because
    /// the sinks may have changed or the work since `take_work` is over `budget`.
    pub fn inspect(&mut self, view: &GraphView, node: usize, budget: usize) -> bool {
        let PathRepair { roles, dominator, to_anchor, to_root, dead_ends, bypasses, safe, .. } = self;
        let may_be_root = |node| view.node_state(node) != State::Chosen;
        let is_dominator_of = |below: usize, node: usize| dominator[below] == Some(node as u32);
        let ends_path =
            |end| is_dominator_of(node, end) || roles[end] == Role::Anchor || view.node_state(end) == State::Removed;
        if !to_anchor.find(view, node, |_| false, ends_path) || to_anchor.work + to_root.work + bypasses.work > budget {
            return false;
        } else if may_be_root(node) {
            return true;
        }
        let path = &to_anchor.path;
        bypasses.begin(node, path);
        for &suspect in path[path.iter().rposition(|&node| may_be_root(node)).unwrap_or(0)..].iter().rev() {
            if is_dominator_of(node, suspect) || view.chosen_degree(suspect, Direction::Forward) > 0 {
                bypasses.queue.push(suspect);
            } else if !bypasses.gets_round(view, &to_anchor.supports, suspect) {
                let is_beyond = |node| bypasses.seen.contains(node) && bypasses.steps[node] > bypasses.steps[suspect];
                safe.clear();
                for (arc, head) in view.possible().around(suspect, Direction::Forward) {
                    let is_safe = |node| {
                        may_be_root(node) || is_beyond(node) || safe.contains(node) || is_dominator_of(suspect, node)
                    };
                    if to_root.find(view, head, |node| node == suspect, is_safe) {
                        to_root.path.iter().chain([&head]).for_each(|&node| _ = safe.insert(node));
                    } else {
                        dead_ends.push(arc);
                    }
                    if to_anchor.work + to_root.work > budget {
                        return false;
                    }
                }
            }
        }
        true
    }
}
