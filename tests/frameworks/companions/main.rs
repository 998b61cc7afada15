//! The libraries that stand beside a framework: those of OpenAPI, and those of validation.

mod openapi;
mod with_garde;
mod with_validator;

use status_core::StatusError;

/// The pointer, the code and the text of each issue.
fn listed(error: &impl StatusError) -> Vec<[&str; 3]> {
    error
        .issues()
        .iter()
        .map(|issue| [issue.pointer().unwrap(), issue.code().unwrap(), issue.detail()])
        .collect()
}
