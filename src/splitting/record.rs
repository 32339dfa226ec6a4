//! What a part leaves in the folder.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value, from_value, json};
use tempfile::NamedTempFile;

#[derive(Clone)]
pub struct Solution {
    /// The value of the objective variable, and that value as the model means it.
    pub objective: Option<(i64, String)>,
    /// As it is printed.
    pub text: String,
}

impl Solution {
    pub fn to_json(&self) -> Value {
        json!([self.objective, self.text])
    }

    pub fn from_json(value: &Value) -> Option<Solution> {
        from_value(value.clone()).ok().map(|(objective, text)| Solution { objective, text })
    }
}

#[derive(Clone, Default)]
pub struct Record {
    /// The fingerprint of the manifest that it answers.
    pub split: String,
    pub number: usize,
    /// The part sought only objectives that are better than this.
    pub bound: Option<i64>,
    pub is_exhausted: bool,
    pub is_unbounded: bool,
    pub best: Option<Solution>,
    /// When all solutions are sought: how many the part's listing has, and its digest.
    pub listed: (u64, String),
    pub work: u64,
    pub seconds: f64,
}

pub fn listing_path(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("part-{number}.solutions"))
}

/// A listing may be larger than the memory.
pub fn listing_digest(folder: &Path, number: usize) -> io::Result<String> {
    let mut listing = BufReader::new(std::fs::File::open(listing_path(folder, number))?);
    let mut hash = sha1_smol::Sha1::new();
    loop {
        let bytes = listing.fill_buf()?;
        let length = bytes.len();
        if length == 0 {
            return Ok(hash.digest().to_string());
        }
        hash.update(bytes);
        listing.consume(length);
    }
}

fn record_path(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("part-{number}.json"))
}

/// A file in `folder` that is gone unless it is persisted. It has the usual permissions, as others may merge.
pub fn draft_in(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))
}

/// A reader sees the old file or the new one, whenever the writer is killed.
pub fn replace(folder: &Path, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft_in(folder)?;
    draft.write_all(bytes)?;
    Ok(draft.persist(path).map(drop)?)
}

impl Record {
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        let Record { split, number, bound, is_exhausted, is_unbounded, best, listed, work, seconds } = self;
        let record = json!({
            "split": split, "part": number, "bound": bound, "exhausted": is_exhausted, "unbounded": is_unbounded,
            "best": best.as_ref().map(Solution::to_json), "listed": listed, "work": work, "seconds": seconds,
        });
        replace(folder, &record_path(folder, *number), format!("{record}\n").as_bytes())
    }

    /// `Ok(None)` if the part has left none. An error says what is wrong with it.
    pub fn read(folder: &Path, number: usize) -> Result<Option<Record>, String> {
        let bytes = match std::fs::read(record_path(folder, number)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes.map_err(|error| format!("cannot be read: {error}"))?,
        };
        let parsed = || {
            let record: Value = serde_json::from_slice(&bytes).ok()?;
            let best = record.get("best")?;
            Some(Record {
                split: record["split"].as_str()?.into(),
                number: from_value(record["part"].clone()).ok()?,
                bound: from_value(record.get("bound")?.clone()).ok()?,
                is_exhausted: record["exhausted"].as_bool()?,
                is_unbounded: record["unbounded"].as_bool()?,
                best: if best.is_null() { None } else { Some(Solution::from_json(best)?) },
                listed: from_value(record["listed"].clone()).ok()?,
                work: record["work"].as_u64()?,
                seconds: record["seconds"].as_f64()?,
            })
        };
        parsed().map(Some).ok_or("is damaged".into())
    }
}
