//! The covering family, through MiniZinc.
