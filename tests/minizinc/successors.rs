//! The successors family, through MiniZinc.
