//! Shrinks a conflicting set of constraints until none can be dropped.
//!
//! It drops halves, then quarters and so on, as Junker's QuickXplain does, so a conflict of `k` among `n` takes about
//! `2k log(n/k)` checks. The set in hand conflicts at every moment.

/// What a check says of a subset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Conflicts,
    Satisfiable,
    /// More work may decide it.
    OutOfWork,
    /// It cannot be decided, as when MiniZinc needs bounds that it no longer has.
    Undecidable,
}

struct Shrinker<Check> {
    /// In increasing order.
    set: Vec<usize>,
    check: Check,
    work: u64,
    /// The members whose own check ran out of work.
    postponed: Vec<usize>,
    undecidable: Vec<usize>,
}

impl<Stop, Check: FnMut(&[usize], u64) -> Result<Verdict, Stop>> Shrinker<Check> {
    /// Drops what it can of `chunk`, which is sorted, and says whether that was all of it.
    fn drop_from(&mut self, chunk: &[usize], is_needed: bool) -> Result<bool, Stop> {
        let rest: Vec<usize> = self.set.iter().copied().filter(|member| chunk.binary_search(member).is_err()).collect();
        let verdict = if is_needed { Verdict::Satisfiable } else { (self.check)(&rest, self.work)? };
        match (verdict, chunk) {
            (Verdict::Conflicts, _) => self.set = rest,
            (Verdict::OutOfWork, &[member]) => self.postponed.push(member),
            (Verdict::Undecidable, &[member]) => self.undecidable.push(member),
            (_, [] | [_]) => {}
            _ => {
                // Later constraints go first, so that a conflict among the earlier ones is preferred.
                let (early, late) = chunk.split_at(chunk.len() / 2);
                let is_gone = self.drop_from(late, false)?;
                self.drop_from(early, is_gone && verdict == Verdict::Satisfiable)?;
            }
        }
        Ok(verdict == Verdict::Conflicts)
    }
}

/// Shrinks `0..count`, which conflicts. `check` gets a subset and a limit of work, which starts at `work`; each
/// subset that it finds to conflict is the new set. Returns whether the last of them is known to be minimal.
pub fn shrink<Stop>(
    count: usize,
    work: u64,
    check: impl FnMut(&[usize], u64) -> Result<Verdict, Stop>,
) -> Result<bool, Stop> {
    let all: Vec<usize> = (0..count).collect();
    let mut shrinker = Shrinker { set: all.clone(), check, work, postponed: Vec::new(), undecidable: Vec::new() };
    shrinker.drop_from(&all, false)?;
    while !shrinker.postponed.is_empty() {
        shrinker.work = shrinker.work.saturating_mul(4);
        for member in std::mem::take(&mut shrinker.postponed) {
            shrinker.drop_from(&[member], false)?;
        }
    }
    // What could not be decided in a large set may be in the final one.
    for member in std::mem::take(&mut shrinker.undecidable) {
        shrinker.drop_from(&[member], false)?;
    }
    Ok(shrinker.undecidable.is_empty() && shrinker.postponed.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_ends_at_a_minimal_conflict_even_if_checks_run_out_of_work() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let count = rng.usize(1..40);
            let mut draw = || (0..rng.usize(1..6)).map(|_| rng.usize(..count)).collect::<Vec<_>>();
            let conflicts = [draw(), draw(), draw()];
            let fails = |set: &[usize]| conflicts.iter().any(|conflict| conflict.iter().all(|k| set.contains(k)));
            let mut last: Vec<usize> = (0..count).collect();
            let is_minimal = shrink(count, 1, |set, work| {
                if work < rng.u64(..20) {
                    return Ok::<_, ()>(Verdict::OutOfWork);
                } else if !fails(set) {
                    return Ok(Verdict::Satisfiable);
                }
                last = set.to_vec();
                Ok(Verdict::Conflicts)
            });
            assert!(is_minimal == Ok(true) && fails(&last));
            assert!((0..last.len()).all(|k| !fails(&[&last[..k], &last[k + 1..]].concat())), "seed {seed}");
        }
    }

    #[test]
    fn a_member_that_cannot_be_tested_leaves_it_unproved() {
        let check =
            |set: &[usize], _| Ok::<_, ()>(if set.contains(&2) { Verdict::Conflicts } else { Verdict::Undecidable });
        assert_eq!(shrink(5, 1, check), Ok(false));
    }
}
