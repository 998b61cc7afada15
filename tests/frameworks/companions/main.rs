//! The OpenAPI and validation libraries that are used together with a framework.

#![allow(unexpected_cfgs, reason = "the expansion of salvo's `#[endpoint]` names an unknown target")]

mod aide_routes;
mod documents;
mod openapi;
mod with_garde;
mod with_validator;

use status_core::StatusError;

/// Returns the pointer, the code and the text of each issue.
fn listed(error: &impl StatusError) -> Vec<[&str; 3]> {
    error
        .issues()
        .iter()
        .map(|issue| [issue.pointer().unwrap(), issue.code().unwrap(), issue.detail()])
        .collect()
}
