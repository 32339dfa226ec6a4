//! Optional nodes and arcs in 32 bits.

/// No node, or no arc, in the compact arrays.
pub const NONE: u32 = u32::MAX;

pub fn some(index: u32) -> Option<usize> {
    (index != NONE).then_some(index as usize)
}
