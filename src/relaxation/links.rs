//! The rows that tie an integer to those of its bound atoms and value atoms that have columns.
//!
//! The bound atoms cut the domain into stretches. The integer is in exactly one of them, and takes
//! at most one of the values there. Together the rows are the convex hull of that.

use std::collections::BTreeMap;

use super::column::LpColumn;
use super::lp_model::Writer;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::model::IntSet;

#[derive(Default)]
struct Atoms {
    /// The `k` of each `x >= k`.
    thresholds: Vec<i64>,
    values: Vec<(i64, Atom)>,
}

struct Stretch<'a> {
    /// It is where `from` holds and `beyond` does not.
    from: Atom,
    beyond: Atom,
    least: i64,
    most: i64,
    values: &'a [(i64, Atom)],
    /// Whether all of its values are among `values`.
    is_covered: bool,
}

pub fn link_atoms(writer: &mut Writer) {
    let mut by_var: BTreeMap<Var, Atoms> = BTreeMap::new();
    for quantity in &writer.columns {
        if let LpColumn::Truth(atom) = quantity {
            by_var.entry(atom.var).or_default().thresholds.push(atom.bound);
        }
    }
    for (&(var, value), &flag) in writer.builder.flags.iter().filter(|entry| writer.has_column(*entry.1)) {
        by_var.entry(var).or_default().values.push((value, flag.at_least(1)));
    }
    by_var.into_iter().for_each(|(var, atoms)| link(writer, var, atoms));
}

fn link(writer: &mut Writer, var: Var, Atoms { mut thresholds, mut values }: Atoms) {
    let (x, is_used) = (Int::from(var), writer.has_column(var));
    let domain = writer.builder.domain(x);
    if domain.is_empty() {
        return;
    }
    if domain.len() <= 2 * (values.len() + thresholds.len()) as u64 {
        values.extend(writer.encoding(x).unwrap_or_default());
    }
    values.sort_unstable();
    values.dedup();
    thresholds.extend([writer.builder.lb(x), writer.builder.ub(x) + 1]);
    thresholds.sort_unstable();
    let mut stretches = Vec::new();
    for pair in thresholds.windows(2) {
        let inside = domain.intersection(&IntSet::range(pair[0], pair[1] - 1));
        let [start, end] = [pair[0], pair[1]].map(|threshold| values.partition_point(|value| value.0 < threshold));
        let values = &values[start..end];
        let (least, most) = if inside.is_empty() { (pair[0], pair[0]) } else { (inside.min(), inside.max()) };
        let is_covered = values.iter().filter(|value| inside.contains(value.0)).count() as u64 == inside.len();
        stretches.push(Stretch {
            from: x.at_least(pair[0]),
            beyond: x.at_least(pair[1]),
            least,
            most,
            values,
            is_covered,
        });
    }
    for stretch in &stretches {
        let start = writer.atom(-1, stretch.from).atom(1, stretch.beyond);
        stretch.values.iter().fold(start, |row, value| row.atom(1, value.1)).end_row(Atom::TRUE, stretch.is_covered);
    }
    if !is_used {
        return;
    }
    let is_exact = stretches.iter().all(|stretch| stretch.is_covered || stretch.least == stretch.most);
    for sign in [1, -1].into_iter().take(if is_exact { 1 } else { 2 }) {
        writer.int(-sign, x);
        for stretch in &stretches {
            let end = if sign > 0 { stretch.least } else { stretch.most };
            writer.atom(sign * end, stretch.from).atom(-sign * end, stretch.beyond);
            stretch.values.iter().for_each(|&(value, atom)| _ = writer.atom(sign * (value - end), atom));
        }
        writer.end_row(Atom::TRUE, is_exact);
    }
}
