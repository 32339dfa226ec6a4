//! What a slice of an exhaustive search ends with.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress<T> {
    /// A solution within the limit. The search can go on with a tighter one.
    Found(T),
    /// Nothing is within the limit.
    Exhausted,
    /// The work ran out. The search can go on with the same limit or a tighter one.
    Unfinished,
}

impl<T> Progress<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Progress::Found(found) => Progress::Found(convert(found)),
            Progress::Exhausted => Progress::Exhausted,
            Progress::Unfinished => Progress::Unfinished,
        }
    }
}

/// Pays for work from a credit. What a long step has overspent is owed to the next credit.
pub fn settle(owed: &mut usize, credit: &mut usize) {
    let paid = (*owed).min(*credit);
    (*owed, *credit) = (*owed - paid, *credit - paid);
}
