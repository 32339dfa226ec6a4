//! The edges family, through MiniZinc.
