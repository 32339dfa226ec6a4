//! Branch and reduce for the cheapest cover, which can be stopped and resumed.
//!
//! Each node is a compact instance of its own. Parts that share no set are solved apart, and remembered, unless
//! knapsacks tie them together.

use fastrand::Rng;
use hashbrown::HashMap;

use super::Instance;
use super::decomposition::Decomposition;
use super::greedy::greedy_cover;
use super::node_bound::{NodeBound, Pricer, Start};
use super::primal_dual::Iterate;
use super::reduction::{Residue, components};
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::algorithms::progress::{Progress, settle};
use crate::parameters::Parameters;

/// The cost and the labels of a cover.
type Cover = (i64, Vec<usize>);

#[derive(Default)]
struct Node {
    residue: Residue,
    depth: usize,
    /// Parts that were split off and must be covered too, each after a bound on its cost.
    parts: Vec<(i64, Instance)>,
    /// A bound on the cost of the residue's instance.
    floor: i64,
    /// The fractions and prices to start from, by label, where they are not the latest.
    start: Start,
}

/// The search of the whole instance, or of one part.
struct Level {
    /// The next is last.
    open: Vec<Node>,
    limit: i64,
    best: Option<Cover>,
    key: Vec<u32>,
}

pub struct CoverSearch {
    levels: Vec<Level>,
    /// By the labels of a part: its cheapest cover, or else a bound.
    solved: HashMap<Vec<u32>, Result<Cover, i64>>,
    remembered: usize,
    pricer: Pricer,
    limits: Knapsacks,
    /// What the root has been reduced to, and the part of that which its prices favour.
    root: Residue,
    pub core: Residue,
    /// What a cover within the limits costs at least.
    pub floor: i64,
    /// Dynamic programming on a copy of the root, which shares the work with branching.
    tables: Option<(Decomposition, Residue)>,
    /// The work that branching has had beyond that of dynamic programming, until that has given up.
    lead: Option<i64>,
    rng: Rng,
    /// Not yet paid for.
    work: usize,
}

impl CoverSearch {
    /// Costs must be positive integers, and `limits` are on the sets' labels. `None` if costs are too large for exact
    /// bounds.
    pub fn new(instance: &Instance, limits: Knapsacks, rng: Rng) -> Option<CoverSearch> {
        let root = Residue { instance: instance.restricted(|_| true, |_| true), ..Residue::default() };
        let open = vec![Node { residue: root.clone(), ..Node::default() }];
        Some(CoverSearch {
            levels: vec![Level { open, limit: i64::MAX - 1, best: None, key: Vec::new() }],
            solved: HashMap::new(),
            remembered: 0,
            pricer: Pricer::new(instance, &limits)?,
            core: root.clone(),
            root,
            floor: 0,
            tables: None,
            lead: limits.is_empty().then_some(0),
            limits,
            rng,
            work: 0,
        })
    }

    /// Looks for the labels of a cover that costs at most `limit`, and counts `work` down.
    pub fn run(&mut self, limit: i64, work: &mut usize, parameters: &Parameters) -> Progress<Vec<usize>> {
        self.levels[0].limit = self.levels[0].limit.min(limit);
        let progress = loop {
            if let Some((_, sets)) = self.levels[0].best.take() {
                break Progress::Found(sets);
            } else if self.levels[0].open.is_empty() {
                break Progress::Exhausted;
            } else if self.work >= *work {
                break Progress::Unfinished;
            }
            let (before, tabulates) =
                (self.work, self.lead.is_some_and(|lead| lead > parameters.cover_tables_after as i64));
            self.work += 100;
            if tabulates {
                self.lead = self.tabulate(parameters).and(self.lead);
            } else {
                match self.level().open.pop() {
                    Some(node) if node.parts.is_empty() => self.visit(node, parameters),
                    Some(node) => self.take_part(node),
                    None => self.close_level(parameters),
                }
            }
            let spent = (self.work - before) as i64;
            self.lead = self.lead.map(|lead| if tabulates { lead - spent / 4 } else { lead + spent });
        };
        settle(&mut self.work, work);
        progress
    }

    fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("the first level stays")
    }

    /// A step of dynamic programming. `None` if it gives up.
    fn tabulate(&mut self, parameters: &Parameters) -> Option<()> {
        let (mut tables, root) = self.tables.take().or_else(|| {
            let mut root = self.root.clone();
            let is_sparse = root.instance.holders.size() <= parameters.cover_sparse_row * root.instance.rows();
            (is_sparse && root.reduce(true, |_| true, parameters, &mut self.work) != Progress::Exhausted)
                .then_some(())?;
            Some((Decomposition::new(&root.instance, &mut self.rng, parameters, &mut self.work)?, root))
        })?;
        match tables.step(parameters, &mut self.work) {
            Progress::Found(sets) => {
                self.levels.truncate(1);
                self.levels[0].open.clear();
                self.offer(&root, &sets);
            }
            Progress::Unfinished => self.tables = Some((tables, root)),
            Progress::Exhausted => return None,
        }
        Some(())
    }

    /// Adds the cover of the node's last part if that is known, and otherwise starts a level to find it.
    fn take_part(&mut self, mut node: Node) {
        let [others @ .., (_, part)] = &node.parts[..] else { return };
        let limit = self.level().limit - node.residue.paid - node.floor - others.iter().map(|p| p.0).sum::<i64>();
        let labels = [&[part.rows()], &part.row_labels[..], &part.set_labels].concat();
        let key: Vec<u32> = labels.into_iter().map(|label| label as u32).collect();
        self.work += key.len();
        match self.solved.get(&key) {
            Some(Ok((cost, _)) | Err(cost)) if *cost > limit => {}
            Some(Ok((cost, sets))) => {
                node.parts.pop();
                node.residue.paid += cost;
                node.residue.taken.extend(sets);
                self.level().open.push(node);
            }
            _ => {
                let residue = Residue { instance: part.clone(), ..Residue::default() };
                let open = vec![Node { residue, depth: node.depth + 1, ..Node::default() }];
                self.level().open.push(node);
                self.levels.push(Level { open, limit, best: None, key });
            }
        }
    }

    fn close_level(&mut self, parameters: &Parameters) {
        let Some(Level { limit, best, key, .. }) = self.levels.pop() else { return };
        self.remembered += key.len() + 30;
        if self.remembered > parameters.cover_cache_size {
            (self.solved, self.remembered) = (HashMap::new(), 0);
        }
        self.solved.insert(key, best.ok_or(limit + 1));
    }

    fn offer(&mut self, residue: &Residue, sets: &[usize]) {
        let (level, instance) = (self.level(), &residue.instance);
        let cost = residue.paid + sets.iter().map(|&set| instance.costs[set] as i64).sum::<i64>();
        if cost <= level.limit {
            let labels = residue.taken.iter().copied().chain(sets.iter().map(|&set| instance.set_labels[set]));
            (level.limit, level.best) = (cost - 1, Some((cost, labels.collect())));
        }
    }

    /// Bounds the node, and then puts it back smaller, splits it or drops it.
    fn visit(&mut self, mut node: Node, parameters: &Parameters) {
        let (is_root, instance) = (node.depth == 0, &node.residue.instance);
        let is_sparse = instance.holders.size() <= parameters.cover_sparse_row * instance.rows();
        let is_free = |label: usize| self.limits.of(label).is_empty();
        match node.residue.reduce(is_root || is_sparse, is_free, parameters, &mut self.work) {
            Progress::Found(()) => {}
            Progress::Exhausted => return,
            Progress::Unfinished => return self.level().open.push(node),
        }
        let (residue, instance) = (&node.residue, &node.residue.instance);
        let Some(limits) = self.limits_on(residue) else { return };
        if is_root {
            self.root = residue.clone();
        }
        if instance.rows() == 0 || residue.paid > self.level().limit {
            return self.offer(residue, &[]);
        } else if !instance.set_labels.iter().all(|&label| self.limits.fits(label)) {
            node.residue = residue.after(&[], |set| self.limits.fits(instance.set_labels[set]));
            return self.level().open.push(node);
        }
        self.pricer.restore(std::mem::take(&mut node.start));
        let enough = self.level().limit - residue.paid;
        let point = self.pricer.relax((instance, &limits), enough, is_root, parameters, &mut self.work);
        let NodeBound { bound, prices, reduced } = self.pricer.certify(instance, &limits);
        let scale = i128::from(self.pricer.scale);
        let slack = |search: &mut Self| i128::from(search.level().limit - residue.paid) * scale - i128::from(bound);
        if slack(self) >= 0 && (is_root || is_sparse) {
            let cover = greedy_cover(instance, &point.prices.iter().map(|&price| price.into()).collect::<Vec<_>>());
            cover.iter().for_each(|&set| self.limits.select(instance.set_labels[set]));
            if !self.limits.is_overfull() {
                self.offer(residue, &cover);
            }
            self.work += 4 * instance.size();
        }
        let slack = slack(self);
        if is_root {
            self.floor = self.floor.max((residue.paid + self.pricer.rounded_up(bound)).min(self.levels[0].limit + 1));
        }
        if slack < 0 {
            return;
        } else if is_root {
            let is_core = point.core(instance, 2 * parameters.cover_core_sets);
            self.core = residue.after(&[], |set| is_core[set]);
        }
        let needed: Vec<usize> = (0..reduced.len()).filter(|&set| i128::from(-reduced[set]) > slack).collect();
        let is_kept = |set: usize| i128::from(reduced[set]) <= slack;
        let dropped = (0..reduced.len()).filter(|&set| !is_kept(set)).count();
        self.work += 2 * instance.size();
        let share = if is_root { parameters.cover_root_progress } else { parameters.cover_progress };
        if !needed.is_empty() || dropped as f64 > share * reduced.len() as f64 {
            node.residue = residue.after(&needed, is_kept);
            return self.level().open.push(node);
        }
        let parts = if (is_root || is_sparse) && self.limits.is_empty() { components(instance) } else { Vec::new() };
        if parts.len() > 1 {
            return self.split(&node, parts, &prices, &reduced);
        }
        let Some(pivot) = pivot(instance, &point, is_kept) else { return };
        let child = |residue: Residue| Node { residue, depth: node.depth + 1, ..Node::default() };
        let start = self.pricer.start_of(instance, &limits);
        self.level().open.push(Node { start, ..child(residue.after(&[], |set| set != pivot && is_kept(set))) });
        self.level().open.push(child(residue.after(&[pivot], is_kept)));
    }

    /// The limits that bind on the sets that are left, each with its label. `None` if the taken sets break one.
    fn limits_on(&mut self, residue: &Residue) -> Option<Vec<(usize, Knapsack)>> {
        self.limits.empty_out();
        residue.taken.iter().for_each(|&label| self.limits.select(label));
        let mut limits: Vec<Knapsack> =
            self.limits.room.iter().map(|&capacity| Knapsack { sizes: Vec::new(), capacity }).collect();
        for (set, &label) in residue.instance.set_labels.iter().enumerate() {
            self.limits.of(label).iter().for_each(|&(row, size)| limits[row].sizes.push((set, size)));
        }
        self.work += 2 * limits.len();
        (!self.limits.is_overfull()).then(|| limits.into_iter().enumerate().filter(|limit| limit.1.binds()).collect())
    }

    /// Keeps the largest of `parts` in the node, and lists the others with the smallest last.
    fn split(&mut self, node: &Node, parts: Vec<Vec<usize>>, prices: &[i64], reduced: &[i64]) {
        let whole = &node.residue.instance;
        let part = |mut rows: Vec<usize>| {
            rows.sort_unstable();
            let (instance, sets) = whole.of_rows(&rows);
            let terms = rows.iter().map(|&row| prices[row]).chain(sets.into_iter().map(|set| reduced[set].min(0)));
            (self.pricer.rounded_up(terms.sum()), instance)
        };
        let mut parts: Vec<(i64, Instance)> = parts.into_iter().rev().map(part).collect();
        let (floor, instance) = parts.remove(0);
        let residue = Residue { instance, taken: node.residue.taken.clone(), paid: node.residue.paid };
        self.level().open.push(Node { residue, depth: node.depth, parts, floor, ..Node::default() });
    }
}

/// The set whose two branches both promise to raise the bound most.
fn pivot(instance: &Instance, point: &Iterate, is_kept: impl Fn(usize) -> bool) -> Option<usize> {
    let stake = |set: usize| {
        let fraction = f64::from(point.fractions[set]);
        let scarcity: f64 = instance.members.of(set).map(|row| 1.0 / instance.holders.slice(row).len() as f64).sum();
        (fraction * (1.001 - fraction) + 1e-6) * (fraction + 1e-3).sqrt() * instance.costs[set] * scarcity * scarcity
    };
    let stakes = (0..instance.sets()).filter(|&set| is_kept(set)).map(|set| (stake(set), set));
    stakes.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, set)| set)
}
