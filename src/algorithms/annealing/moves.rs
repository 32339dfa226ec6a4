//! The moves: a new value for one decision, an exchange between two, and shifts within a group.

use fastrand::Rng;

use super::draft::{Node, Rule};
use super::focus::Wish;
use super::network::Network;

/// Decisions of one kind, in the order of their array.
pub struct Group {
    pub members: Vec<Node>,
    /// No two may have the same value, so one that takes a value hands its own to the holder.
    pub is_distinct: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Change,
    /// With any member of the group.
    Swap,
    /// With a decision that shares a constraint.
    NearSwap,
    /// Two decisions that share a constraint both change.
    PairChange,
    /// A stretch of the group turns by one place.
    Rotate,
    Reverse,
    /// In a distinct group, the values between the old and the new one close ranks.
    Insert,
}

pub(super) const MOVES: [Move; 7] =
    [Move::Change, Move::Swap, Move::NearSwap, Move::PairChange, Move::Rotate, Move::Reverse, Move::Insert];

pub(super) struct Moves {
    groups: Vec<Group>,
    /// By node: its first group, and its place there.
    places: Vec<Option<(u32, u32)>>,
    pub changes: Vec<(Node, i64)>,
}

fn domain(network: &Network, node: Node) -> &[(i64, i64)] {
    if let Rule::Decision(domain) = &network.nodes[node].rule { domain } else { &[] }
}

/// The first value of the domain from `value` on, in the direction of `sign`, or else its end.
fn snapped(domain: &[(i64, i64)], value: i64, sign: i64) -> i64 {
    let place = match sign {
        0.. => domain.partition_point(|range| range.1 < value).min(domain.len() - 1),
        _ => domain.partition_point(|range| range.0 <= value).max(1) - 1,
    };
    value.clamp(domain[place].0, domain[place].1)
}

/// From 1 to `most`: half of the time any, and otherwise each order of magnitude alike.
fn stride(most: i64, rng: &mut Rng) -> i64 {
    let most = if most > 4 && rng.bool() { 1 << rng.u32(..=most.ilog2()) } else { most };
    rng.i64(1..=most)
}

fn new_value(network: &Network, node: Node, wish: Wish, rng: &mut Rng) -> i64 {
    let (domain, now) = (domain(network, node), network.values[node]);
    let (below, above) = (now - domain[0].0, domain[domain.len() - 1].1 - now);
    let sign = match wish {
        Wish::Value(value) => return snapped(domain, value, 1),
        _ if below + above == 0 => return now,
        Wish::Toward(0) if domain.len() > 2 => {
            let (min, max) = domain[rng.usize(..domain.len())];
            return rng.i64(min..=max);
        }
        Wish::Toward(0) => 1 - 2 * i64::from(rng.i64(0..below + above) < below),
        Wish::Toward(sign) => sign,
    };
    snapped(domain, now + sign * stride((if sign > 0 { above } else { below }).max(1), rng), sign)
}

/// A decision that shares a constraint with `node`.
fn neighbour(network: &mut Network, mut node: Node, rng: &mut Rng) -> Option<Node> {
    while let Some(reader) = rng.choice(network.readers(node)) {
        node = reader;
        if network.nodes[node].inputs.len() > 1 && rng.u8(..4) > 0 {
            break;
        }
    }
    Some(network.trace(node, Wish::Toward(0), rng)?.0)
}

impl Moves {
    pub fn new(groups: Vec<Group>, nodes: usize) -> Moves {
        let mut places = vec![None; nodes];
        for (group, number) in groups.iter().zip(0..) {
            group.members.iter().zip(0..).for_each(|(&node, place)| _ = places[node].get_or_insert((number, place)));
        }
        Moves { groups, places, changes: Vec::new() }
    }

    /// Fills `changes` with a move of this kind that starts at `node`. `None` if it changes nothing, or leaves a domain.
    pub fn draw(&mut self, kind: Move, node: Node, wish: Wish, network: &mut Network, rng: &mut Rng) -> Option<()> {
        self.changes.clear();
        let seat = self.places[node].map(|(group, place)| (&self.groups[group as usize], place as usize));
        match kind {
            Move::Change => self.change(node, wish, network, rng),
            Move::PairChange => {
                let other = neighbour(network, node, rng).filter(|&other| other != node)?;
                let changes = [(node, wish), (other, Wish::Toward(0))];
                self.changes.extend(changes.map(|(node, wish)| (node, new_value(network, node, wish, rng))));
            }
            Move::Swap | Move::NearSwap => {
                let other =
                    if kind == Move::Swap { *rng.choice(&seat?.0.members)? } else { neighbour(network, node, rng)? };
                self.changes.extend([(node, network.values[other]), (other, network.values[node])]);
            }
            Move::Rotate | Move::Reverse => {
                let (Group { members, .. }, place) = seat?;
                let reach = stride(members.len().min(64) as i64, rng) as usize;
                let is_forward = rng.bool();
                let stretch = match is_forward {
                    true => &members[place..members.len().min(place + reach + 1)],
                    false => &members[place.saturating_sub(reach)..=place],
                };
                let last = stretch.len() - 1;
                let source = |k: usize| match kind {
                    Move::Reverse => last - k,
                    _ => (k + if is_forward { 1 } else { last }) % stretch.len(),
                };
                self.changes.extend((0..=last).map(|k| (stretch[k], network.values[stretch[source(k)]])));
            }
            Move::Insert => {
                let members = &seat.filter(|seat| seat.0.is_distinct)?.0.members;
                let (old, new) = (network.values[node], new_value(network, node, wish, rng));
                let is_between = |&&other: &&Node| (old.min(new)..=old.max(new)).contains(&network.values[other]);
                let shifted =
                    |other: Node| if other == node { new } else { network.values[other] + (old - new).signum() };
                self.changes.extend(members.iter().filter(is_between).map(|&other| (other, shifted(other))));
                network.work += members.len();
            }
        }
        network.work += 2 * self.changes.len();
        self.changes.retain(|&(node, value)| network.values[node] != value);
        let fits = |&(node, value): &(Node, i64)| snapped(domain(network, node), value, 1) == value;
        (!self.changes.is_empty() && self.changes.iter().all(fits)).then_some(())
    }

    fn change(&mut self, node: Node, wish: Wish, network: &mut Network, rng: &mut Rng) {
        let value = new_value(network, node, wish, rng);
        self.changes.push((node, value));
        let group = self.places[node].map(|(group, _)| &self.groups[group as usize]).filter(|group| group.is_distinct);
        if let Some(Group { members, .. }) = group {
            network.work += members.len() / 2;
            let holder = members.iter().find(|&&other| network.values[other] == value);
            self.changes.extend(holder.map(|&holder| (holder, network.values[node])));
        }
    }

    /// Gives each decision a random value, and the members of a distinct group different ones as far as it can.
    pub fn scatter(&self, decisions: &[Node], network: &mut Network, rng: &mut Rng) {
        for &node in decisions {
            let (min, max) = *rng.choice(domain(network, node)).expect("a decision has a value");
            network.values[node] = rng.i64(min..=max);
        }
        for group in self.groups.iter().filter(|group| group.is_distinct) {
            let mut taken = hashbrown::HashSet::new();
            for &node in &group.members {
                let all = || domain(network, node).iter().flat_map(|&(min, max)| min..=max);
                let now = network.values[node];
                let later = domain(network, node).iter().flat_map(|&(min, max)| min.max(now)..=max);
                let free = later.chain(all()).find(|&value| taken.insert(value));
                network.values[node] = free.unwrap_or(now);
            }
        }
    }
}
