//! Disjoint sets whose unions can be undone. Union by size keeps `find` within O(log n).

#[derive(Clone, Debug)]
pub struct UnionFind {
    parents: Vec<u32>,
    sizes: Vec<u32>,
    /// Each set's members form a ring.
    next: Vec<u32>,
    /// The former representatives, in the order in which they were absorbed.
    absorbed: Vec<u32>,
}

impl UnionFind {
    pub fn new(count: usize) -> UnionFind {
        let own: Vec<u32> = (0..count as u32).collect();
        UnionFind { parents: own.clone(), sizes: vec![1; count], next: own, absorbed: Vec::with_capacity(count) }
    }

    /// The representative of the set of `item`.
    #[inline]
    pub fn find(&self, mut item: usize) -> usize {
        while self.parents[item] as usize != item {
            item = self.parents[item] as usize;
        }
        item
    }

    #[inline]
    pub fn same(&self, a: usize, b: usize) -> bool {
        self.find(a) == self.find(b)
    }

    /// Joins the sets of `a` and `b`, and tells whether they were apart.
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            let (kept, absorbed) = if self.sizes[a] >= self.sizes[b] { (a, b) } else { (b, a) };
            self.parents[absorbed] = kept as u32;
            self.sizes[kept] += self.sizes[absorbed];
            self.next.swap(kept, absorbed);
            self.absorbed.push(absorbed as u32);
        }
        a != b
    }

    /// The size of the set of `item`.
    pub fn size(&self, item: usize) -> usize {
        self.sizes[self.find(item)] as usize
    }

    /// The set of `item`, starting with it.
    pub fn members(&self, item: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(item), move |&member| Some(self.next[member] as usize).filter(|&next| next != item))
    }

    /// How many unions have joined two sets.
    pub fn unions(&self) -> usize {
        self.absorbed.len()
    }

    /// Keeps only the first `unions` of them; 0 separates everything.
    pub fn undo_to(&mut self, unions: usize) {
        for absorbed in self.absorbed.drain(unions..).rev() {
            let kept = std::mem::replace(&mut self.parents[absorbed as usize], absorbed) as usize;
            self.sizes[kept] -= self.sizes[absorbed as usize];
            self.next.swap(kept, absorbed as usize);
        }
    }
}
