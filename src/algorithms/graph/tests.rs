//! Each algorithm against a naive one, on random multigraphs with some arcs filtered out.

use fastrand::Rng;

use super::Direction::{Backward, Forward, Undirected};
use super::*;

const MOST_NODES: usize = 11;

struct Sample {
    graph: Graph,
    usable: Vec<bool>,
    direction: Direction,
    sources: Vec<usize>,
}

impl Sample {
    fn nodes(&self) -> std::ops::Range<usize> {
        0..self.graph.node_count()
    }

    fn arcs(&self) -> impl Iterator<Item = usize> {
        (0..self.graph.arc_count()).filter(|&arc| self.usable[arc])
    }

    fn touches(&self, arc: usize, node: usize) -> bool {
        self.graph.tail(arc) == node || self.graph.head(arc) == node
    }

    fn reached(&self, direction: Direction, sources: &[usize], allowed: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut reached: Vec<bool> = self.nodes().map(|node| sources.contains(&node)).collect();
        for _ in self.nodes() {
            for (tail, head) in self.arcs().filter(|&arc| allowed(arc)).map(|arc| self.graph.ends(arc)) {
                reached[head] |= reached[tail] && direction != Backward;
                reached[tail] |= reached[head] && direction != Forward;
            }
        }
        reached
    }

    fn component_count(&self, allowed: impl Fn(usize) -> bool) -> usize {
        self.nodes().filter(|&node| !self.reached(Undirected, &[node], &allowed)[..node].contains(&true)).count()
    }
}

fn for_samples(mut check: impl FnMut(&Sample, &mut Rng)) {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(1..=MOST_NODES);
        let arcs: Vec<_> = (0..rng.usize(..=3 * n)).map(|_| (rng.usize(..n), rng.usize(..n))).collect();
        let sample = Sample {
            usable: arcs.iter().map(|_| rng.u32(..5) > 0).collect(),
            graph: Graph::new(n, arcs),
            direction: [Forward, Backward, Undirected][rng.usize(..3)],
            sources: (0..rng.usize(..=2)).map(|_| rng.usize(..n)).collect(),
        };
        check(&sample, &mut rng);
    }
}

#[test]
fn hidden_arcs_leave_the_links_and_come_back() {
    for_samples(|sample, rng| {
        let mut shrinking = ShrinkingGraph::new(sample.graph.clone());
        let mut hidden = Vec::new();
        for arc in sample.arcs() {
            shrinking.hide(arc);
            hidden.push(arc);
            let kept = if rng.bool() { hidden.len() } else { rng.usize(..=hidden.len()) };
            hidden.drain(kept..).rev().for_each(|arc| shrinking.show(arc));
            for node in sample.nodes() {
                let mut left: Vec<_> = shrinking.around(node, sample.direction).collect();
                let mut expected: Vec<_> = sample.graph.around(node, sample.direction).collect();
                expected.retain(|link| !hidden.contains(&link.0));
                left.sort_unstable();
                expected.sort_unstable();
                assert_eq!(left, expected);
            }
        }
    });
}

#[test]
fn reach_gives_paths_and_cuts() {
    let mut reach = Reach::new(MOST_NODES);
    for_samples(|sample @ Sample { graph, usable, direction, sources }, _| {
        let expected = sample.reached(*direction, sources, |_| true);
        let found = reach.find(graph, *direction, sources.clone(), |arc| usable[arc], |node| node == 0);
        assert_eq!(found.is_some(), expected[0]);
        reach.run(graph, *direction, sources.clone(), |arc| usable[arc]);
        for node in sample.nodes() {
            let path: Vec<usize> = reach.path(graph, node).collect();
            assert_eq!(reach.contains(node), expected[node]);
            assert_eq!(sample.reached(*direction, sources, |arc| path.contains(&arc))[node], expected[node]);
        }
        let cut: Vec<usize> = reach.cut(graph, *direction).map(|link| link.0).collect();
        assert!(cut.iter().all(|&arc| !usable[arc]));
        reach.run(graph, *direction, sources.clone(), |arc| !cut.contains(&arc));
        assert!(sample.nodes().all(|node| reach.contains(node) == expected[node]));
    });
}

#[test]
fn components_and_closure_agree_with_reachability() {
    let (mut weak, mut closure) = (Components::new(MOST_NODES), Closure::new(MOST_NODES, 0));
    for_samples(|sample @ Sample { graph, usable, .. }, _| {
        weak.connected(graph, |arc| usable[arc]);
        closure.run(graph, |arc| usable[arc]);
        let strong = closure.components();
        let reached: Vec<_> = sample.nodes().map(|node| sample.reached(Forward, &[node], |_| true)).collect();
        let reduction: Vec<usize> = closure.reduction().collect();
        let is_kept = |arc| reduction.contains(&arc) || strong.of(graph.tail(arc)) == strong.of(graph.head(arc));
        for a in sample.nodes() {
            let joined = sample.reached(Undirected, &[a], |_| true);
            assert!(weak.members(weak.of(a)).any(|node| node == a));
            assert!(strong.members(strong.of(a)).any(|node| node == a));
            assert_eq!(sample.reached(Forward, &[a], is_kept), reached[a]);
            for b in sample.nodes() {
                assert_eq!(weak.of(a) == weak.of(b), joined[b]);
                assert_eq!(strong.of(a) == strong.of(b), reached[a][b] && reached[b][a]);
                assert!(!reached[a][b] || strong.of(a) <= strong.of(b));
                let by_arcs = sample.arcs().any(|arc| graph.tail(arc) == a && reached[graph.head(arc)][b]);
                assert_eq!(closure.reaches(a, b), by_arcs);
            }
        }
        for &arc in &reduction {
            assert!(
                !sample.reached(Forward, &[graph.tail(arc)], |other| other != arc && is_kept(other))[graph.head(arc)]
            );
        }
    });
}

#[test]
fn bridges_and_articulation_points_split_components() {
    let mut blocks = Blocks::new(MOST_NODES);
    for_samples(|sample @ Sample { graph, usable, .. }, _| {
        blocks.run(graph, sample.nodes(), |arc| usable[arc]);
        let count = sample.component_count(|_| true);
        for arc in sample.arcs() {
            let is_bridge = sample.nodes().any(|node| blocks.bridge_above(node) == Some(arc));
            assert_eq!(is_bridge, sample.component_count(|other| other != arc) > count);
        }
        for node in sample.nodes() {
            assert_eq!(blocks.pieces_without(node), sample.component_count(|arc| !sample.touches(arc, node)) - count);
            if let Some(parent) = blocks.parent(node) {
                let side = sample.reached(Undirected, &[node], |arc| !sample.touches(arc, parent));
                let is_below = |other| std::iter::successors(Some(other), |&k| blocks.parent(k)).any(|k| k == node);
                let is_cut_off = sample.nodes().all(|other| side[other] == is_below(other));
                assert_eq!(blocks.separator_above(node).is_some(), is_cut_off);
            }
        }
    });
}

#[test]
fn dominators_lie_on_every_path() {
    let mut dominators = Dominators::new(MOST_NODES);
    for_samples(|sample @ Sample { graph, usable, direction, sources }, _| {
        dominators.run(graph, *direction, sources.clone(), |arc| usable[arc]);
        let reached = sample.reached(*direction, sources, |_| true);
        for a in sample.nodes() {
            let without = sample.reached(*direction, sources, |arc| !sample.touches(arc, a));
            for b in sample.nodes() {
                assert_eq!(dominators.dominates(a, b), reached[b] && (a == b || !without[b]));
                let is_above = dominators.immediate(b).is_some_and(|above| dominators.dominates(a, above));
                assert_eq!(is_above, a != b && dominators.dominates(a, b));
            }
            let needed = sample.arcs().find(|&arc| {
                reached[a] && sample.touches(arc, a) && !sample.reached(*direction, sources, |other| other != arc)[a]
            });
            assert_eq!(dominators.only_entry(graph, *direction, a, |arc| usable[arc]), needed);
        }
    });
}

/// The size of a maximum matching within each set of nodes.
fn matching_sizes(node_count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut sizes = vec![0; 1 << node_count];
    for set in 0..sizes.len() {
        for pair in edges.iter().filter(|(a, b)| a != b).map(|(a, b)| 1 << a | 1 << b) {
            if set & pair == pair {
                sizes[set] = sizes[set].max(1 + sizes[set ^ pair]);
            }
        }
    }
    sizes
}

#[test]
fn matchings_are_maximum_and_certified() {
    for_samples(|sample @ Sample { graph, usable, .. }, rng| {
        let n = graph.node_count();
        let mut matching = Matching::new(n);
        let earlier: Vec<bool> = usable.iter().map(|_| rng.bool()).collect();
        matching.run(graph, |arc| earlier[arc]);
        let size = matching.run(graph, |arc| usable[arc]);
        let mut edges: Vec<_> = sample.arcs().map(|arc| graph.ends(arc)).collect();
        let (sizes, all) = (matching_sizes(n, &edges), (1 << n) - 1);
        assert_eq!(size, sizes[all]);
        assert_eq!(
            sample.nodes().filter_map(|node| matching.arc_at(node)).filter(|&arc| usable[arc]).count(),
            2 * size
        );
        let is_missable = |node: usize| sizes[all ^ 1 << node] == size;
        for node in sample.nodes() {
            assert!(
                matching.mate(graph, node).is_none_or(|mate| mate != node && matching.mate(graph, mate) == Some(node))
            );
            let borders = graph.around(node, Undirected).any(|(arc, next)| usable[arc] && is_missable(next));
            assert_eq!(matching.part(node) == Part::Missable, is_missable(node));
            assert_eq!(matching.part(node) == Part::Barrier, !is_missable(node) && borders);
        }
        assert!(edges.iter().all(|&(a, b)| !matching.would_break_bound(a, b)));
        edges = (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
        edges.retain(|&(a, b)| !matching.would_break_bound(a, b));
        assert_eq!(matching_sizes(n, &edges)[all], size);
    });
}

#[test]
fn unions_are_undone() {
    for_samples(|sample @ Sample { graph, .. }, rng| {
        let mut sets = UnionFind::new(graph.node_count());
        let mut joining: Vec<usize> =
            sample.arcs().filter(|&arc| sets.union(graph.tail(arc), graph.head(arc))).collect();
        joining.truncate(rng.usize(..=sets.unions()));
        sets.undo_to(joining.len());
        for node in sample.nodes() {
            let joined = sample.reached(Undirected, &[node], |arc| joining.contains(&arc));
            assert!(sample.nodes().all(|other| sets.same(node, other) == joined[other]));
            assert_eq!(sets.members(node).filter(|&other| joined[other]).count(), sets.size(node));
        }
    });
}

#[test]
fn a_chain_of_a_million_nodes_overflows_no_stack() {
    let n = 1_000_001;
    let ring = Graph::new(n, (0..n).map(|node| (node, (node + 1) % n)));
    let in_chain = |arc| arc != n - 1;
    let mut components = Components::new(n);
    components.strong(&ring, |_| true);
    assert_eq!(components.count(), 1);
    let mut blocks = Blocks::new(n);
    blocks.run(&ring, [0], in_chain);
    assert_eq!(blocks.nodes().filter_map(|node| blocks.bridge_above(node)).count(), n - 1);
    let mut dominators = Dominators::new(n);
    dominators.run(&ring, Undirected, [0], |_| true);
    assert_eq!(dominators.immediate(n / 2), Some(0));
    dominators.run(&ring, Forward, [0], in_chain);
    assert!(dominators.dominates(1, n - 1));
    assert_eq!(Matching::new(n).run(&ring, |_| true), n / 2);
}
