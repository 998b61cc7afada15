//! The schema that `http-status schema` prints, under a real validator, agrees with the reader.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use status_registry::check_source;
use status_registry::source::Source;
use toml::de::{DeTable, DeValue};

fn validator() -> jsonschema::Validator {
    let schema = serde_json::from_str(&status_registry::file_schema()).unwrap();
    jsonschema::draft7::meta::validate(&schema).unwrap();
    jsonschema::draft7::new(&schema).unwrap()
}

fn json_of(value: &DeValue<'_>) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix()).unwrap().into(),
        DeValue::Float(number) => number.as_str().parse::<f64>().unwrap().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| json_of(item.get_ref())).collect(),
        DeValue::Table(table) => {
            table.iter().map(|(key, value)| (key.get_ref().to_string(), json_of(value.get_ref()))).collect()
        }
    }
}

/// What an editor hands to its validator.
fn document(text: &str) -> Value {
    json_of(&DeValue::Table(DeTable::parse(text).unwrap().into_inner()))
}

fn is_sound(text: &str) -> bool {
    check_source(&Source::new("errors.toml", text)).diagnostics.is_empty()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap).filter(|entry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        !name.starts_with('.') && !["target", "node_modules", "wip"].contains(&&*name)
    });
    entries
        .flat_map(|entry| {
            if entry.file_type().unwrap().is_dir() { files_under(&entry.path()) } else { vec![entry.path()] }
        })
        .collect()
}

#[test]
fn it_accepts_every_registry_in_the_repository_and_in_the_manual() {
    const NO_SOUND_REGISTRIES: [&str; 4] = ["Cargo.toml", "rustfmt.toml", "clippy.toml", "mistakes.toml"];
    let (validator, mut registries) = (validator(), Vec::new());
    for path in files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..")) {
        let text = || fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        match path.extension().and_then(|extension| extension.to_str()) {
            _ if NO_SOUND_REGISTRIES.iter().any(|name| path.ends_with(name)) => {}
            // Git may check a symlink out as a file that holds the path.
            _ if path.is_symlink() || path.parent().unwrap().ends_with("status-registry") => {}
            Some("toml") => registries.push((path.clone(), text())),
            Some("md") => {
                let block = |rest: &str| (path.clone(), rest.split_once("```").unwrap().0.to_owned());
                registries.extend(text().split("```toml\n").skip(1).map(block));
            }
            _ => {}
        }
    }
    assert!(registries.len() > 15, "{}", registries.len());
    for (path, text) in registries {
        let document = document(&text);
        let complaints = Vec::from_iter(validator.iter_errors(&document).map(|error| error.to_string()));
        assert_eq!(complaints, [""; 0], "{}", path.display());
    }
}

/// Each table of the format, sound as it is, and open for one more line.
const TABLES: [(&str, &str); 12] = [
    ("file", "errors.Late = 409"),
    ("settings", "errors.Late = 409\n[registry]"),
    ("status", "[[status]]\ncode = 420\nname = 'Calm'"),
    (
        "redirect",
        "[[status]]\ncode = 399\nname = 'Away'\n[status.redirect]\npermanent = true\nkeeps_method = true",
    ),
    ("header rule", "[[status]]\ncode = 420\nname = 'Calm'\n[[status.required_headers]]\nname = 'X-A'"),
    ("error", "[[error]]\nname = 'Late'\nstatus = 409"),
    ("short error", "[errors.Late]\nstatus = 409"),
    ("field", "[errors.Late]\nstatus = 409\n[errors.Late.fields.at]\ntype = 'String'"),
    ("header", "[[header]]\nname = 'X-A'"),
    ("set", "[sets.All]\nmembers = ['Gone']"),
    ("envelope", "[envelopes.api]\nbody = '{code}'"),
    ("rule", "[envelopes.api]\nbody = '{code}'\n[envelopes.api.by_status.404]"),
];

/// A table, a line for it, and whether that is sound.
#[rustfmt::skip]
const LINES: &[(&str, &str, bool)] = &[
    ("file", "errors.Lost = '404'", true),
    ("file", "errors.Lost = 4040", false),
    ("file", "errors.Lost = 'NotFound'", false),
    ("file", "errors.Lost = { title = 'Lost' }", false),
    ("file", "error = [{ name = 'Lost' }]", false),
    ("file", "sets.All = 'Late'", false),
    ("file", "sets.All = []", false),
    ("file", "envelopes.api = { description = 'No body.' }", false),
    ("file", "envelopes.api = { extends = 'openai' }", true),
    ("file", "errors.Lost = { status = 404, fields.at = { private = true } }", false),
    ("file", "errors.Lost = { status = 404, fields.at = { rust = 'a::B' } }", false),
    ("file", "errors.Lost = { status = 404, fields.at = { one_of = ['a'] } }", true),
    ("settings", "include = 404", true),
    ("settings", "include = [true]", false),
    ("settings", "envelope = 1", false),
    ("settings", "format = 1", true),
    ("settings", "format = 'one'", false),
    ("status", "class = 'Client Error'", true),
    ("status", "caching = 'sometimes'", false),
    ("status", "see_also = [404, 99]", false),
    ("error", "expose = 'TRUE'", true),
    ("error", "expose = 'maybe'", false),
    ("error", "retry = 'IF_IDEMPOTENT'", true),
    ("error", "retry = 'allways'", false),
    ("error", "grpc = 'already-exists'", true),
    ("error", "grpc = 'EXISTS'", false),
    ("error", "title = 1", false),
    ("error", "app_code = 7", true),
    ("error", "constants = { a = [1] }", false),
    ("error", "headers = { X-A = true }", false),
    ("error", "headers = { 'X A' = 'b' }", false),
    ("short error", "name = 'Early'", false),
    ("field", "private = 1", false),
    ("header", "direction = 'up'", false),
    ("envelope", "app_codes = 'kebab-case'", true),
    ("envelope", "app_codes = 'camelCase'", false),
    ("envelope", "headers = { X-A = ['b'] }", false),
    ("envelope", "by_status.5XX.app_code = 'a'", true),
    ("envelope", "by_status.40x.app_code = 'a'", false),
    ("rule", "app_code = true", false),
];

#[test]
fn it_refuses_an_unknown_key_in_every_table() {
    let validator = validator();
    for (_, table) in TABLES {
        for (text, expected) in [(table.to_owned(), true), (format!("{table}\ncolour = 'red'"), false)] {
            assert_eq!([is_sound(&text), validator.is_valid(&document(&text))], [expected; 2], "{text}");
        }
    }
}

#[test]
fn it_judges_a_value_as_the_reader_does() {
    let validator = validator();
    let disagrees = |&&(name, line, expected): &&(&str, &str, bool)| {
        let (_, table) = TABLES.iter().find(|(known, _)| *known == name).unwrap();
        let text = format!("{table}\n{line}");
        assert_eq!(is_sound(&text), expected, "{text}");
        validator.is_valid(&document(&text)) != expected
    };
    assert_eq!(Vec::from_iter(LINES.iter().filter(disagrees)), [&("", "", true); 0]);
}
