//! Defines one result of a lookup: a status, an error, a header or an unassigned code.

use serde_json::{Value, json};
use status_core::Code;
use status_registry::model::{EntryDocs, Error, Header, Registry, Status};
use status_registry::{builtin, case};

use crate::model_json;

#[derive(Clone, Copy)]
pub enum LookupEntry<'a> {
    Status(&'a Status),
    Error(&'a Error, &'a Registry),
    Header(&'a Header),
    /// A code that IANA has not assigned. Vendors may still use the code.
    Unassigned(Code),
}

/// Returns the standard codes, then the vendors' codes, then the statuses and errors that each registry declares.
pub fn with_codes(registries: &[Registry]) -> Vec<LookupEntry<'_>> {
    let mut entries: Vec<LookupEntry<'_>> = builtin::statuses().iter().map(LookupEntry::Status).collect();
    for registry in registries {
        entries.extend(registry.statuses.iter().filter(|status| !status.included).map(LookupEntry::Status));
        let declared = registry.errors.iter().filter(|error| error.declared);
        entries.extend(declared.map(|error| LookupEntry::Error(error, registry)));
    }
    entries
}

impl<'a> LookupEntry<'a> {
    /// Returns the status code, or zero for a header.
    pub fn code(self) -> u16 {
        match self {
            LookupEntry::Status(status) => status.code,
            LookupEntry::Error(error, _) => error.code,
            LookupEntry::Header(_) => 0,
            LookupEntry::Unassigned(code) => code.as_u16(),
        }
    }

    pub fn names(self) -> Vec<&'a str> {
        let (names, aliases) = match self {
            LookupEntry::Status(status) => (vec![&status.phrase, &status.name], &status.aliases),
            LookupEntry::Error(error, _) => {
                let names = [&error.name, &error.title].into_iter();
                (names.chain(&error.app_code).chain(&error.problem_type).collect(), &error.aliases)
            }
            LookupEntry::Header(_) | LookupEntry::Unassigned(_) => return Vec::new(),
        };
        names.into_iter().chain(aliases.iter().map(|alias| &alias.text)).map(String::as_str).collect()
    }

    /// Returns whether `query` is one of the entry's names. Case, separators and a leading status code are ignored.
    pub fn is_called(self, query: &str) -> bool {
        let key = case::key(query);
        let after_code = key.strip_prefix(&self.code().to_string());
        let fits = |name: String| !name.is_empty() && (name == key || Some(&*name) == after_code);
        self.names().into_iter().map(case::key).any(fits)
    }

    pub fn vendor(self) -> Option<&'a str> {
        if let LookupEntry::Status(status) = self { status.vendor.as_deref() } else { None }
    }

    pub fn docs(self) -> Option<&'a EntryDocs> {
        match self {
            LookupEntry::Status(status) => Some(&status.docs),
            LookupEntry::Error(error, registry) => Some(registry.docs_of(error)),
            LookupEntry::Header(header) => Some(&header.docs),
            LookupEntry::Unassigned(_) => None,
        }
    }

    /// Returns the strings that a search looks at, apart from the names and the summary.
    pub fn prose(self) -> Vec<&'a str> {
        let Some(docs) = self.docs() else { return Vec::new() };
        let texts = docs.description.iter().chain(&docs.usage).chain(&docs.causes).chain(&docs.handling);
        texts.map(String::as_str).chain(self.vendor()).collect()
    }

    pub fn json(self) -> Value {
        match self {
            LookupEntry::Status(status) => model_json::status(status),
            LookupEntry::Error(error, _) => model_json::error(error),
            LookupEntry::Header(header) => model_json::header(header),
            LookupEntry::Unassigned(code) => {
                json!({ "kind": "unassigned", "code": code, "treat_as": code.fallback() })
            }
        }
    }
}
