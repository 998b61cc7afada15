//! Writes an explanation as text or as JSON.

use serde_json::{Value, json};
use status_core::{Issue, Retry};
use status_registry::facts::Fact;

use super::Explanation;
use crate::lookup::entry::LookupEntry;
use crate::lookup::show;
use crate::screen::Screen;

/// The text output stops at these limits. `--json` prints everything.
const MAX_ISSUES_SHOWN: usize = 50;
const MAX_CHARACTERS_SHOWN: usize = 2000;

/// Returns the advice as a registry writes it, and as a sentence.
fn advice(retry: Retry) -> (&'static str, &'static str) {
    match retry {
        Retry::Always => ("always", "Yes, with any method"),
        Retry::IfIdempotent => ("if-idempotent", "Only if the request is idempotent"),
        _ => ("never", "No, not as it is"),
    }
}

pub fn text(explanation: &Explanation<'_>, verbose: bool) -> String {
    let mut screen = Screen::for_stdout();
    if explanation.meanings.is_empty() {
        show::entry(LookupEntry::Unassigned(explanation.remote.status()), verbose, &mut screen);
    }
    for &status in &explanation.meanings {
        show::entry(LookupEntry::Status(status), verbose, &mut screen);
    }
    screen.blank_line();
    screen.facts(0, &facts(explanation));
    screen.finish()
}

fn facts(explanation: &Explanation<'_>) -> Vec<Fact> {
    let (remote, issues) = (&explanation.remote, explanation.remote.issues());
    let declared = explanation.error.map(|declared| match &declared.brief {
        Some(brief) => format!("{}. {brief}", declared.error.name),
        None => declared.error.name.clone(),
    });
    let texts = [
        ("Error", declared.as_deref()),
        ("Message", remote.message()),
        ("Code", remote.app_code()),
        ("Error id", remote.error_id()),
    ];
    let mut facts: Vec<Fact> =
        texts.into_iter().filter_map(|(label, text)| Some((label, shortened(text?)))).collect();

    facts.extend(issues.iter().take(MAX_ISSUES_SHOWN).map(|issue| ("Issue", shortened(&issue_line(issue)))));
    if issues.len() > MAX_ISSUES_SHOWN {
        facts.push(("Issue", format!("and {} more, which `--json` shows", issues.len() - MAX_ISSUES_SHOWN)));
    }
    if remote.status().as_u16() >= 400 {
        facts.push(("Retry", advice(remote.retry()).1.into()));
    }
    facts
        .extend(remote.retry_after().map(|wait| ("Wait", format!("{} s", wait.as_millis() as f64 / 1000.0))));
    facts.extend(explanation.caveat.map(|caveat| ("Body", caveat.into())));
    facts
}

fn issue_line(issue: &Issue) -> String {
    let place = issue.pointer().map(|pointer| format!("{pointer}: ")).unwrap_or_default();
    let code = issue.code().filter(|&code| code != issue.detail()).map(|code| format!(" ({code})"));
    format!("{place}{}{}", issue.detail(), code.unwrap_or_default())
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS_SHOWN) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

pub fn json(explanation: &Explanation<'_>) -> Value {
    let remote = &explanation.remote;
    // If several vendors use the number, there is no way to choose between their meanings.
    let meaning = if let [only] = explanation.meanings[..] { Some(only) } else { None };
    let issue =
        |issue: &Issue| json!({ "detail": issue.detail(), "pointer": issue.pointer(), "code": issue.code() });
    let seconds = remote
        .retry_after()
        .map(|wait| if wait.subsec_nanos() == 0 { json!(wait.as_secs()) } else { json!(wait.as_secs_f64()) });
    json!({
        "status": remote.status(),
        "reason": meaning.map(|status| &status.phrase),
        "meaning": meaning.and_then(|status| status.docs.brief()),
        "error": explanation.error.map(|declared| &declared.error.name),
        "message": remote.message(),
        "code": remote.app_code(),
        "error_id": remote.error_id(),
        "issues": Value::from_iter(remote.issues().iter().map(issue)),
        "retry": advice(remote.retry()).0,
        "retry_after": seconds,
    })
}
