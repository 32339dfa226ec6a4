//! The short path searches that spare `Tree` a full pass after most decisions.
//!
//! Suppose that node `u` has lost arcs or its loop. A node `w` comes to dominate another only if it now
//! dominates `u`: otherwise the old path that avoided `w` can be mended from `u` on. So it is enough to find one
//! path from `u`, and to test the arcs out of the nodes on it. The path may stop at the old immediate dominator of
//! `u`, as nothing changes beyond it. Searches first follow the arcs that worked last time.

use crate::algorithms::graph::{Direction, Marks};
use crate::engine::{GraphView, State};

/// A search for a path, that remembers the last path through each node.
pub struct PathSearch {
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
    fn new(node_count: usize) -> PathSearch {
        PathSearch {
            supports: vec![None; node_count],
            seen: Marks::new(node_count),
            entered_by: vec![0; node_count],
            queue: Vec::with_capacity(node_count),
            path: Vec::with_capacity(node_count),
            work: 0,
        }
    }

    /// Whether some path leads from `start` to a goal, and avoids `blocked`.
    pub fn find(
        &mut self,
        view: &GraphView,
        start: usize,
        blocked: Option<usize>,
        is_goal: impl Fn(usize) -> bool,
    ) -> bool {
        self.seen.clear();
        self.queue.clear();
        self.path.clear();
        blocked.into_iter().for_each(|node| _ = self.seen.insert(node));
        let mut end = self.follow_supports(view, start, 0, &is_goal);
        let mut expanded = 0;
        while end.is_none() && expanded < self.queue.len() {
            let mut arcs = view.possible().around(self.queue[expanded], Direction::Forward);
            end = arcs.find_map(|(arc, head)| self.follow_supports(view, head, arc as u32, &is_goal));
            expanded += 1;
        }
        let Some(mut node) = end else { return false };
        while node != start {
            self.path.push(node);
            let arc = self.entered_by[node];
            node = view.possible().tail(arc as usize);
            self.supports[node] = Some(arc);
        }
        true
    }

    fn follow_supports(
        &mut self,
        view: &GraphView,
        mut node: usize,
        mut arc: u32,
        is_goal: &impl Fn(usize) -> bool,
    ) -> Option<usize> {
        loop {
            self.work += 1;
            if !self.seen.insert(node) {
                return None;
            }
            self.entered_by[node] = arc;
            if is_goal(node) {
                return Some(node);
            }
            self.queue.push(node);
            arc = self.supports[node].filter(|&arc| view.arc_state(arc as usize) != State::Removed)?;
            node = view.possible().head(arc as usize);
        }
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
    /// As of the last full pass.
    pub roles: Vec<Role>,
    /// As of the last full pass. Removing arcs keeps a dominator one.
    pub dominator: Vec<Option<u32>>,
    pub to_anchor: PathSearch,
    pub to_root: PathSearch,
    /// The arcs found to lead to a node that their tail dominates.
    pub dead_ends: Vec<usize>,
    /// The part of the path that lies beyond the node under test.
    beyond: Marks,
    /// The other nodes known to reach a root without the node under test.
    safe: Marks,
}

impl PathRepair {
    pub fn new(node_count: usize) -> PathRepair {
        PathRepair {
            roles: vec![Role::Other; node_count],
            dominator: vec![None; node_count],
            to_anchor: PathSearch::new(node_count),
            to_root: PathSearch::new(node_count),
            dead_ends: Vec::new(),
            beyond: Marks::new(node_count),
            safe: Marks::new(node_count),
        }
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.to_anchor.work) + std::mem::take(&mut self.to_root.work)
    }

    /// Adds to `dead_ends` what follows from the losses of `node`. False if that takes a full pass, because
    /// the sinks may have changed or the work since `take_work` is over `budget`.
    pub fn inspect(&mut self, view: &GraphView, node: usize, budget: usize) -> bool {
        let PathRepair { roles, dominator, to_anchor, to_root, dead_ends, beyond, safe } = self;
        let may_be_root = |node| view.node_state(node) != State::Chosen;
        let is_dominator_of = |below: usize, node: usize| dominator[below] == Some(node as u32);
        let ends_path =
            |end| is_dominator_of(node, end) || roles[end] == Role::Anchor || view.node_state(end) == State::Removed;
        if !to_anchor.find(view, node, None, ends_path) || to_anchor.work + to_root.work > budget {
            return false;
        } else if may_be_root(node) {
            return true;
        }
        let path = &to_anchor.path;
        beyond.clear();
        for &suspect in &path[path.iter().rposition(|&node| may_be_root(node)).unwrap_or(0)..] {
            if !is_dominator_of(node, suspect) && view.chosen_degree(suspect, Direction::Forward) == 0 {
                safe.clear();
                for (arc, head) in view.possible().around(suspect, Direction::Forward) {
                    let is_safe = |node| {
                        may_be_root(node)
                            || beyond.contains(node)
                            || safe.contains(node)
                            || is_dominator_of(suspect, node)
                    };
                    if to_root.find(view, head, Some(suspect), is_safe) {
                        to_root.path.iter().chain([&head]).for_each(|&node| _ = safe.insert(node));
                    } else {
                        dead_ends.push(arc);
                    }
                    if to_anchor.work + to_root.work > budget {
                        return false;
                    }
                }
            }
            beyond.insert(suspect);
        }
        true
    }
}
