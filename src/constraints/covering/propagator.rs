//! Bounds the cost of a cover from below, and fixes sets by reduced cost.
//!
//! Each bound prices the uncovered rows, and the prices are certified in integers. A set whose
//! reduced cost exceeds the room under `ub(total)` is out, and one whose reduced saving does is in.
//! Shaving tries a set, prices what is left, and applies the same two rules to those prices.
//!
//! An inference keeps its prices, and is explained lazily by the sets that are out although they are
//! overpaid, those that are in although underpaid, and the values lost by priced rows, less whatever
//! the bound can spare. Apart from the pricing, a run takes O(entries).
//!
//! After Mouthuy, Deville and Dooms, "Contrainte globale pour le problème de recouvrement d'ensemble".

use std::ops::Range;

use super::bounds::{Method, Node, Pricing};
use super::cascade::{self, Stage};
use super::problem::Cover;
use crate::algorithms::cover::{Certificate, Prices, State, Status};
use crate::engine::{
    Atom, Bounds, Conflict, Context, Domains, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedInt,
    TrailedVec,
};
use crate::lowering::Builder;

/// Prices from which something was inferred, and the state in which they were certified.
struct Proof {
    prices: Range<usize>,
    exclusive: bool,
    position: usize,
    limit: i64,
}

struct CoverBound {
    cover: Cover,
    stages: Vec<Stage>,
    /// An annotation has picked the bounds, so they run at every node.
    is_picked: bool,
    pricing: Pricing,
    has_hints: bool,
    node: Node,
    statuses: Vec<Status>,
    reduced: Vec<i64>,
    /// The trail's length and `ub(total)` when `statuses` were read.
    position: usize,
    limit: i64,
    /// The best prices found at the root, which prune more each time that `ub(total)` falls.
    root_prices: Vec<(usize, i64)>,
    root_bound: i64,
    /// The number of open sets when all bounds last ran at the root.
    root_size: usize,
    shaved: usize,
    /// 1 once the chosen sets cover every row for good. The row on the total then does all that a bound could.
    is_covered: TrailedInt,
    /// The stage after the one that has just fixed sets, and the conflicts and level at the time.
    paused: Option<(usize, u64, usize)>,
    /// By payload: the proof of an inference, and its set unless it is on the total.
    inferences: TrailedVec<(usize, Option<usize>)>,
    proofs: Vec<Proof>,
    proof_prices: Vec<(usize, i64)>,
    /// The proof that `certificate` has taken apart.
    analysed: Option<usize>,
    certificate: Certificate,
}

/// Adds the bounds that `strength` picks, or else throttles all of `default`. The constraint itself
/// must be posted apart. With `has_hints`, free search may branch as the relaxation would.
pub fn add_bounds(builder: &mut Builder, cover: Cover, strength: Option<&str>, default: &[Method], has_hints: bool) {
    let picked = Method::picked_by(strength);
    let sets = cover.chosen.len();
    let stage = |&method| Stage { method, throttle: Throttle::new(builder.parameters()).with_payoff(0.0) };
    let propagator = CoverBound {
        stages: picked.unwrap_or(default).iter().map(stage).collect(),
        is_picked: picked.is_some(),
        pricing: Pricing::default(),
        has_hints,
        node: Node::default(),
        statuses: vec![Status::Open; sets],
        reduced: vec![0; sets],
        position: 0,
        limit: 0,
        root_prices: Vec::new(),
        root_bound: i64::MIN,
        root_size: usize::MAX / 8,
        shaved: 0,
        is_covered: builder.new_trailed_int(0),
        paused: None,
        inferences: builder.new_trailed_vec(),
        proofs: Vec::new(),
        proof_prices: Vec::new(),
        analysed: None,
        certificate: Certificate::default(),
        cover,
    };
    builder.add(propagator);
}

impl CoverBound {
    /// Drops the proofs of undone inferences. Those of the root are never asked for.
    fn roll_back(&mut self, context: &mut Context) {
        if context.domains().level() == 0 {
            self.inferences.clear_at_root(context);
        }
        self.proofs.truncate(self.inferences.as_slice(context.domains()).last().map_or(0, |&(proof, _)| proof + 1));
        self.proof_prices.truncate(self.proofs.last().map_or(0, |proof| proof.prices.end));
        self.analysed = self.analysed.filter(|&proof| proof < self.proofs.len());
    }

    fn read_statuses(&mut self, context: &Context) {
        let view = self.cover.view(context);
        self.cover.live.iter().for_each(|&set| self.statuses[set] = view.status(set));
        (self.position, self.limit) = (context.domains().trail().len(), context.ub(self.cover.total));
    }

    /// Applies the root's best prices, and calls for every bound if the root has shrunk enough.
    fn revisit_root(&mut self, context: &mut Context) -> Result<bool, Conflict> {
        self.read_statuses(context);
        self.pricing.scaled.clone_from(&self.root_prices);
        self.pricing.exclusive = false;
        if self.filter(context)? {
            return Ok(true);
        }
        let open = self.cover.live.iter().filter(|&&set| self.statuses[set] == Status::Open).count();
        if (open as f64) < context.parameters().cover_rebound_share * self.root_size as f64 {
            self.root_size = open;
            self.node.is_thorough = true;
            self.cover.compact(context);
            self.pricing.forget_simplex();
        }
        Ok(false)
    }

    fn load_node(&mut self, context: &mut Context) {
        self.read_statuses(context);
        let state = self.cover.snapshot(&*context, &self.statuses);
        self.cover.load_uncovered(&state, &mut self.node.instance);
        self.node.allowance = (i128::from(self.limit) - self.cover.taken_cost(&state)) as f64;
        let is_dear = |&set: &usize| self.cover.costs[set] > 0 || self.statuses[set] != Status::Open;
        if self.node.instance.rows() == 0 && self.cover.uses.is_empty() && self.cover.live.iter().all(is_dear) {
            context.put(self.is_covered, 1);
        }
    }

    /// Draws the conclusions of the latest prices. True if it fixed a set.
    fn filter(&mut self, context: &mut Context) -> Result<bool, Conflict> {
        // The total may share its variable with a set or a row, so raising it can change the state.
        if self.position != context.domains().trail().len() {
            self.read_statuses(context);
        }
        let Cover { matrix, live, total, .. } = &self.cover;
        let prices = Prices { rows: &self.pricing.scaled, exclusive: self.pricing.exclusive };
        let bound = matrix.bound(prices, live, &self.cover.snapshot(context, &self.statuses), &mut self.reduced);
        if context.domains().level() == 0 && !prices.exclusive && bound > self.root_bound {
            self.root_bound = bound;
            self.root_prices.clone_from(&self.pricing.scaled);
        }
        let room = matrix.above(self.limit) - i128::from(bound);
        let (least, proof) = (matrix.total(bound).min(i128::from(self.limit) + 1), self.proofs.len());
        if least > context.lb(*total).into() {
            self.infer(context, total.at_least(least as i64), proof, None)?;
        }
        let mut has_fixed = false;
        for k in 0..self.cover.live.len() {
            let set = self.cover.live[k];
            let (chosen, reduced) = (self.cover.chosen[set], self.reduced[set]);
            if self.statuses[set] == Status::Open && i128::from(reduced.abs()) >= room && context.is_open(chosen) {
                self.infer(context, if reduced > 0 { !chosen } else { chosen }, proof, Some(set))?;
                self.statuses[set] = if reduced > 0 { Status::Out } else { Status::In };
                has_fixed = true;
            }
        }
        Ok(has_fixed)
    }

    fn infer(&mut self, context: &mut Context, atom: Atom, proof: usize, set: Option<usize>) -> Outcome {
        if proof == self.proofs.len() {
            let first = self.proof_prices.len();
            self.proof_prices.extend_from_slice(&self.pricing.scaled);
            let (prices, exclusive) = (first..self.proof_prices.len(), self.pricing.exclusive);
            self.proofs.push(Proof { prices, exclusive, position: self.position, limit: self.limit });
        }
        self.inferences.infer(context, atom, (proof, set))
    }

    /// Runs one method, adding to `work`. True if it fixed a set.
    fn run(&mut self, method: Method, context: &mut Context, work: &mut usize) -> Result<bool, Conflict> {
        let filtering = self.cover.live.len() + self.cover.matrix.holders.size() / 4;
        if method != Method::Shaving {
            let state = self.cover.snapshot(context, &self.statuses);
            *work += filtering + self.pricing.price(method, &self.cover, &self.node, &state, context.domains());
            return self.filter(context);
        }
        for _ in 0..context.parameters().cover_shaving_trials.min(self.node.instance.sets()) {
            self.shaved += 1;
            let (set, status) = self.pricing.candidate(&self.node, self.shaved);
            let actual = std::mem::replace(&mut self.statuses[set], status);
            *work += filtering
                + self.pricing.price_trial(
                    &self.cover,
                    &self.cover.snapshot(context, &self.statuses),
                    self.limit,
                    context.parameters(),
                );
            self.statuses[set] = actual;
            if self.filter(context)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A bound gains little from its own inferences, so if nothing else has changed, the next one is tried.
    fn first_stage(&mut self, context: &Context) -> usize {
        let view = self.cover.view(context);
        let paused = self.paused.take().filter(|&(_, conflicts, level)| {
            (conflicts, level, self.limit)
                == (context.conflicts(), context.domains().level(), context.ub(self.cover.total))
                && level > 0
                && self.cover.live.iter().all(|&set| self.statuses[set] == view.status(set))
        });
        self.pricing.is_hopeless &= paused.is_some();
        paused.map_or(0, |(stage, ..)| stage)
    }

    /// Runs the bounds that are due, until one prunes. Its inferences wake the propagator again.
    fn run_due(&mut self, context: &mut Context, work: &mut usize) -> Outcome {
        if context.domains().level() > 0 {
            self.node.is_thorough = false;
        } else if self.revisit_root(context)? {
            return Ok(());
        }
        let (loading, mut is_loaded) = (self.cover.matrix.holders.size(), false);
        for stage in self.first_stage(context)..self.stages.len() {
            if !self.is_picked && self.pricing.is_hopeless {
                break;
            }
            if !self.stages[stage].throttle.is_due() && !self.node.is_thorough {
                continue;
            }
            let mut own = loading / 2;
            if !std::mem::replace(&mut is_loaded, true) {
                self.load_node(context);
                own += loading / 2;
            }
            let outcome = self.run(self.stages[stage].method, context, &mut own);
            *work += own;
            if !self.node.is_thorough && !self.is_picked {
                let base = context.parameters().cover_node_work + self.cover.live.len();
                cascade::record(&mut self.stages, stage, outcome, (own, base), context.parameters());
            }
            if outcome? {
                self.paused = Some((stage + 1, context.conflicts(), context.domains().level()));
                return Ok(());
            }
        }
        self.node.is_thorough = false;
        Ok(())
    }
}

impl Propagator for CoverBound {
    fn name(&self) -> &'static str {
        "cover"
    }

    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.upper_bound(self.cover.total);
        self.cover.chosen.iter().for_each(|&chosen| subscriptions.when_decided(chosen));
        self.cover.uses.iter().for_each(|&used| subscriptions.when_true(!used));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if context.get(self.is_covered) == 1 {
            return Ok(());
        }
        self.roll_back(context);
        let mut work = 1;
        let outcome = self.run_due(context, &mut work);
        context.charge(work);
        outcome
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (number, set) = self.inferences[payload];
        let (proof, cover) = (&self.proofs[number], &self.cover);
        if self.analysed.replace(number) != Some(number) {
            let prices = Prices { rows: &self.proof_prices[proof.prices.clone()], exclusive: proof.exclusive };
            past.charge(cover.matrix.holders.size() / 2);
            let (root, then) = (past.root(), past.domains().before(proof.position));
            self.certificate.analyse(&cover.matrix, prices, &cover.live, &cover.view(&root), &cover.view(&then));
        }
        past.charge(cover.live.len() / 4);
        let limit = if set.is_some() { proof.limit } else { cover.total.bound_in(needed) - 1 };
        out.extend(set.map(|_| cover.total.at_most(limit)));
        self.certificate.explain(cover.matrix.above(limit), set, |fact| out.push(cover.atom(fact)));
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    fn hint(&mut self, _: &Domains) -> Option<Atom> {
        self.pricing.branch.map(|set| self.cover.chosen[set])
    }
}
