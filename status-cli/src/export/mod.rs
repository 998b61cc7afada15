//! `http-status export`: writes a registry as OpenAPI, TypeScript, Markdown or JSON.

mod markdown;
mod openapi;
pub mod sent;
mod typescript;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use status_registry::builtin;
use status_registry::field_type::FieldType;
use status_registry::model::{Error, MemberTarget, Registry, Word};

use crate::arguments::ExportFormat;
use crate::outcome::{self, CommandFailure, Outcome};
use crate::{load, model_json};

pub fn run(file: &Path, format: ExportFormat, output: Option<&Path>) -> Outcome {
    let registry = load::registry(file)?;
    let text = match format {
        ExportFormat::Openapi => model_json::text(openapi::document(&registry)),
        ExportFormat::Typescript => typescript::module(&registry),
        ExportFormat::Markdown => markdown::catalogue(&registry),
        ExportFormat::Json => model_json::text(model_json::registry(&registry)),
    };
    let Some(output) = output else { return outcome::print_data(text.as_bytes()) };
    // A symlink is followed, not replaced.
    let target = output.canonicalize().unwrap_or_else(|_| output.to_owned());
    if file.canonicalize().is_ok_and(|file| file == target) {
        let message = format!("{} is the registry itself: name another file", output.display());
        return Err(CommandFailure::Usage(message));
    }
    replace(&target, &text)
        .map_err(|error| CommandFailure::Usage(format!("cannot write {}: {error}", output.display())))
}

/// Writes a temporary file beside the target and renames it, so that a failure leaves the target unchanged.
fn replace(target: &Path, text: &str) -> io::Result<()> {
    let existing = target.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(target, text);
    }
    let draft = target.with_file_name(format!(".http-status-{}.tmp", std::process::id()));
    let mut file = File::create_new(&draft)?;
    let written = (file.write_all(text.as_bytes()))
        .and_then(|()| existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions())))
        .and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&draft, target)).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Returns the registry's errors, followed by its [`standard_errors`].
///
/// Each error comes with the registry that holds its prose. Its envelope index always refers to `registry`.
pub fn reachable_errors(registry: &Registry) -> Vec<(Cow<'_, Error>, &Registry)> {
    let standard = standard_errors(registry).map(|error| (Cow::Owned(error), builtin::standard()));
    registry.errors.iter().map(|error| (Cow::Borrowed(error), registry)).chain(standard).collect()
}

/// Returns the standard errors that the registry only names in sets, with the registry's envelope applied.
pub fn standard_errors(registry: &Registry) -> impl Iterator<Item = Error> {
    let members = registry.sets.iter().flat_map(|set| &set.members);
    let standard: BTreeSet<u16> = members
        .filter_map(|member| if let MemberTarget::Standard(code) = member.target { Some(code) } else { None })
        .collect();
    standard.into_iter().filter_map(builtin::standard_error).map(|error| registry.adopted(error))
}

/// Describes the JSON type of a field, in Markdown.
pub fn described_type(ty: &FieldType) -> String {
    match ty {
        FieldType::String => "string".to_owned(),
        FieldType::Bool => "boolean".to_owned(),
        FieldType::Integer(name) => format!("integer ({name})"),
        FieldType::Float => "number".to_owned(),
        FieldType::List(item) => format!("list of {}", described_type(item)),
        FieldType::Optional(inner) => format!("optional {}", described_type(inner)),
        FieldType::OneOf(one_of) => {
            let values = one_of.values.iter().map(|choice| status_registry::markdown::code(&choice.text));
            format!("one of {}", values.collect::<Vec<_>>().join(", "))
        }
        FieldType::Foreign { json, .. } => json.map_or("any value", Word::word).to_owned(),
    }
}
