//! What the records of a split add up to.

use std::io::{self, Write};

use super::manifest::{Aim, Manifest};
use super::record::{Record, Solution, listing_digest, listing_path};

pub struct Survey {
    pub manifest: Manifest,
    /// By part, from the first: its record, if that answers this split.
    pub(super) records: Vec<Option<Record>>,
    /// Why each record that is there and cannot be used is not.
    pub faults: Vec<String>,
}

impl Survey {
    pub fn new(manifest: Manifest) -> Survey {
        Survey::reading_listings(manifest, |_| true)
    }

    /// Checks the listings of only some parts, and trusts the others.
    pub(super) fn reading_listings(manifest: Manifest, is_read: impl Fn(usize) -> bool) -> Survey {
        let (fingerprint, mut faults) = (manifest.fingerprint(), Vec::new());
        let checked = |number: usize| match Record::read(&manifest.folder, number)? {
            Some(record) if record.split != fingerprint => Err("came from another model or split".into()),
            Some(record) if record.number != number => Err(format!("is that of part {}", record.number)),
            Some(Record { listed: (1.., ref digest), .. })
                if is_read(number) && !listing_digest(&manifest.folder, number).is_ok_and(|found| found == *digest) =>
            {
                Err("has lost some of its solutions".into())
            }
            record => Ok(record),
        };
        let usable = |number| {
            checked(number).map_err(|fault: String| faults.push(format!("the result of part {number} {fault}")))
        };
        let records = (1..=manifest.cubes.len()).map(usable).map(|record| record.ok().flatten()).collect();
        Survey { manifest, records, faults }
    }

    fn present(&self) -> impl Iterator<Item = &Record> {
        self.records.iter().flatten()
    }

    pub fn best(&self) -> Option<&Solution> {
        let solutions = self.manifest.first.iter().chain(self.present().filter_map(|record| record.best.as_ref()));
        solutions
            .min_by_key(|solution| solution.objective.as_ref().map(|objective| self.manifest.aim.cost(objective.0)))
    }

    pub fn best_objective(&self) -> Option<i64> {
        Some(self.best()?.objective.as_ref()?.0)
    }

    fn is_unbounded(&self) -> bool {
        self.present().any(|record| record.is_unbounded)
    }

    /// The parts that must still run. A part that only refuted what beats a solution counts while that solution, or
    /// a better one, is at hand.
    pub fn missing(&self) -> Vec<usize> {
        let aim = self.manifest.aim;
        if self.is_unbounded() || (aim == Aim::AnySolution && self.best().is_some()) {
            return Vec::new();
        }
        let best = self.best_objective();
        let is_matched = |bound: i64| best.is_some_and(|best| aim.cost(best) <= aim.cost(bound));
        let is_done = |record: &Record| record.is_exhausted && record.bound.is_none_or(is_matched);
        (1..)
            .zip(&self.records)
            .filter(|(_, record)| !record.as_ref().is_some_and(is_done))
            .map(|part| part.0)
            .collect()
    }

    fn solution_count(&self) -> u64 {
        self.present().map(|record| record.listed.0).sum::<u64>() + u64::from(self.best().is_some())
    }

    /// Writes what one run would have: the solutions, and then the verdict that they and the proofs bear out.
    pub fn write_output(&self, out: &mut impl Write) -> io::Result<()> {
        for record in self.present().filter(|record| record.listed.0 > 0) {
            io::copy(&mut std::fs::File::open(listing_path(&self.manifest.folder, record.number))?, out)?;
        }
        let verdict = match (self.missing().is_empty(), self.solution_count()) {
            _ if self.is_unbounded() => "=====UNBOUNDED=====\n",
            (true, 0) => "=====UNSATISFIABLE=====\n",
            (false, 0) => "=====UNKNOWN=====\n",
            (true, _) if self.manifest.aim != Aim::AnySolution => "==========\n",
            _ => "",
        };
        write!(out, "{}{verdict}", self.best().map_or("", |best| &best.text))
    }

    pub fn statistics(&self) -> Vec<(&'static str, String)> {
        let seconds = || self.present().map(|record| record.seconds);
        let work = self.present().fold(self.manifest.first_work, |sum, record| sum.saturating_add(record.work));
        let mut lines = vec![
            ("parts", self.records.len().to_string()),
            ("missingParts", self.missing().len().to_string()),
            ("nSolutions", self.solution_count().to_string()),
            ("solveTime", format!("{:.3}", seconds().fold(0.0, |sum, time| sum + time))),
            ("longestPartTime", format!("{:.3}", seconds().fold(0.0, f64::max))),
            ("work", work.to_string()),
        ];
        lines.extend(self.best().and_then(|best| best.objective.clone()).map(|(_, shown)| ("objective", shown)));
        lines
    }
}
