//! Small random models that mix builtins, globals, reification and search annotations.
//!
//! Arguments are drawn from each predicate's signature, so a new predicate joins by itself.

use std::collections::BTreeSet;

use super::harness::Case;
use crate::model::definitions;
use crate::model::{
    Branching, Choice, IntSet, Model, Objective, Predicate, Relaxation, Restart, Selection, Type, Value,
};

pub const SELECTIONS: [Selection; 13] = {
    use Selection::*;
    [
        InputOrder,
        FirstFail,
        AntiFirstFail,
        Smallest,
        Largest,
        SmallestLargest,
        LargestSmallest,
        Occurrence,
        MostConstrained,
        MaxRegret,
        DomWDeg,
        Impact,
        Random,
    ]
};
pub const CHOICES: [Choice; 13] = {
    use Choice::*;
    [
        Min,
        Max,
        Middle,
        Median,
        Random,
        Split,
        ReverseSplit,
        SplitRandom,
        Interval,
        ExcludeMin,
        ExcludeMax,
        ExcludeMedian,
        ExcludeRandom,
    ]
};

struct Generator {
    case: Case,
    ints: Vec<Value>,
    bools: Vec<Value>,
    sets: Vec<Value>,
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let mut case = Case::new(seed);
        let (int_count, bool_count) = (case.rng.usize(2..=4), case.rng.usize(2..=4));
        let ints = (0..int_count).map(|k| if k == 0 { case.var(-2..=6) } else { case.var(0..=3) }).collect();
        let bools = (0..bool_count).map(|_| case.bool()).collect();
        let set = case.model.new_set_var(IntSet::range(1, case.rng.i64(0..=2))).unwrap();
        Generator { sets: vec![case.observe(set)], case, ints, bools }
    }

    fn scalar(&mut self, of: Type) -> Value {
        let rng = &mut self.case.rng;
        match of {
            Type::IntVar | Type::IntVars if rng.u32(..6) > 0 => self.ints[rng.usize(..self.ints.len())],
            Type::BoolVar | Type::BoolVars if rng.u32(..6) > 0 => self.bools[rng.usize(..self.bools.len())],
            Type::SetVar | Type::SetVars if rng.bool() => self.sets[0],
            Type::BoolVar | Type::BoolVars => Value::bool(rng.bool()),
            Type::Int | Type::Ints | Type::IntVar | Type::IntVars => {
                Value::int(if rng.u32(..4) == 0 { rng.i64(-2..=5) } else { rng.i64(1..=2) })
            }
            Type::Set | Type::Sets | Type::SetVar | Type::SetVars => {
                let elements: Vec<i64> = (1..=3).filter(|_| rng.u32(..3) == 0).collect();
                self.case.set(elements)
            }
        }
    }

    /// Draws arguments until the predicate accepts some, or gives up.
    fn try_to_post(&mut self, predicate: Predicate) {
        let is_reifiable = predicate.builtin.is_some_and(definitions::Builtin::is_reifiable);
        let suffix = if is_reifiable { self.case.rng.choice(["", "_reif", "_imp"]).unwrap() } else { "" };
        let name = format!("{}{suffix}", predicate.name);
        for _ in 0..30 {
            let usual = self.case.rng.usize(0..=4);
            let mut arguments = Vec::new();
            for &of in predicate.signature.iter().chain((!suffix.is_empty()).then_some(&Type::BoolVar)) {
                arguments.push(
                    if matches!(of, Type::Ints | Type::IntVars | Type::BoolVars | Type::Sets | Type::SetVars) {
                        let len = if self.case.rng.u32(..4) == 0 { self.case.rng.usize(0..=6) } else { usual };
                        let elements: Vec<Value> = (0..len).map(|_| self.scalar(of)).collect();
                        self.case.array(&elements)
                    } else {
                        self.scalar(of)
                    },
                );
            }
            if self.case.model.clone().post(&name, &arguments, None).is_ok() {
                let strength = self.case.rng.choice([None, None, Some("domain"), Some("bounds")]).unwrap();
                return self.case.post_with(&name, &arguments, strength);
            }
        }
    }

    fn branching(&mut self, depth: usize) -> Branching {
        let rng = &mut self.case.rng;
        let (selection, choice) = (rng.choice(SELECTIONS).unwrap(), rng.choice(CHOICES).unwrap());
        let vars: Vec<Value> = self.ints.iter().chain(&self.bools).copied().filter(|_| rng.bool()).collect();
        match rng.u32(..6) {
            0 => Branching::Sets { vars: self.sets.clone(), selection, choice },
            1 if depth == 0 => Branching::Priority {
                branches: vars.iter().map(|_| vec![self.branching(1)]).collect(),
                keys: vars,
                selection,
            },
            _ => Branching::Ints { vars, selection, choice },
        }
    }

    fn add_objective(&mut self) {
        let (total, rng) = (self.case.var_in(IntSet::range(-3, 8)), &mut self.case.rng);
        let terms: Vec<Value> = self.ints.iter().chain(&self.bools).copied().filter(|_| rng.u32(..3) > 0).collect();
        let weights: Vec<i64> = terms.iter().map(|_| rng.i64(-1..=3)).collect();
        let arguments = [self.case.constants(&weights), self.case.array(&terms), total];
        self.case.post("int_lin_eq", &arguments);
        self.case.model.goal.objective =
            if self.case.rng.bool() { Objective::Minimize(total) } else { Objective::Maximize(total) };
    }

    fn finish(mut self) -> Case {
        let (builtins, globals): (Vec<Predicate>, Vec<Predicate>) = definitions::all()
            .filter(|predicate| !matches!(predicate, Predicate::OnRestart(_)))
            .partition(|predicate| !predicate.name.starts_with("fzn_"));
        for _ in 0..self.case.rng.usize(1..=4) {
            let pool = if self.case.rng.u32(..3) == 0 { &globals } else { &builtins };
            let predicate = pool[self.case.rng.usize(..pool.len())];
            self.try_to_post(predicate);
        }
        if self.case.rng.bool() {
            self.add_objective();
        }
        self.case.model.goal.branchings = (0..self.case.rng.usize(0..=2)).map(|_| self.branching(0)).collect();
        let Case { rng, model, .. } = &mut self.case;
        model.goal.restart = rng
            .choice([None, None, Some(Restart::Luby(1)), Some(Restart::Geometric(1.5, 2)), Some(Restart::Linear(1))])
            .unwrap();
        model.goal.warm_start = self.ints.iter().filter(|_| rng.u32(..6) == 0).map(|&var| (var, 1)).collect();
        model.goal.relaxation = (rng.u32(..6) == 0).then(|| Relaxation { vars: self.ints.clone(), percent: 70 });
        model.outputs.retain(|_| rng.u32(..4) > 0);
        self.case
    }
}

pub fn random_model(seed: u64) -> Case {
    Generator::new(seed).finish()
}

pub fn optimum(model: &Model, solutions: &BTreeSet<Vec<i64>>) -> Option<i64> {
    let values = |objective: Value| solutions.iter().map(move |solution| solution[objective.term().0.index()]);
    match model.goal.objective {
        Objective::Minimize(objective) => values(objective).min(),
        Objective::Maximize(objective) => values(objective).max(),
        Objective::Satisfy => None,
    }
}

/// Reified comparisons under nested connectives and counts, as MiniZinc flattens a formula: the
/// Booleans in between are not output.
pub fn random_formula(seed: u64) -> Case {
    let mut case = Case::new(seed);
    let ints = case.vars(3, 0..=2);
    let mut truths = vec![case.bool()];
    for step in 0..case.rng.usize(3..=8) {
        let truth: Value = case.model.new_bool().into();
        let recent = &truths[truths.len().saturating_sub(3)..];
        let [a, b] = [(); 2].map(|()| recent[case.rng.usize(..recent.len())]);
        let operands = case.array(&[a, b]);
        match case.rng.u32(..if step < 2 { 3 } else { 9 }) {
            kind @ 0..3 => {
                let weights = [(); 3].map(|()| case.rng.i64(-2..=2));
                let arguments = [case.constants(&weights), case.array(&ints), Value::int(case.rng.i64(-1..=2)), truth];
                case.post(["int_lin_le_reif", "int_lin_eq_reif", "int_lin_ne_reif"][kind as usize], &arguments);
            }
            3 | 4 => case.post("array_bool_and", &[operands, truth]),
            5 | 6 => case.post("array_bool_or", &[operands, truth]),
            7 => case.post("bool_le_reif", &[a, b, truth]),
            _ => {
                let number: Value = case.model.new_int(IntSet::range(0, 1)).into();
                case.post("bool2int", &[a, number]);
                let weights = [case.rng.i64(-2..=2), 1];
                let arguments = [case.constants(&weights), case.array(&[number, ints[0]]), Value::int(1), truth];
                case.post("int_lin_le_reif", &arguments);
            }
        }
        truths.push(truth);
    }
    let [holding, failing] = [(); 2].map(|()| vec![truths[case.rng.usize(1..truths.len())]]);
    let arguments =
        [case.array(&[&holding, &truths[truths.len() - 1..]].concat()), case.array(&failing[..seed as usize % 2])];
    case.post("bool_clause", &arguments);
    case
}
