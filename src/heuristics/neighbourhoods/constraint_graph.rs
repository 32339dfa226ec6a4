//! Variables that are close in the graph of constraints.

use fastrand::Rng;

use super::neighbourhood::{Freed, Neighbourhood};
use super::space::SearchSpace;
use crate::engine::{Bounds, Var};

pub struct ConstraintNeighbours;

impl Neighbourhood for ConstraintNeighbours {
    fn name(&self) -> &'static str {
        "constraint neighbourhood"
    }

    fn suits_schedules(&self) -> bool {
        true
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        walk_constraints(vec![freed.random_var(rng).var], freed, rng);
    }
}

/// Around terms of the objective that cost something.
pub struct CostlyTerms;

impl Neighbourhood for CostlyTerms {
    fn name(&self) -> &'static str {
        "cost neighbourhood"
    }

    fn applies(&self, space: &SearchSpace) -> bool {
        space.objective_terms.len() > 1
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        let is_costly = |&var: &Var| freed.best.bound(var) > freed.engine.bound(var);
        let costly: Vec<Var> = freed.space.objective_terms.iter().copied().filter(is_costly).collect();
        let seeds = (0..rng.usize(1..=3)).filter_map(|_| rng.choice(&costly).copied()).collect();
        walk_constraints(seeds, freed, rng);
    }
}

/// A randomised breadth-first walk, which passes through long constraints only now and then.
fn walk_constraints(mut frontier: Vec<Var>, freed: &mut Freed, rng: &mut Rng) {
    let (space, root, most) = (freed.space, freed.engine, freed.engine.parameters().scope_sample);
    frontier.iter().for_each(|&var| freed.add(var));
    let mut next = 0;
    while next < frontier.len() && freed.missing > 0 {
        let pick = rng.usize(next..frontier.len().min(next + 8));
        frontier.swap(next, pick);
        for scope in sample(space.occurrences.get(frontier[next].number()), most, rng) {
            let scope = space.scopes.get(scope as usize);
            if rng.usize(..scope.len()) < most {
                for var in sample(scope, most, rng).map(|number| Var::from_number(number as usize)) {
                    if freed.missing > 0 && !freed.marks[var.number()] && !root.is_fixed(var.into()) {
                        freed.add(var);
                        frontier.push(var);
                    }
                }
            }
        }
        next += 1;
    }
}

/// Up to `most` items, evenly spaced from a random start.
fn sample<'a>(items: &'a [u32], most: usize, rng: &mut Rng) -> impl Iterator<Item = u32> + use<'a> {
    let (first, stride) = (rng.usize(..items.len().max(1)), (items.len() / most).max(1));
    (0..items.len().min(most)).map(move |k| items[(first + k * stride) % items.len()])
}
