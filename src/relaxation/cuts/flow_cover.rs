//! Flow cover cuts (Van Roy and Wolsey, 1986). A row is read as flows into and out of a node, each of which may need a
//! switch to be on.

use hashbrown::HashMap;

use crate::algorithms::lp::{Constraint, Point, Range};
use crate::relaxation::column::{LARGEST, Term, WHOLE};
use crate::relaxation::cut_pool::CutPool;
use crate::relaxation::lp_model::Writer;
use crate::relaxation::separator::Separator;

struct FlowCovers;

pub fn register(writer: &mut Writer) {
    writer.add_separator(FlowCovers);
}

/// `0 <= flow <= capacity * switch`.
struct Arc {
    flow: Term,
    capacity: i64,
    switch: Term,
    is_inward: bool,
    /// How far the point opens it.
    opening: f64,
}

/// By column: a 0/1 term without which it stays at its lower bound, and by how much it may rise with it.
fn switches(rows: &[Constraint], bounds: &[Range]) -> HashMap<u32, (Term, i64)> {
    let mut switches = HashMap::new();
    for row in rows {
        if let ([(flow, 1), (column, weight)] | [(column, weight), (flow, 1)], Some(limit)) =
            (&row.terms[..], row.upper)
        {
            let ((lower, upper), sign) = (bounds[*column as usize], -weight.signum());
            let off = if sign > 0 { lower } else { upper };
            let idle = i128::from(limit) - i128::from(*weight) * i128::from(off);
            if upper - lower == 1 && idle == bounds[*flow as usize].0.into() {
                switches.insert(*flow, (Term { column: *column, weight: sign, constant: -sign * off }, weight.abs()));
            }
        }
    }
    switches
}

/// The cut whose cover has the arcs that are opened at least to `threshold`.
fn cut(arcs: &[Arc], supply: i64, threshold: f64, values: &[f64], cuts: &mut CutPool) {
    let is_covering = |arc: &Arc| arc.opening >= threshold;
    let capacity = |is_inward: bool| {
        arcs.iter().filter(|arc| arc.is_inward == is_inward && is_covering(arc)).map(|arc| arc.capacity).sum::<i64>()
    };
    let (mut limit, mut terms) = (supply + capacity(false), Vec::new());
    let excess = capacity(true) - limit;
    for arc in arcs.iter().filter(|_| excess > 0) {
        if arc.is_inward && is_covering(arc) {
            let spare = (arc.capacity - excess).max(0);
            terms.extend([(1, arc.flow), (-spare, arc.switch)]);
            limit -= spare;
        } else if !arc.is_inward && !is_covering(arc) {
            let is_less = excess as f64 * arc.switch.at(values) < arc.flow.at(values);
            terms.push(if is_less { (-excess, arc.switch) } else { (-1, arc.flow) });
        }
    }
    if excess > 0 && terms.iter().map(|term| term.0 as f64 * term.1.at(values)).sum::<f64>() > limit as f64 + WHOLE {
        cuts.add(terms, limit);
    }
}

impl Separator for FlowCovers {
    fn name(&self) -> &'static str {
        "flow cover cut"
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let (switches, values) = (switches(point.rows, bounds), point.values);
        let size = |&(column, weight): &(u32, i64)| {
            let (lower, upper) = bounds[column as usize];
            i128::from(weight.abs()) * i128::from(lower.abs() + upper.abs())
        };
        let has_switch = |row: &&Constraint| row.terms.iter().any(|term| switches.contains_key(&term.0));
        for row in
            point.rows.iter().filter(has_switch).filter(|row| row.terms.iter().map(size).sum::<i128>() < LARGEST.into())
        {
            for (sign, side) in [(1, row.upper), (-1, row.lower)] {
                let Some(side) = side.filter(|side| side.abs() < LARGEST) else { continue };
                let mut supply = sign * side;
                let arc = |&(column, weight): &(u32, i64)| {
                    let ((lower, upper), scale) = (bounds[column as usize], weight.abs());
                    supply -= sign * weight * lower;
                    let flow = Term { column, weight: scale, constant: -scale * lower };
                    let switched = switches.get(&column).copied();
                    let (switch, rise) = switched.unwrap_or((Term::constant(1), upper - lower));
                    let capacity = scale * rise.min(upper - lower);
                    let opening =
                        if switched.is_some() { switch.at(values) } else { flow.at(values) / capacity.max(1) as f64 };
                    Arc { flow, capacity, switch, is_inward: sign * weight > 0, opening }
                };
                let arcs: Vec<Arc> = row.terms.iter().map(arc).collect();
                cuts.charge(20 * arcs.len());
                [WHOLE, 0.5, 1.0 - WHOLE].into_iter().for_each(|threshold| cut(&arcs, supply, threshold, values, cuts));
            }
        }
    }
}
