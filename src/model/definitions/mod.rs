//! What each predicate means, as a test of a full assignment. One file for each family.

mod arithmetic;
mod covering;
mod edges;
mod everyday;
mod logic;
mod matching;
mod properties;
mod restarts;
mod sets;
mod successors;

pub use arithmetic::FLOAT_READING;

use super::Predicate;

/// The annotations that choose a constraint's filtering. They reach it as `Args::strength`.
pub fn is_strength(name: &str) -> bool {
    matches!(name, "domain" | "bounds" | "value_propagation") || covering::STRENGTHS.contains(&name)
}

/// Whether the predicate's first array of integer variables holds successors.
pub fn is_on_successors(predicate: &Predicate) -> bool {
    successors::PREDICATES.iter().any(|known| known.name == predicate.name)
}

pub fn all() -> impl Iterator<Item = &'static Predicate> {
    [
        arithmetic::PREDICATES,
        logic::PREDICATES,
        sets::PREDICATES,
        restarts::PREDICATES,
        successors::PREDICATES,
        edges::PREDICATES,
        properties::PREDICATES,
        covering::PREDICATES,
        matching::PREDICATES,
        everyday::PREDICATES,
    ]
    .into_iter()
    .flatten()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Le,
    Eq,
    Ne,
}

/// The predicates that presolve rewrites as clauses and linear constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `a + gap relation b`.
    Compare {
        relation: Relation,
        gap: i64,
    },
    /// `sum(weights * vars) relation right`.
    Linear(Relation),
    Plus,
    Clause,
    And,
    Or,
    Xor,
    SetMember,
    SetCardinality,
    SetSubset,
    SetSuperset,
    SetEqual,
    SetDifferent,
    SetOrder {
        strict: bool,
    },
    /// The third set holds an element when bit `2 * in_first + in_second` of the table is set.
    SetOperation {
        table: u8,
    },
    SetElement,
}

impl Builtin {
    pub fn is_reifiable(self) -> bool {
        !matches!(self, Builtin::SetOperation { .. } | Builtin::SetElement)
    }

    /// Whether the plain name also takes a result, as in `bool_and(a, b, r)`.
    pub fn is_connective(self) -> bool {
        matches!(self, Builtin::And | Builtin::Or | Builtin::Xor)
    }
}
