//! Chooses the cubes, much as cube-and-conquer does (Heule, Kullmann, Wieringa and Biere).
//!
//! The cubes are the leaves of a binary tree, whose edges are conditions and their negations. So they partition the
//! assignments whatever the engine infers: it only advises. The largest leaf is searched briefly, and then split by the
//! one of the most active conditions that propagates best on both sides.

use hashbrown::HashMap;

use super::cube::{Condition, Cube, Test, confine};
use crate::constraints::lower;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::model::{IntSet, Model, Objective, VarId};
use crate::presolve::Problem;
use crate::search::{Brancher, End, Finish, Options, Plan, SearchRun, SharedState, Worker};

/// The size of a leaf in which the engine has found that there is no solution.
const REFUTED: f64 = -1.0;

struct Leaf {
    /// Each condition with its atom.
    path: Vec<(Condition, Atom)>,
    /// The logarithm of the number of assignments that propagation leaves. It is zero if there is nothing to split.
    size: f64,
}

struct Advisor<'a> {
    worker: Worker<'a>,
    /// The variables that may be split.
    vars: Vec<(VarId, Int)>,
}

impl Advisor<'_> {
    /// Propagates the atoms, and leaves the engine there. `None` if they fail.
    fn size_under(&mut self, atoms: &[Atom]) -> Result<Option<f64>, Finish> {
        if let End::Refuted(_) = self.worker.refute(atoms, u64::MAX)? {
            return Ok(None);
        }
        let engine = &self.worker.engine;
        let vars = (0..self.worker.shared_vars).map(|number| Int::from(Var::from_number(number)));
        Ok(Some(vars.map(|x| ((engine.ub(x) - engine.lb(x)) as f64 + 1.0).log2()).sum()))
    }

    /// The open conditions, the most active first: a bisection of each variable, and each value that has a Boolean.
    fn candidates(&self) -> Vec<(Condition, Atom)> {
        let engine = &self.worker.engine;
        let mut found = Vec::new();
        let mut owners: HashMap<Var, (VarId, Int)> = HashMap::new();
        for &(var, x) in self.vars.iter().filter(|(_, x)| !engine.is_fixed(*x)) {
            if owners.try_insert(x.var.positive(), (var, x)).is_ok() {
                let value = engine.lb(x) + (engine.ub(x) - engine.lb(x)) / 2;
                found.push((Condition { var, test: Test::AtMost, value }, x.at_most(value)));
            }
        }
        for flag in (0..self.worker.shared_vars).map(Var::from_number).filter(|flag| engine.is_open(flag.at_least(1))) {
            if let Some((root, value)) = engine.values().meaning(flag)
                && let Some(&(var, x)) = owners.get(&root.positive())
            {
                let value = if x.var == root { value } else { -value } + x.offset;
                found.push((Condition { var, test: Test::Equal, value }, flag.at_least(1)));
            }
        }
        found.sort_by(|a, b| engine.order.activity(b.1.var).total_cmp(&engine.order.activity(a.1.var)));
        // A value's Boolean is often more active than its variable, and splits less evenly, so both kinds are tried.
        let most = self.worker.parameters().split_candidates;
        let of_kind = |test| found.iter().copied().filter(move |(condition, _)| condition.test == test).take(most);
        of_kind(Test::AtMost).chain(of_kind(Test::Equal)).collect()
    }

    /// The leaves that replace `leaf`: two halves, or itself with a new size.
    fn split(&mut self, leaf: &Leaf) -> Result<Vec<Leaf>, Finish> {
        let atoms: Vec<Atom> = leaf.path.iter().map(|&(_, atom)| atom).collect();
        let conflicts = self.worker.parameters().split_conflicts;
        self.worker.search(&SearchRun { hard: &atoms, ..SearchRun::new(Brancher::SavedPhases, conflicts) })?;
        let Some(size) = self.size_under(&atoms)? else {
            return Ok(vec![Leaf { path: leaf.path.clone(), size: REFUTED }]);
        };
        let (mut best, mut has_learnt) = (None, false);
        for (condition, atom) in self.candidates() {
            let [yes, no] = [atom, !atom].map(|side| self.size_under(&[&atoms[..], &[side]].concat()));
            let Some((yes, no)) = yes?.zip(no?) else {
                has_learnt = true;
                continue;
            };
            let score = (size - yes).max(0.0) * (size - no).max(0.0);
            if best.is_none_or(|(known, _)| score > known) {
                best = Some((score, [((condition, atom), yes), ((!condition, !atom), no)]));
            }
        }
        Ok(match best {
            Some((_, halves)) => {
                halves.map(|(step, size)| Leaf { path: [&leaf.path[..], &[step]].concat(), size }).into()
            }
            None => vec![Leaf { path: leaf.path.clone(), size: if has_learnt { size } else { 0.0 } }],
        })
    }

    fn grow(&mut self, leaves: &mut Vec<Leaf>, count: usize) -> Result<(), Finish> {
        self.worker.prepare()?;
        for _ in 0..count * self.worker.parameters().split_attempts {
            let live = || (0..leaves.len()).filter(|&k| leaves[k].size > REFUTED);
            let open = live().filter(|&k| leaves[k].size > 0.0);
            let largest = open.max_by(|&a, &b| leaves[a].size.total_cmp(&leaves[b].size));
            let Some(largest) = largest.filter(|_| live().count() < count) else { break };
            let replacements = self.split(&leaves[largest])?;
            leaves.splice(largest..=largest, replacements);
        }
        Ok(())
    }
}

/// A refuted leaf is seldom worth a part, and is not trusted either: while there are too many, its sibling takes it over.
fn merge_refuted(leaves: &mut Vec<Leaf>, count: usize) {
    while leaves.len() > count
        && let Some(k) = (0..leaves.len()).filter(|&k| leaves[k].size == REFUTED).max_by_key(|&k| leaves[k].path.len())
    {
        let mut stem = leaves.remove(k).path;
        stem.pop();
        leaves.iter_mut().filter(|leaf| leaf.path.starts_with(&stem)).for_each(|leaf| _ = leaf.path.remove(stem.len()));
    }
}

/// Halves the declared domains, for want of advice, until there are `count` cubes or nothing is left to halve.
fn fill(model: &Model, vars: &[VarId], cubes: Vec<Cube>, count: usize) -> Vec<Cube> {
    let (mut queue, mut done) = (std::collections::VecDeque::from(cubes), Vec::new());
    while queue.len() + done.len() < count
        && let Some(cube) = queue.pop_front()
    {
        let left = |var: VarId| {
            let own = cube.iter().filter(|condition| condition.var == var);
            own.fold(model.domains[var.index()].clone(), |left: IntSet, condition| {
                left.intersection(&condition.allowed())
            })
        };
        match vars.iter().map(|&var| (var, left(var))).find(|(_, left)| left.is_bounded() && left.len() > 1) {
            Some((var, left)) => {
                let half = Condition { var, test: Test::AtMost, value: left.min() + (left.max() - left.min()) / 2 };
                queue.extend([half, !half].map(|side| [&cube[..], &[side]].concat()));
            }
            None => done.push(cube),
        }
    }
    done.extend(queue);
    done
}

/// At most `count` cubes, of which each assignment satisfies exactly one. They divide up the search for objectives
/// better than `bound`. Without an objective they test only what is printed, so no two parts print the same solution.
/// It also returns the work that choosing them took.
pub fn cubes(model: &Model, bound: Option<i64>, count: usize, options: &Options) -> Result<(Vec<Cube>, u64), String> {
    let mut vars = model.output_vars();
    if let Objective::Minimize(objective) | Objective::Maximize(objective) = model.goal.objective {
        vars.extend(model.var_ids());
        vars.retain(|&var| var != objective.term().0);
    }
    // The value of a continuous float need not follow the bounds that search puts on it.
    vars.retain(|var| model.floats.continuous.is_none() || var.0 < model.floats.first_added);
    let mut confined = model.clone();
    confine(&mut confined, &[], bound)?;
    let problem = Problem::new(&confined, &options.parameters, options.presolve).map_err(|cause| cause.to_string())?;
    let mut leaves = vec![Leaf { path: Vec::new(), size: f64::INFINITY }];
    let mut work = 0;
    if !problem.vars.infeasible {
        let shared = SharedState::new(|_, _| std::ops::ControlFlow::Continue(()));
        let mut builder = lower(&problem, options.seed);
        let plan = Plan::new(&mut builder);
        let ints = vars.iter().map(|&var| (var, builder.int_of(var.into()))).collect();
        if let Ok(worker) = Worker::new(builder, plan, options, &shared, 0) {
            let mut advisor = Advisor { worker, vars: ints };
            // Once the engine has refuted the whole model, it has no more advice.
            _ = advisor.grow(&mut leaves, count);
            work = advisor.worker.engine.work();
        }
    }
    merge_refuted(&mut leaves, count);
    // The largest parts go first, so that the last to finish are short.
    leaves.sort_by(|a, b| b.size.total_cmp(&a.size));
    let cubes = leaves.iter().map(|leaf| leaf.path.iter().map(|&(condition, _)| condition).collect());
    Ok((fill(model, &vars, cubes.collect(), count), work))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parameters::Parameters;

    #[test]
    fn each_assignment_is_in_exactly_one_cube() {
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut text: String = (0..5).map(|i| format!("var 0..3: x{i} :: output_var;\n")).collect();
            for _ in 0..rng.usize(3..25) {
                let (i, j, gap) = (rng.usize(..5), rng.usize(..5), rng.i64(-1..=1));
                text += &format!("constraint int_lin_ne([1, -1], [x{i}, x{j}], {});\n", if i == j { 1 } else { gap });
            }
            let model = crate::flatzinc::read("test", (text + "solve satisfy;").as_bytes()).ok().unwrap();
            let options = Options { parameters: Parameters::drawn(&mut rng).into(), ..Options::default() };
            let count = rng.usize(1..40);
            let (cubes, _) = cubes(&model, None, count, &options).unwrap();
            assert_eq!(cubes.len(), count);
            for code in 0..1 << 10 {
                let holds =
                    |condition: &Condition| condition.allowed().contains(code >> (2 * (condition.var.0 - 1)) & 3);
                assert_eq!(cubes.iter().filter(|cube| cube.iter().all(holds)).count(), 1, "seed {seed}");
            }
        }
    }
}
