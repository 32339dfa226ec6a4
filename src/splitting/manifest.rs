//! What was split, and how. It never changes once it is written.

use std::path::{Path, PathBuf};

use serde_json::{Value, from_value, json};

use super::cube::{Condition, Cube, TESTS};
use super::record::{Solution, replace};
use crate::model::{Model, Objective, VarId};

const MANIFEST_FILE: &str = "split.json";
const MODEL_FILE: &str = "model.fzn";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    AnySolution,
    AllSolutions,
    Minimum,
    Maximum,
}

const AIMS: [(Aim, &str); 4] =
    [(Aim::AnySolution, "any"), (Aim::AllSolutions, "all"), (Aim::Minimum, "minimum"), (Aim::Maximum, "maximum")];

impl Aim {
    pub fn of(model: &Model, all_solutions: bool) -> Aim {
        match model.goal.objective {
            Objective::Minimize(_) => Aim::Minimum,
            Objective::Maximize(_) => Aim::Maximum,
            Objective::Satisfy if all_solutions => Aim::AllSolutions,
            Objective::Satisfy => Aim::AnySolution,
        }
    }

    /// Less is better.
    pub fn cost(self, objective: i64) -> i128 {
        if self == Aim::Maximum { -i128::from(objective) } else { objective.into() }
    }
}

#[derive(Clone)]
pub struct Manifest {
    pub folder: PathBuf,
    pub aim: Aim,
    pub is_free: bool,
    /// Part `n` has cube `n - 1`.
    pub cubes: Vec<Cube>,
    /// The best solution of the search before the split, and the work of that search.
    pub first: Option<Solution>,
    pub first_work: u64,
    model_digest: String,
    /// Cubes name variables by number, so each part must read the model alike.
    reader: String,
}

fn digest(bytes: &[u8]) -> String {
    sha1_smol::Sha1::from(bytes).digest().to_string()
}

fn reader(model: &Model) -> String {
    format!("{}: {} variables, {} constraints", env!("CARGO_PKG_VERSION"), model.domains.len(), model.constraints.len())
}

fn name_of<T: PartialEq>(table: &[(T, &'static str)], item: T) -> Option<&'static str> {
    table.iter().find(|entry| entry.0 == item).map(|entry| entry.1)
}

fn named<T: Copy>(table: &[(T, &str)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
}

impl Manifest {
    /// One part that is the whole of `model`, which was read from `bytes`.
    pub fn new(folder: &Path, bytes: &[u8], model: &Model, aim: Aim) -> Manifest {
        Manifest {
            folder: folder.into(),
            aim,
            is_free: false,
            cubes: vec![Cube::new()],
            first: None,
            first_work: 0,
            model_digest: digest(bytes),
            reader: reader(model),
        }
    }

    fn to_json(&self) -> Value {
        let condition =
            |condition: &Condition| json!([condition.var.0, name_of(&TESTS, condition.test), condition.value]);
        let cubes: Vec<Vec<Value>> = self.cubes.iter().map(|cube| cube.iter().map(condition).collect()).collect();
        json!({
            "aim": name_of(&AIMS, self.aim), "free": self.is_free, "cubes": cubes, "model": self.model_digest,
            "first": self.first.as_ref().map(Solution::to_json), "work": self.first_work, "reader": self.reader,
        })
    }

    /// Differs between any two models, and any two splits of one.
    pub fn fingerprint(&self) -> String {
        digest(self.to_json().to_string().as_bytes())
    }

    /// Makes the folder, unless it holds something already.
    pub fn claim(folder: &Path) -> Result<(), String> {
        let entries = std::fs::create_dir_all(folder).and_then(|()| folder.read_dir());
        match entries.map_err(|error| format!("cannot make {}: {error}", folder.display()))?.next() {
            Some(_) => {
                Err(format!("{} is not empty; `bosquet merge` goes on with a split that is there", folder.display()))
            }
            None => Ok(()),
        }
    }

    pub fn write(&self, model_bytes: &[u8]) -> Result<(), String> {
        let mut manifest = self.to_json();
        manifest["fingerprint"] = self.fingerprint().into();
        let write = |name: &str, bytes: &[u8]| replace(&self.folder, &self.folder.join(name), bytes);
        write(MODEL_FILE, model_bytes)
            .and_then(|()| write(MANIFEST_FILE, format!("{manifest}\n").as_bytes()))
            .map_err(|error| format!("cannot write to {}: {error}", self.folder.display()))
    }

    pub fn read(folder: &Path) -> Result<Manifest, String> {
        let path = folder.join(MANIFEST_FILE);
        let bytes = std::fs::read(&path)
            .map_err(|error| format!("cannot read {}, which `bosquet split` writes: {error}", path.display()))?;
        let parsed = || {
            let value: Value = serde_json::from_slice(&bytes).ok()?;
            let cubes: Vec<Vec<(u32, String, i64)>> = from_value(value["cubes"].clone()).ok()?;
            let condition = |(var, test, value): (u32, String, i64)| {
                Some(Condition { var: VarId(var), test: named(&TESTS, &test)?, value })
            };
            let manifest = Manifest {
                folder: folder.into(),
                aim: named(&AIMS, value["aim"].as_str()?)?,
                is_free: value["free"].as_bool()?,
                cubes: cubes
                    .into_iter()
                    .map(|cube| cube.into_iter().map(condition).collect())
                    .collect::<Option<_>>()?,
                first: Solution::from_json(&value["first"]),
                first_work: value["work"].as_u64()?,
                model_digest: value["model"].as_str()?.into(),
                reader: value["reader"].as_str()?.into(),
            };
            (value["fingerprint"] == manifest.fingerprint()).then_some(manifest)
        };
        parsed().ok_or_else(|| format!("{} is damaged or was edited", path.display()))
    }

    /// The name and the bytes of the model that was split.
    pub fn model_file(&self) -> Result<(String, Vec<u8>), String> {
        let path = self.folder.join(MODEL_FILE);
        let name = path.display().to_string();
        let bytes = std::fs::read(&path).map_err(|error| format!("cannot read {name}: {error}"))?;
        if digest(&bytes) == self.model_digest {
            Ok((name, bytes))
        } else {
            Err(format!("{name} is not the model that was split"))
        }
    }

    pub fn check_reader(&self, model: &Model) -> Result<(), String> {
        if reader(model) == self.reader {
            return Ok(());
        }
        Err(format!("the model was split by another build of Bosquet ({}, and here {})", self.reader, reader(model)))
    }
}
