//! From the bytes of a file to a model or diagnostics.

mod any_input;
mod diagnostics;
mod envelopes;
mod limits;
mod saved_files;

use status_registry::check_source;
use status_registry::source::Source;

/// Every diagnostic, as a build shows it.
fn mistakes(bytes: impl AsRef<[u8]>) -> Vec<String> {
    match Source::decode("errors.toml", bytes.as_ref()) {
        Ok(source) => {
            check_source(&source).diagnostics.iter().map(|mistake| mistake.render(&source)).collect()
        }
        Err(refusal) => vec![refusal],
    }
}

#[track_caller]
fn assert_only_mistake(bytes: impl AsRef<[u8]>, expected: &str) {
    let found = mistakes(bytes);
    assert!(found.len() == 1 && found[0].contains(expected), "expected {expected:?} alone in {found:#?}");
}
