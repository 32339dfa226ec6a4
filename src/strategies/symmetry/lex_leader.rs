//! For each symmetry: a solution comes no later than its image, in one order of the points for all (Crawford, Ginsberg, Luks
//! and Roy, KR 1996). True comes before false, and a lesser integer before a greater.

use super::problem_graph::Point;
use crate::algorithms::graph::Permutation;
use crate::engine::{Atom, Bounds, Engine, Var, row_fits};
use crate::search::Worker;

#[derive(Clone, Copy)]
enum Key {
    Atom(Atom),
    Integer(Var),
}

/// `None` for a value that has no atom.
fn key_of(worker: &Worker, point: Point) -> Option<Key> {
    let Worker { problem, mapping, engine, .. } = worker;
    let (root, value) = match point {
        Point::Literal(lit) => return Some(Key::Atom(mapping.literal(problem, lit))),
        Point::Integer(root) => return mapping.root(root).ok().map(Key::Integer),
        Point::Value(root, value) => (root, value),
    };
    let (var, domain) = (mapping.root(root).ok()?, problem.vars.domain(root));
    let at_an_end = [(domain.min(), var.at_most(value)), (domain.max(), var.at_least(value))];
    let at_an_end = at_an_end.into_iter().find(|end| end.0 == value).map(|end| end.1);
    at_an_end.or_else(|| engine.values().flag(var.into(), value)).map(Key::Atom)
}

/// The variable of the engine that stands for a point.
pub fn var_of(worker: &Worker, point: Point) -> Option<Var> {
    key_of(worker, point).map(|(Key::Atom(Atom { var, .. }) | Key::Integer(var))| var.positive())
}

/// A Boolean that only constraints make true.
fn new_guard(engine: &mut Engine) -> Atom {
    let var = engine.define_var(0, 1, |_| 0);
    engine.order.mark_cost(var);
    var.at_least(1)
}

/// Where `is_tied`, the first key comes no later than the second. Returns what holds if they are tied too.
fn compare(engine: &mut Engine, is_tied: Atom, keys: [Key; 2]) -> Option<Atom> {
    match keys {
        [Key::Atom(a), Key::Atom(b)] => {
            let stays_tied = new_guard(engine);
            for clause in [[a, !b], [a, stays_tied], [!b, stays_tied]] {
                engine.add_clause(&[!is_tied, clause[0], clause[1]]);
            }
            Some(stays_tied)
        }
        [Key::Integer(x), Key::Integer(y)] if row_fits(&engine.domains().root(), &[(1, x), (1, -y)], 1) => {
            let stays_tied = new_guard(engine);
            let is_less = engine.define_var(0, 1, |_| 0).at_least(1);
            engine.add_row(is_tied, &[(1, x), (1, -y)], 0);
            engine.add_row(is_less, &[(1, x), (1, -y)], -1);
            engine.add_clause(&[!is_tied, is_less, stays_tied]);
            Some(stays_tied)
        }
        _ => None,
    }
}

/// Returns the assumption under which they hold. Any first part of a comparison is valid, so it may stop anywhere.
pub fn post(worker: &mut Worker, points: &[Point], generators: &[Permutation]) -> Atom {
    let assumption = new_guard(&mut worker.engine);
    let parameters = worker.parameters();
    let longest = (parameters.lex_leader_points / generators.len().max(1)).max(1);
    for generator in generators {
        let image_of = |node: usize| generator.binary_search_by_key(&node, |pair| pair.0).map(|k| generator[k].1);
        // The second half of a swap, and the negation of a literal, are tied if what came before is.
        let says_more = |&&(node, image): &&(usize, usize)| {
            let is_negation = matches!(points[node], Point::Literal(lit) if lit.is_negated());
            !is_negation && (node < image || image_of(image) != Ok(node))
        };
        let pairs = generator.iter().take_while(|pair| pair.0 < points.len()).filter(says_more);
        let keys = pairs.map_while(|pair| Some([key_of(worker, points[pair.0])?, key_of(worker, points[pair.1])?]));
        let is_open = |keys: &[Key; 2]| match *keys {
            [Key::Atom(a), Key::Atom(b)] => !(a == b || [a, b].map(|atom| worker.engine.is_false(atom)) == [true; 2]),
            _ => true,
        };
        let keys: Vec<[Key; 2]> = keys.filter(is_open).take(longest).collect();
        worker.engine.count("broken symmetry");
        keys.into_iter().try_fold(assumption, |is_tied, keys| compare(&mut worker.engine, is_tied, keys));
    }
    assumption
}
