//! The parameters family, through MiniZinc.
