//! The annotations of the solve item.

use super::loader::Loader;
use super::syntax::Annotation;
use crate::model::{Branching, Choice, IntSet, Kind, Objective, Relaxation, Restart, Selection, Value};

fn selection_named(name: &str) -> Option<Selection> {
    Some(match name {
        "input_order" => Selection::InputOrder,
        "first_fail" => Selection::FirstFail,
        "anti_first_fail" => Selection::AntiFirstFail,
        "smallest" => Selection::Smallest,
        "largest" => Selection::Largest,
        "smallest_largest" => Selection::SmallestLargest,
        "largest_smallest" => Selection::LargestSmallest,
        "occurrence" => Selection::Occurrence,
        "most_constrained" => Selection::MostConstrained,
        "max_regret" => Selection::MaxRegret,
        "dom_w_deg" | "afc_size_max" => Selection::DomWDeg,
        "impact" => Selection::Impact,
        "random_order" | "random" => Selection::Random,
        _ => return None,
    })
}

fn choice_named(name: &str) -> Option<Choice> {
    Some(match name {
        "indomain" | "indomain_min" => Choice::Min,
        "indomain_max" => Choice::Max,
        "indomain_middle" => Choice::Middle,
        "indomain_median" => Choice::Median,
        "indomain_random" => Choice::Random,
        "indomain_split" => Choice::Split,
        "indomain_reverse_split" => Choice::ReverseSplit,
        "indomain_split_random" => Choice::SplitRandom,
        "indomain_interval" => Choice::Interval,
        "outdomain_min" => Choice::ExcludeMin,
        "outdomain_max" => Choice::ExcludeMax,
        "outdomain_median" => Choice::ExcludeMedian,
        "outdomain_random" => Choice::ExcludeRandom,
        _ => return None,
    })
}

fn is_integer(value: &Value) -> bool {
    matches!(value.kind(), Kind::Int(_) | Kind::Bool(_) | Kind::Var(_))
}

fn is_set(value: &Value) -> bool {
    matches!(value.kind(), Kind::Set(_) | Kind::SetVar(_))
}

fn constant(annotation: &Annotation) -> Option<i64> {
    match annotation {
        Annotation::Value(value) if matches!(value.kind(), Kind::Int(_)) => Some(value.term().1),
        _ => None,
    }
}

impl<'a> Loader<'a> {
    pub fn solve(&mut self, objective: Objective, annotations: &[Annotation<'a>]) -> Result<(), String> {
        if let Objective::Minimize(value) | Objective::Maximize(value) = objective
            && matches!(value.kind(), Kind::Set(_) | Kind::SetVar(_) | Kind::Array { .. })
        {
            return Err("the objective must be a number".into());
        }
        self.model.goal.objective = objective;
        self.model.goal.branchings = self.search_steps(annotations)?;
        Ok(())
    }

    /// The branchings among `annotations`. Restarts, warm starts and the like go to the goal.
    fn search_steps(&mut self, annotations: &[Annotation<'a>]) -> Result<Vec<Branching>, String> {
        let mut steps = Vec::new();
        for annotation in annotations {
            let Annotation::Call(name, arguments) = annotation else { continue };
            let malformed = || format!("the arguments of `{name}` are not of the right kind");
            let scale = |scale| constant(scale).map(|scale| scale.max(1) as u64).ok_or_else(malformed);
            match (*name, arguments.as_slice()) {
                ("seq_search" | "warm_start_array", [Annotation::List(inner)]) => {
                    steps.extend(self.search_steps(inner)?)
                }
                ("int_search" | "bool_search" | "set_search", [vars, selection, choice, ..]) => {
                    let on_sets = *name == "set_search";
                    let vars = self.values(vars, if on_sets { is_set } else { is_integer }).ok_or_else(malformed)?;
                    let selection = self.rule(selection, selection_named).unwrap_or(Selection::InputOrder);
                    let choice = self.rule(choice, choice_named).unwrap_or(Choice::Min);
                    steps.push(if on_sets {
                        Branching::Sets { vars, selection, choice }
                    } else {
                        Branching::Ints { vars, selection, choice }
                    });
                }
                ("int_assign", [vars, choice]) => {
                    let vars = self.values(vars, is_integer).ok_or_else(malformed)?;
                    let choice = self.rule(choice, choice_named).unwrap_or(Choice::Min);
                    steps.push(Branching::Ints { vars, selection: Selection::InputOrder, choice });
                }
                ("priority_search", [keys, Annotation::List(branches), selection, ..]) => {
                    let keys = self
                        .values(keys, is_integer)
                        .filter(|keys| keys.len() == branches.len())
                        .ok_or_else(malformed)?;
                    let branches = branches
                        .iter()
                        .map(|branch| self.search_steps(std::slice::from_ref(branch)))
                        .collect::<Result<_, _>>()?;
                    let selection = self.rule(selection, selection_named).unwrap_or(Selection::InputOrder);
                    steps.push(Branching::Priority { keys, branches, selection });
                }
                ("restart_none", []) => self.model.goal.restart = Some(Restart::Never),
                ("restart_constant", [n]) => self.model.goal.restart = Some(Restart::Constant(scale(n)?)),
                ("restart_linear", [n]) => self.model.goal.restart = Some(Restart::Linear(scale(n)?)),
                ("restart_luby", [n]) => self.model.goal.restart = Some(Restart::Luby(scale(n)?)),
                ("restart_geometric", [Annotation::Value(base), n]) => {
                    let base = self.model.constant_number(*base).ok_or_else(malformed)?;
                    self.model.goal.restart = Some(Restart::Geometric(base.max(1.0), scale(n)?));
                }
                ("warm_start", [vars, values]) => self.warm_start(vars, values).ok_or_else(malformed)?,
                ("relax_and_reconstruct", [vars, percent, initial @ ..]) => {
                    if let [values] = initial {
                        self.warm_start(vars, values).ok_or_else(malformed)?;
                    }
                    let (vars, percent) = self.values(vars, is_integer).zip(constant(percent)).ok_or_else(malformed)?;
                    self.model.goal.relaxation = Some(Relaxation { vars, percent: percent.clamp(0, 100) });
                }
                ("assume", [assumed]) => {
                    self.values(assumed, is_integer).ok_or_else(malformed).and_then(|values| self.assume(values))?
                }
                ("float_search", [vars, Annotation::Value(precision), selection, choice, ..]) => {
                    let (vars, precision) = self
                        .values(vars, |_| true)
                        .zip(self.model.constant_number(*precision))
                        .ok_or_else(malformed)?;
                    let selection = self.rule(selection, selection_named).unwrap_or(Selection::InputOrder);
                    let choice = self.rule(choice, choice_named).unwrap_or(Choice::Split);
                    steps.push(Branching::Floats { vars, precision, selection, choice });
                }
                // It reaches the solver as constraints.
                ("on_restart", _) => {}
                _ => self.pass_over(annotation),
            }
        }
        Ok(steps)
    }

    fn rule<T>(&mut self, annotation: &Annotation<'a>, named: fn(&str) -> Option<T>) -> Option<T> {
        let rule = if let Annotation::Call(name, _) = annotation { named(name) } else { None };
        if rule.is_none() {
            self.pass_over(annotation);
        }
        rule
    }

    /// The elements of an array, if all of them pass `test`.
    fn values(&mut self, annotation: &Annotation, test: fn(&Value) -> bool) -> Option<Vec<Value>> {
        let values: Vec<Value> = match annotation {
            Annotation::Value(array) if matches!(array.kind(), Kind::Array { .. }) => {
                self.model.elements(*array).to_vec()
            }
            Annotation::List(items) => items
                .iter()
                .map(|item| match *item {
                    Annotation::Value(value) => Some(value),
                    Annotation::Range(min, max) => Some(self.model.add_set(IntSet::range(min, max))),
                    _ => None,
                })
                .collect::<Option<_>>()?,
            _ => return None,
        };
        values.iter().all(test).then_some(values)
    }

    fn warm_start(&mut self, vars: &Annotation, values: &Annotation) -> Option<()> {
        for (var, value) in self.values(vars, |_| true)?.into_iter().zip(self.values(values, |_| true)?) {
            match (var.kind(), value.kind()) {
                (Kind::Var(_), Kind::Int(_) | Kind::Bool(_)) => self.model.goal.warm_start.push((var, value.term().1)),
                (Kind::FloatVar(_), Kind::Float(_) | Kind::Int(_)) => {
                    let hint = self.model.constant_number(value).map(|value| (var, value));
                    self.model.declared_floats.warm_start.extend(hint);
                }
                (Kind::SetVar(index), Kind::Set(_)) => {
                    let set = self.model.constant_set(value).clone();
                    let var = self.model.set_vars[index as usize].clone();
                    let hint = |(element, member)| (Value::from(member), set.contains(element).into());
                    self.model.goal.warm_start.extend(var.members().map(hint));
                }
                _ => {}
            }
        }
        Some(())
    }
}
