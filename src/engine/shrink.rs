//! Replaces the atoms that a nogood has from one level by that level's own implication point, where this brings in
//! nothing new from the levels below (Fleury and Biere, SAT 2021).

use std::collections::BinaryHeap;

use super::Engine;
use super::analysis::Mark;
use super::atom::Atom;

impl Engine {
    /// `earlier` holds the nogood's events below the conflict level. The new nogood implies the old one.
    pub(super) fn shrink(&mut self, earlier: &mut Vec<u32>, stack: &mut Vec<Atom>) {
        earlier.sort_unstable();
        let (mut next, mut kept) = (0, 0);
        while let Some(&first) = earlier.get(next) {
            let level = self.domains.trail[first as usize].level;
            let len = earlier[next..].iter().take_while(|&&at| self.domains.trail[at as usize].level == level).count();
            let block = next..next + len;
            next = block.end;
            if len > 1
                && let Some((position, bound)) = self.implication_point(&earlier[block.clone()], level, stack)
            {
                self.analysis.marks[position as usize] = Mark::Covered;
                self.analysis.needed[position as usize] = bound;
                self.analysis.touched.push(position);
                earlier[kept] = position;
                kept += 1;
            } else {
                earlier.copy_within(block, kept);
                kept += len;
            }
        }
        earlier.truncate(kept);
    }

    /// The event of `level`, and its bound, from which all of `block` follows, given the nogood's lower levels.
    fn implication_point(&mut self, block: &[u32], level: u32, stack: &mut Vec<Atom>) -> Option<(u32, i64)> {
        let mut frontier: BinaryHeap<(u32, i64)> = std::mem::take(&mut self.analysis.frontier);
        frontier.clear();
        frontier.extend(block.iter().map(|&position| (position, self.analysis.needed[position as usize])));
        let level_start = self.domains.level_start(level as usize);
        let mut point = None;
        for _ in 0..self.parameters().shrinking_steps * block.len() {
            let Some((position, bound)) = frontier.pop() else { break };
            while frontier.peek().is_some_and(|weaker| weaker.0 == position) {
                frontier.pop();
            }
            let event = self.domains.trail[position as usize];
            if frontier.is_empty() {
                point = Some((position, bound));
                break;
            } else if !self.is_worth_expanding(event.reason, 0) {
                break;
            }
            self.expand(event.reason, event.var.at_least(bound), position as usize, stack);
            let follows = (0..stack.len()).all(|k| match self.domains.position(stack[k]) {
                Some(at) if at >= level_start => {
                    frontier.push((at as u32, stack[k].bound));
                    true
                }
                _ => self.is_covered(stack[k], 0, stack),
            });
            stack.clear();
            if !follows {
                break;
            }
        }
        self.analysis.frontier = frontier;
        point
    }
}
