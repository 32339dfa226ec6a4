//! The fewest colours as a subproblem. The tabu search keeps to the variables' domains, and the proofs ignore them.

use std::sync::Arc;

use fastrand::Rng;
use hashbrown::HashMap;

use super::palette::{Count, Palette};
use super::proof::Proof;
use crate::algorithms::clique::Instance;
use crate::algorithms::colouring::{TabuColouring, mycielski_bound, saturation_colouring};
use crate::algorithms::graph::{BitMatrix, Graph};
use crate::algorithms::progress::Progress;
use crate::constraints::specialist::{Candidate, Subproblem};
use crate::engine::{Bounds, Domains};
use crate::lowering::Builder;
use crate::model::IntSet;
use crate::parameters::Parameters;

pub struct FewestColours {
    pub palette: Palette,
    graph: Instance,
    clique: Vec<usize>,
    /// The value of each colour, and by variable the colours that it may take.
    values: Vec<i64>,
    allowed: BitMatrix,
    /// The latest colouring.
    colours: Vec<usize>,
    tabu: Option<TabuColouring>,
    proof: Option<Proof>,
    /// The graph needs this many colours.
    needed: usize,
    parameters: Arc<Parameters>,
    rng: Rng,
}

impl FewestColours {
    pub fn new(builder: &Builder, palette: Palette, clique: Vec<usize>) -> FewestColours {
        let domains: Vec<IntSet> = palette.xs.iter().map(|&x| builder.domain(x)).collect();
        let (n, graph) = (domains.len(), Instance::unweighted(palette.apart.clone(), domains.len()));
        let most = (2 * n).min(builder.ub(palette.colours).max(0) as usize);
        let values = match palette.count {
            Count::Values => by_demand(&domains, most),
            Count::Maximum | Count::Ceiling => (palette.first..).take(most).collect(),
        };
        let mut allowed = BitMatrix::new(n, values.len());
        for (node, domain) in domains.iter().enumerate() {
            (0..values.len()).filter(|&k| domain.contains(values[k])).for_each(|colour| allowed.insert(node, colour));
        }
        let (parameters, rng, needed) = (builder.problem.parameters.clone(), Rng::with_seed(0), clique.len());
        let (colours, tabu, proof) = (Vec::new(), None, None);
        FewestColours { palette, graph, clique, values, allowed, colours, tabu, proof, needed, parameters, rng }
    }

    /// Whether the variables that have a choice all have the same one.
    pub fn has_one_list(&self) -> bool {
        let nodes = (0..self.graph.nodes()).filter(|&node| self.allowed.ones(node).count() != 1);
        let mut lists = nodes.map(|node| self.allowed.row(node));
        lists.next().is_none_or(|first| lists.all(|list| list == first))
    }

    fn candidate(&self, colours: &[usize]) -> Candidate {
        let values = self.palette.xs.iter().zip(colours).map(|(&x, &colour)| (x, self.values[colour]));
        let atoms = Some(values.flat_map(|(x, value)| [x.at_least(value), x.at_most(value)]).collect());
        Candidate { cost: colours.iter().max().map_or(0, |&highest| highest as i64 + 1), atoms }
    }

    /// Renames the classes of a colouring, so that those with a fixed variable take its colour if they can.
    fn rename(&self, colours: &mut [usize], count: usize) {
        let mut names = vec![None; count];
        for (node, &class) in colours.iter().enumerate() {
            if let [only] = self.allowed.ones(node).take(2).collect::<Vec<_>>()[..]
                && only < count
                && !names.contains(&Some(only))
            {
                names[class].get_or_insert(only);
            }
        }
        let mut spare = (0..count).filter(|&name| !names.contains(&Some(name)));
        let names: Vec<usize> = names.iter().map(|name| name.or_else(|| spare.next()).unwrap_or(0)).collect();
        colours.iter_mut().for_each(|colour| *colour = names[*colour]);
    }
}

/// At most `most` values: those that a variable is fixed to, and then those that most variables can take.
fn by_demand(domains: &[IntSet], most: usize) -> Vec<i64> {
    let mut demand: HashMap<i64, usize> = HashMap::new();
    for domain in domains {
        let weight = if domain.len() == 1 { domains.len() } else { 1 };
        domain.iter().for_each(|value| *demand.entry(value).or_default() += weight);
    }
    let mut values: Vec<i64> = demand.keys().copied().collect();
    values.sort_unstable_by_key(|value| (usize::MAX - demand[value], *value));
    values.truncate(most);
    values
}

impl Subproblem for FewestColours {
    const NAME: &'static str = "colouring search";

    fn open(&self, _: &Domains) -> usize {
        self.graph.nodes()
    }

    fn load(&mut self, root: &Domains, rng: Rng) -> usize {
        let (adjacent, n) = (&self.graph.adjacent, self.graph.nodes());
        let mut work = n * n;
        self.colours = saturation_colouring(adjacent, &self.allowed, n);
        let edges = (0..n).flat_map(|a| adjacent.ones(a).take(1).map(move |b| vec![a, b]));
        for start in [self.clique.clone()].into_iter().chain(edges) {
            self.needed = self.needed.max(mycielski_bound(adjacent, n, &start, &mut work));
            if work > n * n + self.parameters.mycielski_work {
                break;
            }
        }
        root.charge(work);
        self.rng = rng;
        self.parameters.colouring_opening * n
    }

    fn improve(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Option<Candidate> {
        let used = self.colours.iter().max().map_or(0, |highest| highest + 1);
        let count = (limit as usize).min(self.values.len()).min(used);
        if self.tabu.as_ref().is_none_or(|tabu| tabu.colour_count() != count) {
            let (adjacent, n) = (&self.graph.adjacent, self.graph.nodes());
            let graph =
                Graph::new(n, (0..n).flat_map(|a| adjacent.ones(a).filter(move |&b| a < b).map(move |b| (a, b))));
            root.charge(8 * graph.arc_count() + n * count);
            self.tabu = TabuColouring::new(graph, &self.allowed, count, &self.colours, self.rng.fork());
        }
        self.colours = self.tabu.as_mut()?.find(work)?.to_vec();
        Some(self.candidate(&self.colours))
    }

    /// It tries the fewest colours that are not ruled out, as that is the quickest to refute.
    fn prove(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Progress<Candidate> {
        let ends: usize = (0..self.graph.nodes()).map(|node| self.graph.degree(node)).sum();
        while self.needed as i64 <= limit {
            if self.needed > self.values.len() || ends * self.needed > 2 * self.parameters.colouring_proof_clauses {
                return Progress::Unfinished;
            }
            root.charge(self.graph.nodes());
            let kept = self.proof.take().filter(|proof| proof.colours == self.needed);
            let new = || Proof::new(&self.graph, &self.clique, self.needed, self.parameters.clone());
            match self.proof.insert(kept.unwrap_or_else(new)).run(&self.graph.adjacent, work) {
                Progress::Found(mut colours) => {
                    self.rename(&mut colours, self.needed);
                    return Progress::Found(Candidate { cost: self.needed as i64, ..self.candidate(&colours) });
                }
                Progress::Exhausted => self.needed += 1,
                Progress::Unfinished => return Progress::Unfinished,
            }
        }
        Progress::Exhausted
    }

    fn floor(&self) -> i64 {
        self.needed as i64
    }
}
