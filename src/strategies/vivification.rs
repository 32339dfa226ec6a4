//! Vivification: shortens recent learnt clauses by propagating the negations of their atoms (Luo, Li,
//! Xiao, Manyà and Lü, IJCAI 2017).

use crate::engine::{Atom, Bounds, Engine, Halt};
use crate::lowering::Builder;
use crate::search::{Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};

struct Vivification;

pub fn register(_: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    strategies.push(Box::new(Vivification));
}

impl Strategy<'_> for Vivification {
    fn name(&self) -> &'static str {
        "vivification"
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        worker.parameters().vivification_weight * leaning.proving
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        worker.engine.has_vivify_candidates()
    }

    /// Vivifies the newest candidates first.
    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let engine = &mut worker.engine;
        while engine.work() < turn.until_work
            && let Some((clause, mut atoms)) = engine.next_vivify_candidate()
        {
            if atoms.iter().any(|&atom| engine.is_true(atom)) {
                continue;
            }
            atoms.sort_by(|a, b| engine.order.activity(b.var).total_cmp(&engine.order.activity(a.var)));
            let shorter = shortened(engine, &atoms)?;
            engine.undo_probe();
            if shorter.len() < atoms.len() {
                engine.count("vivified clause");
                engine.replace_clause(clause, &shorter);
                engine.propagate()?;
            }
        }
        Ok(false)
    }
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
