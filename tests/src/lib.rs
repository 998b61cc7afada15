//! What the test programs share.

use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use status_core::{Decodable, RemoteError, StatusError};

/// A file or folder of the public reference data, which lies beside the checkout.
pub fn reference_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(name)
}

/// The text of a file of the reference data.
pub fn reference_text(name: &str) -> String {
    let path = reference_path(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(9457), failure_persistence: None, ..Config::default() }
}

/// The body of an error's response, parsed.
pub fn body(error: &impl StatusError) -> Value {
    serde_json::from_str(&error.problem_json()).expect("a body is JSON")
}

/// What a client makes of an error's response.
pub fn received<E: Decodable>(error: &impl StatusError) -> RemoteError<E> {
    RemoteError::decode(error.status(), error.response_headers(), &*error.problem_json())
}

/// A JSON Schema validator that checks formats too.
pub fn validator(schema: &Value) -> jsonschema::Validator {
    jsonschema::draft202012::options().should_validate_formats(true).build(schema).expect("a valid schema")
}

/// The manual's Rust examples, as doctests. Those that need the heavier frameworks are in frameworks/lib.rs.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/architecture.md")]
    struct Architecture;
    #[doc = include_str!("../../docs/client.md")]
    struct Client;
    #[doc = include_str!("../../docs/declaring.md")]
    struct Declaring;
    #[doc = include_str!("../../docs/features.md")]
    struct Features;
    #[doc = include_str!("../../docs/glossary.md")]
    struct Glossary;
    #[doc = include_str!("../../docs/retrying.md")]
    struct Retrying;
    #[doc = include_str!("../../docs/server.md")]
    struct Server;
    #[doc = include_str!("../../docs/envelopes.md")]
    struct Envelopes;
    #[doc = include_str!("../../docs/command.md")]
    struct Command;
    #[doc = include_str!("../../docs/migrating.md")]
    struct Migrating;
    #[doc = include_str!("../../docs/performance.md")]
    struct Performance;
    #[doc = include_str!("../../docs/registry.md")]
    struct Registry;
    #[doc = include_str!("../../docs/upgrading.md")]
    struct Upgrading;
    #[doc = include_str!("../../docs/wire.md")]
    struct Wire;
}
