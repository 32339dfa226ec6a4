//! One part as it runs: its share of the model, and the record that it keeps.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use sha1_smol::Sha1;
use tempfile::NamedTempFile;

use super::cube::confine;
use super::manifest::{Aim, Manifest};
use super::record::{Record, Solution, draft_in, listing_path};
use super::survey::Survey;
use crate::model::Model;
use crate::search::{Ending, Options};

pub struct Part {
    pub manifest: Manifest,
    record: Record,
    listing: Option<(BufWriter<NamedTempFile>, Sha1)>,
}

impl Part {
    /// `None` if the part need not run. It is to beat the best solution that any part has recorded.
    pub fn open(folder: &Path, number: usize) -> Result<Option<Part>, String> {
        let survey = Survey::reading_listings(Manifest::read(folder)?, |listed| listed == number);
        let count = survey.records.len();
        if !(1..=count).contains(&number) {
            return Err(format!("{} has the parts 1 to {count}, and no part {number}", folder.display()));
        } else if !survey.missing().contains(&number) {
            return Ok(None);
        }
        let record = Record {
            split: survey.manifest.fingerprint(),
            number,
            bound: survey.best_objective(),
            best: survey.records[number - 1].as_ref().and_then(|earlier| earlier.best.clone()),
            ..Record::default()
        };
        let draft = draft_in(folder).map_err(|error| format!("cannot write to {}: {error}", folder.display()))?;
        let listing = (survey.manifest.aim == Aim::AllSolutions).then(|| (BufWriter::new(draft), Sha1::new()));
        Ok(Some(Part { manifest: survey.manifest, record, listing }))
    }

    /// Turns the whole model, and the options of the command line, into those of this part.
    pub fn confine(&self, model: &mut Model, options: &mut Options) -> Result<(), String> {
        self.manifest.check_reader(model)?;
        options.all_solutions = self.manifest.aim == Aim::AllSolutions;
        options.free |= self.manifest.is_free;
        confine(model, &self.manifest.cubes[self.record.number - 1], self.record.bound)
    }

    /// A better solution is recorded at once, so that it outlives a killed run and bounds the parts that start later.
    pub fn add(&mut self, solution: Solution) -> io::Result<()> {
        if let Some((listing, hash)) = &mut self.listing {
            self.record.listed.0 += 1;
            hash.update(solution.text.as_bytes());
            return listing.write_all(solution.text.as_bytes());
        }
        self.record.best = Some(solution);
        self.record.write(&self.manifest.folder)
    }

    pub fn finish(mut self, ending: &Ending, model: Option<&Model>, work: u64, seconds: f64) -> io::Result<()> {
        let folder = &self.manifest.folder;
        if let Some((listing, hash)) = self.listing {
            self.record.listed.1 = hash.digest().to_string();
            listing.into_inner()?.persist(listing_path(folder, self.record.number))?;
        }
        // The search itself doubts only a proof about a solution of its own.
        let own = self.record.best.as_ref().and_then(|best| Some(best.objective.as_ref()?.0));
        let best = own.into_iter().chain(self.record.bound).min_by_key(|&objective| self.manifest.aim.cost(objective));
        let is_doubted = model.is_some_and(|model| model.rounding_doubt(best).is_some());
        self.record.is_exhausted = matches!(ending, Ending::Exhausted | Ending::Core(_)) && !is_doubted;
        self.record.is_unbounded = *ending == Ending::Unbounded;
        (self.record.work, self.record.seconds) = (work, seconds);
        self.record.write(folder)
    }
}
