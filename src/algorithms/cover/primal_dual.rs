//! The linear relaxation of a cover by the primal-dual hybrid gradient method, with Halpern's anchoring and reflection
//! (Lu and Yang, 2024). A step is two passes over the instance. It gives fractions of the sets as well as prices, and
//! on large instances it works on a core of sets that is priced now and then.

use super::{Instance, Lists};
use crate::parameters::Parameters;

/// A fraction for each set, and a price for each row.
#[derive(Clone, Default)]
pub struct Iterate {
    pub fractions: Vec<f32>,
    pub prices: Vec<f32>,
    pub limits: Vec<Limit>,
}

/// A knapsack on the sets, in units of its largest size, and the price of such a unit.
#[derive(Clone)]
pub struct Limit {
    pub sizes: Vec<(usize, f32)>,
    pub room: f32,
    pub toll: f32,
}

#[derive(Clone, Copy)]
pub struct Effort {
    pub rounds: usize,
    pub steps: usize,
    /// Whether to go on when the bound will not be enough.
    pub is_patient: bool,
    /// Whether few of the sets matter, so that a core pays.
    pub is_wide: bool,
}

/// The sum of `values` at `places`.
#[inline]
fn gather(places: &[u32], values: &[f32]) -> f32 {
    let (chunks, rest) = places.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for chunk in chunks {
        (0..4).for_each(|lane| sums[lane] += values[chunk[lane] as usize]);
    }
    rest.iter().fold(sums[0] + sums[1] + (sums[2] + sums[3]), |sum, &place| sum + values[place as usize])
}

impl Iterate {
    /// Adds the tolls to the costs of the sets.
    fn add_tolls(&self, costs: &mut [f32]) {
        for limit in self.limits.iter().filter(|limit| limit.toll != 0.0) {
            limit.sizes.iter().for_each(|&(set, size)| costs[set] += limit.toll * size);
        }
    }

    fn reduced_costs(&self, instance: &Instance) -> Vec<f32> {
        let reduced = |set: usize| instance.costs[set] as f32 - gather(instance.members.slice(set), &self.prices);
        let mut costs: Vec<f32> = (0..instance.sets()).map(reduced).collect();
        self.add_tolls(&mut costs);
        costs
    }

    /// The Lagrangian bound of the prices, up to rounding.
    fn bound(&self, instance: &Instance) -> f64 {
        let losses = self.reduced_costs(instance).into_iter().map(|cost| cost.min(0.0));
        let refunds = self.limits.iter().map(|limit| -limit.toll * limit.room);
        self.prices.iter().copied().chain(losses).chain(refunds).map(f64::from).sum()
    }

    /// Takes `steps` steps, anchored at the present point.
    fn advance(
        &mut self,
        members: &Lists,
        costs: &[f64],
        row_lengths: impl Iterator<Item = usize>,
        steps: usize,
        balance: f32,
    ) {
        let mut set_strides: Vec<f32> = (0..costs.len()).map(|set| members.slice(set).len().max(1) as f32).collect();
        self.limits.iter().flat_map(|limit| &limit.sizes).for_each(|&(set, size)| set_strides[set] += size);
        set_strides.iter_mut().for_each(|stride| *stride = 1.0 / (balance * *stride));
        let bare_costs: Vec<f32> = costs.iter().map(|&cost| cost as f32).collect();
        let mut costs = bare_costs.clone();
        let row_strides: Vec<f32> = row_lengths.map(|length| balance / length.max(1) as f32).collect();
        let (anchor, mut point, mut mirrored) = (self.clone(), self.clone(), self.fractions.clone());
        let mut entering = vec![0.0; row_strides.len()];
        for step in 0..steps {
            let pull = 1.0 / (step + 2) as f32;
            entering.fill(0.0);
            costs.copy_from_slice(&bare_costs);
            point.add_tolls(&mut costs);
            for set in 0..costs.len() {
                let (rows, fraction) = (members.slice(set), point.fractions[set]);
                let reduced = costs[set] - gather(rows, &point.prices);
                self.fractions[set] = (fraction - set_strides[set] * reduced).clamp(0.0, 1.0);
                mirrored[set] = 2.0 * self.fractions[set] - fraction;
                point.fractions[set] = mirrored[set] + pull * (anchor.fractions[set] - mirrored[set]);
                if mirrored[set] != 0.0 {
                    rows.iter().for_each(|&row| entering[row as usize] += mirrored[set]);
                }
            }
            for (k, limit) in point.limits.iter_mut().enumerate() {
                let add = |(load, whole), &(set, size): &(usize, f32)| (load + size * mirrored[set], whole + size);
                let (load, whole) = limit.sizes.iter().fold((0.0, 0.0), add);
                self.limits[k].toll = (limit.toll + balance / whole * (load - limit.room)).max(0.0);
                let mirrored = 2.0 * self.limits[k].toll - limit.toll;
                limit.toll = mirrored + pull * (anchor.limits[k].toll - mirrored);
            }
            for (row, price) in point.prices.iter_mut().enumerate() {
                self.prices[row] = (*price + row_strides[row] * (1.0 - entering[row])).max(0.0);
                let mirrored = 2.0 * self.prices[row] - *price;
                *price = mirrored + pull * (anchor.prices[row] - mirrored);
            }
        }
    }

    /// By set: whether it is in use, or is among the `each` of least reduced cost in some row.
    pub fn core(&self, instance: &Instance, each: usize) -> Vec<bool> {
        let reduced = self.reduced_costs(instance);
        let mut is_core: Vec<bool> = self.fractions.iter().map(|&fraction| fraction > 0.0).collect();
        for row in 0..instance.rows() {
            let mut holders: Vec<usize> = instance.holders.of(row).collect();
            if holders.len() > each {
                holders.select_nth_unstable_by(each, |&a, &b| reduced[a].total_cmp(&reduced[b]));
            }
            holders.into_iter().take(each).for_each(|set| is_core[set] = true);
        }
        is_core
    }

    fn advance_core(&mut self, instance: &Instance, steps: usize, balance: f32, each: usize) -> usize {
        let is_core = self.core(instance, each);
        let sets: Vec<usize> = (0..instance.sets()).filter(|&set| is_core[set]).collect();
        let core = instance.restricted(|_| true, |set| is_core[set]);
        let fractions = std::mem::take(&mut self.fractions);
        self.fractions = sets.iter().map(|&set| fractions[set]).collect();
        self.advance(&core.members, &core.costs, core.row_lengths(), steps, balance);
        let on_core = std::mem::replace(&mut self.fractions, fractions);
        sets.into_iter().zip(on_core).for_each(|(set, fraction)| self.fractions[set] = fraction);
        4 * instance.size() + steps * core.size() / 2
    }

    /// Takes `steps` steps on the rows that have a price or are barely covered.
    fn advance_tight_rows(&mut self, instance: &Instance, steps: usize, balance: f32) -> usize {
        let is_tight =
            |row: usize| self.prices[row] > 0.0 || gather(instance.holders.slice(row), &self.fractions) < 1.2;
        let is_tight: Vec<bool> = (0..instance.rows()).map(is_tight).collect();
        let (members, rows) =
            (instance.members_among(&is_tight), Vec::from_iter((0..is_tight.len()).filter(|&row| is_tight[row])));
        let prices = std::mem::take(&mut self.prices);
        self.prices = rows.iter().map(|&row| prices[row]).collect();
        self.advance(
            &members,
            &instance.costs,
            rows.iter().map(|&row| instance.holders.slice(row).len()),
            steps,
            balance,
        );
        let tight = std::mem::replace(&mut self.prices, prices);
        rows.into_iter().zip(tight).for_each(|(row, price)| self.prices[row] = price);
        2 * instance.size() + steps * (members.size() + 2 * instance.sets()) * 2 / 3
    }

    /// Takes up to `rounds` rounds of steps. It stops once the bound passes `enough`, or if the fractions show that it
    /// never will. Returns the work done.
    pub fn solve(&mut self, instance: &Instance, enough: f64, effort: Effort, parameters: &Parameters) -> usize {
        let Effort { rounds, steps, is_patient, is_wide } = effort;
        let norm = |values: &[f32]| values.iter().map(|value| value * value).sum::<f32>().sqrt();
        let cheapest = || (0..instance.rows()).map(|row| instance.cheapest(row)).sum::<f64>() / instance.rows() as f64;
        let (mut work, mut best) = (instance.size() / 2, (f64::MIN, Vec::new(), Vec::new()));
        for _ in 0..rounds {
            let spread = (instance.holders.size() as f32 / instance.rows() as f32).sqrt();
            let ratio = norm(&self.prices) / norm(&self.fractions) * spread;
            let balance = parameters.cover_balance as f32 * if ratio.is_normal() { ratio } else { cheapest() as f32 };
            work += steps * self.limits.iter().map(|limit| limit.sizes.len() + 2).sum::<usize>();
            if is_wide && self.limits.is_empty() {
                work += self.advance_core(instance, steps, balance, parameters.cover_core_sets);
            } else if !is_patient && instance.holders.size() > 4 * instance.rows() {
                work += self.advance_tight_rows(instance, steps, balance);
            } else {
                self.advance(&instance.members, &instance.costs, instance.row_lengths(), steps, balance);
                work += (steps + 3) * instance.size() / 2;
            }
            let bound = self.bound(instance);
            let cost: f64 = self.fractions.iter().zip(&instance.costs).map(|(&x, cost)| f64::from(x) * cost).sum();
            if bound > best.0 {
                best = (bound, self.prices.clone(), self.limits.iter().map(|limit| limit.toll).collect());
            }
            let gap = (cost - bound).abs();
            if bound > enough + 1e-3 || gap < 1e-4 * bound || (!is_patient && bound + 2.0 * gap < enough) {
                break;
            }
        }
        if !best.1.is_empty() {
            self.prices = best.1;
            self.limits.iter_mut().zip(best.2).for_each(|(limit, toll)| limit.toll = toll);
        }
        work
    }
}
