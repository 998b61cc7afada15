//! Turns drafts into a checked model. The rules that compare one entry with another are here.

mod enveloped;
pub(crate) mod envelopes;
mod errors;
mod fields;
mod include;
#[cfg(feature = "command")]
pub mod lint;
mod names;
mod sets;
mod statuses;

use crate::Dialect;
use crate::diagnostic::Diagnostics;
use crate::model::Registry;
use crate::read::RegistryDraft;

const DEFAULT_TYPE_BASE: &str = "/problems/";

/// Checks a draft. `settings` comes from the file that macro input names, and the draft's own settings override it.
pub(crate) fn registry(
    draft: RegistryDraft,
    settings: Registry,
    dialect: Dialect,
    diagnostics: &Diagnostics,
) -> Registry {
    let inherited_base = Some(settings.type_base).filter(|base| !base.is_empty());
    let type_base = draft.type_base.map(|base| with_slash(base.text)).or(inherited_base);
    let mut registry = Registry {
        type_base: type_base.unwrap_or_else(|| DEFAULT_TYPE_BASE.to_owned()),
        domain: draft.domain.or(settings.domain),
        common_fields: [settings.common_fields, draft.common_fields].concat(),
        envelopes: settings.envelopes,
        ..Registry::default()
    };
    envelopes::complete(&draft.envelopes, &mut registry.envelopes, diagnostics);
    let named = draft.envelope.map(|name| envelopes::find(&name, &mut registry.envelopes, diagnostics));
    registry.envelope = named.or(settings.envelope);

    let included = include::resolve(&draft.includes, diagnostics);
    let (mut statuses, mut errors) = statuses::merge(included, draft.statuses, draft.is_builtin, diagnostics);
    errors.extend(draft.errors);

    let mut names = names::Names::new(dialect, diagnostics);
    statuses.retain_mut(|status| names.claim_status(status));
    statuses.sort_by_key(|status| status.code);
    registry.statuses = statuses;

    names.claim_enums(&mut registry.common_fields, None);
    registry.errors = errors::resolve(errors, &mut registry, &mut names, dialect, diagnostics);
    enveloped::check_declared(&draft.envelopes, &registry, diagnostics);
    registry.headers = names::distinct_headers(draft.headers, diagnostics);
    let mut set_drafts = draft.sets;
    set_drafts.retain(|set| names.claim(&set.name.text, set.name.span, set.condition.as_deref()));
    registry.sets = sets::resolve(&set_drafts, &registry, dialect, diagnostics);
    registry
}

/// Adds a slash to a base that ends in a letter, a digit or an IPv6 address: `/problems` becomes `/problems/`.
fn with_slash(base: String) -> String {
    if base.ends_with(|last: char| last.is_ascii_alphanumeric() || last == ']') { base + "/" } else { base }
}
