//! A `table` of three or more columns, domain consistent, as a compact table (Demeulenaere and others).
//!
//! One bit for each row says whether it is still possible. Each value lists only the words in which it
//! has rows, so memory is proportional to the table however large the domains are. The search for a
//! value's support resumes at the word where it last stopped, as in Bessière, Régin, Yap and Zhang's
//! AC2001, so one branch of the search tree costs O(cells) beyond a visit to each value in each run.
//!
//! A value's removal is explained by one earlier removal for each of its rows, shared where possible.

use crate::engine::{Atom, Bounds, Context, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt};
use crate::lowering::Builder;

/// What an explanation knows of a value: one of these, or one more than the position of its removal.
const UNSEEN: u32 = u32::MAX;
const KEPT: u32 = u32::MAX - 1;
const NAMED: u32 = 0;

/// Distinct rows over distinct variables, in which every value has a row.
pub struct Tuples {
    /// `[x = v]` for every value of every column. Its index is the value's code.
    pub atoms: Vec<Atom>,
    /// The codes of column `k` are `starts[k]..starts[k + 1]`.
    pub starts: Vec<usize>,
    /// The codes of each row in turn, in lexicographic order.
    pub codes: Vec<u32>,
}

impl Tuples {
    pub fn arity(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, u32> {
        self.codes.chunks_exact(self.arity())
    }
}

/// A copy of one entry of a value's masks.
#[derive(Clone, Copy)]
struct Support {
    entry: u32,
    word: TrailedInt,
    mask: u64,
}

pub struct CompactTable {
    tuples: Tuples,
    priority: Priority,
    live: Vec<TrailedInt>,
    /// By code: its rows, as ascending words and their bits.
    masks: Vec<Vec<(u32, u64)>>,
    /// By code: where it last had a support.
    supports: Vec<Support>,
    /// A permutation of each column's codes, whose first `sizes[column]` may still have live rows.
    order: Vec<u32>,
    sizes: Vec<TrailedInt>,
    /// By column: whether it has lost a value since the last run.
    is_stale: Vec<bool>,
    removals: Vec<u32>,
    seen: Vec<u32>,
}

impl CompactTable {
    pub fn new(builder: &mut Builder, tuples: Tuples) -> CompactTable {
        let codes = tuples.atoms.len();
        let mut masks: Vec<Vec<(u32, u64)>> = vec![Vec::new(); codes];
        for (number, row) in tuples.rows().enumerate() {
            let (word, bit) = ((number / 64) as u32, 1 << (number % 64));
            for &code in row {
                match masks[code as usize].last_mut() {
                    Some(last) if last.0 == word => last.1 |= bit,
                    _ => masks[code as usize].push((word, bit)),
                }
            }
        }
        masks.iter_mut().for_each(Vec::shrink_to_fit);
        let live: Vec<TrailedInt> =
            (0..tuples.rows().len().div_ceil(64)).map(|_| builder.new_trailed_int(-1)).collect();
        let first_support = |masks: &Vec<(u32, u64)>| {
            let (word, mask) = masks[0];
            Support { entry: 0, word: live[word as usize], mask }
        };
        let is_cheap = live.len() <= builder.parameters().cheap_table_words;
        CompactTable {
            priority: if is_cheap { Priority::Cheap } else { Priority::Global },
            supports: masks.iter().map(first_support).collect(),
            live,
            masks,
            is_stale: vec![false; tuples.arity()],
            order: (0..codes as u32).collect(),
            sizes: tuples.starts.windows(2).map(|ends| builder.new_trailed_int((ends[1] - ends[0]) as i64)).collect(),
            removals: vec![UNSEEN; codes],
            seen: Vec::new(),
            tuples,
        }
    }

    /// Moves the codes of a column that fail `keep` out of its live prefix. Returns where the prefix
    /// now ends, and where it ended.
    fn sift(
        &mut self,
        context: &mut Context,
        column: usize,
        keep: impl Fn(&mut Self, &mut Context, usize) -> bool,
    ) -> (usize, usize) {
        let start = self.tuples.starts[column];
        let old_end = start + context.get(self.sizes[column]) as usize;
        let mut end = old_end;
        for place in (start..old_end).rev() {
            if !keep(self, context, self.order[place] as usize) {
                end -= 1;
                self.order.swap(place, end);
            }
        }
        context.charge(old_end - start);
        context.put(self.sizes[column], (end - start) as i64);
        (end, old_end)
    }

    /// Kills the rows of the values that a column has lost, and says whether any was alive.
    fn update(&mut self, context: &mut Context, column: usize) -> bool {
        let start = self.tuples.starts[column];
        let (end, old_end) =
            self.sift(context, column, |table, context, code| !context.is_false(table.tuples.atoms[code]));
        let lost = self.order[end..old_end].iter().map(|&code| &self.masks[code as usize]);
        let cost: usize = lost.clone().map(Vec::len).sum();
        context.charge(if end == start + 1 { cost.min(self.live.len()) } else { cost });
        let mut killed = 0;
        let mut restrict = |cell: TrailedInt, mask: u64| {
            killed |= context.get(cell) & !mask as i64;
            context.put(cell, context.get(cell) & mask as i64);
        };
        if end == start + 1 && cost > self.live.len() {
            let mut kept = self.masks[self.order[start] as usize].iter().peekable();
            for (word, &cell) in self.live.iter().enumerate() {
                restrict(cell, kept.next_if(|entry| entry.0 as usize == word).map_or(0, |entry| entry.1));
            }
        } else {
            lost.flatten().for_each(|&(word, mask)| restrict(self.live[word as usize], !mask));
        }
        killed != 0
    }

    fn has_support(&mut self, context: &mut Context, code: usize) -> bool {
        let last = self.supports[code];
        if context.get(last.word) as u64 & last.mask != 0 {
            return true;
        }
        let (masks, from) = (&self.masks[code], last.entry as usize + 1);
        let is_live = |&(word, mask): &(u32, u64)| context.get(self.live[word as usize]) as u64 & mask != 0;
        let steps = masks[from..].iter().chain(&masks[..from]).position(is_live);
        context.charge(steps.unwrap_or(masks.len()));
        if let Some(steps) = steps {
            let entry = (from + steps) % masks.len();
            let (word, mask) = masks[entry];
            self.supports[code] = Support { entry: entry as u32, word: self.live[word as usize], mask };
        }
        steps.is_some()
    }

    /// Names the earliest removal that killed a row, unless one is named already.
    fn explain_row(&mut self, row: usize, past: &Past, out: &mut Vec<Atom>) {
        let arity = self.tuples.arity();
        let mut earliest = (KEPT, 0);
        for &code in &self.tuples.codes[row * arity..][..arity] {
            let removal = &mut self.removals[code as usize];
            if *removal == UNSEEN {
                let removed = !self.tuples.atoms[code as usize];
                *removal = match past.is_true(removed) {
                    true => past.domains().position(removed).map_or(NAMED, |position| position as u32 + 1),
                    false => KEPT,
                };
                self.seen.push(code);
            }
            if *removal == NAMED {
                return;
            }
            earliest = earliest.min((*removal, code as usize));
        }
        debug_assert!(earliest.0 != KEPT);
        self.removals[earliest.1] = NAMED;
        out.push(!self.tuples.atoms[earliest.1]);
    }
}

impl Propagator for CompactTable {
    fn name(&self) -> &'static str {
        "table"
    }

    fn priority(&self) -> Priority {
        self.priority
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for (column, ends) in (0..).zip(self.tuples.starts.windows(2)) {
            self.tuples.atoms[ends[0]..ends[1]].iter().for_each(|&atom| subscriptions.tagged(!atom, column));
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        while let Some(column) = context.next_event() {
            self.is_stale[column as usize] = true;
        }
        let (mut changes, mut changed) = (0, 0);
        for column in 0..self.sizes.len() {
            if std::mem::take(&mut self.is_stale[column]) && self.update(context, column) {
                (changes, changed) = (changes + 1, column);
            }
        }
        // A column's own losses kill no row of the values that it keeps.
        for column in (0..self.sizes.len()).filter(|&column| changes > 1 || (changes == 1 && column != changed)) {
            let (end, old_end) = self.sift(context, column, Self::has_support);
            for &code in &self.order[end..old_end] {
                context.infer_lazily(!self.tuples.atoms[code as usize], code)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        for entry in 0..self.masks[payload as usize].len() {
            let (word, mut bits) = self.masks[payload as usize][entry];
            past.charge(bits.count_ones() as usize * self.tuples.arity() / 2);
            while bits != 0 {
                self.explain_row(word as usize * 64 + bits.trailing_zeros() as usize, past, out);
                bits &= bits - 1;
            }
        }
        self.seen.drain(..).for_each(|code| self.removals[code as usize] = UNSEEN);
    }
}
