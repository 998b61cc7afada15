//! Writes the rustdoc of generated items. All registry text is escaped by `markdown` first.
//!
//! Links lead only to items of the same expansion, because a doc link cannot follow a renamed dependency.

mod envelopes;
mod errors;
pub mod manual;
mod statuses;

use proc_macro2::TokenStream;
use quote::quote;
use status_registry::facts;
use status_registry::markdown::{self, Flavor};
use status_registry::model::{EntryDocs, Header, Registry};

pub struct Docs<'a> {
    pub registry: &'a Registry,
    pub flavor: Flavor,
}

/// The rustdoc of one item, as blocks of Markdown.
#[derive(Default)]
struct Page(Vec<String>);

impl Page {
    fn block(&mut self, block: impl Into<Option<String>>) {
        self.0.extend(block.into().filter(|block| !block.is_empty()));
    }

    fn section(&mut self, heading: &str, body: impl Into<Option<String>>) {
        self.block(body.into().filter(|body| !body.is_empty()).map(|body| format!("# {heading}\n\n{body}")));
    }

    fn finish(self) -> String {
        self.0.join("\n\n")
    }
}

impl Docs<'_> {
    fn line(&self, prose: &str) -> String {
        markdown::line(prose, self.flavor)
    }

    fn literal(&self, text: &str) -> String {
        markdown::literal(text, self.flavor)
    }

    fn prose(&self, prose: Option<&String>) -> Option<String> {
        prose.map(|prose| markdown::render(prose, self.flavor))
    }

    /// Starts a page with the label and the summary, which rustdoc repeats in its lists, and adds the remaining
    /// prose. Without a summary, the first paragraph of the description is used.
    fn page(&self, label: &str, docs: &EntryDocs) -> Page {
        let mut page = Page::default();
        let mut description = self.prose(docs.description.as_ref()).unwrap_or_default();
        let first_block =
            docs.description.as_deref().and_then(|text| markdown::blocks(text).into_iter().next());
        let starts_with_paragraph = matches!(first_block, Some(markdown::ProseBlock::Paragraph(_)));
        page.block(match &docs.summary {
            Some(summary) => format!("{label}: {}", self.line(summary)),
            None if starts_with_paragraph => format!("{label}: {}", std::mem::take(&mut description)),
            None => format!("{label}."),
        });
        page.block(description);
        page.section("When to send it", self.prose(docs.usage.as_ref()));
        page.section("Common causes", markdown::list(&docs.causes, self.flavor));
        page.section("How to handle it", markdown::list(&docs.handling, self.flavor));
        page
    }

    pub fn header(&self, header: &Header) -> String {
        let mut page = self.page(&markdown::code(&header.name), &header.docs);
        let facts = facts::of_header(header, self.flavor).into_iter();
        page.block(facts.map(|(label, value)| format!("{label}: {value}.")).collect::<Vec<_>>().join(" "));
        page.finish()
    }
}

pub fn vendor(vendor: &str) -> String {
    let statuses =
        status_registry::builtin::statuses().iter().filter(|status| status.vendor.as_deref() == Some(vendor));
    let codes: Vec<String> = statuses.map(|status| status.code.to_string()).collect();
    format!("The codes listed under {vendor}: {}.", codes.join(", "))
}

/// Returns the `doc(alias)` attribute that finds an item in rustdoc's search. Quotes are removed, because rustdoc
/// rejects them.
pub fn search_aliases<'a>(name: &str, code: u16, phrases: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let is_rejected = |character: char| matches!(character, '"' | '\'') || character.is_control();
    let mut aliases = vec![code.to_string()];
    for phrase in phrases {
        let words: Vec<&str> = phrase.split_whitespace().collect();
        let alias = words.join(" ").replace(is_rejected, "").trim().to_owned();
        if !alias.is_empty() && alias != name && !aliases.contains(&alias) {
            aliases.push(alias);
        }
    }
    quote!(#[doc(alias(#(#aliases),*))])
}
