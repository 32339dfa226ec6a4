//! Reads the float constraints as conditional rows and functions over columns, and posts their propagators.

use std::sync::Arc;

use hashbrown::HashMap;

use super::function::{Function, Shape};
use super::linear::AtMost;
use super::multiples::parabolas;
use super::narrowing::{Grading, Image, LeastOption};
use super::real::Real;
use super::row::Row;
use crate::algorithms::curve::Curve;
use crate::algorithms::interval::{Interval, sum_error};
use crate::algorithms::lp::RealRow;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::{Builder, Sum};
use crate::model::definitions::Relation;
use crate::model::{
    self, Branching, Comparison, Continuous, FloatConstraint, Floats, Kind, Objective, Reification, Source, Value,
    VarId,
};

/// How many steps away from the floats the integer constraints are still taken into the linear program.
const INTEGER_LAYERS: usize = 3;

type Terms = Vec<(f64, Real)>;

/// What is minimised: `sign * column`, which is `real`.
#[derive(Clone, Copy)]
pub struct Cost {
    pub column: usize,
    pub sign: f64,
    pub real: Real,
    /// The engine's objective, which is the grade of a float, and `real` plus a constant for an integer.
    pub objective: Int,
}

pub struct System {
    pub columns: Vec<Real>,
    /// The bounds of each column as it was declared.
    pub declared: Vec<Interval>,
    /// The same for the integer behind each column. Unlike an interval, they tell a tiny bound from zero.
    pub ordinals: Vec<[i64; 2]>,
    pub rows: Vec<Row>,
    pub functions: Vec<Function>,
    /// Functions that follow from those and the rows, and have tighter envelopes.
    pub implied: Vec<Function>,
    pub cost: Option<Cost>,
    /// The model's variables that the constraints read, by ascending number, each with its column if it is a float.
    pub scope: Vec<(VarId, Int, Option<u32>)>,
    /// The columns of the floats that are printed.
    pub outputs: Vec<u32>,
    /// Whether the floats have bounds that the rows do not imply, and that matter: those of an annotation or of
    /// solutions that are ruled out.
    pub is_split_by_search: bool,
    pub floats: Arc<Floats>,
    pub constants: Vec<f64>,
}

struct Reader<'a, 'b> {
    builder: &'a mut Builder<'b>,
    system: System,
    places: HashMap<Int, u32>,
}

impl System {
    pub fn post(builder: &mut Builder, scope: &[Value], continuous: &Continuous) -> System {
        let model = builder.problem.model;
        let system = System {
            columns: Vec::new(),
            declared: Vec::new(),
            ordinals: Vec::new(),
            rows: Vec::new(),
            functions: Vec::new(),
            implied: Vec::new(),
            cost: None,
            scope: Vec::new(),
            outputs: Vec::new(),
            is_split_by_search: builder.objective.is_none()
                || model.goal.branchings.iter().any(|step| matches!(step, Branching::Floats { .. })),
            floats: model.floats.clone(),
            constants: model.float_constants.clone(),
        };
        let mut reader = Reader { builder, system, places: HashMap::new() };
        let mut float_columns = HashMap::new();
        for &(source, _) in &model.floats.vars {
            if let Source::Ordinal(var) = source {
                let x = reader.builder.int_of(var);
                reader.builder.engine.order.mark_continuous(x.var);
                float_columns.insert(var.term().0, reader.column(Real::Float(x)));
            }
        }
        for &var in scope {
            reader.system.scope.push((
                var.term().0,
                reader.builder.int_of(var),
                float_columns.get(&var.term().0).copied(),
            ));
        }
        reader.system.outputs = model.output_vars().iter().filter_map(|var| float_columns.get(var).copied()).collect();
        model.floats.constraints.iter().for_each(|constraint| reader.constraint(constraint));
        let System { columns, rows, functions, implied, .. } = &mut reader.system;
        *implied = parabolas(rows, functions, columns.len());
        for function in implied.iter() {
            reader.builder.add(Image {
                shape: function.shape,
                operands: function.arguments(columns),
                result: columns[function.result as usize],
            });
        }
        reader.objective(continuous);
        reader.integer_rows();
        reader.system
    }

    pub fn continuous(&self) -> &Continuous {
        self.floats.continuous.as_ref().expect("a system has continuous floats")
    }

    pub fn ranges(&self, bounds: &impl Bounds) -> Vec<Interval> {
        self.columns.iter().map(|column| column.range(bounds)).collect()
    }
}

fn negated(terms: &[(f64, Real)]) -> Terms {
    terms.iter().map(|&(weight, x)| (-weight, x)).collect()
}

fn terms_of(sum: &Sum) -> Terms {
    let terms = sum.terms.iter().map(|&(weight, var)| (weight as f64, Real::Integer(var.into())));
    terms.chain([(1.0, Real::Constant(sum.constant as f64))]).collect()
}

impl Reader<'_, '_> {
    fn real(&mut self, number: Value) -> Real {
        let model = self.builder.problem.model;
        let source = match number.kind() {
            Kind::FloatVar(index) => model.floats.vars[index as usize].0,
            _ => model.constant_number(number).map_or(Source::Fraction(number, 1.0), Source::Constant),
        };
        match source {
            Source::Constant(value) => Real::Constant(value),
            Source::Ordinal(x) => Real::Float(self.builder.int_of(x)),
            Source::Fraction(x, _) => Real::Integer(self.builder.int_of(x)),
            Source::Step(_) => unreachable!("continuous floats have no steps"),
        }
    }

    /// The column of a real. One for a view of an integer is tied to the column of its variable.
    fn column(&mut self, x: Real) -> u32 {
        let x = if self.builder.is_fixed(x.int()) && !x.is_float() { Real::Constant(x.low(self.builder)) } else { x };
        let is_shared = !self.builder.is_fixed(x.int());
        if let Some(&known) = self.places.get(&x.int()).filter(|_| is_shared) {
            return known;
        }
        let place = self.system.columns.len() as u32;
        self.system.columns.push(x);
        self.system.declared.push(x.range(self.builder));
        self.system.ordinals.push([self.builder.lb(x.int()), self.builder.ub(x.int())]);
        self.places.extend(is_shared.then_some((x.int(), place)));
        if matches!(x, Real::Integer(view) if view != view.var.positive().into()) {
            let (mut linear, _) = self.linear(&[(1.0, x)], Comparison::Eq);
            linear.terms.push((place, -1.0));
            self.system.rows.push(Row { linear, condition: Atom::TRUE, switch: None, is_redundant: true });
        }
        place
    }

    /// The comparison of a sum with zero as a row, and the size of the constants in it.
    fn linear(&mut self, terms: &[(f64, Real)], comparison: Comparison) -> (RealRow, f64) {
        let (mut entries, mut constants) = (Vec::new(), Vec::new());
        for &(weight, x) in terms {
            match x {
                Real::Float(view) if !self.builder.is_fixed(view) => match self.places.get(&view) {
                    Some(&place) => entries.push((place, weight)),
                    None => entries.push((self.column(-x), -weight)),
                },
                Real::Float(_) => entries.push((self.column(x), weight)),
                Real::Integer(view) if !self.builder.is_fixed(view) => {
                    let column = self.column(Real::Integer(view.var.positive().into()));
                    entries.push((column, if view.var.is_negated() { -weight } else { weight }));
                    constants.push(weight * view.offset as f64);
                }
                _ => constants.push(weight * x.low(self.builder)),
            }
        }
        let (limit, size) = (-constants.iter().sum::<f64>(), constants.iter().map(|constant| constant.abs()).sum());
        // MiniZinc writes `x < 0` with the least double that there is.
        let is_below_zero = comparison == Comparison::Le && limit < 0.0 && !limit.is_normal();
        let (limit, comparison) = if is_below_zero { (0.0, Comparison::Lt) } else { (limit, comparison) };
        let size = if is_below_zero { 0.0 } else { size };
        let sides = if comparison == Comparison::Eq { Interval::point(limit) } else { Interval::at_most(limit) };
        let error = sum_error(constants.iter().filter(|&&constant| constant != 0.0).count(), size);
        (RealRow { error, is_strict: comparison == Comparison::Lt, ..RealRow::new(entries, sides) }, size)
    }

    /// Adds a row for the linear program alone.
    fn record(&mut self, linear: RealRow, condition: Atom, is_redundant: bool) {
        let switch = self.builder.is_open(condition).then(|| {
            let indicator = self.builder.as_int(condition);
            let held = if indicator.var.is_negated() { indicator.offset - 1 } else { 1 - indicator.offset };
            let column = self.column(Real::Integer(indicator.var.positive().into()));
            (column, held as f64)
        });
        self.system.rows.push(Row { linear, condition, switch, is_redundant });
    }

    /// Where `condition` holds, the sum compares so with zero.
    fn compare(&mut self, condition: Atom, terms: &[(f64, Real)], comparison: Comparison) {
        if self.builder.is_false(condition) {
            return;
        } else if comparison == Comparison::Ne {
            let sides = [self.builder.new_bool(), self.builder.new_bool()];
            self.builder.clause(&[!condition, sides[0], sides[1]]);
            self.builder.implies(sides[0], !sides[1]);
            sides.iter().for_each(|&side| self.builder.implies(side, condition));
            self.compare(sides[0], terms, Comparison::Lt);
            return self.compare(sides[1], &negated(terms), Comparison::Lt);
        }
        let (linear, size) = self.linear(terms, comparison);
        for (sign, limit) in
            [(1.0, linear.sides.high), (-1.0, -linear.sides.low)].into_iter().filter(|side| side.1.is_finite())
        {
            let term = |&(j, weight): &(u32, f64)| {
                let x = self.system.columns[j as usize];
                (weight.abs(), if sign * weight > 0.0 { x } else { -x })
            };
            let terms = linear.terms.iter().map(term).collect();
            AtMost { terms, limit, size, is_strict: linear.is_strict, condition }.post(self.builder);
        }
        if !linear.terms.is_empty() {
            self.record(linear, condition, false);
        }
    }

    fn constraint(&mut self, constraint: &FloatConstraint) {
        match *constraint {
            FloatConstraint::Linear { ref terms, comparison, reification, control } => {
                let terms: Terms = terms.iter().map(|&(weight, number)| (weight, self.real(number))).collect();
                let control = self.builder.atom_of(control);
                self.compare(control, &terms, comparison);
                let opposite = match comparison {
                    Comparison::Le => Comparison::Lt,
                    Comparison::Lt => Comparison::Le,
                    Comparison::Eq => Comparison::Ne,
                    Comparison::Ne => Comparison::Eq,
                };
                if reification == Reification::Full {
                    self.compare(!control, &negated(&terms), opposite);
                }
            }
            FloatConstraint::Function { function, ref operands, result } => {
                let operands: Vec<Real> = operands.iter().map(|&number| self.real(number)).collect();
                let result = self.real(result);
                self.function(function, &operands, result);
            }
        }
    }

    fn function(&mut self, function: model::Function, operands: &[Real], result: Real) {
        let (x, y) = (operands[0], operands[operands.len() - 1]);
        match (function, x, y) {
            (model::Function::Times, ..) => self.product(x, y, result),
            (model::Function::Divide, ..) => {
                self.keep_off_zero(y);
                self.product(result, y, x);
            }
            (model::Function::Unary(curve), ..) => self.curve(curve, x, result),
            (model::Function::Power, _, Real::Constant(exponent)) => self.curve(Curve::Power(exponent), x, result),
            (model::Function::Power, ..) => self.image(Shape::Power, [x, y], result),
            (model::Function::Abs, ..) => {
                self.compare(Atom::TRUE, &[(-1.0, result)], Comparison::Le);
                self.maximum(&[x, -x], result);
            }
            (model::Function::Maximum, ..) => self.maximum(operands, result),
            (model::Function::Minimum, ..) => self.maximum(&operands.iter().map(|&x| -x).collect::<Vec<_>>(), -result),
            (model::Function::Element, ..) => {
                let index = if let Real::Constant(index) = x { Int::constant(index as i64) } else { x.int() };
                self.builder.restrict(index, 1, operands.len() as i64 - 1);
                if !self.builder.is_infeasible() {
                    self.element(index, &operands[1..], result);
                }
            }
        }
    }

    fn keep_off_zero(&mut self, x: Real) {
        match x.range(self.builder) {
            range if !range.contains(0.0) => {}
            range if range.low == 0.0 => self.compare(Atom::TRUE, &[(-1.0, x)], Comparison::Lt),
            _ => self.compare(Atom::TRUE, &[(1.0, x)], Comparison::Ne),
        }
    }

    fn product(&mut self, x: Real, y: Real, result: Real) {
        match (x, y) {
            (Real::Constant(weight), other) | (other, Real::Constant(weight)) => {
                self.compare(Atom::TRUE, &[(weight, other), (-1.0, result)], Comparison::Eq)
            }
            _ if x == y => self.curve(Curve::Parabola(1.0), x, result),
            _ => self.image(Shape::Product, [x, y], result),
        }
    }

    fn curve(&mut self, curve: Curve, x: Real, result: Real) {
        // The ends of a domain that are poles are no part of it.
        for (sign, pole) in [(-1.0, curve.domain().low), (1.0, curve.domain().high)] {
            if pole.is_finite() && curve.at(pole).is_infinite() && x.range(self.builder).contains(pole) {
                self.compare(Atom::TRUE, &[(sign, x), (-sign, Real::Constant(pole))], Comparison::Lt);
            }
        }
        if curve.domain() == Interval::ALL && curve.at(0.0).is_infinite() {
            self.keep_off_zero(x);
        }
        self.image(Shape::Curve(curve), [x, x], result);
    }

    fn image(&mut self, shape: Shape, operands: [Real; 2], result: Real) {
        self.builder.add(Image { shape, operands, result });
        let function = Function { shape, operands: operands.map(|x| self.column(x)), result: self.column(result) };
        self.system.functions.push(function);
    }

    fn maximum(&mut self, operands: &[Real], result: Real) {
        let mut atoms: Vec<Atom> = operands.iter().skip(1).map(|_| self.builder.new_bool()).collect();
        atoms.push(if let [only] = atoms[..] { !only } else { self.builder.new_bool() });
        self.builder.clause(&atoms);
        operands.iter().for_each(|&x| self.compare(Atom::TRUE, &[(1.0, x), (-1.0, result)], Comparison::Le));
        self.one_of(atoms.into_iter().zip(operands.iter().copied()).collect(), result);
    }

    fn element(&mut self, index: Int, array: &[Real], result: Real) {
        let encoded = self.builder.encode(index);
        let options: Vec<(Atom, Real)> =
            encoded.iter().map(|(value, atom)| (atom, array[value as usize - 1])).collect();
        let indicators: Vec<Real> =
            encoded.atoms.iter().map(|&atom| Real::Integer(self.builder.as_int(atom))).collect();
        let mut weighted = |weights: Vec<f64>, total: Real, is_redundant: bool| {
            let terms: Terms = weights.into_iter().zip(indicators.iter().copied()).chain([(-1.0, total)]).collect();
            let (linear, _) = self.linear(&terms, Comparison::Eq);
            self.record(linear, Atom::TRUE, is_redundant);
        };
        weighted(vec![1.0; options.len()], Real::Constant(1.0), true);
        weighted(encoded.values.iter().map(|&value| value as f64).collect(), Real::Integer(index), true);
        let constant = |option: &(Atom, Real)| if let Real::Constant(value) = option.1 { Some(value) } else { None };
        let Some(constants) = options.iter().map(constant).collect::<Option<Vec<f64>>>() else {
            return self.one_of(options, result);
        };
        weighted(constants.clone(), result, false);
        for (&(atom, _), value) in options.iter().zip(constants) {
            let near = Interval::point(value).widened(sum_error(0, 1.0));
            self.builder.implies(atom, result.beyond(near.low, false));
            self.builder.implies(atom, (-result).beyond(-near.high, false));
        }
        self.hull(options, result);
    }

    /// Each option whose atom holds is the result. Something else must make one of them hold.
    fn one_of(&mut self, options: Vec<(Atom, Real)>, result: Real) {
        options.iter().for_each(|&(atom, x)| self.compare(atom, &[(1.0, x), (-1.0, result)], Comparison::Eq));
        self.hull(options, result);
    }

    fn hull(&mut self, options: Vec<(Atom, Real)>, result: Real) {
        self.builder
            .add(LeastOption { options: options.iter().map(|&(atom, x)| (atom, -x)).collect(), result: -result });
        self.builder.add(LeastOption { options, result });
    }

    fn objective(&mut self, continuous: &Continuous) {
        let Some(objective) = self.builder.objective else { return };
        let (base, sign) = match continuous.grades {
            Some(grades) => {
                let is_maximised = matches!(self.builder.problem.model.goal.objective, Objective::Maximize(_));
                (self.real(grades.objective), if is_maximised { -1.0 } else { 1.0 })
            }
            None => {
                (Real::Integer(objective.var.positive().into()), if objective.var.is_negated() { -1.0 } else { 1.0 })
            }
        };
        let real = if sign > 0.0 { base } else { -base };
        if let Some(grades) = continuous.grades {
            self.builder.engine.order.mark_continuous(objective.var);
            self.builder.add(Grading { cost: real, grade: objective, grades });
        }
        self.system.cost = Some(Cost { column: self.column(base) as usize, sign, real, objective });
    }

    /// Takes in the integer rows and clauses that share a variable with the columns, layer by layer.
    fn integer_rows(&mut self) {
        let (problem, builder) = (self.builder.problem, &mut *self.builder);
        let comparison = |is_equation: bool| if is_equation { Comparison::Eq } else { Comparison::Le };
        let plain =
            builder.structure.rows.iter().map(|row| (terms_of(&row.sum), comparison(row.is_equation), Atom::TRUE));
        let mut candidates: Vec<(Terms, Comparison, Atom)> = plain.collect();
        let is_boolean =
            |builder: &Builder, atom: &Atom| builder.ub(atom.var.into()) - builder.lb(atom.var.into()) <= 1;
        for clause in builder.model_clauses().collect::<Vec<_>>() {
            if clause.iter().all(|atom| is_boolean(builder, atom)) {
                let terms = clause.iter().map(|&atom| (-1.0, Real::Integer(builder.as_int(atom))));
                candidates.push((terms.chain([(1.0, Real::Constant(1.0))]).collect(), Comparison::Le, Atom::TRUE));
            }
        }
        for linear in problem.linears.iter().filter(|linear| linear.relation != Relation::Ne) {
            let condition = builder.literal(linear.condition);
            let term = |&(weight, var): &(i64, VarId)| Some((weight as f64, Real::Integer(builder.existing_int(var)?)));
            let right = Some((-1.0, Real::Constant(linear.right as f64)));
            if let Some(terms) = linear.terms.iter().map(term).chain([right]).collect::<Option<Terms>>()
                && builder.is_open(condition)
                && is_boolean(builder, &condition)
            {
                candidates.push((terms, comparison(linear.relation == Relation::Eq), condition));
            }
        }
        let mut room = builder.parameters().float_integer_terms;
        for _ in 0..INTEGER_LAYERS {
            let is_column = |x: Int| self.places.contains_key(&Int::from(x.var.positive()));
            let touches = |row: &(Terms, Comparison, Atom)| {
                is_column(row.2.var.into()) || row.0.iter().any(|term| is_column(term.1.int()))
            };
            let layer: Vec<_>;
            (layer, candidates) = candidates.into_iter().partition(touches);
            let Some(left) = room.checked_sub(layer.iter().map(|row| row.0.len()).sum()) else { return };
            room = left;
            for (terms, comparison, condition) in layer {
                let (linear, _) = self.linear(&terms, comparison);
                self.record(linear, condition, true);
            }
        }
    }
}
