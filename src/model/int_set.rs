//! Sets of integers, whose cost depends on their gaps and not on their width.

use std::fmt;
use std::sync::Arc;

/// The greatest magnitude of any value or coefficient.
pub const LIMIT: i64 = 1_000_000_000_000_000_000;

pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Invariant: `ranges` is present only if there are two or more; they ascend and never touch.
/// An end beyond `LIMIT` stands for infinity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntSet {
    min: i64,
    max: i64,
    ranges: Option<Arc<Vec<(i64, i64)>>>,
}

impl IntSet {
    pub const INFINITY: i64 = LIMIT + 1;
    pub const EMPTY: IntSet = IntSet { min: 1, max: 0, ranges: None };
    pub const ALL: IntSet = IntSet { min: -Self::INFINITY, max: Self::INFINITY, ranges: None };

    pub fn range(min: i64, max: i64) -> IntSet {
        if min <= max { IntSet { min, max, ranges: None } } else { IntSet::EMPTY }
    }

    /// The union of ranges given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (i64, i64)>) -> IntSet {
        let mut ranges: Vec<(i64, i64)> = ranges.into_iter().filter(|(min, max)| min <= max).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        match ranges[..] {
            [] => IntSet::EMPTY,
            [(min, max)] => IntSet::range(min, max),
            [(min, _), .., (_, max)] => {
                ranges.shrink_to_fit();
                IntSet { min, max, ranges: Some(Arc::new(ranges)) }
            }
        }
    }

    pub fn min(&self) -> i64 {
        self.min
    }

    pub fn max(&self) -> i64 {
        self.max
    }

    pub fn is_empty(&self) -> bool {
        self.min > self.max
    }

    pub fn is_range(&self) -> bool {
        self.ranges.is_none()
    }

    pub fn is_bounded(&self) -> bool {
        self.min >= -LIMIT && self.max <= LIMIT
    }

    /// The only member, if there is exactly one.
    pub fn single(&self) -> Option<i64> {
        (self.min == self.max && self.is_bounded()).then_some(self.min)
    }

    pub fn len(&self) -> u64 {
        self.ranges().map(|(min, max)| (max - min + 1) as u64).sum()
    }

    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = (i64, i64)> + Clone + '_ {
        let whole = (self.is_range() && !self.is_empty()).then_some((self.min, self.max));
        whole.into_iter().chain(self.ranges.iter().flat_map(|ranges| ranges.iter().copied()))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = i64> + Clone + '_ {
        self.ranges().flat_map(|(min, max)| min..=max)
    }

    pub fn contains(&self, value: i64) -> bool {
        self.min <= value
            && value <= self.max
            && self
                .ranges
                .as_ref()
                .is_none_or(|ranges| ranges[ranges.partition_point(|&(_, max)| max < value)].0 <= value)
    }

    pub fn intersection(&self, other: &IntSet) -> IntSet {
        if self.is_range() && other.is_range() {
            return IntSet::range(self.min.max(other.min), self.max.min(other.max));
        }
        if other.is_range() && other.min <= self.min && self.max <= other.max {
            return self.clone();
        }
        let (mut left, mut right) = (self.ranges().peekable(), other.ranges().peekable());
        IntSet::from_ranges(std::iter::from_fn(|| {
            let (a, b) = (*left.peek()?, *right.peek()?);
            if a.1 < b.1 {
                left.next()
            } else {
                right.next()
            };
            Some((a.0.max(b.0), a.1.min(b.1)))
        }))
    }

    pub fn complement(&self) -> IntSet {
        let starts = std::iter::once(-Self::INFINITY).chain(self.ranges().map(|(_, max)| max + 1));
        let ends = self.ranges().map(|(min, _)| min - 1).chain([Self::INFINITY]);
        IntSet::from_ranges(starts.zip(ends))
    }

    /// `{sign * v + offset}`. Values that pass `LIMIT` merge into infinity, which stays infinite.
    pub fn mapped(&self, sign: i64, offset: i64) -> IntSet {
        if (sign, offset) == (1, 0) {
            return self.clone();
        }
        let map = |value: i64| {
            if value.abs() > LIMIT {
                sign * value
            } else {
                (sign * value + offset).clamp(-Self::INFINITY, Self::INFINITY)
            }
        };
        let map_range = |(min, max): (i64, i64)| if sign > 0 { (map(min), map(max)) } else { (map(max), map(min)) };
        if self.is_range() && !self.is_empty() {
            let (min, max) = map_range((self.min, self.max));
            return IntSet::range(min, max);
        }
        IntSet::from_ranges(self.ranges().map(map_range))
    }
}

impl FromIterator<i64> for IntSet {
    fn from_iter<T: IntoIterator<Item = i64>>(values: T) -> IntSet {
        IntSet::from_ranges(values.into_iter().map(|value| (value, value)))
    }
}

/// As FlatZinc writes it.
impl fmt::Display for IntSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_range() && !self.is_empty() {
            return write!(out, "{}..{}", self.min, self.max);
        }
        write!(out, "{{{}}}", self.iter().map(|value| value.to_string()).collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_keeps_room_only_for_its_ranges() {
        let set: IntSet = (1..=10_000).filter(|&value| value != 7).collect();
        assert_eq!(set.ranges.unwrap().capacity(), 2);
    }

    #[test]
    fn operations_agree_with_enumeration() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let [a, b]: [IntSet; 2] = [(); 2].map(|()| (-6..=6).filter(|_| rng.bool()).collect());
            for value in -8..=8 {
                assert_eq!(a.contains(value), a.iter().any(|member| member == value));
                assert_eq!(a.intersection(&b).contains(value), a.contains(value) && b.contains(value));
                assert_eq!(a.complement().contains(value), !a.contains(value));
                assert_eq!(a.mapped(-1, 2).contains(2 - value), a.contains(value));
            }
        }
    }
}
