//! A labelled graph whose automorphisms are symmetries of the problem (Puget, CP 2005).
//!
//! Each constraint has a node, whose colour and arcs say all that it means. A Boolean has a node for each literal.
//! An integer has one node or, if constraints only ask whether it has a given value, one for each value.

use hashbrown::HashMap;

use super::values::{compared, compared_in, roots_by_value};
use crate::algorithms::graph::{Graph, LabelledGraph};
use crate::model::definitions::{Arithmetic, Covering, Matching, Relation, Scheduling};
use crate::model::{Args, Constraint, IntSet, Kind, Predicate, Value, VarId};
use crate::presolve::{Linear, Lit, Problem, View};

/// What one of the first nodes stands for.
#[derive(Clone, Copy)]
pub enum Point {
    Literal(Lit),
    Integer(VarId),
    Value(VarId, i64),
}

impl Point {
    pub fn root(self) -> VarId {
        match self {
            Point::Literal(lit) => lit.var(),
            Point::Integer(root) | Point::Value(root, _) => root,
        }
    }
}

pub struct ProblemGraph {
    pub graph: LabelledGraph,
    pub points: Vec<Point>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Colour {
    Literal,
    Integer(Vec<(i64, i64)>),
    Value,
    ExactlyOne,
    AtMostOne,
    /// At least one of its literals holds.
    Clause,
    Linear(Relation, bool, i128),
    /// A condition on whether one of its `Both` nodes holds.
    Match(Relation, bool),
    Both,
    /// With the shape and the constants of its arguments.
    Call(Predicate, Vec<i64>),
    /// One position of the arrays of a call that may be permuted together.
    Item(Vec<i64>),
    /// A bin whose items have a node for each value.
    Load(Vec<i64>),
    /// No other node has it.
    Unique(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    Member,
    Condition,
    Weight(i64),
    /// A place among the arguments, with the sign and offset of the view there.
    Argument(usize, i32, i64),
}

struct Drawing<'a> {
    problem: &'a Problem<'a>,
    /// By root: its first node, and whether it has one for each value.
    firsts: Vec<usize>,
    by_value: Vec<bool>,
    points: Vec<Point>,
    colours: Vec<u32>,
    arcs: Vec<(usize, usize)>,
    labels: Vec<u32>,
    palette: HashMap<Colour, u32>,
    label_numbers: HashMap<Label, u32>,
    /// What has been read so far, constants included.
    size: usize,
}

/// The arguments whose elements may be permuted together.
fn item_arrays(predicate: Predicate) -> &'static [usize] {
    match predicate {
        Predicate::Matching(
            Matching::AllDifferent
            | Matching::AllDifferentExcept
            | Matching::GlobalCardinality
            | Matching::GlobalCardinalityLowUp,
        ) => &[0],
        Predicate::Arithmetic(Arithmetic::ArrayIntMaximum | Arithmetic::ArrayIntMinimum)
        | Predicate::Covering(Covering::Nvalue | Covering::AtMostNvalue | Covering::AtLeastNvalue) => &[1],
        Predicate::Matching(Matching::BinLoad) => &[0, 1],
        Predicate::Scheduling(Scheduling::Disjunctive) => &[0, 1, 2],
        Predicate::Scheduling(Scheduling::Cumulative | Scheduling::Diffn) => &[0, 1, 2, 3],
        _ => &[],
    }
}

impl ProblemGraph {
    /// Whether the problem's constraints say all that a solution must satisfy.
    pub fn describes(problem: &Problem) -> bool {
        let is_float = |call: &&Constraint| call.predicate.is_internal;
        problem.model.goal.assumptions.is_empty() && !problem.calls.iter().any(is_float)
    }

    /// `None` if it needs more than about `most_arcs`.
    pub fn of(problem: &Problem, most_arcs: usize) -> Option<ProblemGraph> {
        let mut drawing = Drawing {
            problem,
            firsts: vec![0; problem.vars.count()],
            by_value: roots_by_value(problem),
            points: Vec::new(),
            colours: Vec::new(),
            arcs: Vec::new(),
            labels: Vec::new(),
            palette: HashMap::new(),
            label_numbers: HashMap::new(),
            size: 0,
        };
        let has_room = |drawing: &Drawing| (drawing.size <= most_arcs).then_some(());
        let roots = || problem.vars.ids().filter(|&var| problem.vars.view(var).var == var);
        for var in roots() {
            has_room(&drawing).map(|()| drawing.points_of(var))?;
        }
        roots().for_each(|var| drawing.tie_points(var));
        for clause in problem.clauses.iter() {
            has_room(&drawing).map(|()| drawing.clause(clause))?;
        }
        for linear in &problem.linears {
            has_room(&drawing).map(|()| drawing.linear(linear))?;
        }
        for call in &problem.calls {
            has_room(&drawing).map(|()| drawing.call(call))?;
        }
        let Drawing { points, colours, arcs, labels, .. } = drawing;
        Some(ProblemGraph { graph: LabelledGraph { graph: Graph::new(colours.len(), arcs), colours, labels }, points })
    }
}

impl Drawing<'_> {
    fn node(&mut self, colour: Colour) -> usize {
        let next = self.palette.len() as u32;
        self.colours.push(*self.palette.entry(colour).or_insert(next));
        self.size += 1;
        self.colours.len() - 1
    }

    fn arc(&mut self, from: usize, to: usize, label: Label) {
        let next = self.label_numbers.len() as u32;
        self.labels.push(*self.label_numbers.entry(label).or_insert(next));
        self.arcs.push((from, to));
        self.size += 1;
    }

    fn group(&mut self, colour: Colour, members: impl IntoIterator<Item = usize>) -> usize {
        let node = self.node(colour);
        members.into_iter().for_each(|member| self.arc(node, member, Label::Member));
        node
    }

    fn points_of(&mut self, var: VarId) {
        let (vars, first) = (&self.problem.vars, self.points.len());
        self.firsts[var.index()] = first;
        let colour = if var == VarId::ZERO || vars.is_bool(var) {
            self.points.extend([Lit::positive(var), !Lit::positive(var)].map(Point::Literal));
            Colour::Literal
        } else if self.by_value[var.index()] {
            self.points.extend(vars.domain(var).iter().map(|value| Point::Value(var, value)));
            Colour::Value
        } else {
            self.points.push(Point::Integer(var));
            Colour::Integer(vars.domain(var).ranges().collect())
        };
        let is_fixed = var == VarId::ZERO || var == self.problem.objective_root();
        for node in first..self.points.len() {
            self.node(if is_fixed { Colour::Unique(node) } else { colour.clone() });
        }
    }

    fn tie_points(&mut self, var: VarId) {
        let first = self.firsts[var.index()];
        if let Some(&switch) = self.problem.switches.get(&var) {
            self.arc(first, self.literal(switch), Label::Condition);
        } else if self.by_value[var.index()] {
            self.group(Colour::ExactlyOne, first..first + self.problem.vars.domain(var).len() as usize);
        } else if self.problem.vars.is_bool(var) {
            self.arc(first, first + 1, Label::Member);
        }
    }

    fn literal(&self, lit: Lit) -> usize {
        let lit = self.problem.vars.resolve(lit);
        self.firsts[lit.var().index()] + usize::from(lit.is_negated())
    }

    fn domain(&self, view: View) -> IntSet {
        self.problem.vars.domain(view.var).mapped(view.sign.into(), view.offset)
    }

    /// The node that says that a constant, or an integer with a node for each value, has this value of its domain.
    fn taking(&self, view: View, value: i64) -> usize {
        let own = (value - view.offset) * i64::from(view.sign);
        let below = self.problem.vars.domain(view.var).ranges().map(|(low, high)| (own.min(high + 1) - low).max(0));
        if view.var == VarId::ZERO {
            self.literal(Lit::TRUE)
        } else {
            self.firsts[view.var.index()] + below.sum::<i64>() as usize
        }
    }

    fn clause(&mut self, lits: &[Lit]) {
        let members: Vec<usize> = lits.iter().map(|&lit| self.literal(lit)).collect();
        self.group(Colour::Clause, members);
    }

    /// The normal form depends on the order of the variables, so what has two forms gets both.
    fn linear(&mut self, linear: &Linear) {
        let Linear { right, relation, condition, equivalent, .. } = *linear;
        let has_values = |(x, y): &(View, View)| self.by_value[x.var.index()] || self.by_value[y.var.index()];
        if let Some((x, y)) = compared(self.problem, linear).filter(has_values) {
            let common = self.domain(x).intersection(&self.domain(y));
            let pairs: Vec<usize> =
                common.iter().map(|value| self.group(Colour::Both, [x, y].map(|z| self.taking(z, value)))).collect();
            let node = self.group(Colour::Match(relation, equivalent), pairs);
            return self.arc(node, self.literal(condition), Label::Condition);
        }
        self.row(linear, 1, condition, right);
        if relation != Relation::Le {
            self.row(linear, -1, condition, -right);
        } else if equivalent {
            self.row(linear, -1, !condition, -right - 1);
        }
    }

    fn row(&mut self, linear: &Linear, sign: i64, condition: Lit, mut right: i128) {
        let mut terms = Vec::with_capacity(linear.terms.len());
        for &(weight, var) in &linear.terms {
            let view = self.problem.vars.view(var);
            right = right.saturating_sub(i128::from(sign * weight) * i128::from(view.offset));
            let (weight, first) = (sign * weight * i64::from(view.sign), self.firsts[view.var.index()]);
            if weight < 0 && self.problem.vars.is_bool(view.var) {
                right = right.saturating_sub(weight.into());
                terms.push((first + 1, -weight));
            } else {
                terms.push((first, weight));
            }
        }
        let node = self.node(Colour::Linear(linear.relation, linear.equivalent, right));
        terms.into_iter().for_each(|(term, weight)| self.arc(node, term, Label::Weight(weight)));
        if condition != Lit::TRUE {
            self.arc(node, self.literal(condition), Label::Condition);
        }
    }

    fn call(&mut self, call: &Constraint) {
        let (model, vars) = (self.problem.model, &self.problem.vars);
        let args = model.args(call);
        let views = || compared_in(call, &args).iter().map(|&x| vars.view_of(x));
        if views().any(|view| self.by_value[view.var.index()]) {
            if call.predicate == Matching::BinLoad {
                return self.bin_load(&args);
            }
            let takers = views().flat_map(|x| Vec::from_iter(self.domain(x).iter().map(|v| (v, self.taking(x, v)))));
            let mut takers: Vec<(i64, usize)> = takers.collect();
            takers.sort_unstable();
            for same in takers.chunk_by(|a, b| a.0 == b.0) {
                self.group(Colour::AtMostOne, same.iter().map(|taker| taker.1));
            }
            return;
        }
        let arrays = item_arrays(call.predicate);
        let is_commutative = matches!(
            call.predicate,
            Predicate::Arithmetic(Arithmetic::IntMax | Arithmetic::IntMin | Arithmetic::IntTimes)
        );
        let (mut shape, mut ends) = (vec![call.reification as i64], Vec::new());
        for (k, &argument) in args.values.iter().enumerate().filter(|(k, _)| !arrays.contains(k)) {
            self.read(argument, &mut shape, &mut ends);
            if let (true, [(_, Label::Argument(first, ..)), (_, Label::Argument(second, ..))]) =
                (is_commutative && k == 1, &mut ends[..])
            {
                *second = *first;
            }
        }
        for position in 0..arrays.first().map_or(0, |&k| args.len(k)) {
            let (mut own_shape, mut own_ends) = (Vec::new(), Vec::new());
            arrays.iter().for_each(|&k| self.read(args.array(k)[position], &mut own_shape, &mut own_ends));
            ends.push((self.attach(Colour::Item(own_shape), own_ends), Label::Member));
        }
        self.attach(Colour::Call(call.predicate, shape), ends);
    }

    fn bin_load(&mut self, args: &Args) {
        let (mut shape, mut ends, value) = (Vec::new(), Vec::new(), args.int(2));
        self.read(args.values[3], &mut shape, &mut ends);
        for (bin, weight) in args.array(0).iter().map(|&bin| self.problem.vars.view_of(bin)).zip(args.ints(1)) {
            ends.extend(self.domain(bin).contains(value).then(|| (self.taking(bin, value), Label::Weight(weight))));
        }
        self.attach(Colour::Load(shape), ends);
    }

    fn attach(&mut self, colour: Colour, ends: Vec<(usize, Label)>) -> usize {
        let node = self.node(colour);
        ends.into_iter().for_each(|(end, label)| self.arc(node, end, label));
        node
    }

    /// Appends an argument's constants to `shape`, and its variables to `ends`, each labelled with its place in the shape.
    fn read(&mut self, value: Value, shape: &mut Vec<i64>, ends: &mut Vec<(usize, Label)>) {
        let (model, vars) = (self.problem.model, &self.problem.vars);
        self.size += 1;
        match value.kind() {
            Kind::Array { len, .. } => {
                shape.push(len.into());
                model.elements(value).iter().for_each(|&element| self.read(element, shape, ends));
            }
            Kind::Set(_) => {
                let ranges = model.constant_set(value).ranges();
                shape.push(ranges.clone().count() as i64);
                shape.extend(ranges.flat_map(|(low, high)| [low, high]));
            }
            Kind::SetVar(number) => {
                shape.extend([-1, number.into()]);
                model.visit_vars(value, &mut |member| self.read(member.into(), shape, ends));
            }
            _ => {
                let View { var, sign, offset } = vars.view_of(value);
                let (first, place) = (self.firsts[var.index()], shape.len());
                shape.extend(if var == VarId::ZERO { [0, offset] } else { [1, 0] });
                if sign < 0 && vars.is_bool(var) {
                    ends.push((first + 1, Label::Argument(place, 1, offset - 1)));
                } else if var != VarId::ZERO {
                    ends.push((first, Label::Argument(place, sign, offset)));
                }
            }
        }
    }
}
