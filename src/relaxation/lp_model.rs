//! The rows of the relaxation as they are read from the model, over columns that stand for the
//! engine's integers and atoms. Nothing is added to the engine.

use fastrand::Rng;
use hashbrown::HashMap;

use super::column::{LARGEST, LpColumn, Term};
use super::operand::Operand;
use super::separator::Separator;
use crate::algorithms::lp::merge_terms;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::{Builder, Sum};

const NO_COLUMN: u32 = u32::MAX;

/// `sum(weight * column) + constant`.
#[derive(Clone, Default)]
pub struct Expression {
    pub terms: Vec<(u32, i64)>,
    pub constant: i128,
}

/// `sum <= 0` or `sum = 0`.
pub struct DraftRow {
    pub sum: Expression,
    pub is_equation: bool,
    /// The row applies when this two-valued column has this value.
    pub guard: Option<(u32, i64)>,
}

pub struct LpModel {
    pub objective: Int,
    /// At most the objective.
    pub cost: Expression,
    pub columns: Vec<LpColumn>,
    pub rows: Vec<DraftRow>,
    /// The columns that separators may put in their cuts, beside those of the rows.
    pub cut_columns: Vec<u32>,
    pub separators: Vec<Box<dyn Separator>>,
}

/// Adds rows, columns or separators to a relaxation, from the model's structure.
pub type Contributor = fn(&mut Writer);

/// Writes a model one term at a time. Atoms and integers get their columns as they are mentioned.
pub struct Writer<'b, 'a> {
    pub builder: &'b Builder<'a>,
    /// All on positive variables.
    pub(super) columns: Vec<LpColumn>,
    rows: Vec<DraftRow>,
    cut_columns: Vec<u32>,
    separators: Vec<Box<dyn Separator>>,
    /// How many terms have been written.
    size: usize,
    /// By variable number.
    value_columns: Vec<u32>,
    truth_columns: HashMap<Atom, u32>,
    /// The atom behind each 0/1 variable that was made to stand for one.
    indicated: HashMap<Var, Atom>,
    sum: Expression,
    is_too_large: bool,
    rng: Rng,
}

impl<'b, 'a> Writer<'b, 'a> {
    pub fn new(builder: &'b Builder<'a>) -> Writer<'b, 'a> {
        Writer {
            columns: Vec::new(),
            cut_columns: Vec::new(),
            separators: Vec::new(),
            rows: Vec::new(),
            size: 0,
            value_columns: Vec::new(),
            truth_columns: HashMap::new(),
            indicated: builder.indicators.iter().map(|(&atom, &var)| (var, atom)).collect(),
            sum: Expression::default(),
            is_too_large: false,
            rng: builder.rng.clone(),
            builder,
        }
    }

    /// `cost` must be at most `objective` in every solution.
    pub fn finish(self, objective: Int, cost: Expression) -> LpModel {
        let Writer { columns, rows, cut_columns, separators, .. } = self;
        LpModel { objective, cost, columns, rows, cut_columns, separators }
    }

    pub fn add_separator(&mut self, separator: impl Separator + 'static) {
        self.separators.push(Box::new(separator));
    }

    /// The 0/1 value of an atom, for a separator to read and to put in its cuts.
    pub fn term(&mut self, atom: Atom) -> Term {
        let term = self.known_term(atom);
        self.cut_columns.extend((term.weight != 0).then_some(term.column));
        term
    }

    /// The same, but its column is kept only if a row needs it. Otherwise its cuts are dropped.
    pub fn known_term(&mut self, atom: Atom) -> Term {
        if !self.builder.is_open(atom) {
            return Term::constant(self.builder.is_true(atom).into());
        }
        let (column, value, is_rising) = self.literal(atom);
        let weight = if is_rising { 1 } else { -1 };
        Term { column, weight, constant: 1 - weight * value }
    }

    /// The same for an integer.
    pub fn int_term(&mut self, x: Int) -> Term {
        if self.builder.is_fixed(x) {
            return Term::constant(self.builder.lb(x));
        }
        let column = self.column(LpColumn::Value(x.var.positive()));
        self.cut_columns.push(column);
        Term { column, weight: if x.var.is_negated() { -1 } else { 1 }, constant: x.offset }
    }

    /// A generator for a separator.
    pub fn fork_rng(&mut self) -> Rng {
        self.rng.fork()
    }

    /// Whether so many more terms may be written.
    pub fn has_room(&self, terms: usize) -> bool {
        self.size + terms <= self.builder.parameters().lp_most_terms
    }

    /// Whether the value of a variable has a column.
    pub fn has_column(&self, var: Var) -> bool {
        self.value_columns.get(var.number()).is_some_and(|&column| column != NO_COLUMN)
    }

    fn column(&mut self, quantity: LpColumn) -> u32 {
        let column = match quantity {
            LpColumn::Truth(atom) => self.truth_columns.entry(atom).or_insert(NO_COLUMN),
            LpColumn::Value(var) => {
                self.value_columns.resize(self.builder.var_count(), NO_COLUMN);
                &mut self.value_columns[var.number()]
            }
        };
        if *column == NO_COLUMN {
            *column = self.columns.len() as u32;
            self.columns.push(quantity);
        }
        *column
    }

    /// The column of an open atom, the value at which the atom holds, and whether that is the greater one.
    fn literal(&mut self, atom: Atom) -> (u32, i64, bool) {
        let atom = match self.indicated.get(&atom.var.positive()).filter(|&&meant| self.builder.is_open(meant)) {
            Some(&meant) if atom.var.is_negated() => !meant,
            Some(&meant) => meant,
            None => atom,
        };
        let is_rising = !atom.var.is_negated();
        let (lower, upper) = LpColumn::Value(atom.var.positive()).range(self.builder);
        let (quantity, lower) = match upper - lower {
            1 => (LpColumn::Value(atom.var.positive()), lower),
            _ => (LpColumn::Truth(if is_rising { atom } else { !atom }), 0),
        };
        (self.column(quantity), lower + i64::from(is_rising), is_rising)
    }

    /// Whether a term with this weight is to be written. A huge one spoils its row.
    fn admits(&mut self, weight: i64) -> bool {
        self.is_too_large |= weight.unsigned_abs() > LARGEST as u64;
        self.size += 1;
        weight != 0 && !self.is_too_large
    }

    pub fn constant(&mut self, value: i128) -> &mut Self {
        self.is_too_large |= value.unsigned_abs() > 1 << 105;
        self.sum.constant += if self.is_too_large { 0 } else { value };
        self
    }

    /// Adds `weight * x`.
    pub fn int(&mut self, weight: i64, x: impl Into<Operand>) -> &mut Self {
        let Operand { base: x, step, switch } = x.into();
        if step != 0 {
            self.atom(weight.saturating_mul(step), switch);
        }
        if !self.admits(weight) {
            return self;
        } else if self.builder.is_fixed(x) {
            return self.constant(i128::from(weight) * i128::from(self.builder.lb(x)));
        }
        self.constant(i128::from(weight) * i128::from(x.offset));
        let (var, weight) = (x.var.positive(), if x.var.is_negated() { -weight } else { weight });
        if self.indicated.contains_key(&var) {
            return self.atom(weight, var.at_least(1));
        }
        let column = self.column(LpColumn::Value(var));
        self.sum.terms.push((column, weight));
        self
    }

    /// Adds `weight * term`.
    pub fn add(&mut self, weight: i64, term: Term) -> &mut Self {
        if self.admits(weight) {
            self.sum.terms.push((term.column, weight * term.weight));
        }
        self.constant(i128::from(weight) * i128::from(term.constant))
    }

    pub fn sum(&mut self, sum: &Sum) -> &mut Self {
        sum.terms.iter().fold(self.constant(sum.constant), |row, &(weight, var)| row.int(weight, Int::from(var)))
    }

    /// Adds `weight` if `atom` holds.
    pub fn atom(&mut self, weight: i64, atom: Atom) -> &mut Self {
        if !self.admits(weight) || self.builder.is_false(atom) {
            return self;
        } else if self.builder.is_true(atom) {
            return self.constant(weight.into());
        }
        let (column, value, is_rising) = self.literal(atom);
        let slope = if is_rising { weight } else { -weight };
        self.sum.terms.push((column, slope));
        self.constant(i128::from(weight) - i128::from(slope) * i128::from(value))
    }

    /// Takes the sum written so far, unless it is too large.
    pub fn take_sum(&mut self) -> Option<Expression> {
        let mut sum = std::mem::take(&mut self.sum);
        merge_terms(&mut sum.terms);
        let is_too_large = std::mem::take(&mut self.is_too_large);
        (!is_too_large && sum.terms.iter().all(|term| term.1.abs() <= LARGEST)).then_some(sum)
    }

    /// Ends the row `condition -> sum <= 0`, or `condition -> sum = 0`.
    pub fn end_row(&mut self, condition: Atom, is_equation: bool) {
        if let Some(sum) = self.take_sum().filter(|sum| !sum.terms.is_empty() && !self.builder.is_false(condition)) {
            let guard = self.builder.is_open(condition).then(|| self.literal(condition));
            self.rows.push(DraftRow { sum, is_equation, guard: guard.map(|(column, value, _)| (column, value)) });
        }
    }

    pub fn is_at_most_zero(&mut self) {
        self.end_row(Atom::TRUE, false);
    }

    pub fn is_zero(&mut self) {
        self.end_row(Atom::TRUE, true);
    }

    pub fn clause(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        atoms.into_iter().fold(self.constant(1), |row, atom| row.atom(-1, atom)).is_at_most_zero();
    }

    /// `[x = value]`, if the engine has an atom for it already.
    pub fn equals(&self, x: Int, value: i64) -> Option<Atom> {
        let inner = if x.var.is_negated() { x.offset - value } else { value - x.offset };
        if !self.builder.contains(x, value) || self.builder.is_fixed(x) {
            return Some(Atom::constant(self.builder.contains(x, value)));
        }
        match self.builder.flags.get(&(x.var.positive(), inner)) {
            Some(flag) => Some(flag.at_least(1)),
            None if value == self.builder.lb(x) => Some(x.at_most(value)),
            None => (value == self.builder.ub(x)).then(|| x.at_least(value)),
        }
    }

    /// Each value of `x` with its atom, if all have one.
    pub fn encoding(&self, x: Int) -> Option<Vec<(i64, Atom)>> {
        self.builder.domain(x).iter().map(|value| Some((value, self.equals(x, value)?))).collect()
    }
}
