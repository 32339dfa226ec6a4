//! A system as a linear program, and the nogoods that its proofs give.

use super::real::Real;
use super::row::Row;
use super::system::System;
use crate::algorithms::interval::{Interval, sum_error};
use crate::algorithms::lp::{Aim, CutLimits, Proof, RealColumn, RealLp, RealRow, Status, typical_units};
use crate::engine::{Atom, Bounds, Domains};
use crate::model::TIE;

/// The simplex's units of work that take as long as one of the engine's.
pub const WORK_PER_CHARGE: usize = 3;
/// How many units the simplex lets a column go, at first and when that was too few.
pub const REACHES: [f64; 3] = [1e6, 1e10, 1e14];
/// A big-M of more than this many times a row's own size would only ruin its scaling.
const LARGEST_RELAXATION: f64 = 1e8;
/// The share by which the global program widens the bounds that were not declared.
const EASING: f64 = 1e-7;
/// A column with more conditional bounds than this is a list of cases, of which big-M rows say next to nothing.
const MOST_CASES: usize = 16;
/// A safe bound that is weaker than the lenient one by this share of its terms is not used.
const LARGEST_LOSS: f64 = 1e-8;

pub struct Program {
    pub lp: RealLp,
    /// What each of the first rows rests on. The others always hold.
    premises: Vec<Vec<Atom>>,
    /// Whether floats take their bounds from the present node, and not from the root.
    pub follows_floats: bool,
}

/// A proof, with its least value under the program's bounds.
pub struct Bound {
    pub proof: Proof,
    pub value: f64,
    pub size: f64,
    pub is_lenient: bool,
}

/// The sides of a conditional row, each relaxed by as much as it needs wherever the condition does not hold.
fn big_m_rows(row: &Row, (switch, held): (u32, f64), ranges: &[Interval]) -> Vec<RealRow> {
    let Row { linear, .. } = row;
    let (away, mut rows) = (if ranges[switch as usize].low == held { 1.0 } else { -1.0 }, Vec::new());
    for (sign, limit) in [(1.0, linear.sides.high), (-1.0, -linear.sides.low)] {
        let terms = || linear.terms.iter().map(|&(j, weight)| (j, sign * weight));
        let highs = || terms().map(|(j, weight)| Interval::point(weight).product(ranges[j as usize]).high);
        let size = highs().map(f64::abs).sum::<f64>() + limit.abs();
        let excess = highs().sum::<f64>() - limit + sum_error(linear.terms.len(), size);
        let own_size = terms().map(|term| term.1.abs()).fold(limit.abs(), f64::max);
        if size.is_finite() && excess > 1e-9 * size && excess <= LARGEST_RELAXATION * own_size {
            let sides = Interval::at_most(limit - away * excess * held);
            let error = linear.error + sum_error(0, excess * held.abs());
            rows.push(RealRow { error, ..RealRow::new(terms().chain([(switch, -away * excess)]), sides) });
        }
    }
    rows
}

/// A row with its fixed columns moved to the sides. Nothing, if no other is left.
fn without_fixed(mut row: RealRow, ranges: &[Interval]) -> Option<RealRow> {
    for (j, weight) in row.terms.extract_if(.., |term| ranges[term.0 as usize].is_point()) {
        let term = weight * ranges[j as usize].low;
        row.sides = row.sides.shifted(-term);
        row.error += sum_error(0, term.abs()) + f64::EPSILON * row.sides.nearest(0.0).abs();
    }
    (!row.terms.is_empty()).then_some(row)
}

impl Program {
    fn new(
        system: &System,
        mut ranges: Vec<Interval>,
        rows: Vec<(RealRow, Vec<Atom>)>,
        reach: f64,
        follows_floats: bool,
    ) -> Program {
        let (rows, premises): (Vec<RealRow>, _) = rows.into_iter().filter(|row| !row.0.terms.is_empty()).unzip();
        let column = |(x, &range): (&Real, &Interval)| RealColumn {
            cost: 0.0,
            range,
            is_integer: matches!(x, Real::Integer(_)),
        };
        let units = typical_units(&system.columns.iter().zip(&ranges).map(column).collect::<Vec<_>>(), &rows);
        // The limit on a float's cost is left to the proof, which can then say by how much it is missed.
        if let Some(cost) = system.cost.filter(|cost| cost.real.is_float()) {
            let (range, declared) = (ranges[cost.column], system.declared[cost.column]);
            ranges[cost.column] = if cost.sign > 0.0 {
                Interval { high: declared.high, ..range }
            } else {
                Interval { low: declared.low, ..range }
            };
        }
        let mut columns: Vec<RealColumn> = system.columns.iter().zip(&ranges).map(column).collect();
        system.cost.iter().for_each(|cost| columns[cost.column].cost = cost.sign);
        Program { lp: RealLp::new(columns, rows, units, reach, Aim::Cost), premises, follows_floats }
    }

    /// The relaxation for a whole search, from the bounds at the root. It keeps the cuts of the `previous` one.
    pub fn global(system: &System, root: &impl Bounds, previous: Option<Program>) -> Program {
        let (ranges, mut rows) = (system.ranges(root), Vec::new());
        let is_case =
            |row: &Row| row.switch.filter(|_| row.linear.terms.len() == 1).map(|_| row.linear.terms[0].0 as usize);
        let mut cases = vec![0; ranges.len()];
        system.rows.iter().filter_map(is_case).for_each(|j| cases[j] += 1);
        for row in system.rows.iter().filter(|row| !root.is_false(row.condition)) {
            match row.switch.filter(|_| root.is_open(row.condition)) {
                Some(_) if is_case(row).is_some_and(|j| cases[j] > MOST_CASES) => {}
                Some(switch) => rows.extend(big_m_rows(row, switch, &ranges)),
                None => rows.push(row.linear.clone()),
            }
        }
        rows.extend(
            system.functions.iter().chain(&system.implied).flat_map(|function| function.envelope(&ranges, None)),
        );
        let cuts = previous.map_or(Vec::new(), |mut previous| previous.lp.rows.split_off(previous.premises.len()));
        let rows = rows.into_iter().filter_map(|row| Some((without_fixed(row, &ranges)?, Vec::new()))).collect();
        let cuts = cuts.into_iter().filter_map(|row| without_fixed(row, &ranges)).collect();
        // Propagation rounded the bounds of floats outward, so an optimum on one would be a hair beyond the row behind it.
        let eased = |j: usize| {
            let (range, room) =
                (ranges[j], EASING * Some(ranges[j].width()).filter(|width| width.is_finite()).unwrap_or(0.0));
            let eased =
                Interval::new(range.low - room, range.high + room).widened(EASING).intersection(system.declared[j]);
            if system.columns[j].is_float() && !range.is_point() { eased } else { range }
        };
        let mut program =
            Program::new(system, (0..ranges.len()).map(eased).collect(), rows, REACHES[0], system.is_split_by_search);
        program.lp.add_rows(cuts);
        program
    }

    /// The rows in force at a node where only floats are open, with envelopes for its bounds that are tight at `near`.
    pub fn local(system: &System, domains: &Domains, near: Option<&[f64]>, reach: f64) -> Program {
        let ranges = system.ranges(domains);
        let is_open = |row: &RealRow| row.terms.iter().any(|term| !ranges[term.0 as usize].is_point());
        let in_force = system.rows.iter().filter(|row| !row.is_redundant && domains.is_true(row.condition));
        let mut rows: Vec<_> = in_force.map(|row| (row.linear.clone(), vec![row.condition])).collect();
        for function in system.functions.iter().chain(&system.implied) {
            let atoms = function.arguments(&system.columns).map(|x| x.atoms(domains));
            rows.extend(function.envelope(&ranges, near).into_iter().map(|row| (row, atoms.concat())));
        }
        rows.retain(|row| is_open(&row.0));
        Program::new(system, ranges, rows, reach, true)
    }

    /// Enough for a solve from scratch.
    pub fn pivot_limit(&self) -> usize {
        200 + 5 * self.lp.rows.len()
    }

    pub fn solve(&mut self, cutoff: f64) -> Status {
        self.lp.solve(self.pivot_limit(), cutoff)
    }

    /// Adds rounds of cuts to the solved root, while they raise the cost. Returns the last status.
    pub fn cut(&mut self, system: &System, root: &Domains) -> Status {
        let (parameters, ranges) = (root.parameters(), system.ranges(root));
        let limits = CutLimits {
            model_rows: self.premises.len(),
            path_rows: parameters.float_cut_path,
            tableau_rows: parameters.float_tableau_cuts,
            terms: parameters.float_cut_terms + ranges.len() / 10,
            cuts: parameters.float_round_cuts,
        };
        let (first, mut stalls, mut work) = (self.lp.objective(), 0, 0);
        for _ in 0..parameters.float_cut_rounds {
            let (before, cuts) = (self.lp.objective(), self.lp.cuts(&ranges, limits));
            if cuts.is_empty() {
                break;
            }
            self.lp.add_rows(cuts);
            let status = self.solve(f64::INFINITY);
            if status != Status::Optimal {
                return status;
            }
            self.lp.remove_slack_rows(limits.model_rows);
            let (spent, cost) = (self.lp.take_work(), self.lp.objective());
            root.charge(spent / WORK_PER_CHARGE);
            work += spent;
            stalls = if cost - before > parameters.float_cut_stall * (cost - first) { 0 } else { stalls + 1 };
            if stalls == 3 || work > parameters.float_cut_work {
                break;
            }
        }
        self.solve(f64::INFINITY)
    }

    /// Whether a column's bounds at the present node are read.
    fn follows(&self, x: Real, domains: &Domains) -> bool {
        self.follows_floats || !x.is_float() || domains.level() == 0
    }

    fn range(&self, x: Real, domains: &Domains) -> Interval {
        if self.follows(x, domains) { x.range(domains) } else { x.range(&domains.root()) }
    }

    /// Takes over the node's bounds, and says whether the last optimum, if there was one, still is one.
    pub fn follow(&mut self, system: &System, domains: &Domains) -> bool {
        domains.charge(system.columns.len());
        let mut stands = true;
        for (j, &x) in system.columns.iter().enumerate() {
            let (widest, old) = (self.lp.columns[j].range, self.lp.bounds[j]);
            let mut range = if self.follows_floats || !x.is_float() { x.range(domains) } else { widest };
            if !range.is_point() && system.cost.is_some_and(|cost| cost.column == j) {
                range = widest;
            }
            if range != old {
                let value = self.lp.values[j];
                stands &= range.hull(old) == old && (range.nearest(value) - value).abs() <= 1e-9 * self.lp.units[j];
                self.lp.set_bounds(j, range);
            }
        }
        stands
    }

    /// What the last solve proves, safely if that loses little.
    pub fn bound(&mut self, system: &System, domains: &Domains) -> Bound {
        let proof = self.lp.proof();
        let measured = |proof: Proof, is_lenient: bool| {
            let least = proof.least(|j| self.range(system.columns[j], domains));
            Bound { proof, value: least.value, size: least.size, is_lenient }
        };
        let (lenient, safe) = (measured(proof.lenient(), true), measured(proof, false));
        let is_enough = if safe.proof.with_cost {
            lenient.value - safe.value <= LARGEST_LOSS * lenient.size
        } else {
            safe.refutes()
        };
        if is_enough || lenient.value == f64::NEG_INFINITY { safe } else { lenient }
    }

    /// Atoms under which the bound falls by less than `slack`.
    pub fn reason(&self, system: &System, domains: &Domains, bound: &Bound, slack: f64) -> Vec<Atom> {
        if bound.is_lenient {
            system.continuous().caveats().is_lenient = true;
        }
        domains.charge(4 * bound.proof.terms.len());
        let mut losses = Vec::new();
        for term in bound.proof.terms.iter().filter(|_| domains.level() > 0) {
            let x = system.columns[term.column];
            let loss = term.least(self.range(x, domains)) - term.least(x.range(&domains.root()));
            losses.extend((loss > 0.0).then_some((loss, x, term.weight)));
        }
        losses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut slack, mut atoms) = (0.99 * slack, Vec::new());
        for (loss, x, weight) in losses {
            slack -= loss;
            let sides = [(weight.high > 0.0, x), (weight.low < 0.0, -x)];
            atoms.extend(sides.into_iter().filter(|side| side.0 && slack <= 0.0).map(|side| side.1.low_atom(domains)));
        }
        atoms.extend(bound.proof.rows.iter().filter_map(|&i| self.premises.get(i)).flatten());
        atoms
    }

    /// Atoms that cannot all hold, if the bound rules the node out.
    pub fn nogood(&self, system: &System, domains: &Domains, bound: &Bound) -> Option<Vec<Atom>> {
        match system.cost.filter(|_| bound.proof.with_cost) {
            Some(cost) => {
                let slack = Some(bound.value - cost.real.range(domains).high).filter(|&slack| slack > 0.0)?;
                Some([self.reason(system, domains, bound, slack), vec![(-cost.real).low_atom(domains)]].concat())
            }
            None => bound.refutes().then(|| self.reason(system, domains, bound, bound.value)),
        }
    }
}

impl Bound {
    /// Whether, as a Farkas proof, it leaves no point. With a strict row in it, a tie is enough.
    fn refutes(&self) -> bool {
        self.value > 0.0 || (self.proof.margin > 0.0 && self.value >= -TIE / 2.0 * self.size)
    }
}
