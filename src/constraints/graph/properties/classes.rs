//! Recognises graphs that are symmetric, or transitive, in every solution.

use hashbrown::{HashMap, HashSet};

use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, GraphVar, Int};
use crate::lowering::Builder;
use crate::model::definitions::Relation;

/// Whether each arc has a reverse with the same atom.
pub fn is_symmetric(graph: &GraphVar) -> bool {
    let arcs: HashSet<(usize, usize, Atom)> = graph.triples().collect();
    graph.triples().all(|(tail, head, atom)| atom == Atom::FALSE || arcs.contains(&(head, tail, atom)))
}

/// The two integers that each atom says are equal. One may be a constant.
fn equalities(builder: &Builder) -> HashMap<Atom, [Int; 2]> {
    let mut equalities = HashMap::new();
    for linear in builder.problem.linears.iter().filter(|linear| linear.equivalent && linear.relation != Relation::Le) {
        let atom = builder.literal(linear.condition);
        let sides = match (&linear.terms[..], i32::try_from(linear.right)) {
            (&[(1, x)], Ok(value)) => builder.existing_int(x).map(|x| [x, Int::constant(value.into())]),
            (&[(1, x), (-1, y)], Ok(0)) => builder.existing_int(x).zip(builder.existing_int(y)).map(Into::into),
            _ => None,
        };
        equalities.extend(sides.map(|sides| (if linear.relation == Relation::Eq { atom } else { !atom }, sides)));
    }
    equalities
}

/// Whether two chosen arcs in a row, through three nodes, always have their shortcut chosen. It sees this where the
/// arcs' atoms are equalities.
pub fn is_transitive(builder: &Builder, graph: &GraphVar) -> bool {
    let nodes = 0..graph.node_count();
    let paths = |node| graph.degree(node, Direction::Backward) * graph.degree(node, Direction::Forward);
    if nodes.clone().map(paths).sum::<usize>() > builder.parameters().transitivity_paths {
        return false;
    }
    let equalities = equalities(builder);
    let atoms: HashMap<(usize, usize), Atom> = graph.triples().map(|(tail, head, atom)| ((tail, head), atom)).collect();
    let implies = |first: Atom, second: Atom, shortcut: Atom| {
        if builder.is_true(shortcut) || shortcut == first || shortcut == second {
            return true;
        }
        let (Some(&[a, b]), Some(&[c, d])) = (equalities.get(&first), equalities.get(&second)) else { return false };
        let chains = [(a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)];
        chains.into_iter().filter(|chain| chain.1 == chain.2).any(|(x, _, _, y)| match equalities.get(&shortcut) {
            Some(&sides) => sides == [x, y] || sides == [y, x],
            None => builder.domain(x).intersection(&builder.domain(y)).is_empty(),
        })
    };
    let links = |node: usize, direction| {
        let links = graph.around(node, direction).map(|(arc, next)| (graph.arcs[arc], next));
        links.filter(move |&(atom, next)| next != node && !builder.is_false(atom))
    };
    nodes.into_iter().all(|middle| {
        links(middle, Direction::Backward).all(|(first, tail)| {
            links(middle, Direction::Forward).all(|(second, head)| {
                tail == head || implies(first, second, atoms.get(&(tail, head)).copied().unwrap_or(Atom::FALSE))
            })
        })
    })
}
