//! Vivification: shortens recent learnt clauses by propagating the negations of their atoms (Luo, Li,
//! Xiao, Manyà and Lü, IJCAI 2017).

use super::worker::{Finish, Worker};
use crate::engine::{Atom, Bounds, Engine, Halt};

/// Vivifies the newest candidates until the work is spent. The engine is at a root fixpoint.
pub fn step(worker: &mut Worker, until_work: u64) -> Result<(), Finish> {
    let engine = &mut worker.engine;
    while engine.work() < until_work
        && let Some(mut clause) = engine.vivify_candidates.pop_back()
    {
        if clause.iter().any(|&atom| engine.is_true(atom)) {
            continue;
        }
        clause.sort_by(|a, b| engine.order.activity(b.var).total_cmp(&engine.order.activity(a.var)));
        let shorter = shortened(engine, &clause)?;
        engine.undo_probe();
        if shorter.len() < clause.len() {
            engine.add_learnt_clause(&shorter);
            engine.propagate()?;
        }
    }
    Ok(())
}

fn shortened(engine: &mut Engine, clause: &[Atom]) -> Result<Vec<Atom>, Finish> {
    let negated = |decisions: Vec<Atom>| decisions.into_iter().map(|atom| !atom).collect::<Vec<_>>();
    for &atom in clause {
        if engine.is_true(atom) {
            return Ok([vec![atom], negated(engine.decisions_behind(&[atom]))].concat());
        } else if engine.is_false(atom) {
            continue;
        }
        engine.decide(!atom);
        match engine.propagate() {
            Ok(()) => {}
            Err(Halt::Stopped) => return Err(Finish::Stopped),
            Err(Halt::Conflict) => {
                let mut conflict = Vec::new();
                engine.explain_conflict(&mut conflict);
                return Ok(negated(engine.decisions_behind(&conflict)));
            }
        }
    }
    Ok(negated((1..=engine.level()).map(|level| engine.domains().decision(level)).collect()))
}
