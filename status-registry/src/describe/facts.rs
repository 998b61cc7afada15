//! Describes the facts of an entry in words, for rustdoc, the Markdown catalogue and the terminal.

use crate::builtin;
use crate::markdown::{Flavor, code, line, literal};
use crate::model::{
    Caching, Direction, EntryDocs, Error, Frequency, Header, HeaderRule, Redirect, Retry, State, Status,
    Text, Word,
};

/// A label, and a value of one line in the requested flavor of Markdown.
pub type Fact = (&'static str, String);

/// Renders facts as a Markdown list.
pub fn list(facts: &[Fact]) -> String {
    facts.iter().map(|(label, value)| format!("- **{label}:** {value}")).collect::<Vec<_>>().join("\n")
}

/// Renders constants as code spans such as `category = "system"`, separated by commas.
pub fn constants(constants: &[(Text, Text)]) -> String {
    let spans: Vec<String> = constants.iter().map(|(name, json)| code(&format!("{name} = {json}"))).collect();
    spans.join(", ")
}

fn known<const N: usize>(facts: [(&'static str, Option<String>); N]) -> Vec<Fact> {
    facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

pub fn of_status(status: &Status, flavor: Flavor) -> Vec<Fact> {
    let caching = match status.caching {
        _ if status.code < 200 => "Never: it is not a final response",
        Caching::Default => "Cacheable by default",
        Caching::Explicit => "Only when its headers allow it",
        Caching::Never => "Must not be stored",
    };
    let state = match status.state {
        State::Current => None,
        State::Temporary => Some("Registered for a limited time"),
        State::Deprecated => Some("Deprecated"),
        State::Unused => Some("Reserved, and not in use"),
        State::Obsoleted => Some("Obsolete"),
    };
    let frequency = status.frequency.map(|frequency| match frequency {
        Frequency::VeryCommon => "Very common",
        Frequency::Common => "Common",
        Frequency::Rare => "Rare",
    });
    let on_wire =
        status.on_wire.map(|is_sent| if is_sent { "Yes" } else { "Never: a client does not see it" });
    let former: Vec<String> = status.aliases.iter().map(|alias| literal(&alias.text, flavor)).collect();
    known([
        ("Vendor", status.vendor.as_deref().map(|vendor| literal(vendor, flavor))),
        ("Sent as a status", on_wire.map(str::to_owned)),
        ("Confirmed", (!status.confirmed).then(|| "No document of the vendor confirms it".to_owned())),
        ("Frequency", frequency.map(str::to_owned)),
        ("State", state.map(str::to_owned)),
        ("Body", Some(if status.body { "Allowed" } else { "Not allowed" }.to_owned())),
        ("Caching", Some(caching.to_owned())),
        ("Must send", header_rules(&status.required_headers, flavor)),
        ("Should send", header_rules(&status.recommended_headers, flavor)),
        ("Redirect", status.redirect.map(redirect)),
        ("Retry", (status.code >= 400).then(|| retry_advice(status.retry))),
        ("Formerly", (!former.is_empty()).then(|| former.join(", "))),
        ("Reference", reference(&status.docs, flavor)),
    ])
}

/// Returns the facts of an error. If the error is the struct of a `status`, the facts of that status follow.
pub fn of_error(error: &Error, status: Option<&Status>, flavor: Flavor) -> Vec<Fact> {
    let phrase =
        builtin::standard_code(error.code).map(|standard| standard.phrase).or(error.phrase.as_deref());
    let headers: Vec<String> =
        error.headers.iter().map(|(name, value)| code(&format!("{name}: {value}"))).collect();

    let hidden = if error.expose { "" } else { " (not sent to clients)" };
    let status_line = || format!("{} {}", error.code, literal(phrase.unwrap_or_default(), flavor));
    let retry = error.retry.or_else(|| status.is_none().then(|| error.effective_retry()));
    let mut facts = known([
        ("Status", status.is_none().then(status_line)),
        ("Problem type", error.problem_type.as_deref().map(code)),
        ("App code", error.app_code.as_deref().map(code)),
        ("Constants", (!error.constants.is_empty()).then(|| constants(&error.constants))),
        ("gRPC", error.grpc.map(|grpc| code(grpc.word()))),
        ("Message", error.message.as_ref().map(|message| code(&message.written) + hidden)),
        ("Headers", (!headers.is_empty()).then(|| headers.join(", "))),
        ("Retry", retry.map(retry_advice)),
        ("Reference", reference(&error.docs, flavor)),
    ]);
    let mut inherited = status.map(|status| of_status(status, flavor)).unwrap_or_default();
    inherited.retain(|(label, _)| facts.iter().all(|(own, _)| own != label));
    facts.append(&mut inherited);
    facts
}

pub fn of_header(header: &Header, flavor: Flavor) -> Vec<Fact> {
    let direction = match header.direction {
        Direction::Request => "requests",
        Direction::Response => "responses",
        Direction::Both => "requests and responses",
    };
    known([
        ("Sent in", Some(direction.to_owned())),
        ("State", header.state.map(|state| state.word().to_owned())),
        ("Reference", reference(&header.docs, flavor)),
    ])
}

fn retry_advice(retry: Retry) -> String {
    String::from(match retry {
        Retry::Never => "Not as it is: something has to change first",
        Retry::Always => "Yes, after a wait: repeating the request is safe",
        Retry::IfIdempotent => "Only if the request is idempotent: it may have been acted on",
    })
}

fn redirect(Redirect { permanent, keeps_method }: Redirect) -> String {
    let method = if keeps_method { "keeps the method and the body" } else { "the method may become `GET`" };
    format!("{}; {method}", if permanent { "Permanent" } else { "Temporary" })
}

fn header_rules(rules: &[HeaderRule], flavor: Flavor) -> Option<String> {
    let group = |rules: &[HeaderRule]| {
        let names: Vec<String> = rules.iter().map(|rule| code(&rule.name)).collect();
        let condition = rules[0].when.as_ref().map(|when| format!(" when {}", line(when, flavor)));
        names.join(", ") + &condition.unwrap_or_default()
    };
    let groups: Vec<String> = rules.chunk_by(|a, b| a.when == b.when).map(group).collect();
    (!groups.is_empty()).then(|| groups.join("; "))
}

fn reference(docs: &EntryDocs, flavor: Flavor) -> Option<String> {
    let Some(url) = &docs.url else {
        return docs.reference.as_deref().map(|reference| literal(reference, flavor));
    };
    let label = docs.reference.as_ref().filter(|reference| !reference.contains("://"));
    Some(match label.map(|label| literal(label, flavor)) {
        Some(label) if flavor == Flavor::Plain => format!("{label} <{url}>"),
        Some(label) => format!("[{label}](<{url}>)"),
        None => format!("<{url}>"),
    })
}
