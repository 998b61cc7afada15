//! Turns serde's error for a JSON body into an issue with a pointer.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;

use serde_path_to_error::Segment;

use crate::Issue;
use crate::error::type_names::without_type_names;

/// Returns an issue if the rejection is for valid JSON that does not fit the target type.
pub(super) fn json_issue(rejection: &(dyn Error + 'static)) -> Option<Issue> {
    let located: &serde_path_to_error::Error<serde_json::Error> =
        crate::error::causes::chain(Some(rejection)).find_map(|error| error.downcast_ref())?;
    let error = Some(located.inner()).filter(|error| error.is_data())?;

    let message = error.to_string();
    let position = format!(" at line {} column {}", error.line(), error.column());
    let detail = without_type_names(message.strip_suffix(&position).unwrap_or(&message));
    let issue = Issue::new(&*detail);

    let mut path: Vec<String> = located.path().iter().map_while(key_or_index).collect();
    // An error without a position comes from a body that serde buffered whole, as it does for a tagged enum.
    if error.line() == 0 && path.is_empty() {
        return Some(issue);
    }
    // serde's path ends at the object that lacks the field. Only the message has the field's name.
    if let Some(field) = detail.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`')) {
        if path.len() < located.path().iter().len() {
            return Some(issue);
        }
        path.push(field.into());
    }
    Some(issue.at(path))
}

fn key_or_index(segment: &Segment) -> Option<String> {
    match segment {
        Segment::Seq { index } => Some(index.to_string()),
        Segment::Map { key } | Segment::Enum { variant: key } => Some(key.clone()),
        Segment::Unknown => None,
    }
}
