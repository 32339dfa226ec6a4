//! Clique cuts: at most one of some atoms holds, where the model's binary clauses and short sums forbid each pair.

use fastrand::Rng;

use crate::algorithms::clique::{Instance, PhasedSearch};
use crate::algorithms::graph::{BitMatrix, Direction, Graph};
use crate::algorithms::lp::{Point, Range};
use crate::engine::{Atom, Bounds, Var};
use crate::lowering::Selection;
use crate::relaxation::column::Term;
use crate::relaxation::cut_pool::CutPool;
use crate::relaxation::lp_model::Writer;
use crate::relaxation::separator::Separator;

/// Values are rounded to this many parts.
const PARTS: f64 = 1000.0;

struct Cliques {
    terms: Vec<Term>,
    conflicts: Graph,
    most_work: usize,
    rng: Rng,
}

pub fn register(writer: &mut Writer) {
    let (builder, parameters) = (writer.builder, writer.builder.parameters());
    let vars = (0..builder.var_count()).map(Var::from_number);
    let vars = vars.filter(|&var| writer.has_column(var) && builder.is_two_valued(var));
    let atoms: Vec<Atom> =
        vars.map(|var| var.at_least(builder.bound(var) + 1)).flat_map(|atom| [atom, !atom]).collect();
    let (Some(objective), mut pairs) = (builder.objective, Vec::new()) else { return };
    for knapsack in builder.knapsacks_on(&Selection::new(&atoms), objective.var) {
        let rivals = knapsack.exclusive_items();
        if pairs.len() + rivals.len().pow(2) / 2 < parameters.clique_cut_pairs {
            pairs.extend(
                (0..rivals.len()).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| (rivals[a], rivals[b])),
            );
        }
    }
    if pairs.len() > 2 {
        pairs.extend((0..atoms.len() / 2).map(|k| (2 * k, 2 * k + 1)));
        let (terms, rng) = (atoms.iter().map(|&atom| writer.known_term(atom)).collect(), writer.fork_rng());
        let most_work = parameters.clique_cut_work;
        writer.add_separator(Cliques { terms, conflicts: Graph::new(atoms.len(), pairs), most_work, rng });
    }
}

impl Cliques {
    fn rivals(&self, atom: usize) -> impl Iterator<Item = usize> + '_ {
        self.conflicts.around(atom, Direction::Undirected).map(|(_, rival)| rival)
    }

    /// Adds atoms of any value for as long as some conflict with all.
    fn widened(&self, mut clique: Vec<usize>, work: &mut usize) -> Vec<usize> {
        let (mut common, mut checked): (Vec<usize>, _) = (self.rivals(clique[0]).collect(), 1);
        while !common.is_empty() {
            clique.extend((checked == clique.len()).then(|| common[0]));
            let mut rivals: Vec<usize> = self.rivals(clique[checked]).collect();
            rivals.sort_unstable();
            common.retain(|atom| rivals.binary_search(atom).is_ok());
            *work += 8 * rivals.len();
            checked += 1;
        }
        clique
    }
}

impl Separator for Cliques {
    fn name(&self) -> &'static str {
        "clique cut"
    }

    fn separate(&mut self, point: &mut Point, _: &[Range], cuts: &mut CutPool) {
        let weights: Vec<i64> = self.terms.iter().map(|term| (term.at(point.values) * PARTS) as i64).collect();
        let is_fractional = |atom: &usize| (10..990).contains(&weights[*atom]);
        let (mut starts, mut work): (Vec<usize>, _) = ((0..weights.len()).filter(is_fractional).collect(), 0);
        let mut is_cut = vec![false; weights.len()];
        self.rng.shuffle(&mut starts);
        for start in starts {
            let mut near: Vec<usize> = self.rivals(start).filter(is_fractional).collect();
            near.sort_unstable();
            near.dedup();
            let needed = (1.02 * PARTS) as i64 - weights[start];
            if work > self.most_work {
                break;
            } else if is_cut[start] || near.iter().map(|&atom| weights[atom]).sum::<i64>() < needed {
                continue;
            }
            let edges = near.iter().enumerate().flat_map(|(a, &atom)| self.rivals(atom).map(move |rival| (a, rival)));
            let edges =
                edges.inspect(|_| work += 4).filter_map(|(a, rival)| Some((a, near.binary_search(&rival).ok()?)));
            let adjacent = BitMatrix::of_edges(near.len(), edges);
            let instance = Instance::new(adjacent, near.iter().map(|&atom| weights[atom]).collect(), []);
            work += 100 * near.len();
            if let Some(found) = PhasedSearch::new(instance, self.rng.fork()).find(needed, &mut (100 * near.len())) {
                let clique = self.widened(found.into_iter().map(|k| near[k]).chain([start]).collect(), &mut work);
                clique.iter().for_each(|&atom| is_cut[atom] = true);
                cuts.add(clique.into_iter().map(|atom| (1, self.terms[atom])), 1);
            }
        }
        cuts.charge(work + 2 * weights.len());
    }
}
