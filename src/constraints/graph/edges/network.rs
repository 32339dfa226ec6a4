//! The graph argument of a global, while it is being posted.

use crate::algorithms::graph::Graph;
use crate::constraints::graph::view::GraphView;
use crate::engine::{Atom, Bounds};
use crate::lowering::Builder;
use crate::model::Args;

/// Nodes are counted from 0, and each arc is `(tail, head, atom)`.
#[derive(Clone)]
pub struct Network {
    pub nodes: Vec<Atom>,
    pub arcs: Vec<(usize, usize, Atom)>,
}

impl Network {
    /// From the arguments `from, to, ns, es` of a standard global.
    pub fn of(builder: &Builder, args: &Args) -> Network {
        Network { nodes: builder.atoms(args, 2), arcs: arcs(builder, args, 0, 3) }
    }

    /// From the arguments `ntree, n, from, to, es` of a forest.
    pub fn of_forest(builder: &Builder, args: &Args) -> Network {
        Network { nodes: vec![Atom::TRUE; args.int(1) as usize], arcs: arcs(builder, args, 2, 4) }
    }

    /// With one more node, the last, joined to each of `spokes` by an arc with the given atom.
    pub fn with_hub(&self, spokes: impl IntoIterator<Item = (usize, Atom)>) -> Network {
        let mut wider = self.clone();
        wider.nodes.push(Atom::TRUE);
        wider.arcs.extend(spokes.into_iter().map(|(node, atom)| (self.nodes.len(), node, atom)));
        wider
    }

    pub fn graph(&self) -> Graph {
        Graph::new(self.nodes.len(), self.arcs.iter().map(|&(tail, head, _)| (tail, head)))
    }

    pub fn view(&self, builder: &mut Builder) -> GraphView {
        GraphView::new(builder, &self.nodes, &self.arcs)
    }

    pub fn arc_atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        self.arcs.iter().map(|arc| arc.2)
    }

    pub fn is_spanning(&self, bounds: &impl Bounds) -> bool {
        self.nodes.iter().all(|&node| bounds.is_true(node))
    }

    pub fn forbid_loops(&self, builder: &mut Builder) {
        self.arcs.iter().filter(|arc| arc.0 == arc.1).for_each(|arc| builder.fact(!arc.2));
    }
}

fn arcs(builder: &Builder, args: &Args, from: usize, es: usize) -> Vec<(usize, usize, Atom)> {
    let ends = args.ints(from).into_iter().zip(args.ints(from + 1));
    ends.zip(builder.atoms(args, es)).map(|((u, v), atom)| (u as usize - 1, v as usize - 1, atom)).collect()
}

/// The first arc atom of `view` that is still open.
pub fn first_open_arc(view: &GraphView, bounds: &impl Bounds) -> Option<Atom> {
    (0..view.graph().arc_count()).map(|arc| view.arc_atom(arc)).find(|&atom| bounds.is_open(atom))
}
