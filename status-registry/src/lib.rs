//! Turns the text of a registry into a checked model, diagnostics and JSON Schemas.
//!
//! This crate is an implementation detail of `status-macros` and `status-cli`, which pin its exact version. It has
//! no public API: depend on `status-core`.
#![doc(hidden)]

pub mod builtin;
mod check;
pub mod describe;
pub mod model;
mod read;
mod text;

use diagnostic::{Diagnostic, Diagnostics};
use field_type::FieldType;
use model::Registry;
use source::Source;
use text::syntax;
use tree::Node;

#[cfg(feature = "command")]
pub use check::lint;
#[cfg(feature = "command")]
pub use describe::file_schema::file_schema;
#[cfg(feature = "openapi")]
pub use describe::schema;
pub use describe::{bodies, envelope_json, facts, markdown};
pub use model::{field_type, template};
pub use read::{CONDITION_KEY, ENVELOPE_KEYS, ERROR_KEYS, FIELD_KEYS, STATUS_FACT_KEYS};
pub use status_shared::case;
pub use text::{diagnostic, json, source, suggest, tree};

/// The origin of a tree. The rules are the same for every origin, except where Rust's own syntax decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// A TOML file: names are converted to Rust's conventions, and sets name known errors.
    File,
    /// Macro input: names stay as written, and a set's members are paths for rustc to resolve.
    Macro,
    /// The variants of `#[derive(IntoHttpError)]`. Like `Macro`, but fields are private unless they are marked
    /// public.
    Derive,
}

/// A model and its diagnostics. The model can always be emitted, because invalid parts are dropped or replaced.
#[derive(Debug)]
pub struct Checked {
    pub registry: Registry,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads and checks a registry file.
pub fn check_source(source: &Source) -> Checked {
    let (tree, syntax_errors) = syntax::parse(source);
    let mut checked = check_tree(&tree, Dialect::File);
    syntax::merge(source, syntax_errors, &mut checked.diagnostics);
    checked
}

/// Reads and checks a tree that has the shape of a registry file.
pub fn check_tree(tree: &Node, dialect: Dialect) -> Checked {
    check_tree_under(Registry::default(), tree, dialect)
}

/// Reads and checks a tree, using the settings and the envelopes of another registry.
pub fn check_tree_under(mut settings: Registry, tree: &Node, dialect: Dialect) -> Checked {
    // The spans of the common fields refer to another file, so they are cleared.
    for field in &mut settings.common_fields {
        (field.span, field.wire_span) = Default::default();
        if let FieldType::OneOf(one_of) = field.ty.leaf_mut() {
            one_of.span = Default::default();
        }
    }
    let diagnostics = Diagnostics::default();
    let draft = read::document(tree, dialect, &diagnostics);
    let registry = check::registry(draft, settings, dialect, &diagnostics);
    Checked { registry, diagnostics: diagnostics.into_sorted() }
}
