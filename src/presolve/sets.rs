//! Rewrites the set builtins over the Booleans that say which elements a set holds.

use super::Problem;
use super::translate::Control;
use super::variables::Lit;
use crate::model::definitions::{Builtin, Relation};
use crate::model::{Args, IntSet, Kind, LARGEST_UNIVERSE, LIMIT, Value, VarId};

impl Problem<'_> {
    /// `x in set`, for a constant set. Returns false if it must stay a call.
    pub(super) fn add_membership(&mut self, control: Control, x: Value, set: &IntSet) -> bool {
        let view = self.vars.view_of(x);
        let domain = self.vars.domain(view.var).mapped(view.sign.into(), view.offset);
        let inside = domain.intersection(set);
        if control.lit == Lit::TRUE {
            self.vars.restrict(view, set);
        } else if inside.is_empty() || inside == domain {
            self.add_or(control, [Lit::TRUE.negated_if(inside.is_empty())].into_iter());
        } else if let Some(value) = inside.single() {
            self.add_linear(control, [(1, x)], Relation::Eq, value);
        } else if inside.max() <= LIMIT && inside == domain.intersection(&IntSet::range(domain.min(), inside.max())) {
            self.add_linear(control, [(1, x)], Relation::Le, inside.max());
        } else if inside.min() >= -LIMIT && inside == domain.intersection(&IntSet::range(inside.min(), domain.max())) {
            self.add_linear(control, [(-1, x)], Relation::Le, -inside.min());
        } else {
            return false;
        }
        true
    }

    /// For each element of `universe`, in order, whether `set` holds it.
    fn members(&self, set: Value, universe: &[i64]) -> Vec<Lit> {
        let Kind::SetVar(index) = set.kind() else {
            let set = self.model.constant_set(set);
            return universe.iter().map(|&element| Lit::FALSE.negated_if(set.contains(element))).collect();
        };
        let mut members = self.model.set_vars[index as usize].members().peekable();
        universe
            .iter()
            .map(|&element| {
                members.next_if(|member| member.0 == element).map_or(Lit::FALSE, |(_, var)| Lit::positive(var))
            })
            .collect()
    }

    /// The elements that tell `sets` apart. A stretch that lies only in constant sets, and in the
    /// same ones throughout, is stood for by its first element.
    fn universe(&self, sets: &[Value]) -> Vec<i64> {
        let mut elements = Vec::new();
        for &set in sets {
            let members = self.model.constant_set(set);
            elements.extend(members.ranges().flat_map(|(min, max)| [min, max + 1]));
            if matches!(set.kind(), Kind::SetVar(_)) {
                debug_assert!(members.len() <= LARGEST_UNIVERSE);
                elements.extend(members.iter());
            }
        }
        elements.sort_unstable();
        elements.dedup();
        elements
    }

    fn define_or<const N: usize>(&mut self, lits: [Lit; N]) -> Lit {
        let open: Vec<Lit> = lits.into_iter().filter(|&lit| lit != Lit::FALSE).collect();
        match open[..] {
            _ if open.contains(&Lit::TRUE) => Lit::TRUE,
            [] => Lit::FALSE,
            [only] => only,
            _ => {
                let any = self.vars.new_bool();
                self.add_or(Control::defining(any), open.into_iter());
                any
            }
        }
    }

    fn define_equal(&mut self, x: Value, value: i64) -> Lit {
        let equal = self.vars.new_bool();
        self.add_linear(Control::defining(equal), [(1, x)], Relation::Eq, value);
        equal
    }

    pub(super) fn translate_set_builtin(&mut self, builtin: Builtin, control: Control, args: &Args) {
        let values = args.values;
        match builtin {
            Builtin::SetMember => self.add_variable_membership(control, values[0], values[1]),
            Builtin::SetCardinality => {
                let mut terms = vec![(-1, values[1])];
                self.model.visit_vars(values[0], &mut |member| terms.push((1, member.into())));
                let constant = if matches!(values[0].kind(), Kind::Set(_)) { args.set(0).len() as i64 } else { 0 };
                self.add_linear(control, terms, Relation::Eq, -constant);
            }
            Builtin::SetOperation { table } => {
                let universe = self.universe(&values[..3]);
                let [a, b, c] = [0, 1, 2].map(|k| self.members(values[k], &universe));
                (0..universe.len()).for_each(|k| self.add_operation(table, a[k], b[k], c[k]));
            }
            Builtin::SetElement => self.add_set_element(values[0], args.array(1), values[2]),
            _ => {
                let universe = self.universe(&values[..2]);
                let pairs: Vec<(Lit, Lit)> =
                    self.members(values[0], &universe).into_iter().zip(self.members(values[1], &universe)).collect();
                self.add_comparison(builtin, control, &pairs);
            }
        }
    }

    fn add_variable_membership(&mut self, control: Control, x: Value, set: Value) {
        let Kind::SetVar(index) = set.kind() else { return };
        let set = &self.model.set_vars[index as usize];
        let view = self.vars.view_of(x);
        if view.var == VarId::ZERO {
            let before = set.universe.intersection(&IntSet::range(i64::MIN, view.offset - 1)).len() as u32;
            let member = if set.universe.contains(view.offset) {
                Lit::positive(VarId(set.first.0 + before))
            } else {
                Lit::FALSE
            };
            return if control.equivalent {
                self.vars.equate(control.lit, member)
            } else {
                self.clauses.add([!control.lit, member])
            };
        }
        let mut choices = vec![!control.lit];
        for (element, member) in set.members() {
            let chosen = self.define_equal(x, element);
            choices.push(chosen);
            self.clauses.add([!control.lit, !chosen, Lit::positive(member)]);
            if control.equivalent {
                self.clauses.add([control.lit, !chosen, !Lit::positive(member)]);
            }
        }
        self.clauses.add(choices);
    }

    fn add_operation(&mut self, table: u8, a: Lit, b: Lit, result: Lit) {
        match table {
            0b1110 => self.add_or(Control::defining(result), [a, b].into_iter()),
            0b1000 => self.add_and(Control::defining(result), [a, b].into_iter()),
            0b0100 => self.add_and(Control::defining(result), [a, !b].into_iter()),
            _ => self.add_xor(Control::defining(result), a, b),
        }
    }

    fn add_set_element(&mut self, index: Value, options: &[Value], result: Value) {
        self.vars.restrict(self.vars.view_of(index), &IntSet::range(1, options.len() as i64));
        let universe = self.universe(&[options, &[result]].concat());
        let results = self.members(result, &universe);
        // An element of the result, or its absence, needs an option that can agree.
        let mut supports: Vec<[Vec<Lit>; 2]> = results.iter().map(|&lit| [vec![!lit], vec![lit]]).collect();
        for (position, &option) in options.iter().enumerate() {
            let chosen = self.define_equal(index, position as i64 + 1);
            for (k, member) in self.members(option, &universe).into_iter().enumerate() {
                for (side, (member, result)) in [(member, results[k]), (!member, !results[k])].into_iter().enumerate() {
                    if member != Lit::FALSE {
                        self.clauses.add([!chosen, !member, result]);
                        supports[k][side].push(chosen);
                    }
                }
            }
        }
        supports.into_iter().flatten().for_each(|clause| self.clauses.add(clause));
    }

    fn add_comparison(&mut self, builtin: Builtin, control: Control, pairs: &[(Lit, Lit)]) {
        let mut conditions = Vec::new();
        match builtin {
            Builtin::SetOrder { strict } => conditions.push(self.define_order(pairs, strict)),
            Builtin::SetSubset | Builtin::SetSuperset => {
                for &(a, b) in pairs {
                    let clause = if builtin == Builtin::SetSubset { [!a, b] } else { [a, !b] };
                    if control.equivalent {
                        conditions.push(self.define_or(clause));
                    } else {
                        self.add_or(control, clause.into_iter());
                    }
                }
            }
            _ => {
                for &(a, b) in pairs {
                    let differ = self.vars.new_bool();
                    self.add_xor(Control::defining(differ), a, b);
                    conditions.push(!differ);
                }
            }
        }
        if builtin == Builtin::SetDifferent {
            self.add_or(control, conditions.iter().map(|&same| !same));
        } else {
            self.add_and(control, conditions.into_iter());
        }
    }

    /// Whether the first sorted list precedes the second. At the least element on which they
    /// differ, the set that holds it comes first, unless the other set has nothing further.
    fn define_order(&mut self, pairs: &[(Lit, Lit)], strict: bool) -> Lit {
        let mut precedes = Lit::TRUE.negated_if(strict);
        let (mut a_goes_on, mut b_goes_on) = (Lit::FALSE, Lit::FALSE);
        for &(a, b) in pairs.iter().rev() {
            let cases = [[!a, b, b_goes_on], [a, !b, !a_goes_on], [a, b, precedes], [!a, !b, precedes]];
            let cases = cases.map(|clause| !self.define_or(clause));
            precedes = !self.define_or(cases);
            (a_goes_on, b_goes_on) = (self.define_or([a, a_goes_on]), self.define_or([b, b_goes_on]));
        }
        precedes
    }
}
