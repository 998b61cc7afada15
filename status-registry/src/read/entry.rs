//! Reads the keys that several kinds of entry share: name, code, phrase, aliases and documentation.

use super::table::{Table, TreeReader};
use super::{Located, http_syntax};
use crate::builtin::StandardCode;
use crate::diagnostic::{Span, quoted};
use crate::model::{Alias, Class, EntryDocs, Word};
use crate::tree::{Node, Value};
use crate::{Dialect, builtin, case};

pub(super) const SHARED_KEYS: &[&str] = &[
    "name",
    "class",
    "phrase",
    "aliases",
    "summary",
    "description",
    "usage",
    "causes",
    "handling",
    "reference",
    "url",
    "retry",
];

impl TreeReader<'_> {
    /// Returns whether the string can become an identifier, and reports an error if it cannot.
    pub fn is_name(&mut self, name: &Located) -> bool {
        let is_allowed = |character: char| character.is_ascii_alphanumeric() || " _-.'".contains(character);
        let reason = match name.text.chars().find(|&character| !is_allowed(character)) {
            Some('\u{a0}' | '\u{202f}') => "it contains a no-break space".to_owned(),
            Some('“' | '”' | '‘' | '’') => "it contains curly quotes".to_owned(),
            Some(character) => format!("it contains {character:?}"),
            None if case::key(&name.text).starts_with(|first: char| first.is_ascii_alphabetic()) => {
                return true;
            }
            None => "it does not start with a letter".to_owned(),
        };
        let help = "use ASCII letters, digits and `_`, starting with a letter";
        self.diagnostics.error(name.span, format!("{} cannot be a name: {reason}", quoted(&name.text)), help);
        false
    }

    pub fn type_name(&mut self, name: &Located) -> Option<Located> {
        if !self.is_name(name) {
            return None;
        }
        let text =
            if self.dialect == Dialect::File { case::type_name(&name.text) } else { name.text.clone() };
        if case::is_path_keyword(&text) {
            let help = "choose another name";
            return self.diagnostics.refuse(name.span, format!("`{text}` is a keyword of Rust"), help);
        }
        Some(Located { text, span: name.span })
    }

    pub fn entry_name(&mut self, table: &Table<'_>, example: &str) -> Option<Located> {
        let node = self.required(table, "name", example)?;
        let written = self.located(node, "name")?;
        self.type_name(&written)
    }

    pub fn code(&mut self, node: &Node, key: &str) -> Option<u16> {
        let is_named =
            |standard: &&StandardCode| matches!(&node.value, Value::Text(text) if standard.is_called(text));
        if let Some(standard) = builtin::STANDARD_CODES.iter().find(is_named) {
            let help = format!("write `{}`", standard.code);
            return self.diagnostics.refuse(node.span, format!("`{key}` takes a number, not a name"), help);
        }
        let number = self.integer(node, key)?;
        u16::try_from(number).ok().filter(|code| (100..=999).contains(code)).or_else(|| {
            let help = "use a number from 100 to 999";
            self.diagnostics.refuse(node.span, format!("{number} is not a status code"), help)
        })
    }

    /// Reads the code under `key`, and checks it against `class` if the table has that key.
    pub fn entry_code(&mut self, table: &Table<'_>, key: &str, example: &str) -> Option<(u16, Span)> {
        let class = self.word::<Class>(table, "class").zip(table.get("class"));
        let node = self.required(table, key, example)?;
        let code = self.code(node, key)?;
        if let Some((class, written)) = class.filter(|&(class, _)| Some(class) != Class::of(code)) {
            let help = match Class::of(code) {
                Some(actual) => format!("write `class = \"{}\"`, or leave the class out", actual.word()),
                None => "codes from 600 on have no class: leave it out".to_owned(),
            };
            let message = format!("the class `{}` contradicts the code {code}", class.word());
            self.diagnostics.error(written.span, message, help);
        }
        Some((code, node.span))
    }

    /// Reads a string that must be valid in a status line or in a header value.
    pub fn http_line(&mut self, node: &Node, key: &str, what: &str) -> Option<Located> {
        let line = self.located(node, key)?;
        let Some(character) = http_syntax::bad_in_line(&line.text) else { return Some(line) };
        let message = format!("{what} is not valid HTTP: it contains {character:?}");
        self.diagnostics.refuse(line.span, message, "use printable ASCII and plain spaces, on one line")
    }

    pub fn phrase(&mut self, table: &Table<'_>) -> Option<Located> {
        self.http_line(table.get("phrase")?, "phrase", "the phrase")
    }

    pub fn uri(&mut self, table: &Table<'_>, key: &str) -> Option<Located> {
        let uri = self.located_at(table, key)?;
        let Some(reason) = http_syntax::uri_error(&uri.text) else { return Some(uri) };
        let help = "write one such as \"https://example.com/problems/\", and percent-encode other characters";
        self.diagnostics.refuse(uri.span, format!("`{key}` is not a URI: {reason}"), help)
    }

    pub fn aliases(&mut self, table: &Table<'_>, name: &str) -> Vec<Alias> {
        let mut aliases = Vec::new();
        for item in table.items("aliases") {
            let Some(written) = self.located(item, "aliases") else { continue };
            // An alias is a string even in macro input, so its case is always converted.
            let converted = Located { text: case::type_name(&written.text), span: written.span };
            if self.is_name(&written) && self.type_name(&converted).is_some() {
                let name = (case::key(&converted.text) != case::key(name)).then_some(converted.text);
                aliases.push(Alias { text: written.text, name, span: written.span });
            }
        }
        aliases
    }

    pub fn docs(&mut self, table: &Table<'_>) -> EntryDocs {
        let reference = self.text(table, "reference");
        let mut url = self.uri(table, "url");
        if let Some(other) = url.take_if(|url| !is_web_address(&url.text)) {
            self.diagnostics.error(other.span, "`url` is not a web address", "start it with `https://`");
        }
        EntryDocs {
            summary: self.prose(table, "summary"),
            description: self.prose(table, "description"),
            usage: self.prose(table, "usage"),
            causes: self.texts(table, "causes"),
            handling: self.texts(table, "handling"),
            url: url.map(|url| url.text).or_else(|| address_of(reference.as_deref()?)),
            reference,
        }
    }
}

fn is_web_address(text: &str) -> bool {
    text.starts_with("https://") || text.starts_with("http://")
}

/// Returns the URL of a reference that is itself a URL, or that has the form `RFC 9110, Section 15.5.5`.
fn address_of(reference: &str) -> Option<String> {
    if is_web_address(reference) {
        return http_syntax::uri_error(reference).is_none().then(|| reference.to_owned());
    }
    let lowercase = reference.to_ascii_lowercase();
    let mut words = lowercase.strip_prefix("rfc")?.split([' ', ',']).filter(|word| !word.is_empty());
    let number: u32 = words.next()?.parse().ok()?;
    let is_number = |section: &str| section.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let fragment = match (words.next(), words.next()) {
        (Some("section"), Some(section)) if is_number(section) => format!("#section-{section}"),
        _ => String::new(),
    };
    Some(format!("https://www.rfc-editor.org/rfc/rfc{number}{fragment}"))
}
