//! Turns the pages of the manual into modules, so that they appear in status-core's rustdoc.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Returns the name, the rustdoc text and the path of each page.
pub fn pages(folder: &Path) -> io::Result<Vec<(String, String, PathBuf)>> {
    // The folder is a symlink in a checkout and a copy in a package. Where git has no symlinks, it is a plain file
    // that holds the path of its target.
    let folder = if folder.is_file() {
        folder.with_file_name(fs::read_to_string(folder)?.trim())
    } else {
        folder.to_owned()
    };
    let mut pages = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".md")) {
            pages.push((name.to_owned(), for_rustdoc(&fs::read_to_string(&path)?), path.clone()));
        }
    }
    Ok(pages)
}

/// Adapts a page for rustdoc. The title becomes the summary line. A link to another page leads to that page's
/// module, and a link to any other file of the repository is replaced by the file's path.
fn for_rustdoc(page: &str) -> String {
    let mut pieces = page.trim_start_matches("# ").split("](");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (target, after) = piece.split_once(')').unwrap_or_default();
        match (target.strip_prefix("../"), target.split_once(".md"), text.rfind('[')) {
            (Some("status-core/src/derive.md"), ..) => {
                text += &format!("](derive@crate::IntoHttpError){after}")
            }
            (Some(path), _, Some(bracket)) => {
                text.remove(bracket);
                text += &format!(" (`{path}` in the repository){after}");
            }
            (None, Some((name, anchor)), _) if !name.contains('/') => {
                text += &format!("](crate::manual::{name}{anchor}){after}")
            }
            _ => text += &format!("]({piece}"),
        }
    }
    text
}
