//! Small tools that the propagators of this family share.

use crate::engine::{Atom, Bounds, Context, Outcome, Past, TrailedInt};
use crate::lowering::Builder;

/// The present bounds, in the form that explanations take.
pub fn present<'a>(context: &'a Context) -> Past<'a> {
    context.domains().before(context.domains().trail().len())
}

/// What lazy inferences need for their explanations, when a payload is too small for it.
pub struct Journal<T> {
    entries: Vec<T>,
    /// How many entries a backjump has left.
    kept: TrailedInt,
}

impl<T: Copy> Journal<T> {
    pub fn new(builder: &mut Builder) -> Journal<T> {
        Journal { entries: Vec::new(), kept: builder.new_trailed_int(0) }
    }

    pub fn infer(&mut self, context: &mut Context, atom: Atom, entry: T) -> Outcome {
        if context.is_true(atom) {
            return Ok(());
        }
        self.entries.truncate(context.get(self.kept) as usize);
        self.entries.push(entry);
        context.put(self.kept, self.entries.len() as i64);
        context.infer_lazily(atom, self.entries.len() as u32 - 1)
    }

    pub fn entry(&self, payload: u32) -> T {
        self.entries[payload as usize]
    }
}
