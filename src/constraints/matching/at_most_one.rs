//! At most one atom of each group is true: the value propagation of `all_different`.
//!
//! A small group becomes binary clauses. For the others, an atom that becomes true falsifies the
//! rest of its group, in O(its size).

use crate::engine::{Atom, Context, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

pub fn at_most_one_of_each(builder: &mut Builder, groups: impl IntoIterator<Item = Vec<Atom>>) {
    let mut propagator = AtMostOne { atoms: Vec::new(), starts: vec![0] };
    for group in groups {
        if group.len() <= builder.parameters().at_most_one_as_clauses {
            for (k, &atom) in group.iter().enumerate() {
                group[..k].iter().for_each(|&other| builder.clause(&[!atom, !other]));
            }
        } else {
            propagator.atoms.extend(group);
            propagator.starts.push(propagator.atoms.len());
        }
    }
    if !propagator.atoms.is_empty() {
        builder.add(propagator);
    }
}

struct AtMostOne {
    /// Group by group.
    atoms: Vec<Atom>,
    starts: Vec<usize>,
}

impl Propagator for AtMostOne {
    fn name(&self) -> &'static str {
        "at_most_one"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.atoms.iter().enumerate().for_each(|(k, &atom)| subscriptions.tagged(atom, k as u32));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        while let Some(tag) = context.next_event() {
            let chosen = tag as usize;
            let next_group = self.starts.partition_point(|&start| start <= chosen);
            let (start, end) = (self.starts[next_group - 1], self.starts[next_group]);
            context.charge(end - start);
            let reason = context.share_reason(&[self.atoms[chosen]]);
            for &other in self.atoms[start..chosen].iter().chain(&self.atoms[chosen + 1..end]) {
                context.infer_shared(!other, reason)?;
            }
        }
        Ok(())
    }
}
