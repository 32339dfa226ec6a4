//! The matching family, through MiniZinc.
