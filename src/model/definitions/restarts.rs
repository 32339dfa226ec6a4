//! The `on_restart` family. These calls constrain nothing: they name the variables that search
//! fixes after each restart.

use super::definition::{holds, predicates};

predicates! {
    /// What search fixes after a restart.
    OnRestart:

    Status = fzn_on_restart_status(status: IntVar) => holds(|_| true);
    Complete = fzn_on_restart_complete(is_complete: BoolVar) => holds(|_| true);
    UniformInt = fzn_on_restart_uniform_int(low: Int, high: Int, result: IntVar)
        => holds(|_| true)
            .validated(|args| if args.int(0) <= args.int(1) { Ok(()) } else { Err("the range is empty".into()) });
    SolInt = fzn_on_restart_sol_int(x: IntVar, result: IntVar) => holds(|_| true);
    SolBool = fzn_on_restart_sol_bool(x: BoolVar, result: BoolVar) => holds(|_| true);
    SolSet = fzn_on_restart_sol_set(x: SetVar, result: SetVar) => holds(|_| true);
    LastValInt = fzn_on_restart_last_val_int(x: IntVar, result: IntVar) => holds(|_| true);
    LastValBool = fzn_on_restart_last_val_bool(x: BoolVar, result: BoolVar) => holds(|_| true);
    LastValSet = fzn_on_restart_last_val_set(x: SetVar, result: SetVar) => holds(|_| true);
}
