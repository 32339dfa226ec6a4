//! Cuts on the Booleans that say whether two integers are equal, as in clustering (Grötschel and Wakabayashi, 1989).
//!
//! An integer that equals several others makes those equal too. So of its links to a set, at most one more holds than
//! there are links within the set. For a set of two, this is the triangle inequality.

use hashbrown::HashMap;

use crate::algorithms::lp::{Point, Range};
use crate::engine::Bounds;
use crate::model::VarId;
use crate::model::definitions::Relation;
use crate::presolve::Lit;
use crate::relaxation::column::{Term, WHOLE};
use crate::relaxation::cut_pool::CutPool;
use crate::relaxation::lp_model::Writer;
use crate::relaxation::separator::Separator;

/// The least violation that is worth a cut.
const DEEP: f64 = 0.05;

struct Transitivity {
    /// By pair of integers, if the model says whether they are equal.
    links: Vec<Vec<Option<Term>>>,
    /// The most cuts around one integer in a round.
    per_integer: usize,
    largest_set: usize,
}

pub fn register(writer: &mut Writer) {
    let builder = writer.builder;
    let (mut numbers, mut pairs) = (HashMap::new(), Vec::new());
    for linear in builder.problem.linears.iter().filter(|linear| linear.right == 0) {
        let is_equal = match linear.relation {
            Relation::Eq if linear.equivalent => builder.literal(linear.condition),
            Relation::Ne if linear.condition == Lit::TRUE => builder.literal(Lit::FALSE),
            _ => continue,
        };
        if let [(1, x), (-1, y)] = linear.terms[..]
            && (!builder.is_open(is_equal) || writer.has_column(is_equal.var))
        {
            let number = |var: VarId| {
                let next = numbers.len();
                *numbers.entry(var).or_insert(next)
            };
            pairs.push(([x, y].map(number), is_equal));
        }
    }
    let (n, open) = (numbers.len(), pairs.iter().filter(|pair| builder.is_open(pair.1)).count());
    // With no more links than integers, there is hardly a triangle.
    if open > n && n <= builder.parameters().transitivity_integers {
        let mut links = vec![vec![None; n]; n];
        for ([a, b], is_equal) in pairs {
            let term = Some(writer.term(is_equal));
            (links[a][b], links[b][a]) = (term, term);
        }
        writer.add_separator(Transitivity {
            links,
            per_integer: builder.parameters().transitivity_cuts,
            largest_set: builder.parameters().transitivity_set,
        });
    }
}

impl Separator for Transitivity {
    fn name(&self) -> &'static str {
        "transitivity cut"
    }

    fn is_structural(&self) -> bool {
        true
    }

    /// From each link of each integer, the set grows by the other that adds most to the violation.
    fn separate(&mut self, point: &mut Point, _: &[Range], cuts: &mut CutPool) {
        let value = |a: usize, b: usize| self.links[a][b].map(|term| term.at(point.values));
        for (centre, links) in self.links.iter().enumerate() {
            let near: Vec<(usize, f64)> = (0..links.len())
                .filter_map(|other| Some((other, value(centre, other).filter(|&value| value > WHOLE)?)))
                .collect();
            let mut found = Vec::new();
            cuts.charge(links.len() + 4 * near.len().pow(2));
            for &(first, mut sum) in &near {
                let (mut set, mut gains) = (Vec::new(), near.clone());
                let mut next = Some(first);
                while let Some(member) = next {
                    set.push(member);
                    gains.retain_mut(|(other, gain)| {
                        value(member, *other).inspect(|inner| *gain -= inner).is_some() && *gain > WHOLE
                    });
                    cuts.charge(4 * gains.len());
                    let best = gains.iter().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| set.len() < self.largest_set);
                    (sum, next) = (sum + best.map_or(0.0, |best| best.1), best.map(|best| best.0));
                }
                found.extend((sum > 1.0 + DEEP).then_some((sum, set)));
            }
            found.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.len().cmp(&b.1.len())));
            for (_, set) in found.iter().take(self.per_integer) {
                let pairs = (0..set.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
                let inner = pairs.map(|(a, b)| (-1, self.links[set[a]][set[b]]));
                let terms = set.iter().map(|&member| (1, links[member])).chain(inner);
                cuts.add(terms.filter_map(|(weight, term)| Some((weight, term?))), 1);
            }
        }
    }
}
