//! Drafts to a checked model: the rules that compare one entry with another.

mod errors;
mod fields;
mod include;
pub mod lint;
mod names;
mod sets;
mod statuses;

use crate::Dialect;
use crate::diagnostic::Diagnostics;
use crate::model::Registry;
use crate::read::Draft;

const DEFAULT_TYPE_BASE: &str = "/problems/";

pub(crate) fn registry(draft: Draft, dialect: Dialect, diagnostics: &mut Diagnostics) -> Registry {
    let type_base = draft.type_base.map_or_else(|| DEFAULT_TYPE_BASE.to_owned(), |base| ended(base.text));
    let included = include::resolve(&draft.includes, diagnostics);
    let (mut statuses, mut errors) = statuses::merge(included, draft.statuses, draft.is_builtin, diagnostics);
    errors.extend(draft.errors);

    let mut names = names::Names::new(dialect);
    statuses.retain_mut(|status| names.claim_status(status, diagnostics));
    statuses.sort_by_key(|status| status.code);
    let mut registry = Registry { type_base, statuses, ..Registry::default() };

    let mut common_fields = draft.common_fields;
    names.claim_enums(&mut common_fields, diagnostics);
    registry.errors = errors::resolve(errors, &registry, &common_fields, &mut names, diagnostics);
    registry.headers = names::distinct_headers(draft.headers, diagnostics);
    let mut set_drafts = draft.sets;
    set_drafts.retain(|set| names.claim(&set.name.text, set.name.span, diagnostics));
    registry.sets = sets::resolve(&set_drafts, &registry, dialect, diagnostics);
    registry
}

/// A base that ends in a letter or a digit lacks its slash: `/problems` is meant as `/problems/`.
fn ended(base: String) -> String {
    if base.ends_with(|last: char| last.is_ascii_alphanumeric() || last == ']') { base + "/" } else { base }
}
