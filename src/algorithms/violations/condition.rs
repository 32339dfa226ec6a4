//! Small linear constraints, and what they remove from domains.

/// An interval, with holes among the 64 values from `base` on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    pub min: i64,
    pub max: i64,
    base: i64,
    holes: u64,
}

impl Domain {
    pub const WIDTH: usize = 64;

    pub fn new(min: i64, max: i64) -> Domain {
        Domain { min, max, base: min, holes: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.min > self.max
    }

    /// Whether any of its values can be removed.
    pub fn is_narrow(&self) -> bool {
        self.max - self.base < Self::WIDTH as i64
    }

    fn bit(&self, value: i64) -> u64 {
        if (0..Self::WIDTH as i64).contains(&(value - self.base)) { 1 << (value - self.base) } else { 0 }
    }

    pub fn contains(&self, value: i64) -> bool {
        (self.min..=self.max).contains(&value) && self.holes & self.bit(value) == 0
    }

    pub fn values(self) -> impl Iterator<Item = i64> + Clone {
        (self.min..=self.max).filter(move |&value| self.contains(value))
    }

    /// An inner value beyond the first 64 stays.
    pub fn remove(&mut self, value: i64) {
        if self.contains(value) {
            self.holes |= self.bit(value);
            self.restrict(self.min + i64::from(value == self.min), self.max - i64::from(value == self.max));
        }
    }

    fn restrict(&mut self, min: i64, max: i64) {
        (self.min, self.max) = (self.min.max(min), self.max.min(max));
        while !self.is_empty() && !self.contains(self.min) {
            self.min += 1;
        }
        while !self.is_empty() && !self.contains(self.max) {
            self.max -= 1;
        }
    }

    /// Keeps the values whose product with `weight` is at most `limit`.
    fn limit(&mut self, weight: i64, limit: i64) {
        if weight > 0 {
            self.restrict(self.min, limit.div_euclid(weight));
        } else {
            self.restrict(-limit.div_euclid(-weight), self.max);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    Equal,
    Different,
}

/// `sum(weight * variable)` compared with `right`. The variables are distinct, and no sum overflows.
#[derive(Clone, Debug)]
pub struct Condition {
    pub terms: Vec<(i64, usize)>,
    pub comparison: Comparison,
    pub right: i64,
}

impl Condition {
    pub fn negated(&self) -> Condition {
        match self.comparison {
            Comparison::Equal => Condition { comparison: Comparison::Different, ..self.clone() },
            Comparison::Different => Condition { comparison: Comparison::Equal, ..self.clone() },
            Comparison::AtMost => {
                let terms = self.terms.iter().map(|&(weight, x)| (-weight, x)).collect();
                Condition { terms, comparison: Comparison::AtMost, right: -self.right - 1 }
            }
        }
    }

    pub fn scope(&self) -> impl Iterator<Item = usize> + '_ {
        self.terms.iter().map(|term| term.1)
    }

    /// The domain of `x` without the values that have no support. Exact for two narrow variables.
    pub fn revised(&self, x: usize, domains: &[Domain]) -> Domain {
        let (mut weight, mut least, mut most) = (0, self.right, self.right);
        for &(factor, y) in &self.terms {
            if y == x {
                weight = factor;
            } else {
                let (a, b) = (factor * domains[y].min, factor * domains[y].max);
                (least, most) = (least - a.max(b), most - a.min(b));
            }
        }
        let mut domain = domains[x];
        match self.comparison {
            Comparison::AtMost => domain.limit(weight, most),
            Comparison::Different if least == most && most % weight == 0 => domain.remove(most / weight),
            Comparison::Different => {}
            Comparison::Equal => {
                domain.limit(weight, most);
                domain.limit(-weight, -least);
                if let [a, b] = self.terms[..]
                    && domain.is_narrow()
                {
                    let (factor, y) = if a.1 == x { b } else { a };
                    for value in domain.values() {
                        let rest = self.right - weight * value;
                        if rest % factor != 0 || !domains[y].contains(rest / factor) {
                            domain.remove(value);
                        }
                    }
                }
            }
        }
        domain
    }
}
