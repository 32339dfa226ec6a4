//! Cuts for a program with continuous columns: mixed-integer roundings of rows that are added up along continuous
//! columns (Marchand and Wolsey), and of rows of the tableau (Gomory).
//!
//! Each cut carries a bound on its rounding errors, so only columns with finite bounds take part.

use super::path_cuts::Paths;
use super::real::RealLp;
use super::real_problem::RealRow;
use crate::algorithms::interval::{Interval, sum_error};

/// A column or a row within this many units of a bound is at it.
const TIGHT: f64 = 1e-6;
/// The right side is rounded only if its fraction is this far from whole.
const LEAST_FRACTION: f64 = 0.01;
/// A term below this share of the greatest is moved to the right side.
const LEAST_TERM: f64 = 1e-6;
/// A cut is kept only if the point is this many units beyond it, ...
const LEAST_DEPTH: f64 = 1e-4;
/// ... and its cosine with each deeper cut is at most this.
const MOST_PARALLEL: f64 = 0.9;
const MOST_DIVISORS: usize = 6;

#[derive(Clone, Copy)]
pub struct CutLimits {
    /// The first rows of the program, which paths may use. The others are cuts.
    pub model_rows: usize,
    /// The most rows in one path.
    pub path_rows: usize,
    pub tableau_rows: usize,
    pub terms: usize,
    pub cuts: usize,
}

/// `sum(weight * column) + sum(weight * slack) <= limit`. A slack is a row's distance from one of its sides.
#[derive(Clone, Default)]
struct Combination {
    /// By ascending column.
    terms: Vec<(u32, f64)>,
    /// `(row, weight)`.
    slacks: Vec<(usize, f64)>,
    limit: f64,
    /// The greatest magnitudes of all that went into it, added up.
    size: f64,
    error: f64,
}

struct Separation<'a> {
    lp: &'a RealLp,
    ranges: &'a [Interval],
    activities: Vec<f64>,
    /// For each continuous column: the rows that bound it by one integer, and the other tight rows with it.
    variable_bounds: Vec<Vec<(usize, f64)>>,
    tight_rows: Vec<Vec<(usize, f64)>>,
    work: usize,
}

impl<'a> Separation<'a> {
    fn new(lp: &'a RealLp, ranges: &'a [Interval], model_rows: usize) -> Separation<'a> {
        let (activities, none) =
            (lp.rows.iter().map(|row| row.activity(&lp.values)).collect(), vec![Vec::new(); ranges.len()]);
        let work = 10 * lp.rows.iter().map(|row| row.terms.len()).sum::<usize>();
        let mut separation =
            Separation { lp, ranges, activities, variable_bounds: none.clone(), tight_rows: none, work };
        for (i, row) in lp.rows[..model_rows].iter().enumerate() {
            let (is_bound, is_tight) = (separation.is_variable_bound(i), separation.is_tight(i));
            for &(j, weight) in row.terms.iter().filter(|term| !lp.columns[term.0 as usize].is_integer) {
                if is_bound {
                    separation.variable_bounds[j as usize].push((i, weight));
                } else if is_tight {
                    separation.tight_rows[j as usize].push((i, weight));
                }
            }
        }
        separation
    }

    fn is_variable_bound(&self, i: usize) -> bool {
        matches!(self.lp.rows[i].terms[..], [a, b] if self.lp.columns[a.0 as usize].is_integer != self.lp.columns[b.0 as usize].is_integer)
    }

    /// The side nearer to the point, as the `(sign, side)` of `row + sign * slack = side`.
    fn nearer_side(&self, i: usize) -> (f64, f64) {
        let (RealRow { sides, error, .. }, activity) = (&self.lp.rows[i], self.activities[i]);
        if activity - sides.low < sides.high - activity { (-1.0, sides.low - error) } else { (1.0, sides.high + error) }
    }

    fn slack(&self, i: usize) -> f64 {
        (self.nearer_side(i).1 - self.activities[i]).abs()
    }

    fn is_tight(&self, i: usize) -> bool {
        self.slack(i) <= TIGHT * self.lp.rows[i].unit(&self.lp.units)
    }

    /// A column's bound nearer to the point, as the `(sign, bound)` of `column = bound + sign * distance`.
    fn nearer_bound(&self, j: usize) -> (f64, f64) {
        let (range, value) = (self.ranges[j], self.lp.values[j]);
        if value - range.low <= range.high - value { (1.0, range.low) } else { (-1.0, range.high) }
    }

    fn distance(&self, j: usize) -> f64 {
        (self.lp.values[j] - self.nearer_bound(j).1).abs()
    }

    /// Adds multiples of rows, each as an equation with its slack.
    fn add(&mut self, sum: &mut Combination, multiples: &[(usize, f64)]) {
        for &(i, multiplier) in multiples {
            let (row, (sign, side)) = (&self.lp.rows[i], self.nearer_side(i));
            sum.terms.extend(row.terms.iter().map(|&(j, weight)| (j, multiplier * weight)));
            let reach: f64 =
                row.terms.iter().map(|&(j, weight)| weight.abs() * self.ranges[j as usize].magnitude()).sum();
            sum.limit += multiplier * side;
            sum.size += multiplier.abs() * (reach + side.abs());
            if row.sides.is_point() {
                sum.error += 2.0 * multiplier.abs() * row.error;
            } else {
                sum.slacks.push((i, multiplier * sign));
            }
        }
        self.work += 20 * sum.terms.len();
        sum.terms = RealRow::new(std::mem::take(&mut sum.terms), Interval::ALL).terms;
        let is_residue =
            |&mut (j, weight): &mut (u32, f64)| weight.abs() * self.ranges[j as usize].magnitude() <= 1e-14 * sum.size;
        sum.error += 1e-14 * sum.size * sum.terms.extract_if(.., is_residue).count() as f64;
    }

    /// The multiple of a variable bound that cancels a continuous term, if that bound is the nearest, and its distance.
    fn nearest_variable_bound(&self, j: usize, weight: f64) -> (Option<(usize, f64)>, f64) {
        let (mut best, mut least) = (None, self.distance(j));
        for &(i, own) in &self.variable_bounds[j] {
            let (multiplier, distance) = (-weight / own, self.slack(i) / own.abs());
            // A tie goes to the row if the rounding would drop its slack.
            let favour = (TIGHT * self.lp.units[j]).copysign(multiplier * self.nearer_side(i).0);
            if distance < least + favour {
                (best, least) = (Some((i, multiplier)), distance);
            }
        }
        (best, least)
    }

    /// The deepest rounding of a combination. Its divisors are the weights of the integers that are off their bounds.
    fn round(&mut self, mut sum: Combination, other_divisor: Option<f64>) -> Option<RealRow> {
        let lp = self.lp;
        let continuous = sum.terms.iter().filter(|term| !lp.columns[term.0 as usize].is_integer);
        let bounds: Vec<_> =
            continuous.filter_map(|&(j, weight)| self.nearest_variable_bound(j as usize, weight).0).collect();
        self.add(&mut sum, &bounds);
        let error = sum.error + sum_error(sum.terms.len() + sum.slacks.len(), sum.size);
        // Every column becomes its distance from a bound. Continuous terms that are then positive are dropped.
        let (mut limit, mut integers, mut cut) = (sum.limit + error, Vec::new(), Vec::new());
        let (mut cut_limit, mut kept_value, mut kept_norm) = (0.0, 0.0, 0.0);
        for &(j, weight) in &sum.terms {
            let ((sign, bound), distance) = (self.nearer_bound(j as usize), self.distance(j as usize));
            limit -= weight * bound;
            if self.ranges[j as usize].is_point() {
                continue;
            }
            if lp.columns[j as usize].is_integer {
                integers.push((j, weight * sign, distance));
            } else if weight * sign < 0.0 {
                cut.push((j, weight));
                cut_limit += weight * bound;
                kept_value += weight * sign * distance;
                kept_norm += (weight * lp.units[j as usize]).powi(2);
            }
        }
        sum.slacks.retain(|slack| slack.1 < 0.0);
        for &(i, weight) in &sum.slacks {
            kept_value += weight * self.slack(i);
            kept_norm += (weight * lp.rows[i].unit(&lp.units)).powi(2);
        }
        let rounding = |divisor: f64| {
            let fraction = limit / divisor - (limit / divisor).floor();
            let rounded = move |weight: f64| {
                let whole = (weight / divisor).floor();
                divisor * ((1.0 - fraction) * whole + (weight / divisor - whole - fraction).max(0.0))
            };
            (LEAST_FRACTION..=1.0 - LEAST_FRACTION).contains(&fraction).then_some(rounded)
        };
        let depth = |divisor: f64| {
            let Some(rounded) = rounding(divisor) else { return 0.0 };
            let (value, norm) =
                integers.iter().fold((kept_value, kept_norm), |(value, norm), &(_, weight, distance)| {
                    (value + rounded(weight) * distance, norm + rounded(weight).powi(2))
                });
            (value - rounded(limit)) / f64::sqrt(norm).max(f64::MIN_POSITIVE)
        };
        let inside = integers.iter().filter(|term| term.2 > TIGHT).map(|term| term.1.abs());
        let mut divisors: Vec<f64> = inside.take(MOST_DIVISORS).chain(other_divisor).collect();
        divisors.extend(divisors.iter().copied().reduce(f64::max).map(|most| 2.0 * most.max(limit.abs())));
        self.work += 12 * (divisors.len() + 3) * integers.len();
        let deepest = |divisors: Vec<f64>| {
            let measured = divisors.into_iter().map(|divisor| (divisor, depth(divisor)));
            measured.filter(|entry| entry.1 > LEAST_DEPTH).max_by(|a, b| a.1.total_cmp(&b.1)).map(|entry| entry.0)
        };
        let divisor = deepest(divisors)?;
        let divisor = deepest([8.0, 4.0, 2.0, 1.0].map(|parts| divisor / parts).into())?;
        let rounded = rounding(divisor)?;
        cut_limit += rounded(limit);
        for &(j, weight, _) in &integers {
            let (sign, bound) = self.nearer_bound(j as usize);
            cut.push((j, rounded(weight) * sign));
            cut_limit += rounded(weight) * sign * bound;
        }
        for &(i, weight) in &sum.slacks {
            let (sign, side) = self.nearer_side(i);
            cut.extend(lp.rows[i].terms.iter().map(|&(j, own)| (j, -weight * sign * own)));
            cut_limit -= weight * sign * side;
        }
        // The rounding function has slopes of at most 1, so it does not magnify an error.
        let error = 4.0 * sum_error(cut.len(), sum.size + divisor);
        error.is_finite().then(|| self.tidied(RealRow { error, ..RealRow::new(cut, Interval::at_most(cut_limit)) }))
    }

    fn tidied(&self, mut cut: RealRow) -> RealRow {
        let size = |&(j, weight): &(u32, f64)| weight.abs() * self.lp.units[j as usize];
        let least = LEAST_TERM * cut.terms.iter().map(size).fold(0.0, f64::max);
        for (j, weight) in
            cut.terms.extract_if(.., |term| size(term) < least || self.ranges[term.0 as usize].is_point())
        {
            cut.sides.high -= Interval::point(weight).product(self.ranges[j as usize]).low;
        }
        cut
    }

    /// Starts from a tight row, and cancels the continuous column that is furthest from its bounds until there is a cut.
    fn along_path(&mut self, start: usize, limits: CutLimits, cuts: &mut Vec<RealRow>) {
        let (mut sum, mut used, mut next) = (Combination::default(), Vec::new(), Some((start, 1.0)));
        let found = cuts.len();
        while let Some(multiple) = next
            .filter(|_| used.len() < limits.path_rows && cuts.len() < found + 2 && sum.terms.len() <= limits.terms / 3)
        {
            self.add(&mut sum, &[multiple]);
            used.push(multiple.0);
            let negated = Combination {
                terms: sum.terms.iter().map(|&(j, weight)| (j, -weight)).collect(),
                slacks: sum.slacks.iter().map(|&(i, weight)| (i, -weight)).collect(),
                limit: -sum.limit,
                ..sum
            };
            cuts.extend([self.round(sum.clone(), None), self.round(negated, None)].into_iter().flatten());
            let steps = sum.terms.iter().filter_map(|&(j, weight)| {
                let unused = self.tight_rows[j as usize].iter().filter(|entry| !used.contains(&entry.0));
                let &(i, own) = unused
                    .min_by_key(|entry| (!self.lp.rows[entry.0].sides.is_point(), self.lp.rows[entry.0].terms.len()))?;
                let distance = self.nearest_variable_bound(j as usize, weight).1;
                // A flow at a variable bound that is itself fractional may still be inside a set of nodes.
                let distance = weight.abs() * (distance + 1e-3 * self.distance(j as usize));
                (self.distance(j as usize) > TIGHT * self.lp.units[j as usize])
                    .then_some((distance, (i, -weight / own)))
            });
            next = steps.max_by(|a, b| a.0.total_cmp(&b.0)).map(|step| step.1);
        }
    }
}

impl RealLp {
    /// The deepest of `cuts` that are not nearly parallel to one another.
    fn selected(&mut self, cuts: Vec<RealRow>, limits: CutLimits) -> Vec<RealRow> {
        let scaled = |&(j, weight): &(u32, f64)| weight * self.units[j as usize];
        let measured = cuts.into_iter().filter(|cut| (1..=limits.terms).contains(&cut.terms.len())).map(|cut| {
            let norm = cut.terms.iter().map(|term| scaled(term).powi(2)).sum::<f64>().sqrt();
            ((cut.activity(&self.values) - cut.sides.high - cut.error) / norm, norm, cut)
        });
        let mut candidates: Vec<(f64, f64, RealRow)> = measured.filter(|entry| entry.0 > LEAST_DEPTH).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut kept, mut direction) = (Vec::<(f64, RealRow)>::new(), vec![0.0; self.columns.len()]);
        for (_, norm, cut) in candidates {
            if kept.len() == limits.cuts {
                break;
            }
            cut.terms.iter().for_each(|term| direction[term.0 as usize] = scaled(term) / norm);
            let is_new = kept.iter().all(|(norm, other)| {
                self.work += other.terms.len();
                other.terms.iter().map(|term| scaled(term) * direction[term.0 as usize]).sum::<f64>()
                    <= MOST_PARALLEL * norm
            });
            cut.terms.iter().for_each(|term| direction[term.0 as usize] = 0.0);
            kept.extend(is_new.then_some((norm, cut)));
        }
        kept.into_iter().map(|entry| entry.1).collect()
    }

    /// Rows that cut off the optimum, and hold wherever the rows do, the columns are within `ranges`, and the integers
    /// are whole.
    pub fn cuts(&mut self, ranges: &[Interval], limits: CutLimits) -> Vec<RealRow> {
        let fraction = |j: usize| (self.values[j] - self.values[j].round()).abs();
        let is_fractional = |&j: &usize| self.columns[j].is_integer && fraction(j) > LEAST_FRACTION;
        let mut fractional: Vec<usize> = (0..self.columns.len()).filter(is_fractional).collect();
        if fractional.is_empty() {
            return Vec::new();
        }
        fractional.sort_by(|&a, &b| fraction(b).total_cmp(&fraction(a)));
        let tableau: Vec<_> =
            fractional.iter().take(limits.tableau_rows).filter_map(|&j| self.tableau_row(j)).collect();
        let (mut separation, mut cuts) = (Separation::new(self, ranges, limits.model_rows), Vec::new());
        for i in 0..limits.model_rows {
            if separation.is_tight(i) && !separation.is_variable_bound(i) && self.rows[i].terms.len() <= limits.terms {
                separation.along_path(i, limits, &mut cuts);
            }
        }
        for multiples in tableau {
            let mut sum = Combination::default();
            separation.add(&mut sum, &multiples);
            cuts.extend(separation.round(sum, Some(1.0)));
        }
        let mut paths = Paths::new(self, ranges, limits.model_rows, limits.terms);
        for i in (0..limits.model_rows)
            .filter(|&i| self.rows[i].sides.is_point() && self.rows[i].terms.len() <= limits.terms)
        {
            let found = [1.0, -1.0].map(|sign| paths.cut(i, sign, 2 * limits.path_rows));
            cuts.extend(found.into_iter().flatten().map(|cut| separation.tidied(cut)));
        }
        self.work += separation.work + paths.work;
        self.selected(cuts, limits)
    }
}
