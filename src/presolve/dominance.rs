//! Dominance among integers that only inequalities and the objective hold (Achterberg, Bixby, Gu, Rothberg and Weninger,
//! INFORMS Journal on Computing 2020).
//!
//! - A variable need not rise beyond the value at which it satisfies every row that it helps.
//! - If it can reach that value, it can stand in for any other that helps no row more and burdens none less.

use super::Problem;
use super::linear::{Linear, root_view};
use super::variables::{Lit, View};
use crate::model::definitions::Relation;
use crate::model::{IntSet, Objective, Value, VarId};

/// A variable or its negation.
struct Column {
    view: View,
    bounds: (i128, i128),
    /// Rows ascend. A negative weight helps its row.
    entries: Vec<(usize, i64)>,
    /// From this value on, the rows that it helps hold whatever the others are.
    saturation: i128,
}

impl Column {
    /// Whether moving one unit from `other` to this column burdens no row.
    fn dominates(&self, other: &Column) -> bool {
        let weight = |column: &Column, row: usize| {
            column.entries.binary_search_by_key(&row, |entry| entry.0).map_or(0, |k| column.entries[k].1)
        };
        other.entries.iter().all(|&(row, theirs)| weight(self, row) <= theirs)
            && self.entries.iter().all(|&(row, own)| own <= weight(other, row))
    }
}

/// The equation that only adds up the objective. Times `sign`, its other terms are the cost.
#[derive(Clone, Copy)]
struct CostRow {
    row: usize,
    sign: i64,
    total: VarId,
}

impl Problem<'_> {
    pub(super) fn apply_dominance(&mut self) {
        // A term that is not a root would hide its row from a column. The next pass finds it substituted.
        if self.linears.iter().flat_map(|linear| &linear.terms).any(|term| self.vars.view(term.1).var != term.1) {
            self.vars.changes += 1;
            return;
        }
        let cost = self.cost_row();
        let (columns, changes) = (self.columns(cost), self.vars.changes);
        let mut helpers = vec![Vec::new(); if columns.is_empty() { 0 } else { self.linears.len() }];
        for column in columns.iter().filter(|column| column.saturation <= column.bounds.1) {
            column.entries.iter().filter(|entry| entry.1 < 0).for_each(|entry| helpers[entry.0].push(column));
        }
        let mut work = 0;
        for column in &columns {
            let is_open = |column: &Column| self.vars.domain(column.view.var).single().is_none();
            let helped = column.entries.iter().filter(|entry| entry.1 < 0);
            let rivals = helped.map(|entry| &helpers[entry.0]).min_by_key(|rivals| rivals.len());
            let within_budget = |_: &&&Column| {
                work += column.entries.len();
                work <= self.parameters.dominance_work
            };
            let better = rivals.into_iter().flatten().take_while(within_budget).find(|other| {
                other.view.var != column.view.var && is_open(column) && is_open(other) && other.dominates(column)
            });
            if let Some(better) = better {
                self.lower_column(column, column.bounds.0, Some(better), cost);
            }
        }
        // Saturation takes away the room that standing in needs, so it waits until there is no more of that.
        let has_settled = self.vars.changes == changes;
        for pair in columns.chunks(2).filter(|_| has_settled) {
            if let Some(column) = pair.iter().find(|column| column.saturation < column.bounds.1) {
                self.lower_column(column, column.saturation, None, cost);
            }
        }
        self.audit("dominance");
        self.check_moved_debug_solution("dominance");
    }

    /// Caps a column. The debug solution moves as any solution could.
    fn lower_column(&mut self, column: &Column, cap: i128, heir: Option<&Column>, cost: Option<CostRow>) {
        if let Some(values) = &mut self.debug_solution {
            let surplus = (i128::from(column.view.value(values)) - cap).max(0);
            let taken = heir.map(|heir| (heir, surplus.min(heir.bounds.1 - i128::from(heir.view.value(values)))));
            for (column, step) in taken.into_iter().chain([(column, -surplus)]) {
                values[column.view.var.index()] += i64::from(column.view.sign) * step as i64;
            }
            if let Some(CostRow { row, total, .. }) = cost {
                let Linear { terms, right, .. } = &self.linears[row];
                let sum: i128 = terms.iter().map(|term| i128::from(term.0) * i128::from(values[term.1.index()])).sum();
                let weight = terms.iter().find(|term| term.1 == total).map_or(0, |term| term.0);
                values[total.index()] += weight * (right - sum) as i64;
            }
            self.vars.ids().for_each(|var| values[var.index()] = self.vars.view(var).value(values));
        }
        self.vars.restrict_bounds(column.view, None, Some(cap));
    }

    /// The objective, to be minimised, if solutions that the user could tell apart may be dropped.
    fn droppable_objective(&self) -> Option<View> {
        let (value, sign) = match self.model.goal.objective {
            Objective::Satisfy => return None,
            Objective::Minimize(value) => (value, 1),
            Objective::Maximize(value) => (value, -1),
        };
        let view = self.vars.view_of(value);
        (self.parameters.dominance && self.parameters.output_dominance)
            .then(|| root_view(view.var, sign * i64::from(view.sign)))
    }

    /// Nothing else may hold the objective, and its domain must not keep the cost from falling.
    fn cost_row(&self) -> Option<CostRow> {
        let objective = self.droppable_objective()?;
        let total = objective.var;
        let mut rows = self.linears.iter().enumerate().filter(|entry| entry.1.terms.iter().any(|term| term.1 == total));
        let (row, linear) = rows.next().filter(|_| rows.next().is_none())?;
        let weight = linear.terms.iter().find(|term| term.1 == total)?.0;
        let sign = -weight * i64::from(objective.sign);
        let mut least = -i128::from(sign) * linear.right;
        for &(weight, var) in linear.terms.iter().filter(|term| term.1 != total) {
            least = least.checked_add(self.vars.bounds(root_view(var, sign * weight)).0? * i128::from(weight.abs()))?;
        }
        let is_free = self.vars.domain(total).is_range() && self.vars.bounds(objective).0? <= least;
        let is_definition = linear.condition == Lit::TRUE && linear.relation == Relation::Eq && weight.abs() == 1;
        (is_definition && is_free && !self.held_roots(false)[total.index()]).then_some(CostRow { row, sign, total })
    }

    /// By root: whether anything but the terms of linear constraints reads it.
    fn held_roots(&self, with_observed: bool) -> Vec<bool> {
        let mut is_held = vec![false; self.vars.count()];
        let mut hold = |var: VarId| is_held[self.vars.view(var).var.index()] = true;
        self.clauses.iter().flatten().for_each(|lit| hold(lit.var()));
        self.linears.iter().for_each(|linear| hold(linear.condition.var()));
        self.switches.iter().flat_map(|(&var, switch)| [var, switch.var()]).for_each(&mut hold);
        let mut hold_value = |value: Value| self.model.visit_vars(value, &mut hold);
        self.calls.iter().flat_map(|call| self.model.args(call).values).copied().for_each(&mut hold_value);
        self.model.goal.assumptions.iter().for_each(|assumption| hold_value(assumption.0));
        if with_observed {
            self.model.visit_observed(&mut hold_value);
        }
        is_held
    }

    /// Both columns of each variable that may move.
    fn columns(&self, cost: Option<CostRow>) -> Vec<Column> {
        let objective = self.droppable_objective();
        let mut is_held = self.held_roots(objective.is_none());
        objective.iter().for_each(|objective| is_held[objective.var.index()] = true);
        let sign_of = |row: usize| match &self.linears[row] {
            Linear { relation: Relation::Le, equivalent: false, .. } => Some(1),
            _ => cost.filter(|cost| cost.row == row).map(|cost| cost.sign),
        };
        for (_, linear) in self.linears.iter().enumerate().filter(|&(row, _)| sign_of(row).is_none()) {
            linear.terms.iter().for_each(|term| is_held[term.1.index()] = true);
        }
        let mut entries = vec![Vec::new(); self.vars.count()];
        let mut excesses = vec![None; self.linears.len()];
        for (row, linear) in self.linears.iter().enumerate() {
            let mut movable = linear.terms.iter().filter(|term| !is_held[term.1.index()]).peekable();
            if movable.peek().is_some() && linear.relation == Relation::Le {
                excesses[row] = linear.greatest_sum(&self.vars).map(|most| most - linear.right);
            }
            movable.for_each(|&(weight, var)| entries[var.index()].push((row, weight * sign_of(row).unwrap_or(1))));
        }
        let is_interval = |domain: &IntSet| domain.is_range() && domain.is_bounded();
        let movable =
            self.vars.ids().zip(entries).filter(|(var, own)| !own.is_empty() && is_interval(self.vars.domain(*var)));
        let column = |var: VarId, own: &[(usize, i64)], sign: i64| {
            let (view, domain) = (root_view(var, sign), self.vars.domain(var).mapped(sign, 0));
            let bounds = (i128::from(domain.min()), i128::from(domain.max()));
            let entries: Vec<(usize, i64)> = own.iter().map(|&(row, weight)| (row, sign * weight)).collect();
            let need = |&(row, weight): &(usize, i64)| {
                excesses[row].map_or(i128::MAX, |excess: i128| bounds.0 - (-excess).div_euclid((-weight).into()))
            };
            let saturation = entries.iter().filter(|entry| entry.1 < 0).map(need).fold(bounds.0, i128::max);
            Column { view, bounds, entries, saturation }
        };
        movable.flat_map(|(var, own)| [1, -1].map(|sign| column(var, &own, sign))).collect()
    }
}
