//! How a parameter is declared, parsed and drawn.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use fastrand::Rng;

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
pub trait Entry {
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
            pub(super) fn visit(&mut self, visit: &mut dyn FnMut(&str, &str, &mut dyn super::declaration::Entry)) {
                $(visit(stringify!($name), concat!($($help),+), &mut (&mut self.$name, $range));)*
            }
        }
    };
}

pub(super) use parameters;
