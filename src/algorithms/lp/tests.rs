use fastrand::Rng;

use super::*;

type Ranges = Vec<(i64, i64)>;

fn lower_in(ranges: &Ranges) -> impl Fn(Signed) -> i64 + Copy {
    |signed| if signed.is_negated { -ranges[signed.column as usize].1 } else { ranges[signed.column as usize].0 }
}

fn value_at(point: &[i64], signed: Signed) -> i64 {
    point[signed.column as usize] * if signed.is_negated { -1 } else { 1 }
}

fn random_row(random: &mut Rng, columns: &[Column], largest: i64, density: f64) -> Constraint {
    let mut terms: Vec<(u32, i64)> = (0..columns.len() as u32).map(|j| (j, random.i64(-largest..=largest))).collect();
    terms.retain(|term| term.1 != 0 && random.f64() < density);
    let middle = |j: u32| (columns[j as usize].lower + columns[j as usize].upper) / 2;
    let centre: i64 = terms.iter().map(|&(j, weight)| weight * middle(j)).sum();
    let (lower, upper) = (Some(centre - random.i64(0..=largest)), Some(centre + random.i64(0..=largest)));
    let sides = [(lower, None), (None, upper), (lower, None), (None, upper), (lower, upper), (upper, upper)];
    let (lower, upper) = sides[random.usize(..sides.len())];
    Constraint { terms, lower, upper }
}

fn random_columns(random: &mut Rng, count: usize, largest: i64, widest: i64) -> Vec<Column> {
    let mostly_wait = random.bool();
    let column = |_| {
        let (lower, least_cost) =
            if mostly_wait && random.u32(..5) > 0 { (0, 1) } else { (random.i64(-2..=1), -largest) };
        Column { cost: random.i64(least_cost..=largest), lower, upper: lower + random.i64(0..=widest) }
    };
    (0..count).map(column).collect()
}

/// Gives each column its widest bounds or, with probability `share`, narrower ones.
fn move_bounds(random: &mut Rng, simplex: &mut Lp, columns: &[Column], share: f64) -> Ranges {
    let mut ranges: Ranges = columns.iter().map(|column| (column.lower, column.upper)).collect();
    for (j, range) in ranges.iter_mut().enumerate() {
        if random.f64() < share {
            range.0 = random.i64(range.0..=range.1);
            range.1 = random.i64(range.0..=range.1);
        }
        simplex.set_bounds(j as u32, *range);
    }
    ranges
}

fn satisfies(row: &Constraint, point: &[i64]) -> bool {
    let sum: i64 = row.terms.iter().map(|&(j, weight)| weight * point[j as usize]).sum();
    row.lower.is_none_or(|lower| lower <= sum) && row.upper.is_none_or(|upper| sum <= upper)
}

/// Every integer point that satisfies the rows, with its cost.
fn enumerate(columns: &[Column], rows: &[Constraint]) -> Vec<(Vec<i64>, i64)> {
    let mut points = vec![(Vec::new(), 0)];
    for column in columns {
        let extend = |(point, cost): (Vec<i64>, i64)| {
            (column.lower..=column.upper)
                .map(move |value| ([&point[..], &[value]].concat(), cost + value * column.cost))
        };
        points = points.into_iter().flat_map(extend).collect();
    }
    points.retain(|(point, _)| rows.iter().all(|row| satisfies(row, point)));
    points
}

/// With the cheapest column of each row as its core.
fn program(columns: &[Column], rows: Vec<Constraint>) -> Lp {
    let mut lp =
        Lp::new(columns.to_vec(), (0..columns.len() as u32).collect(), &cheapest_columns(columns, &rows, 1), 0);
    lp.add_rows(rows);
    lp
}

fn solve(lp: &mut Lp, cutoff: f64) -> Status {
    loop {
        let status = lp.solve(5000, cutoff);
        if lp.price(cutoff, lp.rows().len().max(1)) == 0 {
            lp.read_values();
            return status;
        }
    }
}

/// A feasible point whose cost the certificate matches is optimal, and a ray must prove itself.
fn assert_solved(simplex: &mut Lp, columns: &[Column], ranges: &Ranges) -> Status {
    let status = solve(simplex, f64::INFINITY);
    let bound = simplex.certify().bound(lower_in(ranges));
    if status == Status::Infeasible {
        assert_eq!(bound, i128::MAX);
        return status;
    }
    assert_eq!(status, Status::Optimal);
    for (j, range) in ranges.iter().enumerate() {
        assert!((range.0 as f64 - 1e-4..=range.1 as f64 + 1e-4).contains(&simplex.values()[j]));
    }
    for row in simplex.rows() {
        let sum: f64 = row.terms.iter().map(|&(j, weight)| weight as f64 * simplex.values()[j as usize]).sum();
        assert!(row.lower.is_none_or(|lower| sum > lower as f64 - 1e-3));
        assert!(row.upper.is_none_or(|upper| sum < upper as f64 + 1e-3));
    }
    let cost: f64 = columns.iter().enumerate().map(|(j, column)| column.cost as f64 * simplex.values()[j]).sum();
    assert!((cost - 0.01..cost + 1.01).contains(&(bound as f64)), "{bound} does not match {cost}");
    status
}

#[test]
fn warm_solves_reach_the_optimum_or_prove_infeasibility() {
    let mut counts = [0; 2];
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let (width, largest) = (random.usize(0..60), [1, 3, 30][random.usize(..3)]);
        let columns = random_columns(random, width, largest, 6);
        let mut simplex = program(&columns, Vec::new());
        for round in 0..24 {
            if round % 8 == 0 {
                simplex.add_rows((0..width / 4 + 1).map(|_| random_row(random, &columns, largest, 0.25)));
            }
            if round % 6 == 5 {
                let is_unwanted = |row| !simplex.is_binding(row) && random.bool();
                simplex.remove_rows(&(0..simplex.rows().len()).map(is_unwanted).collect::<Vec<_>>());
            }
            let ranges = move_bounds(random, &mut simplex, &columns, 0.2);
            counts[usize::from(assert_solved(&mut simplex, &columns, &ranges) == Status::Optimal)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn every_claim_and_explanation_holds_at_every_integer_point() {
    let mut claims = 0;
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let (width, largest) = (random.usize(1..6), [2, 9, 1 << 20, 1 << 56][random.usize(..4)]);
        let columns = random_columns(random, width, largest, 3);
        let rows: Vec<_> = (0..random.usize(0..5)).map(|_| random_row(random, &columns, largest, 0.7)).collect();
        let points = enumerate(&columns, &rows);
        let root: Ranges = columns.iter().map(|column| (column.lower, column.upper)).collect();
        let mut simplex = program(&columns, rows);
        for _ in 0..8 {
            let ranges = move_bounds(random, &mut simplex, &columns, 0.4);
            let cost_limit = random.i64(-3 * largest..3 * largest);
            simplex.solve(random.usize(0..8), cost_limit as f64);
            let certificate = simplex.certify();
            simplex.price(cost_limit as f64, 1);
            let lower = lower_in(&ranges);
            let mut tightened = Vec::new();
            certificate.tighten(cost_limit, lower, &mut tightened);
            let bound = certificate.bound(lower).min(i64::MAX.into());
            let fixings = tightened.iter().map(|&(column, bound)| Claim::AtLeast { column, bound, cost_limit });
            for claim in fixings.chain(i64::try_from(bound).map(|bound| Claim::CostAbove(bound - 1))) {
                let mut reason = Vec::new();
                certificate.explain(claim, lower, lower_in(&root), |column, bound| reason.push((column, bound)));
                assert!(reason.iter().all(|&(column, bound)| lower(column) >= bound));
                for (point, cost) in &points {
                    let holds = match claim {
                        Claim::CostAbove(limit) => *cost > limit,
                        Claim::AtLeast { column, bound, .. } => *cost > cost_limit || value_at(point, column) >= bound,
                    };
                    assert!(holds || reason.iter().any(|&(column, bound)| value_at(point, column) < bound));
                }
                claims += 1;
            }
        }
    }
    assert!(claims > 10_000, "{claims}");
}

#[test]
fn roundings_remove_no_integer_point() {
    let mut count = 0;
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let (width, largest) = (random.usize(2..6), [2, 9, 200, 1 << 56][random.usize(..4)]);
        let columns = random_columns(random, width, largest, 4);
        let rows: Vec<_> = (0..random.usize(1..5)).map(|_| random_row(random, &columns, largest, 0.8)).collect();
        let mut points = enumerate(&columns, &rows);
        let mut simplex = program(&columns, rows);
        let ranges = move_bounds(random, &mut simplex, &columns, 0.15);
        points.retain(|(point, _)| point.iter().zip(&ranges).all(|(value, range)| (range.0..=range.1).contains(value)));
        for _ in 0..3 {
            if solve(&mut simplex, f64::INFINITY) != Status::Optimal {
                break;
            }
            let mut point = simplex.point();
            let mut rounding = Rounding::new(point.rows, &ranges, point.values, width);
            let tableau = (0..width as u32).filter_map(|column| point.tableau_row(column));
            let mut cuts: Vec<_> = tableau.filter_map(|multipliers| rounding.cut_fractions(&multipliers)).collect();
            cuts.extend((0..point.rows.len()).filter_map(|row| rounding.cut(&[(row, 1)], random.i64(2..9))));
            for cut in &cuts {
                assert!(points.iter().all(|(point, _)| satisfies(cut, point)), "seed {seed}: {cut:?}");
            }
            cuts.retain(|cut| cut.depth(point.values) > 1e-3);
            count += cuts.len();
            simplex.add_rows(cuts);
        }
    }
    assert!(count > 1500, "{count}");
}

fn random_cover(random: &mut Rng, height: usize, width: usize) -> (Vec<Column>, Lp) {
    let columns: Vec<_> = (0..width).map(|_| Column { cost: random.i64(1..=100), lower: 0, upper: 1 }).collect();
    let row = |_| {
        let terms = (0..width as u32).filter(|_| random.f64() < 0.02).map(|j| (j, 1)).collect();
        Constraint { terms, lower: Some(1), upper: None }
    };
    let simplex = program(&columns, (0..height).map(row).collect());
    (columns, simplex)
}

#[test]
fn a_large_cover_is_solved_again_in_few_pivots() {
    let random = &mut Rng::with_seed(1);
    let (columns, mut simplex) = random_cover(random, 300, 3000);
    let mut ranges = vec![(0, 1); columns.len()];
    assert_solved(&mut simplex, &columns, &ranges);
    assert!(simplex.iterations() < 900 && simplex.core().len() < 1000, "{}", simplex.iterations());
    let mut decided: Vec<usize> = Vec::new();
    let (before, nodes) = (simplex.iterations(), 500);
    simplex.take_work();
    for _ in 0..nodes {
        let fractional = (0..columns.len()).find(|&j| (0.01..0.99).contains(&simplex.values()[j]));
        let (j, range) = match fractional.filter(|_| decided.len() < 12) {
            Some(j) => {
                decided.push(j);
                (j, [(0, 0), (1, 1)][random.usize(..2)])
            }
            None => (decided.swap_remove(random.usize(..decided.len())), (0, 1)),
        };
        ranges[j] = range;
        simplex.set_bounds(j as u32, range);
        assert_solved(&mut simplex, &columns, &ranges);
    }
    let (pivots, work) = ((simplex.iterations() - before) / nodes, simplex.take_work() as u64 / nodes);
    assert!(pivots < 30 && work < 1_000_000, "{pivots} pivots and {work} work for each node");
}

#[test]
fn a_cutoff_stops_early_with_a_bound_above_it() {
    let (columns, mut simplex) = random_cover(&mut Rng::with_seed(2), 100, 1000);
    let mut full = simplex.clone();
    assert_eq!(full.solve(3, f64::INFINITY), Status::Unfinished);
    assert_eq!(solve(&mut full, f64::INFINITY), Status::Optimal);
    let cutoff = (0.8 * full.objective()).floor();
    assert_eq!(solve(&mut simplex, cutoff), Status::Cutoff);
    assert!(simplex.iterations() < full.iterations());
    assert!(simplex.certify().bound(lower_in(&vec![(0, 1); columns.len()])) > cutoff as i128);
}

#[test]
fn dependent_columns_give_way_to_slacks() {
    let entries = [(0, 0, 1.0), (1, 0, 2.0), (0, 1, 2.0), (1, 1, 4.0), (1, 2, 1.0), (2, 2, 3.0)];
    let matrix = matrix::Matrix::new(3, 3, &entries);
    let (mut factor, mut basis) = (factor::Factor::default(), vec![0, 1, 2]);
    factor.factorise(&matrix, 3, &mut basis);
    assert_eq!(basis.iter().filter(|&&var| var >= 3).count(), 1);
    for (position, &var) in basis.iter().enumerate() {
        let mut column = vector::Vector::default();
        column.reset(3);
        factor.add_column(&mut column, 1.0, matrix.column(var as usize));
        factor.solve(&mut column);
        assert!((0..3).all(|row| (column.values()[row] - f64::from(row == position)).abs() < 1e-12));
    }
}
