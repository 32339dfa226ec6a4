//! `cells[index] = result`.
//!
//! Constant cells, or a constant result, become clauses. Otherwise one propagator for each direction removes indices and
//! moves bounds. A result that is a symbol also gets clauses for each of its values.

use super::linear::channel_cells;
use crate::engine::{
    Atom, Bounds, Context, Domains, Int, LinearReason, Outcome, Past, Priority, Propagator, Subscriptions, Var,
};
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

pub fn post(builder: &mut Builder, args: &Args) {
    let (index, result) = (builder.int(args, 0), builder.int(args, 2));
    builder.restrict(index, 1, args.len(1) as i64);
    post_cells(builder, index + -1, args, 1, result);
}

pub fn post_2d(builder: &mut Builder, args: &Args) {
    let (width, result) = (args.int(6), builder.int(args, 3));
    let height = args.len(2) as i64 / width;
    let (row, column) = (builder.int(args, 0), builder.int(args, 1));
    builder.restrict(row, args.int(4), args.int(4) + height - 1);
    builder.restrict(column, args.int(5), args.int(5) + width - 1);
    let (row, column) = (row + -args.int(4), column + -args.int(5));
    let key = [row, column, Int::constant(height), Int::constant(width)];
    let index =
        builder.cell_indices.get(&key).copied().unwrap_or_else(|| cell_index(builder, row, column, height, width));
    builder.cell_indices.insert(key, index);
    post_cells(builder, index, args, 2, result);
}

/// `row * width + column`, with its values tied to theirs.
fn cell_index(builder: &mut Builder, row: Int, column: Int, height: i64, width: i64) -> Int {
    let rows = builder.domain(row).intersection(&IntSet::range(0, height - 1));
    let columns = builder.domain(column).intersection(&IntSet::range(0, width - 1));
    match rows.single() {
        _ if rows.is_empty() || columns.is_empty() => Int::constant(-1),
        Some(only) => column + only * width,
        None => {
            let cells: IntSet = rows.iter().flat_map(|r| columns.iter().map(move |c| r * width + c)).collect();
            let index = builder.new_int_in(&cells);
            let (row, column) = (builder.encode(row), builder.encode(column));
            channel_cells(builder, index, &row, &cells.iter().map(|k| (k, k / width)).collect::<Vec<_>>());
            channel_cells(builder, index, &column, &cells.iter().map(|k| (k, k % width)).collect::<Vec<_>>());
            index
        }
    }
}

/// `index` counts from 0 into the array at argument `k`.
fn post_cells(builder: &mut Builder, index: Int, args: &Args, k: usize, result: Int) {
    let positions = builder.domain(index).intersection(&IntSet::range(0, args.len(k) as i64 - 1));
    let cells: Vec<(i64, Int)> =
        positions.iter().map(|position| (position, builder.int_of(args.array(k)[position as usize]))).collect();
    choose(builder, index, cells, result, builder.is_symbol(args.values[k + 1]));
}

/// `cells[index] = result`, where `index` counts from 0 and is within the array.
pub fn element(builder: &mut Builder, index: Int, cells: &[Int], result: Int) {
    let cells = builder.domain(index).iter().map(|position| (position, cells[position as usize])).collect();
    choose(builder, index, cells, result, true);
}

fn choose(builder: &mut Builder, index: Int, cells: Vec<(i64, Int)>, result: Int, is_symbol: bool) {
    if cells.iter().all(|&(_, cell)| builder.is_fixed(cell)) {
        let cells: Vec<(i64, i64)> = cells.iter().map(|&(position, cell)| (position, builder.lb(cell))).collect();
        return look_up(builder, index, &cells, result);
    }
    let chosen: Vec<Atom> = cells.iter().map(|&(position, _)| builder.equals(index, position)).collect();
    let cells: Vec<Int> = cells.into_iter().map(|(_, cell)| cell).collect();
    let most_values = builder.parameters().element_values;
    if let [only] = cells[..] {
        return super::equal(builder, Atom::TRUE, only, result, most_values);
    }
    let size = builder.size(result);
    if size == 1 {
        for (&chosen, &cell) in chosen.iter().zip(&cells) {
            let held = builder.equals(cell, builder.lb(result));
            builder.implies(chosen, held);
        }
        return;
    }
    // With two values each, bounds say all.
    let has_inner_values = || size > 2 || cells.iter().any(|&cell| builder.size(cell) > 2);
    if is_symbol && has_inner_values() && size.saturating_mul(cells.len() as u64) <= most_values {
        tie_values(builder, &chosen, &cells, result);
    }
    let negated = cells.iter().map(|&cell| -cell).collect();
    builder.add(AtLeastChosen {
        result: -result,
        chosen: chosen.clone(),
        cells: negated,
        support: 0,
        pick: 0,
        scanned: false,
    });
    builder.add(AtLeastChosen { result, chosen, cells, support: 0, pick: 0, scanned: false });
}

/// The result takes a value exactly when the chosen cell does, and so only if some cell does.
fn tie_values(builder: &mut Builder, chosen: &[Atom], cells: &[Int], result: Int) {
    for (value, taken) in builder.encode(result).iter() {
        let mut support = vec![!taken];
        for (&chosen, &cell) in chosen.iter().zip(cells) {
            let held = builder.equals(cell, value);
            builder.clause(&[!chosen, !taken, held]);
            builder.clause(&[!chosen, taken, !held]);
            support.push(if builder.is_true(held) { chosen } else { held });
        }
        builder.clause(&support);
    }
}

/// `result` is the value paired with `index`. `cells` covers the domain of `index`.
pub fn look_up(builder: &mut Builder, index: Int, cells: &[(i64, i64)], result: Int) {
    builder.restrict_to(result, &cells.iter().map(|cell| cell.1).collect());
    let result = builder.encode(result);
    channel_cells(builder, index, &result, cells);
}

/// `cells[k] <= result` for the one `k` that is chosen.
struct AtLeastChosen {
    result: Int,
    chosen: Vec<Atom>,
    cells: Vec<Int>,
    /// A cell that could be chosen without raising the result, when last seen.
    support: usize,
    /// The cell that was chosen last.
    pick: usize,
    scanned: bool,
}

/// The tag for a fall of the result's upper bound. The others are `2 * k` plus one of these two.
const RESULT_FELL: u32 = u32::MAX;
const CELL_ROSE: u32 = 0;
const CHOSEN: u32 = 1;
/// The payload of a rise to the least cell that may be chosen. The others are `2 * k`, plus 1 for a fall of that cell.
const LEAST_CELL: u32 = u32::MAX;

impl AtLeastChosen {
    fn exclude_if_too_high(&self, context: &mut Context, k: usize) -> Outcome {
        let most = context.ub(self.result);
        if context.lb(self.cells[k]) <= most || context.is_false(self.chosen[k]) {
            return Ok(());
        }
        let threshold = (most + 1).max(context.domains().root().lb(self.cells[k]));
        context.infer(!self.chosen[k], &[self.cells[k].at_least(threshold), self.result.at_most(threshold - 1)])
    }
}

impl Propagator for AtLeastChosen {
    fn name(&self) -> &'static str {
        "element"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.tagged_lower_bound(-self.result, RESULT_FELL);
        for (k, (&chosen, &cell)) in self.chosen.iter().zip(&self.cells).enumerate() {
            subscriptions.tagged_lower_bound_while(chosen, cell, 2 * k as u32 + CELL_ROSE);
            subscriptions.tagged(chosen, 2 * k as u32 + CHOSEN);
            subscriptions.when_true(!chosen);
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let mut scan = !std::mem::replace(&mut self.scanned, true);
        while let Some(tag) = context.next_event() {
            match tag {
                RESULT_FELL => scan = true,
                _ if tag % 2 == CHOSEN => self.pick = tag as usize / 2,
                _ => self.exclude_if_too_high(context, tag as usize / 2)?,
            }
        }
        if context.is_true(self.chosen[self.pick]) {
            let (cell, payload) = (self.cells[self.pick], 2 * self.pick as u32);
            context.infer_lazily(self.result.at_least(context.lb(cell)), payload)?;
            return context.infer_lazily(cell.at_most(context.ub(self.result)), payload + 1);
        }
        if scan {
            context.charge(self.cells.len());
            (0..self.cells.len()).try_for_each(|k| self.exclude_if_too_high(context, k))?;
        }
        let floor = context.lb(self.result);
        let mut least = i64::MAX;
        for k in (self.support..self.cells.len()).chain(0..self.support) {
            if !context.is_false(self.chosen[k]) && context.lb(self.cells[k]) < least {
                (least, self.support) = (context.lb(self.cells[k]), k);
                if least <= floor {
                    return Ok(());
                }
            }
        }
        context.charge(self.cells.len());
        if least == i64::MAX {
            return Ok(());
        }
        context.infer_lazily(self.result.at_least(least), LEAST_CELL)
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        if payload == LEAST_CELL {
            past.charge(self.cells.len());
            let floor = self.result.bound_in(needed);
            for (&chosen, cell) in self.chosen.iter().zip(&self.cells) {
                let high = cell.at_least(floor);
                let prefer_high = past.root().is_true(high) || !past.is_false(chosen);
                out.push(if prefer_high { high } else { !chosen });
            }
            return;
        }
        let k = payload as usize / 2;
        let (source, target) =
            if payload.is_multiple_of(2) { (self.cells[k], self.result) } else { (-self.result, -self.cells[k]) };
        out.extend([self.chosen[k], source.at_least(target.bound_in(needed))]);
    }

    fn linear_reason(&self, _: Var, domains: &Domains) -> Option<LinearReason> {
        let k = if domains.is_true(self.chosen[self.pick]) { self.pick } else { self.support };
        Some(LinearReason::new(vec![self.chosen[k]], [(1, self.cells[k]), (-1, self.result)]))
    }

    fn least_of(&self, pushed: Var, domains: &Domains, conditions: &mut Vec<Atom>) -> Vec<Int> {
        if pushed != self.result.var || domains.is_true(self.chosen[self.pick]) {
            return Vec::new();
        }
        conditions.extend(self.chosen.iter().map(|&chosen| !chosen).filter(|&atom| domains.is_true(atom)));
        let possible = self.chosen.iter().zip(&self.cells).filter(|&(&chosen, _)| !domains.is_false(chosen));
        possible.map(|(_, &cell)| cell + -self.result.offset).collect()
    }
}
