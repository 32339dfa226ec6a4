//! Domains while building, and the `[x = v]` Booleans.

use super::Builder;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::model::IntSet;

/// No constraint gives a Boolean to each value of a domain larger than this.
const LARGEST_ENCODING: u64 = 20_000_000;

/// An integer with an atom for each value. A value is removed exactly when its atom is false.
#[derive(Clone, Debug)]
pub struct Encoded {
    pub int: Int,
    /// Ascending.
    pub values: Vec<i64>,
    /// `[int = values[k]]`. Those of the two ends are bound atoms, and a constant's is `TRUE`.
    pub atoms: Vec<Atom>,
}

impl Encoded {
    /// The index of `value` in `values`.
    #[inline]
    pub fn position(&self, value: i64) -> Option<usize> {
        let dense = usize::try_from(value - self.values.first()?).ok()?;
        if self.values.get(dense) == Some(&value) { Some(dense) } else { self.values.binary_search(&value).ok() }
    }

    /// `[int = value]`, which is `FALSE` outside the domain.
    #[inline]
    pub fn atom(&self, value: i64) -> Atom {
        self.position(value).map_or(Atom::FALSE, |k| self.atoms[k])
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (i64, Atom)> + ExactSizeIterator + Clone + '_ {
        self.values.iter().copied().zip(self.atoms.iter().copied())
    }
}

/// `x = value`, as a value of the positive variable.
fn on_positive(x: Int, value: i64) -> (Var, i64) {
    (x.var.positive(), if x.var.is_negated() { x.offset - value } else { value - x.offset })
}

fn sign(x: Int) -> i64 {
    if x.var.is_negated() { -1 } else { 1 }
}

impl Builder<'_> {
    pub fn domain(&self, x: Int) -> IntSet {
        let range = IntSet::range(self.lb(x), self.ub(x));
        match self.gapped.get(&x.var.positive()) {
            Some(domain) => domain.mapped(sign(x), x.offset).intersection(&range),
            None => range,
        }
    }

    /// How many values `x` has.
    pub fn size(&self, x: Int) -> u64 {
        self.domain(x).len()
    }

    pub fn contains(&self, x: Int, value: i64) -> bool {
        let (var, inner) = on_positive(x, value);
        self.lb(x) <= value && value <= self.ub(x) && self.gapped.get(&var).is_none_or(|domain| domain.contains(inner))
    }

    pub fn restrict(&mut self, x: Int, min: i64, max: i64) {
        self.restrict_to(x, &IntSet::range(min, max));
    }

    pub fn restrict_to(&mut self, x: Int, allowed: &IntSet) {
        let domain = self.domain(x).intersection(allowed);
        if domain.is_empty() {
            return self.clause(&[]);
        }
        self.fact(x.at_least(domain.min()));
        self.fact(x.at_most(domain.max()));
        if !domain.is_range() {
            self.gapped.insert(x.var.positive(), domain.mapped(sign(x), -sign(x) * x.offset));
        }
    }

    /// `[x = value]`.
    pub fn equals(&mut self, x: Int, value: i64) -> Atom {
        let (var, inner) = on_positive(x, value);
        if !self.contains(x, value) {
            Atom::FALSE
        } else if self.is_fixed(x) {
            Atom::TRUE
        } else if let Some(flag) = self.flags.get(&(var, inner)) {
            flag.at_least(1)
        } else if value == self.lb(x) {
            x.at_most(value)
        } else if value == self.ub(x) {
            x.at_least(value)
        } else {
            let flag = self.new_bool();
            self.flags.insert((var, inner), flag.var);
            flag
        }
    }

    /// Gives every value of `x` an atom. Restrict a wide variable first, or check its `size`.
    /// The result is never empty.
    pub fn encode(&mut self, x: Int) -> Encoded {
        let domain = self.domain(x);
        if domain.is_empty() || domain.len() > LARGEST_ENCODING {
            if !domain.is_empty() && !self.is_infeasible() {
                self.refusal = Some(format!(
                    "a global constraint needs a domain of at most {LARGEST_ENCODING} values, not {}",
                    domain.len()
                ));
            }
            self.clause(&[]);
            return Encoded { int: x, values: vec![self.lb(x)], atoms: vec![Atom::TRUE] };
        }
        let values: Vec<i64> = domain.iter().collect();
        self.flags.reserve(values.len());
        let atoms = values.iter().map(|&value| self.equals(x, value)).collect();
        Encoded { int: x, values, atoms }
    }

    /// Whether some constraint reasons on the inner values of `x`, as opposed to its bounds.
    pub fn has_value_atoms(&self, x: Int) -> bool {
        self.domain(x).iter().skip(1).take(2).all(|value| self.flags.contains_key(&on_positive(x, value)))
    }

    /// `encode`, for a caller that finds the atoms through the engine.
    pub fn ensure_encoded(&mut self, x: Int) {
        if self.encoded.insert(x.var.positive()) {
            self.encode(x);
        }
    }

    /// Hands the value Booleans and the gaps to the engine.
    pub(super) fn install_domains(&mut self) {
        let mut gapped: Vec<Var> = self.gapped.keys().copied().collect();
        gapped.sort_unstable();
        for &var in &gapped {
            self.restrict_to(var.into(), &IntSet::ALL);
        }
        let mut flags: Vec<(Var, i64, Var)> =
            std::mem::take(&mut self.flags).into_iter().map(|((var, value), flag)| (var, value, flag)).collect();
        flags.sort_unstable();
        let mut is_complete = hashbrown::HashSet::new();
        let mut inner = Vec::new();
        for group in flags.chunk_by(|a, b| a.0 == b.0) {
            let x = Int::from(group[0].0);
            let domain = self.domain(x);
            inner.clear();
            for &(_, value, flag) in group {
                let atom = flag.at_least(1);
                match value {
                    _ if !domain.contains(value) => self.fact(!atom),
                    _ if value == domain.min() || value == domain.max() => {
                        self.implies(atom, x.at_least(value));
                        self.implies(atom, x.at_most(value));
                        self.clause(&[atom, x.at_most(value - 1), x.at_least(value + 1)]);
                    }
                    _ => inner.push((value, flag)),
                }
            }
            if !inner.is_empty() {
                let complete = inner.len() as u64 + 2 == domain.len();
                self.engine.channel_values(x.var, (domain.min(), domain.max()), &inner, complete);
                if complete {
                    is_complete.insert(x.var);
                }
            }
        }
        for var in gapped.into_iter().filter(|var| !is_complete.contains(var)) {
            let domain = self.gapped[&var].clone();
            for ((_, before), (after, _)) in domain.ranges().zip(domain.ranges().skip(1)) {
                self.clause(&[var.at_most(before), var.at_least(after)]);
            }
        }
    }
}
