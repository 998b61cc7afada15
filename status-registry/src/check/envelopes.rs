//! Completes each envelope from the one that it extends, and finds the one that a name means.

use super::enveloped;
use crate::diagnostic::{Diagnostics, quoted};
use crate::model::{Absent, Cast, Envelope, Shape, Slot, StatusRule, Syntax};
use crate::read::{EnvelopeDraft, Located};
use crate::{builtin, suggest};

/// Adds the drafts to `envelopes`. One may extend an envelope that is there already, or a preset.
pub(crate) fn complete(
    drafts: &[EnvelopeDraft],
    envelopes: &mut Vec<Envelope>,
    diagnostics: &mut Diagnostics,
) {
    for (index, draft) in drafts.iter().enumerate() {
        let base = draft.extends.as_ref().and_then(|name| {
            let earlier = envelopes.iter().find(|envelope| envelope.name == name.text);
            if earlier.is_none() && drafts[index + 1..].iter().any(|later| later.name.text == name.text) {
                let message = format!("the envelope {} is declared after this one", quoted(&name.text));
                diagnostics.error(name.span, message, "move it above the envelope that extends it");
                return None;
            }
            earlier.or_else(|| preset(name, envelopes, diagnostics)).cloned()
        });
        let is_whole = base.is_some() || draft.extends.is_none();
        let base = base.unwrap_or_else(blank);
        let inherited = base.by_status.clone();
        let envelope = merged(draft, base);
        if is_whole {
            enveloped::rules_set_known_constants(draft, &envelope, &inherited, diagnostics);
        }
        markup_is_text(draft, &envelope, diagnostics);
        envelopes.push(envelope);
    }
}

/// The position of the envelope with this name. A preset is added on its first use.
///
/// For an unknown name a blank one stands in, so that its errors are not held to the problem document's rules.
pub(super) fn find(
    name: &Located,
    envelopes: &mut Vec<Envelope>,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    envelopes.iter().position(|envelope| envelope.name == name.text).or_else(|| {
        let found = preset(name, envelopes, diagnostics).map_or_else(blank, Envelope::clone);
        envelopes.push(Envelope { span: name.span, ..found });
        Some(envelopes.len() - 1)
    })
}

fn preset(name: &Located, own: &[Envelope], diagnostics: &mut Diagnostics) -> Option<&'static Envelope> {
    let found = builtin::preset(&name.text);
    if found.is_none() {
        let mut known: Vec<&str> =
            own.iter().map(|envelope| envelope.name.as_str()).filter(|name| !name.is_empty()).collect();
        let presets = builtin::presets().iter().map(|preset| preset.name.as_str());
        known.extend(presets.filter(|preset| own.iter().all(|envelope| envelope.name != *preset)));
        let help = suggest::help(
            &name.text,
            &known,
            "declare it under `[envelopes]` of a registry file, which a macro names with `registry = \"…\"`; or name one of",
        );
        diagnostics.error(name.span, format!("unknown envelope {}", quoted(&name.text)), help);
    }
    found
}

/// The defaults. Its body is sent only after a mistake, and tells errors apart so that no warning follows.
fn blank() -> Envelope {
    let member = |key: &str, slot| (key.to_owned(), Shape::Slot(slot, Cast::AsItIs, Absent::Nothing));
    let issue = [
        member("detail", Slot::IssueDetail),
        member("pointer", Slot::Pointer),
        member("code", Slot::IssueCode),
    ];
    Envelope {
        name: String::new(),
        description: None,
        content_type: "application/json".to_owned(),
        app_codes: None,
        constants: Vec::new(),
        body: Shape::Slot(Slot::Name, Cast::AsItIs, Absent::Nothing),
        body_with_issues: None,
        issue: Shape::Object(issue.into()),
        headers: Vec::new(),
        by_status: Vec::new(),
        span: Default::default(),
    }
}

/// A template replaces the base's as a whole. Constants, headers and rules replace only those of their name.
fn merged(draft: &EnvelopeDraft, base: Envelope) -> Envelope {
    let mut by_status = base.by_status;
    for (rule, _) in &draft.by_status {
        match by_status.iter_mut().find(|earlier| earlier.status == rule.status) {
            Some(earlier) => {
                *earlier = StatusRule {
                    status: rule.status,
                    app_code: rule.app_code.clone().or(earlier.app_code.take()),
                    message: rule.message.clone().or(earlier.message.take()),
                    constants: overlaid(std::mem::take(&mut earlier.constants), &rule.constants, str::eq),
                }
            }
            None => by_status.push(rule.clone()),
        }
    }
    let (codes, classes): (Vec<_>, Vec<_>) = by_status.into_iter().partition(|rule| rule.status >= 100);
    Envelope {
        name: draft.name.text.clone(),
        description: draft.description.clone(),
        content_type: draft.content_type.as_ref().map_or(base.content_type, |written| written.text.clone()),
        app_codes: draft.app_codes.or(base.app_codes),
        constants: overlaid(base.constants, &draft.constants, str::eq),
        body: draft.body.clone().unwrap_or(base.body),
        body_with_issues: draft
            .body_with_issues
            .clone()
            .or(base.body_with_issues.filter(|_| draft.body.is_none())),
        issue: draft.issue.clone().unwrap_or(base.issue),
        headers: overlaid(base.headers, &draft.headers, str::eq_ignore_ascii_case),
        by_status: [codes, classes].concat(),
        span: draft.name.span,
    }
}

fn overlaid<T: Clone>(
    mut base: Vec<(String, T)>,
    own: &[(String, T)],
    is_same: fn(&str, &str) -> bool,
) -> Vec<(String, T)> {
    base.retain(|(name, _)| !own.iter().any(|(own, _)| is_same(name, own)));
    [&base[..], own].concat()
}

/// JSON that a browser took for a page would run the markup in a message.
fn markup_is_text(draft: &EnvelopeDraft, envelope: &Envelope, diagnostics: &mut Diagnostics) {
    let is_json = |body: &Shape| envelope.syntax_of(body) == Syntax::Json;
    if Syntax::of(&envelope.content_type) == Syntax::Markup && envelope.bodies().any(is_json) {
        let span = draft.content_type.as_ref().map_or(draft.name.span, |written| written.span);
        let message = format!("a body that is a table or a list is JSON, not `{}`", envelope.content_type);
        diagnostics.error(
            span,
            message,
            "write the body as one string, in which the text of each slot is escaped",
        );
    }
}
