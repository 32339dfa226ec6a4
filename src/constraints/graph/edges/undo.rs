//! State that follows the search back.

use crate::algorithms::graph::UnionFind;
use crate::engine::{Change, Context, Domains, GraphView, TrailedInt};
use crate::lowering::Builder;

/// A list that forgets the entries of undone levels. An entry's number serves as the payload of a lazy inference.
pub struct Journal<T> {
    entries: Vec<T>,
    length: TrailedInt,
}

impl<T> Journal<T> {
    pub fn new(builder: &mut Builder, capacity: usize) -> Journal<T> {
        Journal { entries: Vec::with_capacity(capacity), length: builder.new_trailed_int(0) }
    }

    pub fn push(&mut self, context: &mut Context, entry: T) -> u32 {
        self.entries.truncate(context.get(self.length) as usize);
        self.entries.push(entry);
        context.put(self.length, self.entries.len() as i64);
        self.entries.len() as u32 - 1
    }

    pub fn entries(&self, domains: &Domains) -> &[T] {
        &self.entries[..domains.get(self.length) as usize]
    }
}

impl<T> std::ops::Index<u32> for Journal<T> {
    type Output = T;
    fn index(&self, number: u32) -> &T {
        &self.entries[number as usize]
    }
}

/// The components of the chosen edges.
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
