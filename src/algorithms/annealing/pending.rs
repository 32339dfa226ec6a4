//! A set of nodes that gives up its least first: a bit for each node, and a bit for each word of those.

use super::draft::Node;

pub(super) struct Pending {
    words: Vec<u64>,
    summary: Vec<u64>,
    /// No word of the summary before this one has a bit.
    first: usize,
    len: usize,
}

impl Pending {
    pub fn new(nodes: usize) -> Pending {
        Pending {
            words: vec![0; nodes.div_ceil(64)],
            summary: vec![0; nodes.div_ceil(4096)],
            first: usize::MAX,
            len: 0,
        }
    }

    /// Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, node: Node) -> bool {
        let (word, bit) = (&mut self.words[node / 64], 1 << (node % 64));
        if *word & bit != 0 {
            return false;
        }
        *word |= bit;
        self.summary[node / 4096] |= 1 << (node / 64 % 64);
        (self.first, self.len) = (self.first.min(node / 4096), self.len + 1);
        true
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Node> {
        if self.len == 0 {
            self.first = usize::MAX;
            return None;
        }
        while self.summary[self.first] == 0 {
            self.first += 1;
        }
        let place = 64 * self.first + self.summary[self.first].trailing_zeros() as usize;
        let word = &mut self.words[place];
        let node = 64 * place + word.trailing_zeros() as usize;
        *word &= *word - 1;
        if *word == 0 {
            self.summary[self.first] &= self.summary[self.first] - 1;
        }
        self.len -= 1;
        Some(node)
    }
}
