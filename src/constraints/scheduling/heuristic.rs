//! Local search on the tasks' starts, for a first schedule and then for a shorter one.
//!
//! Whatever else the model decides, such as durations, machines and the conditions of precedences, stays as it is in the
//! incumbent.

use hashbrown::{HashMap, HashSet};

use crate::algorithms::scheduling::{Activity, Instance, Search, Use};
use crate::engine::{Atom, Bounds, Domains, Int, Var};
use crate::lowering::structure::{Precedence, Resource};
use crate::lowering::{Assignment, Builder, HeuristicCall, PrimalHeuristic};

/// Times and amounts are cut to this, so that no sum of them overflows.
const LARGEST: i64 = 1 << 40;

fn cut(value: i64) -> i64 {
    value.clamp(-LARGEST, LARGEST)
}

pub fn register(builder: &mut Builder) {
    let scheduling = &builder.structure.scheduling;
    if scheduling.resources.is_empty() || !scheduling.packings.is_empty() {
        return;
    }
    // The orders of tasks on a resource are the search's to choose.
    let holders = scheduling.holders();
    let is_given = |arc: &&Precedence| builder.is_true(arc.condition) || !holders.share(arc.before, arc.after);
    let mut precedences: Vec<Precedence> = scheduling.precedences.iter().filter(is_given).copied().collect();
    let mut neighbours: HashMap<Var, Vec<Var>> = HashMap::new();
    for (a, b) in precedences.iter().flat_map(|arc| [(arc.before, arc.after), (arc.after, arc.before)]) {
        neighbours.entry(a).or_default().push(b);
    }
    let tasks = scheduling.resources.iter().flat_map(|resource| &resource.tasks);
    let mut pending: Vec<Var> = tasks.map(|task| task.start.var).filter(|&var| var != Var::ZERO).rev().collect();
    let (mut numbers, mut times) = (HashMap::new(), Vec::new());
    while let Some(var) = pending.pop() {
        if !numbers.contains_key(&var) {
            numbers.insert(var, times.len());
            times.push((var, cut(builder.lb(var.into())), cut(builder.ub(var.into()))));
            pending.extend(neighbours.get(&var).into_iter().flatten());
        }
    }
    precedences.retain(|arc| numbers.contains_key(&arc.before));
    let goal = builder.objective.map(|objective| objective.var).filter(|var| numbers.contains_key(var));
    let project = Project { times, numbers, precedences, resources: scheduling.resources.clone() };
    let weight = builder.parameters().schedule_weight;
    let state = State { seen: None, has_proposed: false, idle: 0, failures: 0 };
    builder.add_heuristic(ScheduleSearch { project, goal, translation: None, state, weight });
}

struct Project {
    /// The variables that the precedence graph joins to a task, with the bounds that the model gives them.
    times: Vec<(Var, i64, i64)>,
    numbers: HashMap<Var, usize>,
    precedences: Vec<Precedence>,
    resources: Vec<Resource>,
}

struct Translation {
    instance: Instance,
    /// For each of `times`: its activity, and how much later than that it is.
    places: Vec<(usize, i64)>,
    search: Search,
}

impl Project {
    /// The project with what `choices` takes to be true, and with its least durations and demands. Times at a fixed
    /// distance from one another are one activity.
    fn instance(&self, choices: &impl Bounds) -> Option<(Instance, Vec<(usize, i64)>)> {
        let holding = self.precedences.iter().filter(|arc| choices.is_true(arc.condition));
        let lags: Vec<(usize, usize, i64)> = holding
            .map(|arc| (self.numbers[&arc.before], self.numbers[&arc.after], cut(choices.lb(arc.lag))))
            .collect();
        let known: HashSet<_> = lags.iter().copied().collect();
        let mut rigid = vec![Vec::new(); self.times.len()];
        for &(a, b, lag) in lags.iter().filter(|&&(a, b, lag)| known.contains(&(b, a, -lag))) {
            rigid[a].push((b, lag));
        }
        let (mut places, mut activities) = (vec![(usize::MAX, 0); self.times.len()], Vec::new());
        for first in 0..self.times.len() {
            let (mut activity, mut pending) =
                (Activity { release: -LARGEST, deadline: LARGEST, uses: Vec::new() }, vec![(first, 0)]);
            while let Some((time, shift)) = pending.pop() {
                if places[time].0 == usize::MAX {
                    places[time] = (activities.len(), shift);
                    activity.release = activity.release.max(self.times[time].1 - shift);
                    activity.deadline = activity.deadline.min(self.times[time].2 - shift);
                    pending.extend(rigid[time].iter().map(|&(other, lag)| (other, cut(shift + lag))));
                }
            }
            activities.extend((places[first].0 == activities.len()).then_some(activity));
        }
        for (resource, tasks) in self.resources.iter().map(|resource| &resource.tasks).enumerate() {
            for task in tasks.iter().filter(|task| choices.is_true(task.present)) {
                let (duration, demand) = (cut(choices.lb(task.duration)), cut(choices.lb(task.demand)));
                if duration > 0 && demand > 0 {
                    let offset = cut(task.start.offset);
                    let (a, shift) = self.numbers.get(&task.start.var).map(|&time| places[time]).unwrap_or_else(|| {
                        activities.push(Activity::default());
                        (activities.len() - 1, 0)
                    });
                    activities[a].uses.push(Use { resource, offset: shift + offset, duration, demand });
                }
            }
        }
        let between = |&(a, b, lag): &(usize, usize, i64)| (places[a].0, places[b].0, lag + places[a].1 - places[b].1);
        let capacities = self.resources.iter().map(|resource| cut(choices.ub(resource.capacity))).collect();
        let instance = Instance::new(activities, capacities, &lags.iter().map(between).collect::<Vec<_>>())?;
        Some((instance, places))
    }

    fn size(&self) -> usize {
        self.times.len() + self.precedences.len() + self.resources.iter().map(|own| own.tasks.len()).sum::<usize>()
    }
}

struct State {
    /// The incumbent's cost at the latest run, if there was a run.
    seen: Option<Option<i64>>,
    has_proposed: bool,
    /// The work, and the proposals that led to nothing, since one led to a better solution.
    idle: u64,
    failures: u32,
}

struct ScheduleSearch {
    project: Project,
    /// The objective, if it is one of the times.
    goal: Option<Var>,
    translation: Option<Translation>,
    state: State,
    weight: f64,
}

impl ScheduleSearch {
    /// Starts over if the incumbent has made other choices, and passes on its schedule unless that is the search's own.
    fn catch_up(&mut self, domains: &Domains, incumbent: Option<&Assignment>, is_own: bool) {
        domains.charge(20 * self.project.size());
        let made = incumbent.map_or_else(|| self.project.instance(domains), |best| self.project.instance(best));
        let old = self.translation.take();
        let Some((instance, places)) = made else { return };
        let kept = old.filter(|old| old.instance == instance);
        let is_known = is_own && kept.is_some();
        let mut search = kept.map_or_else(|| Search::new(instance.clone(), domains.parameters()), |old| old.search);
        if let Some(best) = incumbent.filter(|_| !is_known) {
            let mut times = vec![0; instance.activities.len()];
            for (&(var, ..), &(a, shift)) in self.project.times.iter().zip(&places) {
                times[a] = cut(best.bound(var)) - shift;
            }
            search.adopt(&times);
        }
        self.translation = Some(Translation { instance, places, search });
    }
}

impl PrimalHeuristic for ScheduleSearch {
    fn name(&self) -> &'static str {
        "schedule search"
    }

    fn weight(&self) -> f64 {
        self.weight
    }

    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let (domains, parameters, cost) =
            (call.domains, call.domains.parameters(), call.incumbent.map(|best| best.cost));
        if cost.is_some() && self.goal.is_none() {
            return None;
        }
        let (has_proposed, is_new) = (std::mem::take(&mut self.state.has_proposed), self.state.seen != Some(cost));
        if is_new {
            self.state.seen = Some(cost);
            self.catch_up(domains, call.incumbent, has_proposed);
        }
        let (state, Translation { instance, places, search }) = (&mut self.state, self.translation.as_mut()?);
        if has_proposed && is_new {
            (state.idle, state.failures) = (0, 0);
        }
        let scale = if search.has_only_machines() { parameters.tabu_weight } else { parameters.schedule_weight };
        let patience = (parameters.schedule_patience * self.project.times.len() as u64) as f64;
        state.failures += u32::from(has_proposed && !is_new);
        let hope = (patience + 1.0) / (patience + 1.0 + state.idle as f64) / f64::from(1 + state.failures);
        self.weight = scale * hope.max(parameters.schedule_least_hope);
        if has_proposed && !is_new {
            return None;
        }
        if let Some(goal) = self.goal {
            let (a, shift) = places[self.project.numbers[&goal]];
            search.set_deadline(a, instance.activities[a].deadline.min(cut(domains.ub(goal.into())) - shift));
        }
        // The first schedule is wanted at once, and later ones are worth improving before they are proposed.
        let (mut spent, slice) = (0, if cost.is_some() { call.budget / 2 } else { 0 });
        while spent == 0 || (search.punctual().is_none() && spent < call.budget) {
            spent += search.run(slice as usize, parameters, call.rng) as u64;
        }
        domains.charge(spent as usize);
        state.idle += spent;
        let times = search.punctual()?;
        let values = self.project.times.iter().zip(&*places).map(|(time, &(a, shift))| (times[a] + shift, time.0, a));
        let is_placed =
            |&(_, var, a): &(i64, Var, usize)| !instance.activities[a].uses.is_empty() || Some(var) == self.goal;
        let mut placed: Vec<(i64, Var, usize)> = values.filter(is_placed).collect();
        placed.sort_unstable();
        let mut atoms = Vec::new();
        for (value, x) in placed.into_iter().map(|(value, var, _)| (value, Int::from(var))) {
            atoms.extend((Some(x.var) != self.goal).then_some(x.at_least(value)));
            atoms.push(x.at_most(value));
        }
        search.forget_best();
        state.has_proposed = true;
        Some(atoms)
    }
}
