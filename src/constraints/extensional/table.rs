//! `table`, domain consistent.
//!
//! Rows that cannot match are dropped, and so are fixed and repeated columns. Two columns become a
//! clause of supports for each value. More become a compact table, which measures better than a
//! Boolean for each row, or a decision diagram, at every size.

use hashbrown::HashMap;

use super::compact_table::{CompactTable, Tuples};
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::{Builder, Encoded};
use crate::model::{Args, IntSet};

pub fn post(builder: &mut Builder, args: &Args) {
    let Some(tuples) = read(builder, args) else { return };
    if tuples.arity() == 2 {
        post_supports(builder, &tuples);
    } else {
        let table = CompactTable::new(builder, tuples);
        builder.add(table);
    }
}

/// Restricts the variables to the values that have a row. `None` if that is all there is to do.
fn read(builder: &mut Builder, args: &Args) -> Option<Tuples> {
    let (xs, cells) = (builder.ints(args, 0), args.array(1));
    let cell = |row: u32, column: usize| cells[row as usize * xs.len() + column].term().1;
    let inner = |row: u32, column: usize| {
        let Int { var, offset } = xs[column];
        if var.is_negated() { offset - cell(row, column) } else { cell(row, column) - offset }
    };
    let mut rows: Vec<u32> = (0..(cells.len() / xs.len()) as u32).collect();
    let (mut columns, mut first_columns) = (Vec::new(), HashMap::new());
    for (column, &x) in xs.iter().enumerate() {
        let (domain, first) = (builder.domain(x), *first_columns.entry(x.var.positive()).or_insert(column));
        rows.retain(|&row| domain.contains(cell(row, column)) && inner(row, column) == inner(row, first));
        if first == column && !builder.is_fixed(x) {
            columns.push(column);
        }
    }
    if rows.is_empty() {
        builder.clause(&[]);
        return None;
    }
    for &column in &columns {
        builder.restrict_to(xs[column], &rows.iter().map(|&row| cell(row, column)).collect::<IntSet>());
    }
    columns.retain(|&column| !builder.is_fixed(xs[column]));
    if columns.len() < 2 {
        return None;
    }
    let values = |row: u32| columns.iter().map(move |&column| cell(row, column));
    rows.sort_unstable_by(|&a, &b| values(a).cmp(values(b)));
    rows.dedup_by(|a, b| values(*a).eq(values(*b)));
    let encoded: Vec<Encoded> = columns.iter().map(|&column| builder.encode(xs[column])).collect();
    if builder.objective.is_some() && columns.len() <= builder.parameters().lp_table_columns {
        for (a, b) in (0..columns.len()).flat_map(|a| (0..columns.len()).map(move |b| (a, b))).filter(|(a, b)| a != b) {
            let pairs = rows.iter().map(|&row| (cell(row, columns[a]), cell(row, columns[b])));
            bound_by_values(builder, &encoded[a], encoded[b].int, pairs);
        }
    }
    let mut tuples =
        Tuples { atoms: Vec::new(), starts: vec![0], codes: Vec::with_capacity(rows.len() * columns.len()) };
    for x in &encoded {
        tuples.atoms.extend(&x.atoms);
        tuples.starts.push(tuples.atoms.len());
    }
    for &row in &rows {
        for ((value, x), start) in values(row).zip(&encoded).zip(&tuples.starts) {
            tuples.codes.push((start + x.position(value)?) as u32);
        }
    }
    Some(tuples)
}

/// For the relaxation: `y` lies between the least and the greatest value that is paired with that of `x`.
fn bound_by_values(builder: &mut Builder, x: &Encoded, y: Int, pairs: impl Iterator<Item = (i64, i64)>) {
    let mut ranges = vec![(builder.ub(y), builder.lb(y)); x.values.len()];
    for (k, paired) in pairs.filter_map(|(value, paired)| Some((x.position(value)?, paired))) {
        ranges[k] = (ranges[k].0.min(paired), ranges[k].1.max(paired));
    }
    for (y, ends) in
        [(y, Vec::from_iter(ranges.iter().map(|range| range.1))), (-y, ranges.iter().map(|range| -range.0).collect())]
    {
        if ends.iter().any(|&end| end < builder.ub(y)) {
            builder.imply_row(ends.into_iter().zip(x.atoms.iter().copied()).collect(), y, false);
        }
    }
}

fn post_supports(builder: &mut Builder, pairs: &Tuples) {
    let mut supports: Vec<Vec<Atom>> = pairs.atoms.iter().map(|&taken| vec![!taken]).collect();
    for pair in pairs.rows() {
        let (a, b) = (pair[0] as usize, pair[1] as usize);
        supports[a].push(pairs.atoms[b]);
        supports[b].push(pairs.atoms[a]);
    }
    supports.iter().for_each(|clause| builder.clause(clause));
}
