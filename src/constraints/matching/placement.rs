//! Hints for models in which each value must be taken an exact number of times: finish the value that is placed most
//! often, in the variable with the fewest values left (Régin, habilitation, 2004, 2.2.2).
//!
//! Search by variables leaves every count half met until late. This meets them one value at a time.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

struct Placement {
    /// By variable: the atoms of its values.
    rows: Vec<Vec<Atom>>,
    /// By value: the variables that may take it, each with its atom.
    columns: Vec<Vec<(usize, Atom)>>,
}

/// The order knows nothing of costs, so a model with an objective does not get it.
pub fn detect(builder: &mut Builder) {
    if builder.objective.is_some() || builder.structure.exact_counts.is_empty() {
        return;
    }
    let (mut rows, mut numbers) = (Vec::new(), HashMap::<Int, usize>::new());
    let mut columns: BTreeMap<i64, Vec<(usize, Atom)>> = BTreeMap::new();
    for choices in &builder.structure.exact_counts {
        for (left, &x) in choices.xs.iter().enumerate() {
            if *numbers.entry(x).or_insert(rows.len()) == rows.len() {
                choices.row(left).for_each(|one| columns.entry(one.span.0).or_default().push((rows.len(), one.atom)));
                rows.push(choices.row(left).map(|choice| choice.atom).collect());
            }
        }
    }
    builder.add(Placement { rows, columns: columns.into_values().collect() });
}

impl Propagator for Placement {
    fn name(&self) -> &'static str {
        "placement"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, _: &mut Subscriptions) {}

    fn propagate(&mut self, _: &mut Context) -> Outcome {
        Ok(())
    }

    fn has_hints(&self) -> bool {
        true
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        domains.charge(self.columns.iter().map(Vec::len).sum());
        let unfinished = self.columns.iter().filter(|column| column.iter().any(|place| domains.is_open(place.1)));
        let column =
            unfinished.min_by_key(|column| Reverse(column.iter().filter(|place| domains.is_true(place.1)).count()))?;
        let size = |row: usize| self.rows[row].iter().filter(|&&atom| !domains.is_false(atom)).count();
        column.iter().filter(|place| domains.is_open(place.1)).min_by_key(|place| size(place.0)).map(|place| place.1)
    }
}
