//! Merges each envelope with the envelope that it extends, and looks up envelopes by name.

use super::enveloped;
use crate::diagnostic::{Diagnostics, quoted};
use crate::model::{Absent, Cast, Envelope, Format, List, ObjectMember, Shape, Slot, Syntax, Text};
use crate::read::{EnvelopeDraft, Located};
use crate::{builtin, suggest};

/// Adds the drafts to `envelopes`. A draft may extend a preset, or an envelope that is already in the list.
pub(crate) fn complete(drafts: &[EnvelopeDraft], envelopes: &mut Vec<Envelope>, diagnostics: &Diagnostics) {
    for (index, draft) in drafts.iter().enumerate() {
        let base = draft.extends.as_ref().and_then(|name| {
            let earlier = envelopes.iter().find(|envelope| envelope.name == name.text);
            if earlier.is_none() && drafts[index + 1..].iter().any(|later| later.name.text == name.text) {
                let message = format!("the envelope {} is declared after this one", quoted(&name.text));
                return diagnostics.refuse(name.span, message, "move it above the envelope that extends it");
            }
            earlier.or_else(|| preset(name, envelopes, diagnostics)).cloned()
        });
        let is_base_known = base.is_some() || draft.extends.is_none();
        let base = base.unwrap_or_else(blank).format;
        let inherited = base.by_status.clone();
        let envelope = merged(draft, base);
        if is_base_known {
            enveloped::check_constant_names(draft.rule_constants.iter(), &envelope, &inherited, diagnostics);
        }
        markup_is_text(draft, &envelope, diagnostics);
        envelopes.push(envelope);
    }
}

/// Returns the index of the envelope with this name. A preset is added to the list on its first use.
///
/// An unknown name gets a blank envelope, so that its errors are not checked against the rules of a problem
/// document.
pub(super) fn find(name: &Located, envelopes: &mut Vec<Envelope>, diagnostics: &Diagnostics) -> usize {
    if let Some(index) = envelopes.iter().position(|envelope| envelope.name == name.text) {
        return index;
    }
    let found = preset(name, envelopes, diagnostics).map_or_else(blank, Envelope::clone);
    envelopes.push(Envelope { span: name.span, written_fields: Vec::new(), ..found });
    envelopes.len() - 1
}

fn preset(name: &Located, own: &[Envelope], diagnostics: &Diagnostics) -> Option<&'static Envelope> {
    builtin::preset(&name.text).or_else(|| {
        let mut known: Vec<&str> =
            own.iter().map(|envelope| &*envelope.name).filter(|name| !name.is_empty()).collect();
        let presets = builtin::presets().iter().map(|preset| &*preset.name);
        known.extend(presets.filter(|preset| own.iter().all(|envelope| envelope.name != *preset)));
        let help = suggest::help(
            &name.text,
            &known,
            "declare it under `[envelopes]` of a registry file, which a macro names with `registry = \"…\"`; or name one of",
        );
        diagnostics.refuse(name.span, format!("unknown envelope {}", quoted(&name.text)), help)
})
}

/// Returns an envelope with the default values. Its body is used only in an invalid registry. That body is
/// `{name}`, which differs for every error and so causes no extra warning.
fn blank() -> Envelope {
    let slot = |slot| Shape::Slot(slot, Cast::AsItIs, Absent::Nothing);
    let issue = [("detail", Slot::IssueDetail), ("pointer", Slot::Pointer), ("code", Slot::IssueCode)];
    let format = Format {
        name: Text::default(),
        source: Text::default(),
        content_type: "application/json".into(),
        syntax: Syntax::Json,
        app_codes: None,
        domain: Text::default(),
        constants: List::default(),
        body: slot(Slot::Name),
        body_with_issues: None,
        issue: Shape::Object(
            issue.into_iter().map(|(key, value)| ObjectMember::new(key, slot(value))).collect(),
        ),
        headers: List::default(),
        by_status: List::default(),
    };
    Envelope { format, description: None, span: Default::default(), written_fields: Vec::new() }
}

/// Merges a draft into its base. A template replaces the whole inherited template. Constants, headers and rules are
/// merged by name.
fn merged(draft: &EnvelopeDraft, base: Format) -> Envelope {
    let mut by_status = base.by_status.into_owned();
    for (rule, _) in &draft.by_status {
        match by_status.iter_mut().find(|earlier| earlier.status == rule.status) {
            Some(earlier) => {
                earlier.app_code = rule.app_code.clone().or(earlier.app_code.take());
                earlier.message = rule.message.clone().or(earlier.message.take());
                earlier.constants = overlaid(&earlier.constants, &rule.constants, str::eq);
            }
            None => by_status.push(rule.clone()),
        }
    }
    let (codes, classes): (Vec<_>, Vec<_>) = by_status.into_iter().partition(|rule| rule.status >= 100);
    let content_type =
        draft.content_type.as_ref().map_or(base.content_type, |written| written.text.clone().into());
    let inherited_body_with_issues = base.body_with_issues.filter(|_| draft.body.is_none());
    let format = Format {
        name: draft.name.text.clone().into(),
        syntax: Syntax::of(&content_type),
        content_type,
        app_codes: draft.app_codes.or(base.app_codes),
        constants: overlaid(&base.constants, &draft.constants, str::eq),
        body: draft.body.clone().unwrap_or(base.body),
        body_with_issues: draft.body_with_issues.clone().or(inherited_body_with_issues),
        issue: draft.issue.clone().unwrap_or(base.issue),
        headers: overlaid(&base.headers, &draft.headers, str::eq_ignore_ascii_case),
        by_status: [codes, classes].concat().into(),
        ..base
    };
    let slots =
        draft.slots.iter().flat_map(|(shape, span)| shape.slots().into_iter().map(|slot| (slot, *span)));
    let fields = slots.filter(|(slot, _)| matches!(slot, Slot::Field(_)));
    let written_fields = fields.filter_map(|(slot, span)| Some((slot.name()?.to_owned(), span))).collect();
    Envelope { format, description: draft.description.clone(), span: draft.name.span, written_fields }
}

/// Returns the entries of `base` that `own` does not replace, followed by `own`.
fn overlaid<T: Clone>(
    base: &[(Text, T)],
    own: &[(Text, T)],
    is_same: fn(&str, &str) -> bool,
) -> List<(Text, T)> {
    let kept = base.iter().filter(|(name, _)| !own.iter().any(|(own, _)| is_same(name, own)));
    kept.chain(own).cloned().collect()
}

/// Rejects a JSON body with an HTML or XML media type, because a browser would run the markup in a message.
fn markup_is_text(draft: &EnvelopeDraft, envelope: &Envelope, diagnostics: &Diagnostics) {
    let is_json = |body: &Shape| envelope.syntax_of(body) == Syntax::Json;
    if envelope.syntax == Syntax::Markup && envelope.bodies().into_iter().any(is_json) {
        let span = draft.content_type.as_ref().map_or(draft.name.span, |written| written.span);
        let message = format!("a body that is a table or a list is JSON, not `{}`", envelope.content_type);
        let help = "write the body as one string, in which the text of each slot is escaped";
        diagnostics.error(span, message, help);
    }
}
