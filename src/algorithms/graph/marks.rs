//! A set of nodes that is emptied in O(1).

pub struct Marks {
    stamps: Vec<u64>,
    current: u64,
}

impl Marks {
    pub fn new(node_count: usize) -> Marks {
        Marks { stamps: vec![0; node_count], current: 1 }
    }

    pub fn clear(&mut self) {
        self.current += 1;
    }

    /// Whether the node is new.
    pub fn insert(&mut self, node: usize) -> bool {
        std::mem::replace(&mut self.stamps[node], self.current) != self.current
    }

    pub fn contains(&self, node: usize) -> bool {
        self.stamps[node] == self.current
    }
}
