//! Checks the engine's inferences against the debug solution. Without one, each check is one branch.

use super::Engine;
use super::atom::{Atom, Bounds, Var};
use super::debug_solution::DebugSolution;
use super::domains::Reason;

impl Engine {
    /// From now on, nothing may cut off these values of all variables.
    pub fn set_debug_solution(&mut self, values: Vec<i64>) {
        self.domains.debug_solution = Some(Box::new(DebugSolution { values, author: "the model", checked: 0 }));
    }

    pub fn debug_solution(&self) -> Option<&DebugSolution> {
        self.domains.debug_solution.as_deref()
    }

    /// Ends the checks, once the debug solution is no longer sought.
    pub fn drop_debug_solution(&mut self) {
        self.domains.debug_solution = None;
    }

    /// Names the author of the facts and clauses that follow, in case one cuts off the debug solution.
    pub fn attribute_to(&mut self, author: &'static str) {
        if let Some(solution) = &mut self.domains.debug_solution {
            solution.author = author;
        }
    }

    /// A variable that search defines. `value` gives its value in the debug solution.
    pub fn define_var(&mut self, min: i64, max: i64, value: impl FnOnce(&DebugSolution) -> i64) -> Var {
        let var = self.new_var(min, max);
        if let Some(solution) = &mut self.domains.debug_solution {
            let value = value(solution);
            solution.values.push(value);
            solution.check_clause("the least value of a new variable", &[var.at_least(min)]);
        }
        var
    }

    #[inline]
    pub(super) fn audit_clause(&self, kind: &str, atoms: &[Atom]) {
        if let Some(solution) = &self.domains.debug_solution {
            solution.check_clause(kind, atoms);
        }
    }

    /// Checks the reason of each new event that the debug solution violates, and of the conflict if there is one.
    #[cold]
    pub(super) fn audit_trail(&mut self, has_failed: bool) {
        let Some(mut solution) = self.domains.debug_solution.take() else { return };
        let mut atoms = Vec::new();
        for position in solution.checked..self.domains.trail.len() {
            let event = self.domains.trail[position];
            let needed = event.var.at_least(solution.bound(event.var).max(event.old) + 1);
            if needed.bound <= event.new && !matches!(event.reason, Reason::None) {
                atoms.clear();
                self.expand(event.reason, needed, position, &mut atoms);
                if atoms.iter().all(|&atom| solution.is_true(atom)) {
                    let source = self.source_of(event.reason);
                    solution.refute(&format!("the explanation by {source} of {needed:?}, {atoms:?},"));
                }
            }
        }
        if has_failed {
            atoms.clear();
            self.explain_conflict(&mut atoms);
            if atoms.iter().all(|&atom| solution.is_true(atom)) {
                solution.refute(&format!("the explanation by {} of a conflict, {atoms:?},", self.conflict_source()));
            }
        }
        solution.checked = self.domains.trail.len();
        self.domains.debug_solution = Some(solution);
    }

    /// The kind of constraint that found the latest conflict.
    pub fn conflict_source(&self) -> String {
        self.source_of(self.domains.failure.1)
    }

    fn source_of(&self, reason: Reason) -> String {
        let name = |id: u32| format!("`{}`", self.queue.entries[id as usize].propagator.name());
        match (reason, self.running) {
            (Reason::Lazy { propagator, .. }, _) | (Reason::Atom(_) | Reason::Stored { .. }, Some(propagator)) => {
                name(propagator)
            }
            (Reason::Row { .. }, _) => "a linear row".into(),
            (Reason::Stored { .. }, None) => "a cycle of rows".into(),
            (Reason::Holes { .. } | Reason::Fixed, _) => "a value literal".into(),
            (Reason::None | Reason::Atom(_) | Reason::Clause(_), _) => "a clause".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;
    use crate::engine::{Context, Outcome, Priority, Propagator, Subscriptions};
    use crate::presolve::CutOff;

    /// For `a /\ b -> c`, but it leaves `b` out of the reason.
    struct Forgetful([Atom; 3]);

    impl Propagator for Forgetful {
        fn name(&self) -> &'static str {
            "forgetful"
        }

        fn priority(&self) -> Priority {
            Priority::Cheap
        }

        fn subscribe(&self, subscriptions: &mut Subscriptions) {
            self.0.iter().for_each(|&atom| subscriptions.when_true(atom));
        }

        fn propagate(&mut self, context: &mut Context) -> Outcome {
            let [a, b, c] = self.0;
            if context.is_true(a) && context.is_true(b) { context.infer(c, &[a]) } else { Ok(()) }
        }
    }

    /// What is said to cut off the solution in which only `a` holds.
    fn culprit(steps: impl FnOnce(&mut Engine, [Atom; 3])) -> Option<String> {
        let mut engine = Engine::new(Default::default());
        let atoms = [(); 3].map(|()| engine.new_var(0, 1).at_least(1));
        engine.add_propagator(Box::new(Forgetful(atoms)));
        engine.set_debug_solution(vec![0, 1, 0, 0]);
        engine.propagate().unwrap();
        engine.attribute_to("a test");
        let cause = catch_unwind(AssertUnwindSafe(|| steps(&mut engine, atoms))).err()?;
        Some(cause.downcast::<CutOff>().unwrap().0)
    }

    #[test]
    fn the_first_step_that_cuts_off_the_solution_is_named() {
        let decide_both = |engine: &mut Engine, [a, b, _]: [Atom; 3]| {
            for atom in [a, b] {
                engine.decide(atom);
                engine.propagate().unwrap();
            }
        };
        assert!(culprit(decide_both).unwrap().starts_with("the explanation by `forgetful`"));
        assert!(
            culprit(|engine, [_, b, c]| engine.add_learnt_clause(&[b, c], 2))
                .unwrap()
                .starts_with("a clause of a test")
        );
        assert!(culprit(|engine, [a, ..]| _ = engine.add_fact(!a)).unwrap().starts_with("a root fixing of a test"));
        assert_eq!(culprit(|engine, [a, b, _]| engine.add_clause(&[a, b])), None);
    }
}
