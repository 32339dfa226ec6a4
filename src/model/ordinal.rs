//! Doubles as integers, in order, so that a bound on a float is a bound on an integer.
//!
//! Each double with a magnitude from 2^-110 to 2^110 has an *ordinal* of its own, and zero has 0. Ordinal 1 also
//! stands for all smaller positive reals, and `TOP` for all greater ones. Negation carries over.

const LEAST: f64 = f64::from_bits((1023 - 110) << 52);
pub const TOP: i64 = (220 << 52) + 1;

pub fn of(value: f64) -> i64 {
    let magnitude = (value.abs().to_bits() as i64 - LEAST.to_bits() as i64 + 1).clamp(1, TOP);
    if value == 0.0 { 0 } else { magnitude * value.signum() as i64 }
}

pub fn value(ordinal: i64) -> f64 {
    if ordinal == 0 {
        0.0
    } else {
        f64::from_bits(LEAST.to_bits() + ordinal.unsigned_abs() - 1).copysign(ordinal as f64)
    }
}

/// A lower bound on the reals with this ordinal or a greater one.
pub fn lower_end(ordinal: i64) -> f64 {
    match ordinal {
        1 => 0.0,
        _ if ordinal <= -TOP => f64::NEG_INFINITY,
        _ => value(ordinal),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinals_keep_order_and_lose_no_real() {
        let values = [f64::NEG_INFINITY, -1e33, -1.0, -1e-33, -1e-200, 0.0, 1e-200, 0.1, 0.1f64.next_up(), 1e33, 1e200];
        assert!(values.map(of).is_sorted_by(|a, b| a < b) && TOP < crate::model::LIMIT);
        for x in values {
            assert!(lower_end(of(x)) <= x && x <= -lower_end(-of(x)), "{x}");
            assert_eq!(value(of(x)) == x, x == 0.0 || (1e-33..=1e33).contains(&x.abs()), "{x}");
        }
    }
}
