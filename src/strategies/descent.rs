//! Plain conflict-driven search, with each of the branchers.
//!
//! While solutions come easily, each is asked to gain twice as much as the last. With saved phases, it breaks symmetries.

use crate::engine::Bounds;
use crate::lowering::Builder;
use crate::model::Restart;
use crate::search::{
    Brancher, End, Finish, Leaning, MeanGlue, Plan, Schedule, SearchRun, Strategies, Strategy, Turn, Worker,
};

struct Descent {
    brancher: Brancher,
    schedule: Schedule,
    glue: MeanGlue,
}

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    for brancher in
        [Brancher::Hints, Brancher::Annotation, Brancher::BestPhases, Brancher::SavedPhases, Brancher::TargetPhases]
    {
        let schedule = Schedule::new(Restart::Luby(builder.parameters().luby_scale));
        strategies.push(Box::new(Descent { brancher, schedule, glue: MeanGlue::default() }));
    }
}

impl Strategy<'_> for Descent {
    fn name(&self) -> &'static str {
        match self.brancher {
            Brancher::Hints => "hints",
            Brancher::Annotation => "annotation",
            Brancher::TargetPhases => "target phases",
            _ => "activity",
        }
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        let parameters = worker.parameters();
        match self.brancher {
            Brancher::Hints => parameters.hints_weight,
            Brancher::Annotation => {
                // Low glue shows an order of decisions under which the proof is short.
                let most = parameters.annotation_glue_factor;
                let merit =
                    (worker.signals.activity_glue.mean() / self.glue.mean()).powf(parameters.annotation_glue_power);
                // It does little for an old solution, and little for the last steps of a proof.
                let freshness = worker.signals.doubt.min(1.0 / worker.signals.doubt);
                parameters.annotation_weight * merit.clamp(1.0 / most, most) * freshness * leaning.proving
            }
            Brancher::TargetPhases => parameters.target_phases_weight * leaning.improving,
            Brancher::BestPhases => parameters.best_phases_weight * (leaning.proving + leaning.improving) / 2.0,
            _ => parameters.saved_phases_weight * leaning.proving,
        }
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        match self.brancher {
            Brancher::Hints => worker.engine.has_hints(),
            Brancher::Annotation => !worker.plan.annotation.is_empty(),
            Brancher::BestPhases => worker.is_improving() || worker.index % 2 == 1,
            Brancher::TargetPhases => {
                worker.incumbent.is_none()
                    && worker.engine.statistics.conflicts >= worker.parameters().target_phases_delay
            }
            _ => true,
        }
    }

    fn step(&mut self, worker: &mut Worker, Turn { until_work, number }: Turn) -> Result<bool, Finish> {
        let (engine, parameters, stride) = (&worker.engine, worker.parameters(), worker.signals.stride);
        let ambitious = worker.plan.objective.filter(|_| stride > 1);
        let ambition = ambitious.map(|x| x.at_most((engine.ub(x) + 1 - stride).max(engine.lb(x))));
        let is_systematic = matches!(self.brancher, Brancher::Annotation | Brancher::Hints) && ambition.is_none();
        let lex_leader = worker.signals.lex_leader.filter(|_| self.brancher == Brancher::SavedPhases);
        let endless = SearchRun { until_work, hard: lex_leader.as_slice(), ..SearchRun::new(self.brancher, u64::MAX) };
        // Activity search restarts on glue and on the Luby sequence by turns: each proves what the other does not.
        let run = match ambition {
            Some(_) => SearchRun { hard: ambition.as_slice(), conflicts: parameters.easy_conflicts, ..endless },
            None if worker.signals.restarts_quickly => {
                SearchRun { conflicts: parameters.quick_restart_conflicts, ..endless }
            }
            None if is_systematic => endless,
            None if number.is_multiple_of(2) && self.brancher != Brancher::TargetPhases => {
                SearchRun { on_rising_glue: true, ..endless }
            }
            None => {
                let until_work = until_work + parameters.longest_turn / 10;
                SearchRun { conflicts: self.schedule.next_limit(), until_work, ..endless }
            }
        };
        let (started, before) = (engine.statistics, worker.cost());
        let mut end = worker.search(&run)?;
        while let End::Solution = end {
            worker.accept(self.name())?;
            if worker.plan.objective.is_some() {
                let was_easy = worker.engine.statistics.conflicts - started.conflicts < parameters.easy_conflicts;
                let gain = before.zip(worker.cost()).filter(|_| was_easy);
                worker.signals.stride = gain.map_or(1, |(before, after)| (before - after).min(1 << 60) * 2);
                return Ok(true);
            }
            end = worker.resume(&run)?;
        }
        let is_activity = matches!(self.brancher, Brancher::SavedPhases | Brancher::BestPhases);
        let glue = if is_activity { &mut worker.signals.activity_glue } else { &mut self.glue };
        glue.add(&started, &worker.engine.statistics);
        if is_systematic && !worker.signals.restarts_quickly {
            worker.engine.remember_position();
        }
        worker.signals.stride = stride / 8;
        Ok(true)
    }
}
