//! What each thread of free search is for. The first two split the work between proofs and solutions. Each further one
//! adds a speciality, and after the last the list starts again with other seeds.

use crate::parameters::Parameters;
use crate::search::{Leaning, Options};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    Both,
    Proof,
    Solutions,
}

pub struct Profile {
    pub name: &'static str,
    aim: Aim,
    /// The strategies that get most of its time.
    favourites: &'static [&'static str],
    pub has_relaxation: bool,
    /// Whether every descent restarts after a few conflicts.
    pub restarts_quickly: bool,
}

const ALONE: Profile =
    Profile { name: "all strategies", aim: Aim::Both, favourites: &[], has_relaxation: true, restarts_quickly: false };
const WITHOUT_LP: Profile = Profile { has_relaxation: false, ..ALONE };

const PROFILES: &[Profile] = &[
    Profile { name: "proof", aim: Aim::Proof, ..ALONE },
    Profile { name: "solutions", aim: Aim::Solutions, ..ALONE },
    Profile { name: "no LP", aim: Aim::Proof, favourites: &["activity"], ..WITHOUT_LP },
    Profile { name: "local search", aim: Aim::Solutions, favourites: &["annealing", "feasibility jump"], ..WITHOUT_LP },
    Profile { name: "cores", aim: Aim::Proof, favourites: &["cores", "objective probe"], ..WITHOUT_LP },
    Profile { name: "quick restarts", favourites: &["activity", "annotation"], restarts_quickly: true, ..WITHOUT_LP },
    Profile { name: "neighbourhoods", aim: Aim::Solutions, favourites: &["neighbourhood"], ..ALONE },
    Profile { name: "most LP", aim: Aim::Proof, favourites: &["hints", "branch and cut"], ..ALONE },
    Profile { name: "annotation", favourites: &["annotation"], ..WITHOUT_LP },
];

impl Profile {
    pub fn of(thread: usize, options: &Options) -> &'static Profile {
        match options.parameters.first_profile {
            0 if options.threads == 1 => &ALONE,
            first => &PROFILES[(thread + first.saturating_sub(1)) % PROFILES.len()],
        }
    }

    pub fn leaning(&self, parameters: &Parameters) -> Leaning {
        Leaning {
            proving: if self.aim == Aim::Solutions { parameters.improver_proving } else { 1.0 },
            improving: if self.aim == Aim::Proof { parameters.prover_improving } else { 1.0 },
        }
    }

    /// The factor on the weight of a strategy.
    pub fn favour(&self, strategy: &str, parameters: &Parameters) -> f64 {
        if self.favourites.contains(&strategy) { parameters.favourite_factor } else { 1.0 }
    }
}
