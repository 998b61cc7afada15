//! Compares the exported text with the committed file.

use alloc::format;
use alloc::string::String;
use std::fs;
use std::path::Path;

const HOW_TO_UPDATE: &str = "To update the file, run: STATUS_UPDATE=1 cargo test";

pub(super) fn with_file(path: &Path, exported: &str, should_update: bool) -> Result<(), String> {
    let shown = path.display();
    let message = match fs::read_to_string(path) {
        Ok(stored) => match first_difference(&stored, exported) {
            Some(difference) => format!("{shown} is out of date. {difference}"),
            None => return Ok(()),
        },
        Err(error) => format!("cannot read {shown}: {error}"),
    };
    if !should_update {
        return Err(format!("{message}\n{HOW_TO_UPDATE}"));
    }
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, exported)).map_err(|error| format!("cannot write {shown}: {error}"))
}

/// Line ends do not count, because git may change them in a checkout.
fn first_difference(stored: &str, exported: &str) -> Option<String> {
    let (mut stored, mut exported) = (stored.lines(), exported.lines());
    let mut pairs = (1..).map(|number: usize| (number, stored.next(), exported.next()));
    let (number, stored, exported) =
        pairs.find(|(_, stored, exported)| stored != exported || stored.is_none())?;
    let [old, new] = [stored, exported].map(|line| line.unwrap_or("(the end of the file)"));
    (stored != exported)
        .then(|| format!("Line {number} differs:\n  in the file: {old}\n  in the code: {new}"))
}
