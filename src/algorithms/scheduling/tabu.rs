//! Tabu search on the sequences of machines, which are resources that run one activity at a time.
//!
//! A move takes an operation of a block of the critical path to an end of the block, or an end into the block (Zhang,
//! Li, Guan and Rao's N7). It is judged by the longest path through the operations that it shifts (Balas and
//! Vazacopoulos), and is tabu if it restores an order of two operations that a recent move reversed. A topological
//! order is kept, so a step costs one pass over the activities.

use std::ops::Range;

use fastrand::Rng;

use super::instance::Instance;

const NONE: u32 = u32::MAX;
/// The length of the paths through the activity that stands for none.
const UNREACHED: i64 = i64::MIN / 4;
/// The two sides of an activity.
const BEFORE: usize = 0;
const AFTER: usize = 1;

#[derive(Clone, Copy)]
struct Link {
    other: u32,
    /// The activity's own operation, if this is the link to its neighbour on a machine.
    operation: u32,
    lag: i64,
}

/// The graph, seen from one end of time.
#[derive(Default)]
struct Side {
    links: Vec<Link>,
    /// By activity: its first link.
    firsts: Vec<u32>,
    /// The release, or the negated deadline.
    floors: Vec<i64>,
    /// The longest path to that end: the head, or the tail.
    lengths: Vec<i64>,
}

impl Side {
    #[inline]
    fn links(&self, activity: usize) -> &[Link] {
        &self.links[self.firsts[activity] as usize..self.firsts[activity + 1] as usize]
    }

    #[inline]
    fn update(&mut self, activity: usize) {
        let through = |length: i64, link: &Link| length.max(self.lengths[link.other as usize] + link.lag);
        self.lengths[activity] = self.links(activity).iter().fold(self.floors[activity], through);
    }

    /// The longest path that avoids the machine of `operation`.
    #[inline]
    fn length_without(&self, activity: usize, operation: u32) -> i64 {
        let others = self.links(activity).iter().filter(|link| link.operation != operation);
        others.fold(self.floors[activity], |length, link| length.max(self.lengths[link.other as usize] + link.lag))
    }
}

#[derive(Clone, Copy)]
struct Operation {
    activity: usize,
    machine: usize,
    offset: i64,
    duration: i64,
    /// Its link on each side.
    links: [usize; 2],
    /// Its place in `sequence`.
    place: usize,
    /// `forbidden[row + other.column]` is about its going before another operation of its machine.
    row: usize,
    column: usize,
}

/// An operation of a block, with its paths that avoid the machine. They end and begin at its start.
#[derive(Clone, Copy)]
struct Member {
    head: i64,
    tail: i64,
    duration: i64,
}

/// The operation at one place of `sequence` goes to another.
type Move = (usize, usize);

/// The best move so far, and one drawn from those that are tabu.
struct Choice {
    best: Option<Move>,
    estimate: i64,
    ties: u32,
    fallback: Option<Move>,
    refused: u32,
}

pub struct Tabu {
    sides: [Side; 2],
    operations: Vec<Operation>,
    /// The operations, machine by machine.
    sequence: Vec<u32>,
    machines: Vec<Range<usize>>,
    order: Vec<usize>,
    ranks: Vec<usize>,
    /// The activities that may begin a longest path.
    sources: Vec<usize>,
    /// The step until which each order is tabu.
    forbidden: Vec<u64>,
    steps: u64,
    tenure: u64,
    lateness: i64,
    /// The best schedule since `load`.
    pub best: Vec<i64>,
    pub best_lateness: i64,
    /// Steps since that one.
    pub stalled: u64,
    pub work: usize,
    blocks: Vec<Range<usize>>,
    members: Vec<Member>,
    heads: Vec<i64>,
    marks: Vec<bool>,
    carried: Vec<usize>,
}

impl Tabu {
    /// `None` unless every resource is a machine, the uses of an activity start together and on different machines, and
    /// the machines have at most `most_pairs` pairs of operations.
    pub fn new(instance: &Instance, tenure: u64, most_pairs: usize) -> Option<Tabu> {
        let n = instance.activities.len();
        let (mut sides, mut operations) = ([Side::default(), Side::default()], Vec::new());
        let mut lists = vec![Vec::new(); instance.capacities.len()];
        for (a, activity) in instance.activities.iter().enumerate() {
            for (side, lags) in sides.iter_mut().zip([&instance.predecessors[a], &instance.successors[a]]) {
                side.firsts.push(side.links.len() as u32);
                side.links.extend(lags.iter().map(|&(other, lag)| Link { other: other as u32, operation: NONE, lag }));
            }
            for (k, used) in activity.uses.iter().enumerate() {
                let (machine, operation) = (used.resource, operations.len() as u32);
                if 2 * used.demand <= instance.capacities[machine]
                    || activity.uses[..k].iter().any(|other| other.offset != used.offset || other.resource == machine)
                {
                    return None;
                }
                let links = sides.each_mut().map(|side| {
                    side.links.push(Link { other: n as u32, operation, lag: 0 });
                    side.links.len() - 1
                });
                let (offset, duration, column) = (used.offset, used.duration, lists[machine].len());
                operations.push(Operation { activity: a, machine, offset, duration, links, place: 0, row: 0, column });
                lists[machine].push(operation);
            }
        }
        for side in &mut sides {
            side.firsts.push(side.links.len() as u32);
            side.lengths = vec![UNREACHED; n + 1];
        }
        let (mut sequence, mut machines, mut pairs) = (Vec::new(), Vec::new(), 0);
        for list in lists {
            machines.push(sequence.len()..sequence.len() + list.len());
            for &operation in &list {
                operations[operation as usize].row = pairs;
                pairs += list.len();
            }
            sequence.extend(list);
        }
        let earliest = instance.earliest();
        (pairs <= most_pairs).then(|| Tabu {
            sides,
            operations,
            sequence,
            machines,
            order: Vec::new(),
            ranks: vec![0; n],
            sources: (0..n).filter(|&a| earliest[a] == instance.activities[a].release).collect(),
            forbidden: vec![0; pairs],
            steps: 0,
            tenure,
            lateness: 0,
            best: Vec::new(),
            best_lateness: 0,
            stalled: 0,
            work: 0,
            blocks: Vec::new(),
            members: Vec::new(),
            heads: Vec::new(),
            marks: vec![false; n + 1],
            carried: Vec::new(),
        })
    }

    /// Starts afresh, with every machine in the order of `keys`.
    pub fn load(&mut self, instance: &Instance, keys: &[i64]) {
        self.sides[BEFORE].floors = instance.activities.iter().map(|activity| activity.release).collect();
        self.sides[AFTER].floors = instance.activities.iter().map(|activity| -activity.deadline).collect();
        self.order = instance.order_by(keys);
        self.order.iter().enumerate().for_each(|(rank, &a)| self.ranks[a] = rank);
        for machine in 0..self.machines.len() {
            let places = self.machines[machine].clone();
            self.sequence[places.clone()].sort_unstable_by_key(|&o| self.ranks[self.operations[o as usize].activity]);
            self.relink(machine, places);
        }
        self.steps += 2 * self.tenure;
        self.best_lateness = i64::MAX;
        self.work += 30 * keys.len();
        self.evaluate(0..keys.len());
    }

    #[inline]
    fn at(&self, place: usize) -> &Operation {
        &self.operations[self.sequence[place] as usize]
    }

    /// Writes the links of the operations at `places`, and those that lead to them.
    fn relink(&mut self, machine: usize, places: Range<usize>) {
        let (all, none) = (self.machines[machine].clone(), self.order.len());
        for gap in places.start..=places.end {
            let [a, b] = [gap.wrapping_sub(1), gap].map(|place| all.contains(&place).then(|| *self.at(place)));
            let lag = a.zip(b).map_or(0, |(a, b)| a.offset + a.duration - b.offset);
            for (side, own, other) in [(AFTER, a, b), (BEFORE, b, a)] {
                if let Some(own) = own {
                    let link = &mut self.sides[side].links[own.links[side]];
                    (link.other, link.lag) = (other.map_or(none, |other| other.activity) as u32, lag);
                }
            }
        }
        places.for_each(|place| self.operations[self.sequence[place] as usize].place = place);
    }

    /// Brings the heads and tails up to date, after a change among the activities of these ranks.
    fn evaluate(&mut self, changed: Range<usize>) {
        let [before, after] = &mut self.sides;
        self.order[changed.start..].iter().for_each(|&a| before.update(a));
        self.order[..changed.end].iter().rev().for_each(|&a| after.update(a));
        self.lateness = self.sources.iter().map(|&a| before.floors[a] + after.lengths[a]).max().unwrap_or(0);
        self.work += before.links.len() + 2 * changed.len() + self.sources.len();
        self.stalled += 1;
        if self.lateness < self.best_lateness {
            (self.best_lateness, self.stalled) = (self.lateness, 0);
            self.best.clear();
            self.best.extend(&before.lengths[..self.order.len()]);
        }
    }

    /// Makes one move. Returns false if the critical path that it drew has none.
    pub fn step(&mut self, rng: &mut Rng) -> bool {
        self.steps += 1;
        let mut choice = Choice { best: None, estimate: i64::MAX, ties: 0, fallback: None, refused: 0 };
        let [before, after] = &self.sides;
        let critical = self.sources.iter().filter(|&&a| before.floors[a] + after.lengths[a] == self.lateness);
        // The runs of places in `sequence` along the path. An operation on its own gives an empty one.
        let (mut next, mut blocks) = (draw(critical, rng).copied(), std::mem::take(&mut self.blocks));
        let mut is_joined = false;
        while let Some(a) = next {
            let is_tight = |link: &&Link| after.lengths[link.other as usize] + link.lag == after.lengths[a];
            let link = draw(after.links(a).iter().filter(is_tight), rng);
            next = link.map(|link| link.other as usize);
            let place = link.and_then(|link| self.operations.get(link.operation as usize)).map(|own| own.place);
            match (place, blocks.last_mut()) {
                (Some(place), Some(block)) if place + 1 == block.end => block.end += 1,
                (Some(place), _) => blocks.push(place..place + 2),
                _ if !is_joined && after.links(a).last().is_some_and(|link| link.operation != NONE) => {
                    blocks.push(0..0)
                }
                _ => {}
            }
            is_joined = place.is_some();
            self.work += 6;
        }
        let count = blocks.len();
        for (k, block) in blocks.drain(..).enumerate().filter(|(_, block)| !block.is_empty()) {
            self.consider_block(block, [k == 0, k + 1 == count], &mut choice, rng);
        }
        self.blocks = blocks;
        let Some((from, to)) = choice.best.or(choice.fallback) else { return false };
        self.apply(from, to, rng);
        true
    }

    fn consider_block(&mut self, block: Range<usize>, is_outermost: [bool; 2], choice: &mut Choice, rng: &mut Rng) {
        self.members.clear();
        for &number in &self.sequence[block.clone()] {
            let Operation { activity, offset, duration, .. } = self.operations[number as usize];
            let [head, tail] = self.sides.each_ref().map(|side| side.length_without(activity, number));
            self.members.push(Member { head: head + offset, tail: tail - offset, duration });
        }
        let (first, last) = (block.start, block.end - 1);
        // Where the path ends with the block, another operation at that end only helps if its own path is shorter.
        let (front, back) = (self.members[0], self.members[last - first]);
        let may_open = !is_outermost[BEFORE] || self.members.iter().any(|member| member.head < front.head);
        let may_close = !is_outermost[AFTER]
            || self.members.iter().any(|member| member.tail - member.duration < back.tail - back.duration);
        let mut consider = |from, to| self.consider((from, to), first, choice, rng);
        if may_open || may_close {
            consider(first, last);
        }
        // A swap of neighbours is the same move in both directions, and is offered once.
        if (may_open || may_close) && last > first + 1 {
            consider(last, first);
        }
        if may_open {
            (first + 1..last).for_each(|place| consider(place, first));
            (first + 2..last).for_each(|place| consider(first, place));
        }
        if may_close {
            (first + 1..last).for_each(|place| consider(place, last));
            (first + 1..last - 1).for_each(|place| consider(last, place));
        }
    }

    /// Whether the move may close a cycle, by a path between the moved operation and the last one that it passes.
    fn may_cycle(&self, (from, to): Move) -> bool {
        let side = usize::from(from < to);
        let (moved, passed) = (self.at(from).activity, self.at(to).activity);
        let (onward, back) = (&self.sides[side], &self.sides[1 - side]);
        onward.links(moved).iter().filter(|link| link.operation != self.sequence[from]).any(|link| {
            let other = link.other as usize;
            other == passed
                || (onward.lengths[other] > onward.lengths[passed]
                    && back.lengths[other] < back.lengths[passed]
                    && onward.links(other).iter().any(|next| {
                        let next = next.other as usize;
                        next == passed
                            || (onward.lengths[next] > onward.lengths[passed]
                                && back.lengths[next] < back.lengths[passed])
                    }))
        })
    }

    /// The longest path through the operations that the move shifts. `members` begins at place `first`.
    fn estimate(&mut self, (from, to): Move, first: usize) -> i64 {
        let (low, high) = (from.min(to), from.max(to));
        let outside = |side: usize, own: &Operation| {
            let link = self.sides[side].links[own.links[side]];
            self.sides[side].lengths[link.other as usize] + link.lag
        };
        let mut free = outside(BEFORE, self.at(low)) + self.at(low).offset;
        let mut rest = outside(AFTER, self.at(high)) - self.at(high).offset - self.at(high).duration;
        let members = &self.members;
        let member = |place: usize| match place {
            _ if place == to => members[from - first],
            _ if from < to => members[place + 1 - first],
            _ => members[place - 1 - first],
        };
        self.heads.clear();
        for member in (low..high + 1).map(member) {
            self.heads.push(free.max(member.head));
            free = free.max(member.head) + member.duration;
        }
        let mut longest = i64::MIN;
        for (member, head) in (low..high + 1).map(member).zip(&self.heads).rev() {
            rest = member.tail.max(rest + member.duration);
            longest = longest.max(head + rest);
        }
        longest
    }

    fn consider(&mut self, (from, to): Move, first: usize, choice: &mut Choice, rng: &mut Rng) {
        self.work += 10 + 2 * from.abs_diff(to);
        let estimate = self.estimate((from, to), first);
        if estimate > choice.estimate || self.may_cycle((from, to)) {
            return;
        }
        let is_forbidden = |a: usize, b: usize| self.forbidden[self.at(a).row + self.at(b).column] > self.steps;
        let is_tabu = (from + 1..to + 1).any(|place| is_forbidden(place, from))
            || (to..from).any(|place| is_forbidden(from, place));
        if is_tabu && estimate >= self.best_lateness {
            choice.refused += 1;
            if rng.u32(..choice.refused) == 0 {
                choice.fallback = Some((from, to));
            }
            return;
        }
        choice.ties = if estimate < choice.estimate { 1 } else { choice.ties + 1 };
        if rng.u32(..choice.ties) == 0 {
            (choice.best, choice.estimate) = (Some((from, to)), estimate);
        }
    }

    fn apply(&mut self, from: usize, to: usize, rng: &mut Rng) {
        let (moved, until) = (*self.at(from), self.steps + self.tenure + rng.u64(..=self.tenure));
        let changed = self.reorder(from, to);
        let places = from.min(to)..from.max(to) + 1;
        // A move that would close a cycle is not made, and becomes tabu itself.
        for place in places.clone().filter(|&place| place != from) {
            let other = *self.at(place);
            let (a, b) = if (from < to) == changed.is_some() { (moved, other) } else { (other, moved) };
            self.forbidden[a.row + b.column] = until;
        }
        let Some(changed) = changed else { return self.stalled += 1 };
        match from < to {
            true => self.sequence[places.clone()].rotate_left(1),
            false => self.sequence[places.clone()].rotate_right(1),
        }
        self.relink(moved.machine, places);
        self.evaluate(changed);
    }

    /// Carries the moved activity, and all that must stay beyond it, past the last one that it passes in the topological
    /// order. Returns the ranks between the two, or `None` if the move would close a cycle.
    fn reorder(&mut self, from: usize, to: usize) -> Option<Range<usize>> {
        let (moved, passed, is_forward) = (self.at(from).activity, self.at(to).activity, from < to);
        let neighbour = self.sequence[if is_forward { from + 1 } else { from - 1 }];
        let (start, end) = (self.ranks[moved], self.ranks[passed]);
        let ranks = start.min(end)..start.max(end) + 1;
        let (side, window) = (&self.sides[usize::from(!is_forward)], &mut self.order[ranks.clone()]);
        if !is_forward {
            window.reverse();
        }
        self.carried.clear();
        for &a in &*window {
            let follows = |link: &Link| self.marks[link.other as usize] && link.operation != neighbour;
            if a == moved || side.links(a).iter().any(follows) {
                self.marks[a] = true;
                self.carried.push(a);
            }
        }
        let is_acyclic = !self.marks[passed];
        if is_acyclic {
            let mut kept = 0;
            for k in 0..window.len() {
                window[kept] = window[k];
                kept += usize::from(!self.marks[window[k]]);
            }
            window[kept..].copy_from_slice(&self.carried);
        }
        if !is_forward {
            window.reverse();
        }
        self.carried.iter().for_each(|&a| self.marks[a] = false);
        ranks.clone().for_each(|rank| self.ranks[self.order[rank]] = rank);
        self.work += 4 * ranks.len();
        is_acyclic.then_some(ranks)
    }
}

/// One of the items, each as likely as the others.
fn draw<T>(items: impl Iterator<Item = T>, rng: &mut Rng) -> Option<T> {
    items.zip(1..).filter(|&(_, count)| count == 1 || rng.u32(..count) == 0).last().map(|(item, _)| item)
}
