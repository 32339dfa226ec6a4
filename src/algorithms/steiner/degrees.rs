//! The degree tests.

use super::network::{Edge, Edits, Network, Origins};

/// Deletes the leaves that are not terminals, and takes the edges of those that are. Replaces each path through nodes
/// of degree two by an edge, and merges the ends of edges that weigh nothing. `None` if there is nothing to do.
pub fn degree_tests(network: &Network, origins: &mut Origins) -> Option<Edits> {
    let mut edits = Edits::new(network);
    edits.contracted.extend((0..network.edges()).filter(|&edge| network.weights[edge] == 0));
    if !edits.contracted.is_empty() {
        return Some(edits);
    }
    let mut degrees: Vec<usize> = (0..network.nodes()).map(|node| network.degree(node)).collect();
    let (mut is_terminal, mut terminals) = (network.is_terminal.clone(), network.terminals().count());
    let mut leaves: Vec<usize> = (0..network.nodes()).filter(|&node| degrees[node] == 1).collect();
    while let Some(leaf) = leaves.pop().filter(|_| terminals > 1) {
        let Some((edge, next)) = network.around(leaf).find(|&(edge, _)| !edits.is_deleted[edge]) else { continue };
        edits.is_deleted[edge] = true;
        if is_terminal[leaf] {
            edits.contracted.push(edge);
            terminals -= usize::from(std::mem::replace(&mut is_terminal[next], true));
        }
        (degrees[leaf], degrees[next]) = (0, degrees[next] - 1);
        leaves.extend((degrees[next] == 1).then_some(next));
    }
    let is_inner = |node: usize| degrees[node] == 2 && !is_terminal[node];
    for start in (0..network.nodes()).filter(|&node| !is_inner(node)) {
        for (first, mut node) in network.around(start).filter(|&(_, next)| is_inner(next)) {
            if std::mem::replace(&mut edits.is_deleted[first], true) {
                continue;
            }
            let (mut weight, mut origin) = (network.weights[first], network.origins[first]);
            while let Some((edge, next)) = network.around(node).find(|link| is_inner(node) && !edits.is_deleted[link.0])
            {
                edits.is_deleted[edge] = true;
                (weight, origin) = (weight + network.weights[edge], origins.join(origin, network.origins[edge]));
                node = next;
            }
            edits.added.push(Edge { ends: (start, node), weight, origin });
        }
    }
    edits.is_deleted.contains(&true).then_some(edits)
}
