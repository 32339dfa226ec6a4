//! Every tuning threshold, declared once with its default, range and help.
//!
//! Any value in its range gives the same answers, and only changes how they are found. Tests draw the
//! table at random to hold it to that. Sentinels, tolerances and hard limits stay constants in their files.

mod declaration;
mod table;

use std::fmt::Write;

use fastrand::Rng;

pub use table::Parameters;

impl Parameters {
    /// Applies `name=value`. `random=SEED` draws the whole table.
    pub fn set(&mut self, assignment: &str) -> Result<(), String> {
        let (name, value) = assignment.split_once('=').ok_or("expected NAME=VALUE")?;
        let (name, value) = (name.trim(), value.trim());
        if name == "random" {
            let seed = value.parse().map_err(|_| format!("`random` takes a seed, not `{value}`"))?;
            *self = Parameters::drawn(&mut Rng::with_seed(seed));
            return Ok(());
        }
        let mut outcome = Err(format!("there is no parameter `{name}`; `bosquet parameters` lists them"));
        self.visit(&mut |known, _, entry| {
            if known == name {
                outcome = entry.set(value).map_err(|cause| format!("`{name}` {cause}"));
            }
        });
        outcome
    }

    /// A random table. It leans to the least values, at which small models meet every technique.
    pub fn drawn(rng: &mut Rng) -> Parameters {
        let mut parameters = Parameters::default();
        parameters.visit(&mut |_, _, entry| entry.draw(rng));
        parameters
    }

    /// Each parameter with its value, range and help.
    pub fn listing(&self) -> String {
        let mut text = String::new();
        self.clone().visit(&mut |name, help, entry| {
            writeln!(text, "{name}={} ({})\n   {help}", entry.value(), entry.range()).expect("a string takes any text");
        });
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn default_and_drawn_values_lie_in_their_ranges() {
        let drawn = (0..50).map(|seed| Parameters::drawn(&mut Rng::with_seed(seed)));
        for mut parameters in drawn.chain([Parameters::default()]) {
            parameters.visit(&mut |name, _, entry| assert_eq!(entry.set(&entry.value()), Ok(()), "{name}"));
        }
    }

    #[test]
    fn a_setting_changes_one_value_or_says_why_not() {
        let mut parameters = Parameters::default();
        assert_eq!(parameters.set("dominance = false"), Ok(()));
        assert_eq!(parameters, Parameters { dominance: false, ..Parameters::default() });
        assert_eq!(parameters.set("dominance=2"), Err("`dominance` must be in false..true, not `2`".into()));
        assert_eq!(parameters.set("dominance"), Err("expected NAME=VALUE".into()));
        assert!(parameters.set("dominanse=true").unwrap_err().starts_with("there is no parameter `dominanse`"));
    }
}
