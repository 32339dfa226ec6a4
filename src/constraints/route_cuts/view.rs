//! What the separators of routes share: the links that the root still allows, in terms of the relaxation's columns.

use std::sync::Arc;

use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::{Edge, NOISE};
use crate::lowering::structure::Network;
use crate::parameters::Parameters;
use crate::relaxation::{CutPool, Term};

#[derive(Clone)]
pub struct View {
    pub network: Arc<Network>,
    /// By link: how often it is taken.
    terms: Arc<[Term]>,
    /// By tail: the head and the number of each link. Those that the root has removed go as they are met.
    leaving: Vec<Vec<(u32, u32)>>,
}

impl View {
    pub fn new(network: Arc<Network>, terms: Arc<[Term]>) -> View {
        let mut leaving = vec![Vec::new(); network.routes.circuit.node_count()];
        network.links.iter().zip(0..).for_each(|(link, k)| leaving[link.tail as usize].push((link.head, k)));
        View { network, terms, leaving }
    }

    pub fn node_count(&self) -> usize {
        self.leaving.len()
    }

    /// How many cuts a heuristic separator offers in a round.
    pub fn round_size(&self, parameters: &Parameters) -> usize {
        parameters.route_cuts_per_round.max(self.node_count() / 8)
    }

    /// The links between different nodes that the point takes.
    pub fn support(&mut self, point: &Point, bounds: &[Range], cuts: &mut CutPool) -> Vec<Edge> {
        let mut edges = Vec::new();
        for (tail, links) in self.leaving.iter_mut().enumerate() {
            cuts.charge(3 * links.len());
            links.retain(|&(head, link)| {
                let (term, value) = (self.terms[link as usize], self.terms[link as usize].at(point.values));
                edges.extend((value > NOISE && head as usize != tail).then_some((tail, head as usize, value)));
                value > NOISE || term.ub(bounds) > 0
            });
        }
        edges
    }

    /// The links out of `tail` whose heads are accepted, loops included.
    pub fn leaving(&self, tail: usize, accepts: impl Fn(usize) -> bool) -> impl Iterator<Item = Term> {
        self.leaving[tail].iter().filter(move |link| accepts(link.0 as usize)).map(|link| self.terms[link.1 as usize])
    }

    /// Offers the cut in which the links within each of `sets`, and `others`, sum to at most `limit`.
    pub fn offer<'a>(
        &self,
        sets: impl IntoIterator<Item = &'a [usize]>,
        others: &[Term],
        limit: i64,
        cuts: &mut CutPool,
    ) {
        let (mut terms, mut is_inside) = (others.to_vec(), vec![false; self.node_count()]);
        for set in sets {
            set.iter().for_each(|&node| is_inside[node] = true);
            for &tail in set {
                cuts.charge(self.leaving[tail].len());
                terms.extend(self.leaving(tail, |head| head != tail && is_inside[head]));
            }
            set.iter().for_each(|&node| is_inside[node] = false);
        }
        cuts.add(terms.into_iter().map(|term| (1, term)), limit);
    }
}
