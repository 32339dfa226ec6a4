//! The binary clauses that are posted before the first propagation, as one table sorted by premise.
//!
//! Most clauses of a model are binary. Here they need no allocation each, lie in the order in which the values of an
//! integer are removed, and are never written to.

use super::atom::{Packed, Var};
use super::domains::{Domains, Event, Outcome, Reason};
use super::watches::clamp;

/// Holds once its signed variable reaches `threshold`.
#[derive(Clone, Copy)]
struct Implication {
    threshold: i32,
    conclusion: Packed,
}

#[derive(Default)]
pub(super) struct Implications {
    /// Premises and conclusions, until the table is laid out.
    posted: Vec<(Packed, Packed)>,
    /// By signed variable. Empty until the table is laid out.
    starts: Vec<u32>,
    /// Those of one signed variable ascend by threshold.
    table: Vec<Implication>,
}

impl Implications {
    pub fn is_laid_out(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Both atoms are narrow.
    pub fn post(&mut self, premise: Packed, conclusion: Packed) {
        debug_assert!(!self.is_laid_out());
        self.posted.push((premise, conclusion));
    }

    pub fn lay_out(&mut self, signed_vars: usize) {
        let posted = std::mem::take(&mut self.posted);
        self.starts = vec![0; signed_vars + 2];
        posted.iter().for_each(|(premise, _)| self.starts[premise.var as usize + 2] += 1);
        (2..self.starts.len()).for_each(|k| self.starts[k] += self.starts[k - 1]);
        let blank = Implication { threshold: 0, conclusion: Packed { var: 0, bound: 0 } };
        self.table = vec![blank; posted.len()];
        for (premise, conclusion) in posted {
            let next = &mut self.starts[premise.var as usize + 1];
            self.table[*next as usize] = Implication { threshold: premise.bound, conclusion };
            *next += 1;
        }
        for range in self.starts.windows(2) {
            self.table[range[0] as usize..range[1] as usize].sort_by_key(|implication| implication.threshold);
        }
    }

    #[inline]
    fn of(&self, var: Var) -> &[Implication] {
        match self.starts.get(var.index()..var.index() + 2) {
            Some(range) => &self.table[range[0] as usize..range[1] as usize],
            None => &[],
        }
    }

    /// Draws the conclusions of the premises that `event` made true, and adds their number to `visits`.
    #[inline]
    pub fn propagate(&self, domains: &mut Domains, event: &Event, visits: &mut u64) -> Outcome {
        let mut list = self.of(event.var);
        let Some(first) = list.first() else { return Ok(()) };
        let (old, new) = (clamp(event.old), clamp(event.new));
        if first.threshold <= old {
            list = &list[list.partition_point(|implication| implication.threshold <= old)..];
        }
        for &Implication { threshold, conclusion } in list.iter().take_while(|next| next.threshold <= new) {
            *visits += 1;
            domains.set(conclusion.atom(), Reason::Atom(Packed { var: event.var.0, bound: threshold }))?;
        }
        Ok(())
    }
}
