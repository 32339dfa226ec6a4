//! Replaces each integer that has only two values by a Boolean.

use hashbrown::{HashMap, HashSet};

use super::Problem;
use super::linear::SMALL;
use super::variables::Lit;
use crate::model::VarId;

/// The Booleans that say which of two distant values an integer takes: the greater, when true.
pub type Switches = HashMap<VarId, Lit>;

impl Problem<'_> {
    /// Afterwards such an integer occurs only in calls, so its domain no longer changes.
    pub(super) fn introduce_switches(&mut self) {
        let terms = self.linears.iter().flat_map(|linear| &linear.terms);
        let heavy: HashSet<VarId> =
            terms.filter(|term| term.0.abs() >= SMALL).map(|term| self.vars.view(term.1).var).collect();
        for var in self.vars.ids().filter(|var| !heavy.contains(var)) {
            let domain = self.vars.domain(var);
            let (low, high) = (domain.min(), domain.max());
            if !self.vars.is_bool(var)
                && -SMALL < low
                && high < SMALL
                && self.vars.view(var).var == var
                && domain.len() == 2
            {
                let switch = self.vars.new_bool();
                if high - low == 1 {
                    self.vars.alias(var, 1, switch.var(), low);
                } else {
                    self.switches.insert(var, switch);
                }
            }
        }
        for linear in self.linears.iter_mut().filter(|_| !self.switches.is_empty()) {
            for (weight, var) in &mut linear.terms {
                let view = self.vars.view(*var);
                if let Some(switch) = self.switches.get(&view.var) {
                    let (domain, sign) = (self.vars.domain(view.var), i64::from(view.sign));
                    linear.right -= i128::from(*weight) * i128::from(sign * domain.min() + view.offset);
                    (*weight, *var) = (*weight * sign * (domain.max() - domain.min()), switch.var());
                }
            }
        }
        self.audit("the replacement of two-valued integers");
    }
}
