//! Settles a draft with the bounds at the root: fixed columns go, conditions become big-M terms,
//! weights are tightened, and only the rows that the cost can press against are kept.

use std::collections::VecDeque;

use super::cliques::merge_cliques;
use super::column::{LARGEST, LpColumn};
use super::lp_model::{Expression, LpModel};
use crate::algorithms::lp::{Column, Constraint, Range, merge_terms};
use crate::engine::Bounds;
use crate::model::gcd;

/// Columns keep the model's numbers, so that cuts and separators outlast a program.
pub struct Program {
    pub columns: Vec<Column>,
    /// The columns that the cost, the rows or the separators use, ascending. None is fixed or too wide.
    pub live: Vec<u32>,
    /// Equations, or rows with only an upper side.
    pub rows: Vec<Constraint>,
    /// The model's cost less that of the columns.
    pub offset: i64,
}

fn is_narrow((lower, upper): Range) -> bool {
    lower == upper || (-LARGEST <= lower && upper <= LARGEST)
}

/// The bits that it takes to tell the points within `bounds` apart.
pub fn freedom(columns: &[LpColumn], live: &[u32], bounds: &impl Bounds) -> u64 {
    let bits = |(lower, upper): Range| u64::from(u64::BITS - upper.abs_diff(lower).leading_zeros());
    live.iter().map(|&column| bits(columns[column as usize].range(bounds))).sum()
}

/// Whether the cost's columns have bounds yet. They may get them only from the first solution.
pub fn is_ready(draft: &LpModel, bounds: &impl Bounds) -> bool {
    draft.cost.terms.iter().all(|term| is_narrow(draft.columns[term.0 as usize].range(bounds)))
}

/// The rows nearest to the cost are kept until they bring in `most_columns` more columns.
pub fn settle(draft: &LpModel, bounds: &impl Bounds, most_columns: usize) -> Option<Program> {
    let ranges: Vec<Range> = draft.columns.iter().map(|column| column.range(bounds)).collect();
    let cost = without_fixed(&draft.cost, &ranges)?;
    let offset = i64::try_from(cost.constant).ok().filter(|offset| offset.unsigned_abs() < 1 << 61)?;
    let mut rows = Vec::new();
    for row in &draft.rows {
        let guard = match row.guard {
            Some((column, value)) if ranges[column as usize] == (value, value) => None,
            Some((column, _)) if ranges[column as usize].0 == ranges[column as usize].1 => continue,
            guard => guard,
        };
        let Some(sum) = without_fixed(&row.sum, &ranges) else { continue };
        if row.is_equation && guard.is_none() {
            let side = i64::try_from(-sum.constant).ok();
            rows.extend(side.map(|_| Constraint { terms: sum.terms, lower: side, upper: side }));
            continue;
        } else if row.is_equation {
            let terms = sum.terms.iter().map(|&(column, weight)| (column, -weight)).collect();
            rows.extend(inequality(Expression { terms, constant: -sum.constant }, guard, &ranges));
        }
        rows.extend(inequality(sum, guard, &ranges));
    }
    // Where the cost replaces the objective, a row that only defines it would be dense and idle.
    let objective = draft.columns.iter().position(|&other| other == LpColumn::Value(draft.objective.var.positive()));
    let has_objective = |terms: &[(u32, i64)]| terms.iter().any(|term| Some(term.0 as usize) == objective);
    if !has_objective(&cost.terms) && rows.iter().filter(|row| has_objective(&row.terms)).count() == 1 {
        rows.retain(|row| !has_objective(&row.terms));
    }
    let is_open =
        |&column: &u32| ranges[column as usize].0 < ranges[column as usize].1 && is_narrow(ranges[column as usize]);
    let free: Vec<u32> = draft.cut_columns.iter().copied().filter(is_open).collect();
    let rows = merge_cliques(pressed_rows(rows, &cost, &free, ranges.len(), most_columns), &ranges);
    let mut columns: Vec<Column> = ranges.iter().map(|&(lower, upper)| Column { cost: 0, lower, upper }).collect();
    cost.terms.iter().for_each(|&(column, cost)| columns[column as usize].cost = cost);
    let mut is_live: Vec<bool> = columns.iter().map(|column| column.cost != 0).collect();
    let used = rows.iter().flat_map(|row| &row.terms).map(|term| &term.0);
    used.chain(&free).for_each(|&column| is_live[column as usize] = true);
    let live = (0..columns.len() as u32).filter(|&column| is_live[column as usize]).collect();
    (!rows.is_empty() || !free.is_empty()).then_some(Program { columns, live, rows, offset })
}

/// Moves the fixed columns into the constant. Nothing if some column is too wide.
fn without_fixed(sum: &Expression, ranges: &[Range]) -> Option<Expression> {
    let mut sum = sum.clone();
    sum.terms.retain(|&(column, weight)| {
        let (lower, upper) = ranges[column as usize];
        sum.constant += if lower == upper { i128::from(weight) * i128::from(lower) } else { 0 };
        lower < upper
    });
    sum.terms.iter().all(|term| is_narrow(ranges[term.0 as usize])).then_some(sum)
}

/// `guard -> sum <= 0` as a plain row, unless it always holds or needs huge weights.
fn inequality(mut sum: Expression, guard: Option<(u32, i64)>, ranges: &[Range]) -> Option<Constraint> {
    let worst = |(column, weight): (u32, i64)| {
        i128::from(if weight > 0 { ranges[column as usize].1 } else { ranges[column as usize].0 })
    };
    let excess = |sum: &Expression| {
        let most = sum.terms.iter().fold(sum.constant, |most, &term| most + i128::from(term.1) * worst(term));
        (1..=LARGEST.into()).contains(&most).then_some(most as i64)
    };
    if let Some((column, value)) = guard.filter(|guard| is_narrow(ranges[guard.0 as usize])) {
        let weight = if value == ranges[column as usize].1 { excess(&sum)? } else { -excess(&sum)? };
        sum.terms.push((column, weight));
        sum.constant -= i128::from(weight) * i128::from(value);
        merge_terms(&mut sum.terms);
    } else if guard.is_some() {
        return None;
    }
    // One step from its worst value, a column with a weight above the excess satisfies the row alone.
    let excess = excess(&sum)?;
    for term in &mut sum.terms {
        let tightened = term.1.clamp(-excess, excess);
        sum.constant += i128::from(term.1 - tightened) * worst(*term);
        term.1 = tightened;
    }
    let common = sum.terms.iter().fold(0, |common, term| gcd(common, term.1)).max(1);
    sum.terms.iter_mut().for_each(|term| term.1 /= common);
    let upper = i64::try_from((-sum.constant).div_euclid(common.into())).ok()?;
    Some(Constraint { terms: sum.terms, lower: None, upper: Some(upper) })
}

/// The cost presses each of its columns one way. A row that resists presses its other columns to
/// make room, and so on. Rows that this never reaches cannot raise the bound. Cuts may press `free` either way.
fn pressed_rows(
    rows: Vec<Constraint>,
    cost: &Expression,
    free: &[u32],
    width: usize,
    most_columns: usize,
) -> Vec<Constraint> {
    let direction = |column: u32, is_up: bool| 2 * column as usize + usize::from(is_up);
    let resisted = |row: &Constraint, (column, weight): (u32, i64)| {
        [Some(direction(column, weight > 0)), row.lower.map(|_| direction(column, weight < 0))].into_iter().flatten()
    };
    let mut resisters: Vec<Vec<u32>> = vec![Vec::new(); 2 * width];
    for (k, row) in rows.iter().enumerate() {
        row.terms.iter().flat_map(|&term| resisted(row, term)).for_each(|way| resisters[way].push(k as u32));
    }
    let mut queue: VecDeque<usize> = cost.terms.iter().map(|&(column, weight)| direction(column, weight < 0)).collect();
    queue.extend(free.iter().flat_map(|&column| [direction(column, false), direction(column, true)]));
    let (mut is_kept, mut is_seen, mut seen) = (vec![false; rows.len()], vec![false; width], 0);
    let given = cost.terms.iter().map(|term| &term.0).chain(free);
    given.for_each(|&column| is_seen[column as usize] = true);
    while let Some(way) = queue.pop_front() {
        for k in std::mem::take(&mut resisters[way]) {
            if seen < most_columns && !std::mem::replace(&mut is_kept[k as usize], true) {
                let row = &rows[k as usize];
                for &(column, weight) in &row.terms {
                    seen += usize::from(!std::mem::replace(&mut is_seen[column as usize], true));
                    queue.extend(resisted(row, (column, -weight)));
                }
            }
        }
    }
    rows.into_iter().zip(is_kept).filter_map(|(row, is_kept)| is_kept.then_some(row)).collect()
}
