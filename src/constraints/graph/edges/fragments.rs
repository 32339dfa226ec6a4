//! The components of the chosen edges, kept up to date from the view of their graph.

use crate::algorithms::graph::UnionFind;
use crate::engine::{Change, Context, GraphView, TrailedInt};
use crate::lowering::Builder;

pub struct Fragments {
    pub sets: UnionFind,
    unions: TrailedInt,
}

impl Fragments {
    pub fn new(builder: &mut Builder, node_count: usize) -> Fragments {
        Fragments { sets: UnionFind::new(node_count), unions: builder.new_trailed_int(0) }
    }

    pub fn rewind(&mut self, context: &Context) {
        self.sets.undo_to(context.get(self.unions) as usize);
    }

    pub fn join(&mut self, context: &mut Context, (u, v): (usize, usize)) {
        self.sets.union(u, v);
        context.put(self.unions, self.sets.unions() as i64);
    }

    /// Catches up with the view of the graph.
    pub fn update(&mut self, context: &mut Context) {
        self.rewind(context);
        let view = context.graph_view();
        view.newly_chosen().for_each(|arc| self.join(context, view.possible().ends(arc)));
    }

    /// Whether the latest changes removed an edge between two fragments. No other removal makes a new cut.
    pub fn lost_a_link(&self, view: &GraphView) -> bool {
        view.changes().any(|change| {
            matches!(change, Change::ArcRemoved(arc) if !self.sets.same(view.possible().tail(arc), view.possible().head(arc)))
        })
    }
}
