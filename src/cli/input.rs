//! Reads the file that the command line names.

use std::io::Read;
use std::path::Path;

/// What errors call the file, and its bytes.
pub fn read_flatzinc(path: &Path) -> Result<(String, Vec<u8>), String> {
    let name = path.display();
    if path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("mzn") || extension.eq_ignore_ascii_case("dzn"))
    {
        let shown = name.to_string();
        let is_plain = shown.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
        let quoted = if is_plain { shown } else { format!("'{}'", shown.replace('\'', "'\\''")) };
        return Err(format!(
            "{name} is MiniZinc, and `bosquet` reads FlatZinc. Run this instead:\n    minizinc --solver bosquet {quoted}"
        ));
    }
    let mut bytes = Vec::new();
    let (name, read) = if path == Path::new("-") {
        ("<stdin>".into(), std::io::stdin().read_to_end(&mut bytes))
    } else {
        (name.to_string(), std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)))
    };
    read.map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok((name, bytes))
}
