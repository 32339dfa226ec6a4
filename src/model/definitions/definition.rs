//! One row of the table of predicates, and the macro that makes a family's enum from its rows.

use crate::model::{Args, Solved, Type};

type Validate = fn(&Args) -> Result<(), String>;

pub struct Definition {
    pub name: &'static str,
    pub signature: &'static [Type],
    pub argument_names: &'static [&'static str],
    /// The meaning. It shares no code with the propagators, and must not panic on any values.
    pub holds: fn(&Solved) -> bool,
    /// Rejects malformed arguments, beyond their types, when the constraint is added.
    pub validate: Validate,
    /// What presolve makes of it. Builtins also have `_reif` and `_imp` forms.
    pub builtin: Option<Builtin>,
    /// Whether only the solver itself may post it.
    pub is_internal: bool,
}

/// A definition by its meaning, for `predicates!` to name.
pub const fn holds(holds: fn(&Solved) -> bool) -> Definition {
    Definition {
        name: "",
        signature: &[],
        argument_names: &[],
        holds,
        validate: |_| Ok(()),
        builtin: None,
        is_internal: false,
    }
}

impl Definition {
    pub const fn validated(self, validate: Validate) -> Definition {
        Definition { validate, ..self }
    }

    pub const fn builtin(self, builtin: Builtin) -> Definition {
        Definition { builtin: Some(builtin), ..self }
    }

    pub const fn internal(self) -> Definition {
        Definition { is_internal: true, ..self }
    }
}

/// Declares a family from rows of the form `Variant = flatzinc_name(argument: Type, ...) => definition;`.
macro_rules! predicates {
    ($(#[$about:meta])* $family:ident:
     $($(#[$doc:meta])* $variant:ident = $name:ident($($argument:ident: $type:ident),*) => $definition:expr;)*) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $family {
            $($(#[$doc])* $variant,)*
        }

        impl $family {
            pub(super) const ALL: &[$family] = &[$($family::$variant),*];

            #[inline]
            pub(super) fn definition(self) -> &'static $crate::model::definitions::Definition {
                use $crate::model::definitions::Definition;
                static TABLE: &[Definition] = &[$(Definition {
                    name: stringify!($name),
                    signature: &[$($crate::model::Type::$type),*],
                    argument_names: &[$(stringify!($argument)),*],
                    ..$definition
                }),*];
                &TABLE[self as usize]
            }
        }
    };
}

pub(super) use predicates;

pub const fn compare(relation: Relation, gap: i64) -> Builtin {
    Builtin::Compare { relation, gap }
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
