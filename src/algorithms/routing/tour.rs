//! A cycle in an array, whose paths can be reversed and the reversals undone.

#[derive(Clone, Default)]
pub struct Tour {
    order: Vec<u32>,
    position: Vec<u32>,
    /// Whether the cycle runs down the array. A path is reversed by reversing the rest and turning round, if the rest
    /// is shorter.
    is_turned: bool,
    /// The first position and the length of each reversal, and whether it turned the tour.
    log: Vec<(usize, usize, bool)>,
    pub work: u64,
}

impl Tour {
    pub fn new(order: &[usize]) -> Tour {
        let mut position = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&node, k)| position[node] = k);
        Tour { order: order.iter().map(|&node| node as u32).collect(), position, ..Tour::default() }
    }

    #[inline]
    pub fn next(&self, node: usize, is_backward: bool) -> usize {
        let (k, last) = (self.position[node] as usize, self.order.len() - 1);
        let k = match is_backward != self.is_turned {
            true => {
                if k == 0 {
                    last
                } else {
                    k - 1
                }
            }
            false => {
                if k == last {
                    0
                } else {
                    k + 1
                }
            }
        };
        self.order[k] as usize
    }

    /// How many steps lead from `a` to `b`.
    #[inline]
    pub fn distance(&self, a: usize, b: usize, is_backward: bool) -> usize {
        let (a, b) = if is_backward != self.is_turned { (b, a) } else { (a, b) };
        let (from, to) = (self.position[a] as usize, self.position[b] as usize);
        if to >= from { to - from } else { to + self.order.len() - from }
    }

    /// Reverses the path from `a` to `b`.
    pub fn flip(&mut self, a: usize, b: usize, is_backward: bool) {
        let (n, length) = (self.order.len(), self.distance(a, b, is_backward) + 1);
        let first = self.position[if is_backward != self.is_turned { b } else { a }] as usize;
        let reversal = if 2 * length > n { ((first + length) % n, n - length, true) } else { (first, length, false) };
        self.reverse(reversal);
        self.log.push(reversal);
    }

    fn reverse(&mut self, (first, length, turns): (usize, usize, bool)) {
        let n = self.order.len();
        let (mut i, mut j) = (first, (first + length + n - 1) % n);
        for _ in 0..length / 2 {
            self.order.swap(i, j);
            self.position[self.order[i] as usize] = i as u32;
            self.position[self.order[j] as usize] = j as u32;
            (i, j) = (if i + 1 == n { 0 } else { i + 1 }, if j == 0 { n - 1 } else { j - 1 });
        }
        self.is_turned ^= turns;
        self.work += 1 + length as u64 / 8;
    }

    /// A point to go back to.
    pub fn mark(&self) -> usize {
        self.log.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        while self.log.len() > mark {
            let reversal = self.log.pop().expect("the log is longer than the mark");
            self.reverse(reversal);
        }
    }

    /// Forgets how to undo all that was done.
    pub fn commit(&mut self) {
        self.log.clear();
    }
}
