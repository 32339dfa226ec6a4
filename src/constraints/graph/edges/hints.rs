//! What the hints of this family share.

use crate::engine::{Atom, Bounds, Domains};

/// The first open one of `atoms`. It charges for those that it passes.
pub fn first_open(atoms: impl IntoIterator<Item = Atom>, domains: &Domains) -> Option<Atom> {
    atoms.into_iter().inspect(|_| domains.charge(1)).find(|&atom| domains.is_open(atom))
}
