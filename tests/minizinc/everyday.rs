//! The everyday family, through MiniZinc.
