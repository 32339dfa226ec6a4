//! Every tuning threshold, declared once with its default, range and help.
//!
//! Any value in its range gives the same answers, and only changes how they are found. Tests draw the
//! table at random to hold it to that. Sentinels, tolerances and hard limits stay constants in their files.

mod table;

use std::fmt::{Display, Write};
use std::ops::RangeInclusive;
use std::str::FromStr;

use fastrand::Rng;

pub use table::Parameters;

/// A type that a parameter may have.
trait Setting: Copy + PartialOrd + Display + FromStr {
    /// A value of the range, with every order of magnitude about as likely.
    fn between(range: &RangeInclusive<Self>, rng: &mut Rng) -> Self;
}

macro_rules! integer_settings {
    ($($integer:ty)*) => {$(
        impl Setting for $integer {
            fn between(range: &RangeInclusive<Self>, rng: &mut Rng) -> Self {
                let width = (range.end() - range.start()) as f64;
                (range.start() + ((width + 2.0).powf(rng.f64()) - 1.0) as $integer).min(*range.end())
            }
        }
    )*};
}

integer_settings!(u32 u64 usize i64);

impl Setting for f64 {
    fn between(range: &RangeInclusive<f64>, rng: &mut Rng) -> f64 {
        range.start() + (range.end() - range.start()) * rng.f64().powi(2)
    }
}

impl Setting for bool {
    fn between(_: &RangeInclusive<bool>, rng: &mut Rng) -> bool {
        rng.bool()
    }
}

/// One row of the table, whatever its type.
trait Entry {
    fn set(&mut self, text: &str) -> Result<(), String>;
    fn draw(&mut self, rng: &mut Rng);
    fn value(&self) -> String;
    fn range(&self) -> String;
}

impl<T: Setting> Entry for (&mut T, RangeInclusive<T>) {
    fn set(&mut self, text: &str) -> Result<(), String> {
        let value = text.parse().ok().filter(|value| self.1.contains(value));
        *self.0 = value.ok_or_else(|| format!("must be in {}, not `{text}`", self.range()))?;
        Ok(())
    }

    fn draw(&mut self, rng: &mut Rng) {
        match rng.u32(..10) {
            0..4 => *self.0 = *self.1.start(),
            4 => *self.0 = *self.1.end(),
            5..8 => *self.0 = T::between(&self.1, rng),
            _ => {}
        }
    }

    fn value(&self) -> String {
        self.0.to_string()
    }

    fn range(&self) -> String {
        format!("{}..{}", self.1.start(), self.1.end())
    }
}

/// Declares `Parameters` from rows of the form `/// Help.` and `name: type = default, least..=greatest;`.
macro_rules! parameters {
    ($($(#[doc = $help:literal])+ $name:ident: $type:ty = $default:expr, $range:expr;)*) => {
        #[derive(Clone, Debug, PartialEq)]
        pub struct Parameters {
            $($(#[doc = $help])+ pub $name: $type,)*
        }

        impl Default for Parameters {
            fn default() -> Parameters {
                Parameters { $($name: $default,)* }
            }
        }

        impl Parameters {
            /// Calls `visit` with the name, the help and the value of each parameter.
            pub(super) fn visit(&mut self, visit: &mut dyn FnMut(&str, &str, &mut dyn super::Entry)) {
                $(visit(stringify!($name), concat!($($help),+), &mut (&mut self.$name, $range));)*
            }
        }
    };
}

use parameters;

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
