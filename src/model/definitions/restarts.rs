//! The `on_restart` family. These calls constrain nothing: they name the variables that search
//! fixes after each restart.

use crate::model::Predicate;
use crate::model::Type::{BoolVar, Int, IntVar, SetVar};

pub const PREDICATES: &[Predicate] = &[
    Predicate::new("fzn_on_restart_status", &[IntVar], |_| true),
    Predicate::new("fzn_on_restart_complete", &[BoolVar], |_| true),
    Predicate::new("fzn_on_restart_uniform_int", &[Int, Int, IntVar], |_| true)
        .validated(|args| if args.int(0) <= args.int(1) { Ok(()) } else { Err("the range is empty".into()) }),
    Predicate::new("fzn_on_restart_sol_int", &[IntVar, IntVar], |_| true),
    Predicate::new("fzn_on_restart_sol_bool", &[BoolVar, BoolVar], |_| true),
    Predicate::new("fzn_on_restart_sol_set", &[SetVar, SetVar], |_| true),
    Predicate::new("fzn_on_restart_last_val_int", &[IntVar, IntVar], |_| true),
    Predicate::new("fzn_on_restart_last_val_bool", &[BoolVar, BoolVar], |_| true),
    Predicate::new("fzn_on_restart_last_val_set", &[SetVar, SetVar], |_| true),
];
