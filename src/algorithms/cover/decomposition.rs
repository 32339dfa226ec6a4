//! Dynamic programming over a branch decomposition, for covers that fall apart along small borders.
//!
//! The sets are merged into ever larger clusters. The border of a cluster is the rows that have holders both inside it
//! and outside. Its table has the ways to cover its inner rows that no other beats on both cost and border rows.

use fastrand::Rng;
use hashbrown::HashMap;

use super::Instance;
use crate::algorithms::graph::ones;
use crate::algorithms::progress::Progress;
use crate::parameters::Parameters;

/// Border rows in ascending order, each with the number of its holders that are inside.
type Border = Vec<(usize, usize)>;

/// The rows of both borders, with the holders added up.
fn union(a: &Border, b: &Border) -> Border {
    let mut rows = [&a[..], b].concat();
    rows.sort_unstable();
    rows.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|row| row.1).sum())).collect()
}

fn border_of(instance: &Instance, mut rows: Border) -> Border {
    rows.retain(|&(row, inside)| inside < instance.holders.slice(row).len());
    rows
}

/// The clusters to merge, in order. The sets are the first clusters, and each merger makes the next. Greedily takes the
/// merger that lengthens a border least. Returns an estimate of the work too, unless a border is too long or it takes
/// more than `most_work`.
fn plan(instance: &Instance, rng: &mut Rng, most_work: usize, work: &mut usize) -> Option<(f64, Vec<[usize; 2]>)> {
    let mut borders: Vec<Option<Border>> =
        (0..instance.sets()).map(|set| Some(instance.members.of(set).map(|row| (row, 1)).collect())).collect();
    let mut clusters: Vec<Vec<usize>> = (0..instance.rows()).map(|row| instance.holders.of(row).collect()).collect();
    let (mut queue, mut mergers, mut effort) = (std::collections::BinaryHeap::new(), Vec::new(), 0.0);
    let (noise, lenience) = (2.0 * rng.f64(), 0.4 + 0.6 * rng.f64());
    let (mut offered, until) = (0, *work + most_work);
    loop {
        for a in offered..borders.len() {
            let own = borders[a].as_ref().filter(|_| *work < until)?;
            let mut others: Vec<usize> = own.iter().flat_map(|&(row, _)| &clusters[row]).copied().collect();
            others.sort_unstable();
            others.dedup();
            for (b, other) in others.into_iter().filter(|&b| b < a).filter_map(|b| Some((b, borders[b].as_ref()?))) {
                let growth =
                    border_of(instance, union(own, other)).len() as f64 - lenience * (own.len() + other.len()) as f64;
                queue.push((-(1024.0 * (growth + noise * rng.f64())) as i64, a, b));
                *work += 40 + 8 * (own.len() + other.len());
            }
        }
        offered = borders.len();
        let mut pairs = std::iter::from_fn(|| queue.pop());
        let Some((_, a, b)) = pairs.find(|&(_, a, b)| borders[a].is_some() && borders[b].is_some()) else { break };
        let (own, other) = (borders[a].take()?, borders[b].take()?);
        let rows = union(&own, &other);
        if rows.len() > 64 {
            return None;
        }
        let merged = border_of(instance, rows);
        effort += 1.4f64.powi((own.len() + other.len()) as i32) + 30.0 * 1.5f64.powi(merged.len() as i32);
        for &(row, _) in &merged {
            clusters[row].retain(|&cluster| cluster != a && cluster != b);
            clusters[row].push(borders.len());
        }
        borders.push(Some(merged));
        mergers.push([a, b]);
    }
    Some((effort, mergers))
}

#[derive(Clone, Copy)]
struct Entry {
    cost: i64,
    /// A bit for each border row that it covers.
    covered: u64,
    /// The entries of the two merged clusters that it is made of.
    parts: [u32; 2],
}

struct Cluster {
    border: Border,
    /// By ascending cost.
    table: Vec<Entry>,
}

pub struct Decomposition {
    instance: Instance,
    mergers: Vec<[usize; 2]>,
    clusters: Vec<Cluster>,
}

impl Decomposition {
    /// Every row must have two holders or more. `None` if no narrow decomposition is found.
    pub fn new(instance: &Instance, rng: &mut Rng, parameters: &Parameters, work: &mut usize) -> Option<Decomposition> {
        let most_work = parameters.cover_planning_work;
        let (mut best, start) = (plan(instance, rng, 4 * most_work, work)?, *work);
        while ((*work - start) as f64) < best.0.min(most_work as f64) {
            *work += 1;
            best = plan(instance, rng, most_work, work).filter(|other| other.0 < best.0).unwrap_or(best);
        }
        let single = |set: usize| {
            let border: Border = instance.members.of(set).map(|row| (row, 1)).collect();
            let covered = u64::MAX >> (64 - border.len());
            let entry = |cost: f64, covered: u64| Entry { cost: cost as i64, covered, parts: [0; 2] };
            Cluster { border, table: vec![entry(0.0, 0), entry(instance.costs[set], covered)] }
        };
        let clusters = (0..instance.sets()).map(single).collect();
        Some(Decomposition { instance: instance.clone(), mergers: best.1, clusters })
    }

    /// Makes one merger, or ends with the sets of a cheapest cover. `Exhausted` means that a table grew too large.
    pub fn step(&mut self, parameters: &Parameters, work: &mut usize) -> Progress<Vec<usize>> {
        let Some(&[a, b]) = self.mergers.get(self.clusters.len() - self.instance.sets()) else {
            return Progress::Found(self.cover());
        };
        let (a, b) = (&self.clusters[a], &self.clusters[b]);
        if a.table.len() * b.table.len() > parameters.cover_table_pairs {
            return Progress::Exhausted;
        }
        let rows = union(&a.border, &b.border);
        let border = border_of(&self.instance, rows.clone());
        // The border rows get the low bits, and the rows that close get those above.
        let mut order: Vec<usize> = border.iter().map(|row| row.0).collect();
        order.extend(rows.iter().filter(|row| !border.contains(row)).map(|row| row.0));
        let [left, right] = [a, b].map(|cluster| {
            let places: Vec<usize> =
                cluster.border.iter().filter_map(|row| order.iter().position(|&r| r == row.0)).collect();
            let moved = |entry: &Entry| ones([entry.covered]).fold(0u64, |bits, bit| bits | 1 << places[bit]);
            cluster.table.iter().map(moved).collect::<Vec<u64>>()
        });
        let closing = (border.len()..order.len()).fold(0u64, |bits, bit| bits | 1 << bit);
        let mut cheapest: HashMap<u64, Entry> = HashMap::new();
        for (i, &own) in left.iter().enumerate() {
            let needed = closing & !own;
            for (j, &other) in right.iter().enumerate().filter(|&(_, &other)| other & needed == needed) {
                let (cost, covered) = (a.table[i].cost + b.table[j].cost, (own | other) & !closing);
                let entry = Entry { cost, covered, parts: [i as u32, j as u32] };
                let kept = cheapest.entry(covered).or_insert(entry);
                *kept = if cost < kept.cost { entry } else { *kept };
                *work += 3;
            }
            if cheapest.len() > parameters.cover_table_pairs / 256 {
                return Progress::Exhausted;
            }
        }
        *work += 200 + left.len() * right.len() / 3;
        let repairs: Vec<i64> = border.iter().map(|&(row, _)| self.instance.cheapest(row) as i64).collect();
        let table = undominated(cheapest.into_values().collect(), &repairs, work);
        self.clusters.push(Cluster { border, table });
        Progress::Unfinished
    }

    fn cover(&self) -> Vec<usize> {
        let (sets, mut cover) = (self.instance.sets(), Vec::new());
        let last = (0..self.clusters.len()).filter(|&cluster| self.clusters[cluster].border.is_empty());
        let mut waiting: Vec<(usize, u32)> = last.map(|cluster| (cluster, 0)).collect();
        while let Some((cluster, entry)) = waiting.pop() {
            match cluster.checked_sub(sets) {
                Some(k) => {
                    waiting.extend(self.mergers[k].into_iter().zip(self.clusters[cluster].table[entry as usize].parts))
                }
                None => cover.extend((entry == 1).then_some(cluster)),
            }
        }
        cover
    }
}

/// Drops the entries that another equals or beats, or is cheaper than even after one more set. `repairs` has the cost
/// of covering each row.
fn undominated(mut entries: Vec<Entry>, repairs: &[i64], work: &mut usize) -> Vec<Entry> {
    entries.sort_unstable_by_key(|entry| (entry.cost, entry.covered.count_zeros(), entry.covered));
    // For each 64 kept entries and each row: which of them cover it.
    let (mut kept, mut slices): (Vec<Entry>, Vec<[u64; 64]>) = (Vec::new(), Vec::new());
    let dearest = repairs.iter().copied().max().unwrap_or(0);
    for entry in entries {
        let rows: Vec<usize> = ones([entry.covered]).collect();
        let cheaper = kept.partition_point(|other| other.cost + dearest < entry.cost);
        let beats = |(block, slice): (usize, &[u64; 64])| {
            let below =
                |count: usize| u64::MAX.checked_shr(64 - count.saturating_sub(64 * block).min(64) as u32).unwrap_or(0);
            let (mut all, mut all_but_one) = (below(kept.len()), below(cheaper));
            let may_repair = all_but_one;
            for &row in &rows {
                (all, all_but_one) = (all & slice[row], all_but_one & slice[row] | all & may_repair);
                *work += 1;
                if all | all_but_one == 0 {
                    return false;
                }
            }
            all | all_but_one != 0
        };
        if !slices.iter().enumerate().any(beats) {
            slices.resize(kept.len() / 64 + 1, [0; 64]);
            rows.iter().for_each(|&row| slices[kept.len() / 64][row] |= 1 << (kept.len() % 64));
            kept.push(entry);
        }
        *work += 30;
    }
    kept
}
