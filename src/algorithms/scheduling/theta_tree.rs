//! Vilím's Θ-Λ-tree: the earliest end of a set of tasks on one machine, alone or with one more that is grey.
//!
//! Leaves are in order of release. A change takes O(log n), and a question O(1).

/// The end of an empty set. Adding all durations to it cannot reach a real time.
const NEVER: i64 = i64::MIN / 2;

#[derive(Clone, Copy)]
struct Node {
    work: i64,
    end: i64,
    /// The same, with the one grey task that adds most.
    grey_work: i64,
    grey_end: i64,
}

const EMPTY: Node = Node { work: 0, end: NEVER, grey_work: 0, grey_end: NEVER };

#[derive(Default)]
pub struct ThetaTree {
    /// A heap from 1, whose second half are the leaves.
    nodes: Vec<Node>,
}

impl ThetaTree {
    pub fn reset(&mut self, leaves: usize) {
        self.nodes.clear();
        self.nodes.resize(2 * leaves.next_power_of_two(), EMPTY);
    }

    pub fn insert(&mut self, leaf: usize, release: i64, work: i64) {
        self.set(leaf, Node { work, end: release + work, grey_work: work, grey_end: release + work });
    }

    pub fn make_grey(&mut self, leaf: usize, release: i64, work: i64) {
        self.set(leaf, Node { grey_work: work, grey_end: release + work, ..EMPTY });
    }

    pub fn remove(&mut self, leaf: usize) {
        self.set(leaf, EMPTY);
    }

    fn set(&mut self, leaf: usize, node: Node) {
        let mut at = self.nodes.len() / 2 + leaf;
        self.nodes[at] = node;
        while at > 1 {
            at /= 2;
            let (left, right) = (self.nodes[2 * at], self.nodes[2 * at + 1]);
            self.nodes[at] = Node {
                work: left.work + right.work,
                end: right.end.max(left.end + right.work),
                grey_work: (left.grey_work + right.work).max(left.work + right.grey_work),
                grey_end: right.grey_end.max(left.end + right.grey_work).max(left.grey_end + right.work),
            };
        }
    }

    pub fn end(&self) -> i64 {
        self.nodes[1].end
    }

    /// `end`, as if this leaf were empty. It takes O(log n).
    pub fn end_without(&self, leaf: usize) -> i64 {
        let (mut at, mut work, mut end) = (self.nodes.len() / 2 + leaf, 0, NEVER);
        while at > 1 {
            let other = self.nodes[at ^ 1];
            end = if at % 2 == 0 { other.end.max(end + other.work) } else { end.max(other.end + work) };
            (work, at) = (work + other.work, at / 2);
        }
        end
    }

    /// A grey leaf with which the set ends after `time`, if there is one. The set alone must not.
    pub fn grey_beyond(&self, time: i64) -> Option<usize> {
        let (mut at, mut is_end) = (1, true);
        (self.nodes[1].grey_end > time).then_some(())?;
        while 2 * at < self.nodes.len() {
            let (node, left, right) = (self.nodes[at], self.nodes[2 * at], self.nodes[2 * at + 1]);
            (at, is_end) = match is_end {
                true if node.grey_end == right.grey_end => (2 * at + 1, true),
                true if node.grey_end == left.end + right.grey_work => (2 * at + 1, false),
                false if node.grey_work == left.work + right.grey_work => (2 * at + 1, false),
                _ => (2 * at, is_end),
            };
        }
        Some(at - self.nodes.len() / 2)
    }
}
