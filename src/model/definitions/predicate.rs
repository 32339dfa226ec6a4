//! Every predicate as one enum, and the names by which a model calls them.

use std::ops::Deref;
use std::sync::LazyLock;

use hashbrown::HashMap;

use super::definition::Definition;
use crate::model::Reification;

macro_rules! families {
    ($($file:ident::$family:ident,)*) => {
        /// It dereferences to its row of the table, and compares with the variants of each family.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Predicate {
            $($family(super::$file::$family),)*
        }

        impl Deref for Predicate {
            type Target = Definition;

            #[inline]
            fn deref(&self) -> &Definition {
                match self {
                    $(Predicate::$family(predicate) => predicate.definition(),)*
                }
            }
        }

        $(impl PartialEq<super::$file::$family> for Predicate {
            fn eq(&self, other: &super::$file::$family) -> bool {
                *self == Predicate::$family(*other)
            }
        })*

        /// The predicates that a model may call.
        pub fn all() -> impl Iterator<Item = Predicate> {
            let all = std::iter::empty()$(.chain(super::$file::$family::ALL.iter().copied().map(Predicate::$family)))*;
            all.filter(|predicate| !predicate.is_internal)
        }
    };
}

families! {
    arithmetic::LinearBuiltin,
    arithmetic::Arithmetic,
    logic::Logic,
    sets::SetBuiltin,
    restarts::OnRestart,
    successors::Successors,
    edges::Edges,
    properties::Properties,
    covering::Covering,
    matching::Matching,
    scheduling::Scheduling,
    extensional::Extensional,
    ordering::Ordering,
}

/// The annotations that choose a constraint's filtering. They reach it as `Args::strength`.
pub fn is_strength(name: &str) -> bool {
    matches!(name, "domain" | "bounds" | "value_propagation") || super::covering::STRENGTHS.contains(&name)
}

pub type Form = (Predicate, Reification);

static FORMS: LazyLock<HashMap<String, Vec<Form>>> = LazyLock::new(|| {
    let mut forms: HashMap<String, Vec<Form>> = HashMap::new();
    for predicate in all() {
        let mut add = |suffix, reification| {
            forms.entry(format!("{}{suffix}", predicate.name)).or_default().push((predicate, reification))
        };
        add("", Reification::None);
        if let Some(builtin) = predicate.builtin.filter(|builtin| builtin.is_reifiable()) {
            add("_reif", Reification::Full);
            add("_imp", Reification::Half);
            if builtin.is_connective() {
                add("", Reification::Full);
            }
        }
    }
    forms
});

/// The predicates of this name: one for each number of arguments.
pub fn forms_named(name: &str) -> &'static [Form] {
    FORMS.get(name).map_or(&[], Vec::as_slice)
}
