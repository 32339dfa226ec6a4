//! Bounds on the number of sinks (Properties 20 and 22 of Beldiceanu, Petit and Rochart).
//! Run backwards, they bound the sources.

use super::counts::Estimate;
use super::snapshot::SubgraphSnapshot;
use crate::algorithms::cover::HittingSet;
use crate::algorithms::graph::{Components, Direction, Reach};
use crate::engine::{Change, State};

/// A chosen node is doomed if it can reach neither a circuit nor another chosen node. Its paths then end in one of
/// the dead ends that it reaches, so the sinks are a hitting set of those groups. A chosen sink is its own group.
pub struct FewestSinks {
    direction: Direction,
    components: Components,
    /// Whether a node has a path of one or more arcs to a circuit or to a chosen node.
    escapes: Vec<bool>,
    is_dead_end: Vec<bool>,
    chosen_sinks: Vec<usize>,
    /// The other doomed nodes whose groups were taken.
    doomed: Vec<usize>,
    reach: Reach,
    hitting: HittingSet,
    /// The searches from doomed nodes stop once they have cost this many traversals of the graph.
    most_traversals: usize,
}

impl FewestSinks {
    pub fn new(node_count: usize, direction: Direction, most_traversals: usize) -> FewestSinks {
        FewestSinks {
            direction,
            components: Components::new(node_count),
            escapes: vec![false; node_count],
            is_dead_end: vec![false; node_count],
            chosen_sinks: Vec::with_capacity(node_count),
            doomed: Vec::with_capacity(node_count),
            reach: Reach::new(node_count),
            hitting: HittingSet::default(),
            most_traversals,
        }
    }

    fn find_escapes(&mut self, snapshot: &SubgraphSnapshot) {
        let FewestSinks { direction, components, escapes, is_dead_end, .. } = self;
        components.strong(&snapshot.graph, |arc| snapshot.is_possible(arc));
        let visit = |node: usize| {
            is_dead_end[node] = snapshot.neighbours(node, *direction).next().is_none();
            escapes[node] = snapshot.neighbours(node, *direction).any(|next| {
                components.of(next) == components.of(node) || snapshot.node(next) == State::Chosen || escapes[next]
            });
        };
        match direction {
            Direction::Forward => components.nodes().rev().for_each(visit),
            _ => components.nodes().for_each(visit),
        }
    }
}

impl Estimate for FewestSinks {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        self.find_escapes(snapshot);
        self.chosen_sinks.clear();
        self.doomed.clear();
        self.hitting.clear(snapshot.graph.node_count());
        let mut work = 0;
        for node in snapshot.nodes(State::Chosen).filter(|&node| !self.escapes[node]) {
            if self.is_dead_end[node] {
                self.chosen_sinks.push(node);
            } else if work <= self.most_traversals * snapshot.size() {
                self.reach.run(&snapshot.graph, self.direction, [node], |arc| snapshot.is_possible(arc));
                work += self.reach.work;
                self.hitting.add(self.reach.nodes().filter(|&node| self.is_dead_end[node]));
                self.doomed.push(node);
            }
        }
        (self.chosen_sinks.len() + if self.doomed.is_empty() { 0 } else { self.hitting.lower_bound() }) as i64
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        let starts = self.chosen_sinks.iter().chain(&self.doomed).copied();
        let starts =
            starts.take(if needed <= self.chosen_sinks.len() as i64 { needed.max(0) as usize } else { usize::MAX });
        out.extend(starts.clone().map(Change::NodeChosen));
        self.reach.run(&snapshot.graph, self.direction, starts, |arc| snapshot.is_possible(arc));
        out.extend(self.reach.nodes().flat_map(|node| snapshot.absences_at(node, self.direction)));
    }
}

/// Without isolated nodes a sink needs a predecessor, which is then no sink. So the candidates are the nodes with no
/// chosen arc out and a possible arc in, less one for each of some disjoint pairs of a candidate and its only
/// predecessor. The paper's term XP counts such pairs; its dead ends are paired first, so this is never weaker.
pub struct MostProperSinks {
    direction: Direction,
    /// The candidates that are in no pair.
    is_single: Vec<bool>,
    /// The nodes that are paired with their only predecessor.
    dependants: Vec<usize>,
}

impl MostProperSinks {
    pub fn new(node_count: usize, direction: Direction) -> MostProperSinks {
        MostProperSinks { direction, is_single: vec![false; node_count], dependants: Vec::with_capacity(node_count) }
    }
}

fn predecessors(snapshot: &SubgraphSnapshot, node: usize, direction: Direction) -> impl Iterator<Item = usize> {
    snapshot.neighbours(node, direction.reversed()).filter(move |&previous| previous != node)
}

impl Estimate for MostProperSinks {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        let (direction, is_single) = (self.direction, &mut self.is_single);
        for (node, is_single) in is_single.iter_mut().enumerate() {
            *is_single =
                !snapshot.has_chosen_arc(node, direction) && predecessors(snapshot, node, direction).next().is_some();
        }
        let candidates = is_single.iter().filter(|&&is_single| is_single).count();
        self.dependants.clear();
        for dead_ends in [true, false] {
            for node in 0..is_single.len() {
                let mut others = predecessors(snapshot, node, direction);
                if is_single[node]
                    && snapshot.neighbours(node, direction).next().is_none() == dead_ends
                    && let Some(only) =
                        others.next().filter(|&first| is_single[first] && others.all(|next| next == first))
                {
                    (is_single[node], is_single[only]) = (false, false);
                    self.dependants.push(node);
                }
            }
        }
        self.dependants.len() as i64 - candidates as i64
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, _needed: i64, out: &mut Vec<Change>) {
        let direction = self.direction;
        for node in 0..self.is_single.len() {
            if let Some((arc, _)) = snapshot.graph.around(node, direction).find(|&(arc, _)| snapshot.is_chosen(arc)) {
                out.push(Change::ArcChosen(arc));
            } else if predecessors(snapshot, node, direction).next().is_none() {
                out.extend(snapshot.absences_at(node, direction.reversed()));
            }
        }
        out.extend(self.dependants.iter().flat_map(|&node| snapshot.absences_at(node, direction.reversed())));
    }
}
