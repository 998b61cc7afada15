//! Finds the built-in registries, and indexes the standard codes so that a macro call need not parse their prose.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::de::{DeTable, DeValue};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    for name in ["envelopes.toml", "headers.toml"] {
        fs::write(out.join(name), read_linked(Path::new(name))?)?;
    }
    let registry = read_linked(Path::new("registry.toml"))?;
    fs::write(out.join("standard_codes.rs"), index(&registry)?)?;
    fs::write(out.join("registry.toml"), registry)?;
    Ok(())
}

/// Reads a file that is a symlink in a checkout and a copy in a package. Where git has no symlinks, it is a
/// plain file that holds the path of its target.
fn read_linked(path: &Path) -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", path.display());
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    if text.starts_with("../") { read_linked(Path::new(text.trim_end())) } else { Ok(text) }
}

fn index(registry: &str) -> Result<String, Box<dyn Error>> {
    let document = DeTable::parse(registry).map_err(|error| format!("registry.toml: {error}"))?;
    let statuses = document.get_ref().get("status").and_then(|list| list.get_ref().as_array());
    let mut rows = String::new();
    for status in statuses.ok_or("registry.toml has no [[status]]")?.iter() {
        let get = |key: &str| status.get_ref().get(key).map(|value| value.get_ref());
        let text = |key: &str| get(key).and_then(DeValue::as_str);
        if get("vendor").is_some() {
            continue;
        }
        let (Some(code), Some(name), Some(phrase)) =
            (get("code").and_then(DeValue::as_integer), text("name"), text("phrase"))
        else {
            let line = registry[..status.span().start].matches('\n').count() + 1;
            return Err(format!("registry.toml:{line}: a standard code needs code, name and phrase").into());
        };
        let aliases = get("aliases").and_then(DeValue::as_array).into_iter().flat_map(|list| list.iter());
        let aliases: Vec<&str> = aliases.filter_map(|alias| alias.get_ref().as_str()).collect();
        let retry = text("retry").unwrap_or("never");
        writeln!(
            rows,
            "StandardCode {{ code: {code}, name: {name:?}, phrase: {phrase:?}, aliases: &{aliases:?}, retry: {retry:?} }},"
        )?;
    }
    Ok(format!("&[\n{rows}]"))
}
