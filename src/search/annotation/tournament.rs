//! A tree over items that are open, each with a score, or finished. Every operation takes O(log n).

/// The item with the least score is selected, and the first of equals.
pub type Score = (i64, i64);

#[derive(Clone, Copy, Default, PartialEq)]
struct Node {
    open: u32,
    /// The least score of the open items below, or their sum.
    score: Score,
}

pub struct Tournament {
    /// Node `k` has the children `2k` and `2k + 1`. The second half are the items.
    nodes: Vec<Node>,
    adds: bool,
}

impl Tournament {
    /// All items start finished. If it `adds` scores, it has no `best`.
    pub fn new(items: usize, adds: bool) -> Tournament {
        Tournament { nodes: vec![Node::default(); 2 * items.next_power_of_two()], adds }
    }

    /// `None` finishes the item. Returns how many nodes changed.
    pub fn set(&mut self, item: usize, score: Option<Score>) -> usize {
        let mut node = score.map_or(Node::default(), |score| Node { open: 1, score });
        let (mut k, mut changed) = (self.nodes.len() / 2 + item, 0);
        while k > 0 && std::mem::replace(&mut self.nodes[k], node) != node {
            let other = self.nodes[k ^ 1];
            if node.open == 0 {
                node = other;
            } else if other.open > 0 {
                let (a, b) = (node.score, other.score);
                let score = if self.adds { (a.0 + b.0, a.1 + b.1) } else { a.min(b) };
                node = Node { open: node.open + other.open, score };
            }
            (k, changed) = (k / 2, changed + 1);
        }
        changed
    }

    pub fn open_count(&self) -> usize {
        self.nodes[1].open as usize
    }

    /// The least score or the sum of all, if any item is open.
    pub fn score(&self) -> Option<Score> {
        (self.nodes[1].open > 0).then_some(self.nodes[1].score)
    }

    fn descend(&self, mut goes_left: impl FnMut(Node) -> bool) -> usize {
        let mut k = 1;
        while k < self.nodes.len() / 2 {
            k = 2 * k + usize::from(!goes_left(self.nodes[2 * k]));
        }
        k - self.nodes.len() / 2
    }

    pub fn best(&self) -> Option<usize> {
        self.score().map(|least| self.descend(|left| left.open > 0 && left.score == least))
    }

    /// The open item that has `n` open ones before it.
    pub fn nth_open(&self, mut n: usize) -> usize {
        self.descend(|left| n.checked_sub(left.open as usize).inspect(|&rest| n = rest).is_none())
    }
}
