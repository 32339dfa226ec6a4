//! The columns and rows of a linear program, in integers unless they say otherwise.

/// The least and the greatest value of a column.
pub type Range = (i64, i64);

/// A variable, with its cost in the minimised objective and the widest bounds it will ever have.
#[derive(Clone, Copy, Debug)]
pub struct Column<T = i64> {
    pub cost: T,
    pub lower: T,
    pub upper: T,
}

/// `lower <= sum(weight * column) <= upper`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint<T = i64> {
    /// `(column, weight)`, on distinct columns, with no weight zero.
    pub terms: Vec<(u32, T)>,
    pub lower: Option<T>,
    pub upper: Option<T>,
}

impl From<Column> for Column<f64> {
    fn from(Column { cost, lower, upper }: Column) -> Column<f64> {
        Column { cost: cost as f64, lower: lower as f64, upper: upper as f64 }
    }
}

impl From<Constraint> for Constraint<f64> {
    fn from(Constraint { terms, lower, upper }: Constraint) -> Constraint<f64> {
        let terms = terms.into_iter().map(|(column, weight)| (column, weight as f64)).collect();
        Constraint { terms, lower: lower.map(|side| side as f64), upper: upper.map(|side| side as f64) }
    }
}

impl Constraint {
    pub fn activity(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, weight)| weight as f64 * point[column as usize]).sum()
    }

    /// The distance from `point` to the side that it violates, or zero.
    pub fn depth(&self, point: &[f64]) -> f64 {
        let activity = self.activity(point);
        let above = self.upper.map_or(0.0, |upper| activity - upper as f64);
        let excess = self.lower.map_or(above, |lower| above.max(lower as f64 - activity));
        if excess <= 0.0 {
            return 0.0;
        }
        excess / self.terms.iter().map(|term| (term.1 as f64).powi(2)).sum::<f64>().sqrt()
    }
}

/// Sorts terms by column, adds up those of one column, and drops the zeros.
pub fn merge_terms(terms: &mut Vec<(u32, i64)>) {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1 += next.1;
        }
        next.0 == kept.0
    });
    terms.retain(|term| term.1 != 0);
}
