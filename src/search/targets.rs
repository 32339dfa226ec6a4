//! Target phases and rephasing, for the search for a first solution (Biere and Fleury, POS 2020).
//!
//! The targets are the values of the longest trail that met no conflict. Now and then they start over, by turns from the
//! saved phases, from the least values, and from random ones.

use fastrand::Rng;

use crate::engine::{Bounds, Engine, Int, Var};

#[derive(Default)]
pub struct Targets {
    /// By variable number. Empty until the first conflict.
    pub values: Vec<i64>,
    /// How many variables that trail had fixed.
    record: usize,
    conflicts: u64,
    rephasings: u64,
}

impl Targets {
    /// Takes in the levels below a conflict, before it is resolved.
    pub fn note_conflict(&mut self, engine: &mut Engine, rng: &mut Rng) {
        self.conflicts += 1;
        if self.values.is_empty() || self.conflicts > self.rephasings * engine.parameters().rephasing_conflicts {
            return self.rephase(engine, rng);
        }
        let (trail, level) = (engine.domains().trail(), engine.level() as u32);
        let settled = &trail[..trail.partition_point(|event| event.level < level)];
        if settled.len() <= self.record {
            return;
        }
        // A bound may move many times, so the length of the trail is only a first test.
        let past = engine.domains().before(settled.len());
        let fixed = settled.iter().filter(|event| event.new == -past.bound(-event.var)).count();
        past.charge(settled.len());
        if fixed > self.record {
            self.record = fixed;
            for event in settled {
                if let Some(value) = self.values.get_mut(event.var.number()) {
                    *value = if event.var.is_negated() { (*value).min(-event.new) } else { (*value).max(event.new) };
                }
            }
        }
    }

    fn rephase(&mut self, engine: &mut Engine, rng: &mut Rng) {
        let (root, kind) = (engine.domains().root(), self.rephasings % 4);
        let value = |var: Var| {
            let (lb, ub) = (root.lb(Int::from(var)), root.ub(Int::from(var)));
            match kind {
                1 => 0.clamp(lb, ub),
                3 if engine.values().meaning(var).is_none() && ub - lb < 1 << 20 => rng.i64(lb..=ub),
                _ => engine.order.phase(var),
            }
        };
        self.values = (0..engine.domains().var_count()).map(Var::from_number).map(value).collect();
        engine.charge(self.values.len());
        engine.count("rephasing");
        (self.record, self.conflicts, self.rephasings) = (0, 0, self.rephasings + 1);
    }
}
