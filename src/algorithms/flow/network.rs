//! A maximum flow and a minimum cut in a network with integer capacities, by Dinic's algorithm.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Arc {
    head: u32,
    /// The next arc with the same tail.
    next: u32,
    room: u32,
}

/// It keeps its memory from one network to the next. Arcs `2k` and `2k + 1` are each other's reverse.
#[derive(Default)]
pub struct Network {
    arcs: Vec<Arc>,
    firsts: Vec<u32>,
    cursors: Vec<u32>,
    levels: Vec<u32>,
    /// The queue of the breadth-first search, and then the arcs of the path under way.
    list: Vec<u32>,
    work: usize,
}

impl Network {
    pub const UNLIMITED: u32 = u32::MAX / 2;

    pub fn reset(&mut self, nodes: usize) {
        self.arcs.clear();
        self.firsts.clear();
        self.firsts.resize(nodes, NONE);
    }

    pub fn add_arc(&mut self, tail: usize, head: usize, capacity: u32) {
        for (tail, head, room) in [(tail, head, capacity), (head, tail, 0)] {
            let next = std::mem::replace(&mut self.firsts[tail], self.arcs.len() as u32);
            self.arcs.push(Arc { head: head as u32, next, room });
        }
    }

    /// The value of a maximum flow, which must be below `UNLIMITED`.
    pub fn maximise(&mut self, source: usize, sink: usize) -> u32 {
        let mut value = 0;
        loop {
            self.find_levels(source);
            if self.levels[sink] == NONE {
                return value;
            }
            self.cursors.clone_from(&self.firsts);
            while let Some(gain) = self.augment(source, sink) {
                value += gain;
            }
        }
    }

    /// After `maximise`: whether `node` is on the source's side of the minimum cut that is nearest to the source.
    pub fn is_reached(&self, node: usize) -> bool {
        self.levels[node] != NONE
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    fn find_levels(&mut self, source: usize) {
        self.work += self.firsts.len() + self.arcs.len();
        self.levels.clear();
        self.levels.resize(self.firsts.len(), NONE);
        self.levels[source] = 0;
        self.list.clear();
        self.list.push(source as u32);
        let mut done = 0;
        while let Some(&node) = self.list.get(done) {
            done += 1;
            let mut arc = self.firsts[node as usize];
            while let Some(&Arc { head, next, room }) = self.arcs.get(arc as usize) {
                if room > 0 && self.levels[head as usize] == NONE {
                    self.levels[head as usize] = self.levels[node as usize] + 1;
                    self.list.push(head);
                }
                arc = next;
            }
        }
    }

    /// Fills one path that rises a level with each arc.
    fn augment(&mut self, source: usize, sink: usize) -> Option<u32> {
        self.list.clear();
        let mut node = source;
        while node != sink {
            self.work += 1;
            match self.arcs.get(self.cursors[node] as usize) {
                Some(arc) if arc.room > 0 && self.levels[arc.head as usize] == self.levels[node] + 1 => {
                    self.list.push(self.cursors[node]);
                    node = arc.head as usize;
                }
                Some(arc) => self.cursors[node] = arc.next,
                None => {
                    let arc = self.list.pop()? as usize;
                    node = self.arcs[arc ^ 1].head as usize;
                    self.cursors[node] = self.arcs[arc].next;
                }
            }
        }
        let gain = self.list.iter().map(|&arc| self.arcs[arc as usize].room).min()?;
        for &arc in &self.list {
            self.arcs[arc as usize].room -= gain;
            self.arcs[arc as usize ^ 1].room += gain;
        }
        Some(gain)
    }
}
