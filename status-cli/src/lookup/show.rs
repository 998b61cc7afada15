//! Prints the result of a lookup for a terminal.

use anstyle::AnsiColor;
use status_core::Code;
use status_registry::facts::{self, Fact};
use status_registry::markdown::Flavor;
use status_registry::model::{EntryDocs, Error, Status};

use super::entry::LookupEntry;
use crate::screen::{BOLD, FAINT, Screen, styled};

const INDENT: usize = 4;

pub fn entry(entry: LookupEntry<'_>, verbose: bool, screen: &mut Screen) {
    if verbose {
        screen.blank_line();
    }
    let (docs, facts) = match entry {
        LookupEntry::Unassigned(code) => return unassigned(code, screen),
        LookupEntry::Status(status) => {
            heading(status.code, &status.phrase, &remarks(status), screen);
            (&status.docs, status_facts(status))
        }
        LookupEntry::Error(error, registry) => {
            heading(error.code, &error.title, &[&error.name], screen);
            let own = facts::of_error(error, registry.status_of(error), Flavor::Plain);
            (registry.docs_of(error), own.into_iter().chain(field_facts(error)).collect())
        }
        LookupEntry::Header(header) => {
            screen.heading(0, &[styled(BOLD, &header.name)]);
            screen.prose(INDENT, header.docs.description.as_deref().unwrap_or_default());
            return screen.facts(INDENT, &facts::of_header(header, Flavor::Plain));
        }
    };
    // Without a summary, `brief` is the start of the description, which verbose output prints in full below.
    if let Some(brief) = docs.brief().filter(|_| !verbose || docs.summary.is_some()) {
        screen.paragraph(INDENT, &brief);
    }
    if verbose {
        details(docs, screen);
        section("Facts", screen);
        screen.facts(INDENT + 2, &facts);
    }
}

fn heading(code: u16, title: &str, remarks: &[&str], screen: &mut Screen) {
    let colour = match code {
        ..200 => AnsiColor::Blue,
        200..300 => AnsiColor::Green,
        300..400 => AnsiColor::Cyan,
        400..500 => AnsiColor::Yellow,
        500.. => AnsiColor::Red,
    };
    let mut pieces = vec![styled(colour.on_default().bold(), &code.to_string()), styled(BOLD, title)];
    pieces.extend((!remarks.is_empty()).then(|| styled(FAINT, &format!("({})", remarks.join(", ")))));
    screen.heading(0, &pieces);
}

fn remarks(status: &Status) -> Vec<&str> {
    let unsent = (status.on_wire == Some(false)).then_some("never sent");
    let unconfirmed = (!status.confirmed).then_some("unconfirmed");
    [status.vendor.as_deref(), unsent, unconfirmed].into_iter().flatten().collect()
}

fn unassigned(code: Code, screen: &mut Screen) {
    heading(code.as_u16(), "is not assigned by IANA", &[], screen);
    let fallback = code.fallback();
    let advice = match code.class() {
        Some(_) => format!("A client that does not know it must treat it as {fallback}"),
        None => {
            format!("It is outside HTTP's range of 100 to 599, and a client should treat it as {fallback}")
        }
    };
    screen.paragraph(INDENT, &format!("{advice} (RFC 9110, Section 15)."));
}

fn status_facts(status: &Status) -> Vec<Fact> {
    let others = status.see_also.iter().filter_map(|&code| Some(Code::new(code)?.to_string()));
    let others = others.collect::<Vec<_>>().join(", ");
    let mut facts = facts::of_status(status, Flavor::Plain);
    facts.extend((!others.is_empty()).then_some(("Compare", others)));
    facts
}

fn field_facts(error: &Error) -> Vec<Fact> {
    let fields = error.fields.iter().map(|field| {
        let label = if field.private { "Private field" } else { "Field" };
        let description = field.description.as_ref().map(|text| format!(". {text}")).unwrap_or_default();
        (label, format!("`{}`: {}{description}", field.wire_name, crate::export::described_type(&field.ty)))
    });
    let deprecated =
        error.deprecated.clone().map(|note| if note.is_empty() { "Yes".to_owned() } else { note });
    fields.chain(deprecated.map(|note| ("Deprecated", note))).collect()
}

fn section(title: &str, screen: &mut Screen) {
    screen.blank_line();
    screen.heading(INDENT, &[styled(BOLD, title)]);
}

fn details(docs: &EntryDocs, screen: &mut Screen) {
    if let Some(description) = &docs.description {
        if docs.summary.is_some() {
            screen.blank_line();
        }
        screen.prose(INDENT, description);
    }
    if let Some(usage) = &docs.usage {
        section("When to send it", screen);
        screen.prose(INDENT + 2, usage);
    }
    for (title, items) in [("Common causes", &docs.causes), ("How to handle it", &docs.handling)] {
        if !items.is_empty() {
            section(title, screen);
            items.iter().for_each(|item| screen.labelled(INDENT + 2, "-", item));
        }
    }
}
