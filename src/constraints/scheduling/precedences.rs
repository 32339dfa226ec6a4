//! Reads the precedence graph from the engine's rows, and finds the machines that a model states pair by pair.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::unary;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::lowering::structure::{Precedence, Resource, Task};

pub fn read(builder: &mut Builder) {
    let tasks = builder.structure.scheduling.resources.iter().flat_map(|resource| &resource.tasks);
    let times: HashSet<Var> = tasks.flat_map(|task| [task.start.var.positive(), task.end.var.positive()]).collect();
    let mut precedences = Vec::new();
    for (condition, terms, limit) in builder.engine.rows() {
        if terms.len() > 3 || terms.iter().any(|term| term.weight != 1) {
            continue;
        }
        // Of three terms, the delay is one that is no time, and leaves a difference.
        let readings = match terms {
            [a, b] => [Some((a.var, b.var, Var::ZERO)), None, None],
            [a, b, c] => [(a, b, c), (b, c, a), (c, a, b)].map(|(a, b, delay)| {
                let is_time = |var: Var| times.contains(&var.positive());
                let peer = if a.var.is_negated() == delay.var.is_negated() { a.var } else { b.var };
                (is_time(peer) && !is_time(delay.var)).then_some((a.var, b.var, delay.var))
            }),
            _ => continue,
        };
        if let Some((a, b, delay)) = readings.into_iter().flatten().find(|(a, b, _)| a.is_negated() != b.is_negated()) {
            let (before, after) = if a.is_negated() { (b, -a) } else { (a, -b) };
            precedences.push(Precedence { condition, before, after, lag: Int::from(delay) + -limit });
        }
    }
    builder.structure.scheduling.precedences = precedences;
}

/// By variable: those that it comes well before or well after, each with its own lag and the atom for coming first.
type Disjunctions = BTreeMap<Var, BTreeMap<Var, (i64, Atom)>>;

fn disjunctions(builder: &Builder) -> Disjunctions {
    let holders = builder.structure.scheduling.holders();
    let is_order = |arc: &&Precedence| {
        builder.is_open(arc.condition)
            && arc.lag.var == Var::ZERO
            && arc.lag.offset > 0
            && !holders.share(arc.before, arc.after)
    };
    let orders = || builder.structure.scheduling.precedences.iter().filter(is_order);
    let by_condition: HashMap<Atom, &Precedence> = orders().map(|arc| (arc.condition, arc)).collect();
    let mut pairs = Disjunctions::new();
    if by_condition.is_empty() {
        return pairs;
    }
    let clauses = builder.model_clauses().filter_map(|clause| <[Atom; 2]>::try_from(clause).ok());
    for atoms in orders().map(|arc| [arc.condition, !arc.condition]).chain(clauses) {
        if let [Some(one), Some(other)] = atoms.map(|atom| by_condition.get(&atom))
            && (one.before, one.after) == (other.after, other.before)
        {
            for arc in [one, other] {
                pairs.entry(arc.before).or_default().insert(arc.after, (arc.lag.offset, arc.condition));
            }
        }
    }
    pairs
}

/// Covers the disjunctions that no resource accounts for with cliques, and gives the longest ones its filtering.
pub fn find_machines(builder: &mut Builder) {
    let (pairs, parameters) = (disjunctions(builder), builder.parameters());
    let mut covered = HashSet::new();
    let (mut cliques, mut work) = (Vec::new(), 0);
    for (&a, neighbours) in &pairs {
        let mut candidates: Vec<Var> = neighbours.keys().copied().collect();
        candidates.sort_by_key(|b| Reverse(pairs[b][&a].0));
        for &b in &candidates {
            if work > parameters.machine_detection_work || covered.contains(&(a, b)) {
                continue;
            }
            let mut clique = vec![a, b];
            for &c in &candidates {
                let fits = clique.iter().inspect(|_| work += 1).all(|member| pairs[&c].contains_key(member));
                clique.extend((fits && clique.len() < parameters.disjunctive_ordered_tasks).then_some(c));
            }
            covered.extend(clique.iter().flat_map(|&a| clique.iter().map(move |&b| (a, b))));
            let lags = |a: &Var| clique.iter().filter_map(|b| pairs[a].get(b)).map(|order| order.0).collect::<Vec<_>>();
            let durations: Vec<i64> = clique.iter().map(|a| lags(a).into_iter().min().unwrap_or(0)).collect();
            // Only a machine without set-up times says all that its pairs do.
            let is_exact = clique.iter().zip(&durations).all(|(a, least)| lags(a).iter().all(|lag| lag == least));
            cliques.extend((clique.len() >= 3).then_some((clique, durations, is_exact)));
        }
    }
    cliques.sort_by_key(|(_, durations, _)| Reverse(durations.iter().map(|&d| i128::from(d)).sum::<i128>()));
    let mut room = parameters.machines_per_task * pairs.len();
    for (clique, durations, is_resource) in cliques {
        let Some(left) = room.checked_sub(clique.len()) else { break };
        room = left;
        let task = |(&var, &duration): (&Var, &i64)| {
            let (start, demand) = (Int::from(var), Int::constant(1));
            Task { start, duration: Int::constant(duration), end: start + duration, demand, present: Atom::TRUE }
        };
        let mut tasks: Vec<Task> = clique.iter().zip(&durations).map(task).collect();
        unary::add(builder, &tasks, |a, b| pairs[&clique[a]][&clique[b]].1);
        if is_resource {
            tasks.sort_unstable();
            builder.structure.task_starts.extend(tasks.iter().map(|task| task.start));
            builder.structure.scheduling.resources.push(Resource { tasks, capacity: Int::constant(1) });
        }
    }
}
