//! The constraints of a MiniZinc model: each site, once for each value of the loops around it.
//!
//! A subset is tested by compiling a copy of the model in which the others are `true`. Leaving items out of FlatZinc
//! would be quicker, but wrong: the compiler moves constraints into domains and aliases, even with `-g`, and
//! simplifies one by another.

use std::fmt::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use tempfile::TempDir;

use super::compiler::Compiler;
use super::sites::outline;
use super::subject::{Subject, label, line_counter};
use crate::flatzinc;
use crate::model::Model;

/// Starts each line with which a compilation lists a constraint.
const MARK: &str = "bosquet-constraint ";

/// A loop over variables has no values to show, so all its rounds are one constraint.
const HELPERS: &str = r#"
function string: bosquet_shown($T: x) = show(x);
function string: bosquet_shown(any $T: x) = "_";
function string: bosquet_shown(array[$U] of any $T: x) = "_";
test bosquet_among(string: key, array[int] of string: keys, int: low, int: high) =
  if low >= high then keys[low] = key else
    let { int: middle = (low + high) div 2 } in
    if keys[middle] < key then bosquet_among(key, keys, middle + 1, high) else bosquet_among(key, keys, low, middle) endif
  endif;
"#;

/// A stretch of a file that its copy replaces.
enum Edit {
    Site(usize),
    /// The name of an included file, by its number.
    Include(usize),
}

struct SourceFile {
    path: PathBuf,
    text: String,
    edits: Vec<(Range<usize>, Edit)>,
}

struct Site {
    place: String,
    text: String,
    /// MiniZinc expressions for its names, and for its loop values as one string.
    names: Vec<String>,
    key: String,
}

struct Instance {
    site: usize,
    key: String,
    names: Vec<String>,
}

pub struct Source {
    compiler: Compiler,
    folder: TempDir,
    /// The models of the command line come first.
    files: Vec<SourceFile>,
    model_count: usize,
    sites: Vec<Site>,
    /// In the order of their sites.
    instances: Vec<Instance>,
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

impl Source {
    pub fn new(compiler: Compiler, is_over: &dyn Fn() -> bool) -> Result<Source, String> {
        if compiler.models.is_empty() {
            return Err("the command line names no .mzn file".into());
        }
        let folder = tempfile::tempdir().map_err(|error| format!("cannot make a temporary folder: {error}"))?;
        let models = compiler.models.clone();
        let mut source =
            Source { compiler, folder, files: Vec::new(), model_count: 0, sites: Vec::new(), instances: Vec::new() };
        models.iter().try_for_each(|path| source.add_file(path).map(drop))?;
        source.model_count = source.files.len();
        let mut next = 0;
        while next < source.files.len() {
            source.find_edits(next, is_over)?;
            next += 1;
        }
        source.list_instances(is_over)?;
        Ok(source)
    }

    fn add_file(&mut self, path: &Path) -> Result<usize, String> {
        let unreadable = |error| format!("cannot read {}: {error}", path.display());
        let path = path.canonicalize().map_err(unreadable)?;
        if let Some(known) = self.files.iter().position(|file| file.path == path) {
            return Ok(known);
        }
        let text = String::from_utf8_lossy(&std::fs::read(&path).map_err(unreadable)?).into_owned();
        self.files.push(SourceFile { path, text, edits: Vec::new() });
        Ok(self.files.len() - 1)
    }

    /// Whether MiniZinc finds a file of this name, given as a string, in a library.
    fn is_in_library(&self, name: &str, is_over: &dyn Fn() -> bool) -> bool {
        let probe = self.folder.path().join("bosquet_probe.mzn");
        std::fs::write(&probe, format!("include {name};")).is_ok()
            && !self
                .compiler
                .compile(&[probe], self.folder.path(), is_over)
                .is_err_and(|log| log.contains("Cannot open"))
    }

    /// An included file is the user's if it lies beside the file that includes it. As in MiniZinc, libraries come first.
    fn find_edits(&mut self, number: usize, is_over: &dyn Fn() -> bool) -> Result<(), String> {
        let (path, text) = (self.files[number].path.clone(), self.files[number].text.clone());
        let (outline, mut line_of, mut edits) = (outline(&text), line_counter(&text), Vec::new());
        for name in outline.includes {
            let written = Path::new(name.text.trim_matches('"'));
            let included = path.with_file_name("").join(written);
            if included.is_file() && (written.is_absolute() || !self.is_in_library(name.text, is_over)) {
                edits.push((name.start..name.start + name.text.len(), Edit::Include(self.add_file(&included)?)));
            }
        }
        for site in outline.sites {
            let shown = |name: &&str| format!("{} ++ bosquet_shown({name})", quoted(&format!("{name} = ")));
            let values: Vec<String> = site.scope.loop_variables.iter().map(shown).collect();
            edits.push((site.span.clone(), Edit::Site(self.sites.len())));
            self.sites.push(Site {
                place: format!("{}:{}", path.file_name().unwrap_or_default().display(), line_of(site.span.start)),
                text: site.text,
                names: site.scope.names.iter().map(|&name| name.into()).collect(),
                key: if values.is_empty() { quoted("") } else { values.join(r#" ++ ", " ++ "#) },
            });
        }
        edits.sort_by_key(|(bytes, _)| bytes.start);
        self.files[number].edits = edits;
        Ok(())
    }

    /// Compiles copies of the files, with `items` added, and what `rewrite` makes of each site in its place.
    fn compile(
        &self,
        items: &str,
        rewrite: impl Fn(usize, &str) -> String,
        is_over: &dyn Fn() -> bool,
    ) -> Result<(Vec<u8>, String), String> {
        let copy_name = |number: usize| format!("bosquet_copy_{number}.mzn");
        let write = |name: &str, text: &str| {
            let path = self.folder.path().join(name);
            std::fs::write(&path, text).map(|()| path).map_err(|error| format!("cannot copy the model: {error}"))
        };
        let mut models = Vec::new();
        for (number, file) in self.files.iter().enumerate() {
            let (mut text, mut copied) = (String::new(), 0);
            for (bytes, edit) in &file.edits {
                text += &file.text[std::mem::replace(&mut copied, bytes.end)..bytes.start];
                text += &match *edit {
                    Edit::Include(included) => quoted(&copy_name(included)),
                    Edit::Site(site) => format!(" {} ", rewrite(site, &file.text[bytes.clone()])),
                };
            }
            let path = write(&copy_name(number), &(text + &file.text[copied..]))?;
            models.extend((number < self.model_count).then_some(path));
        }
        models.push(write("bosquet_helpers.mzn", &format!("{HELPERS}{items}"))?);
        self.compiler.compile(&models, self.folder.path(), is_over).map_err(|log| {
            let told: Vec<&str> = log.lines().filter(|line| !line.contains(MARK)).collect();
            self.files.iter().enumerate().fold(told.join("\n"), |told, (number, file)| {
                told.replace(
                    &*self.folder.path().join(copy_name(number)).to_string_lossy(),
                    &file.path.to_string_lossy(),
                )
            })
        })
    }

    /// Has MiniZinc run through the loops, with no constraint posted.
    fn list_instances(&mut self, is_over: &dyn Fn() -> bool) -> Result<(), String> {
        let announce = |number: usize, original: &str| {
            let Site { key, names, .. } = &self.sites[number];
            let strings = [std::slice::from_ref(key), &names[..]].concat().join(", ");
            // The dead branch has MiniZinc check the site's types.
            format!(
                r#"if trace("\n{MARK}{number} " ++ showJSON([{strings}]) ++ "\n", false) then ({original}) else true endif"#
            )
        };
        let (_, log) = self.compile("", announce, is_over)?;
        let mut seen = HashSet::new();
        for line in log.lines().filter_map(|line| line.strip_prefix(MARK)) {
            let read = || {
                let (site, strings) = line.split_once(' ')?;
                let strings: Vec<String> = serde_json::from_str(&strings.replace(char::is_control, " ")).ok()?;
                let (key, names) = strings.split_first()?;
                let site = site.parse().ok().filter(|&site| site < self.sites.len())?;
                Some(Instance { site, key: key.clone(), names: names.to_vec() })
            };
            let instance = read().ok_or_else(|| format!("cannot read MiniZinc's line `{line}`"))?;
            if seen.insert((instance.site, instance.key.clone())) {
                self.instances.push(instance);
            }
        }
        // A loop or a branch may be reached only under the bounds that other constraints give, as with `1..lb(y)`.
        let reached: HashSet<usize> = self.instances.iter().map(|instance| instance.site).collect();
        let unreached = (0..self.sites.len()).filter(|site| !reached.contains(site));
        self.instances.extend(unreached.map(|site| Instance { site, key: String::new(), names: Vec::new() }));
        self.instances.sort_by_key(|instance| instance.site);
        Ok(())
    }
}

impl Subject for Source {
    fn labels(&self) -> Vec<String> {
        let of = |Instance { site, key, names }: &Instance| {
            label(names, &self.sites[*site].place, key, &self.sites[*site].text)
        };
        self.instances.iter().map(of).collect()
    }

    fn with_only(&self, kept: &[usize], is_over: &dyn Fn() -> bool) -> Result<Model, String> {
        let mut keys: Vec<Vec<&str>> = vec![Vec::new(); self.sites.len()];
        kept.iter().map(|&k| &self.instances[k]).for_each(|instance| keys[instance.site].push(&instance.key));
        let is_whole = |site: usize, count: usize| {
            let before = |site| self.instances.partition_point(|instance| instance.site < site);
            count == before(site + 1) - before(site)
        };
        let mut items = String::new();
        for (site, keys) in
            keys.iter_mut().enumerate().filter(|(site, keys)| !keys.is_empty() && !is_whole(*site, keys.len()))
        {
            keys.sort_unstable();
            let list: Vec<String> = keys.iter().map(|key| quoted(key)).collect();
            _ = writeln!(items, "array[int] of string: bosquet_kept_{site} = [{}];", list.join(", "));
        }
        let guard = |site: usize, original: &str| match keys[site].len() {
            0 => format!("if false then ({original}) else true endif"),
            count if is_whole(site, count) => original.into(),
            count => {
                let key = &self.sites[site].key;
                format!("if bosquet_among({key}, bosquet_kept_{site}, 1, {count}) then ({original}) else true endif")
            }
        };
        let (flat, _) = self.compile(&items, guard, is_over)?;
        flatzinc::parse("a subset", &flat).map_err(|error| error.to_string())
    }
}
