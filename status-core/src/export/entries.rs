//! Turns the errors that the walk found into the entries of the file.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::fields::{self, Field};
use crate::envelope::format::{Format, Slot};
use crate::error::descriptions::FoundError;
use crate::error::http_error::standard_spec;
use crate::error::spec::{Spec, present};
use crate::error::view::{Kind, View};
use crate::openapi::facts;
use crate::render::{body, headers};

/// An `[[error]]`, or a standard error that a set only names.
pub(super) struct Entry {
    pub name: String,
    /// The error without its fields, in the envelope that it is sent in.
    pub view: View<'static>,
    pub app_code: Option<&'static str>,
    pub has_run_time_code: bool,
    /// Whether a variant has replaced the app code of the error that it is sent as.
    pub has_variants_code: bool,
    pub fields: Vec<Field>,
    /// The template of the message, if it is sent.
    pub message: Option<String>,
    pub description: Option<String>,
    pub is_deprecated: bool,
    /// Whether this is a built-in error, and no variant declares an error like it.
    pub is_standard: bool,
}

/// Returns the entries, and the index of the entry for each of `found`. An error without a status has no entry.
pub(super) fn of_errors(found: &[FoundError]) -> (Vec<Entry>, Vec<Option<usize>>) {
    let mut entries: Vec<Entry> = Vec::new();
    let mut add = |error| {
        let entry = Entry::new(error)?;
        let is_alike = |other: &Entry| other.looks_like(&entry) || other.has_same_fixed_response(&entry);
        let Some(index) = entries.iter().position(is_alike) else {
            entries.push(entry);
            return Some(entries.len() - 1);
        };
        entries[index].merge(entry);
        Some(index)
    };
    let indexes = found.iter().map(&mut add).collect();
    (entries, indexes)
}

impl Entry {
    fn new(error: &FoundError) -> Option<Self> {
        let kind = error.spec.map(|spec| Kind::Declared(spec, None)).or(error.status.map(Kind::Unknown))?;
        let view = View { outer_envelope: error.envelope, ..View::new(kind, None) };
        let (facts, variants_code) = (facts::with_additions(error), error.code.and_then(present));
        let fields = fields::of_error(&facts, error.spec, error.envelope);
        let is_standard = standard_spec(view.code()).is_some_and(|spec| spec.description == error.facts);
        Some(Entry {
            name: error
                .spec
                .map_or_else(|| format!("Status{}", view.code().as_u16()), |spec| spec.name.into()),
            view,
            app_code: variants_code.or(view.app_code()),
            has_run_time_code: error.code == Some(""),
            has_variants_code: variants_code.is_some(),
            message: error.spec.and_then(|spec| message(spec, &fields)),
            fields,
            description: facts["doc"].as_str().filter(|_| !is_standard).map(String::from),
            is_deprecated: facts["deprecated"] == true,
            is_standard,
        })
    }

    pub fn envelope(&self) -> Option<&'static Format> {
        self.view.envelope()
    }

    /// Returns whether a client identifies the error by its problem type, or by the lack of one.
    pub fn sends_type(&self) -> bool {
        self.envelope().is_none_or(|format| format.sends(&Slot::Type))
    }

    /// Returns whether a client sees one error in the responses of both.
    fn looks_like(&self, other: &Entry) -> bool {
        let identity = |entry: &Entry| {
            let (view, source) = (entry.view, entry.envelope().map(|format| &format.source));
            let code = entry.app_code.filter(|_| !entry.sends_type());
            let name = (!entry.sends_type()).then(|| view.name());
            let problem_type = view.problem_type().filter(|_| entry.sends_type());
            (view.code(), source, problem_type, name, code, entry.constants(), entry.fields.len())
        };
        identity(self) == identity(other)
            && self.fields.iter().all(|field| other.fields.iter().any(|own| own.is_sent_as(field)))
    }

    /// Returns whether both always send the same response, although their names differ. Hidden 5xx errors do so if
    /// the envelope's `by_status` gives them one code and one message.
    fn has_same_fixed_response(&self, other: &Entry) -> bool {
        let response = |entry: &Entry| {
            let view = entry.view;
            let is_fixed = !view.is_exposed()
                && entry.fields.is_empty()
                && view.spec().is_none_or(|spec| spec.fields.is_empty())
                && !(entry.has_run_time_code || entry.has_variants_code);
            let format = entry.envelope().filter(|_| is_fixed)?;
            Some((view.code(), &format.source, body::text(view), headers::sendable(view)))
        };
        response(self).is_some_and(|own| Some(own) == response(other))
    }

    /// Keeps only what is true of both.
    fn merge(&mut self, other: Entry) {
        // A panic and an unmarked variant send the standard error too, so no variant's name may stand for it.
        if !self.looks_like(&other) {
            if other.is_standard {
                *self = other;
            }
            return;
        }
        if self.is_standard && !other.is_standard {
            (self.view, self.is_standard) = (other.view, false);
        }
        self.app_code.take_if(|code| Some(*code) != other.app_code);
        self.message.take_if(|message| Some(&*message) != other.message.as_ref());
        self.description = self.description.take().or(other.description);
        self.has_run_time_code |= other.has_run_time_code;
        self.is_deprecated &= other.is_deprecated;
    }

    /// Returns the constants that the envelope uses and does not itself give to this status.
    pub fn constants(&self) -> Vec<(&'static str, &'static str)> {
        let is_needed = |&(name, json): &(&str, &str)| {
            self.envelope().is_none_or(|format| {
                let given = format.constant(self.view.code(), name);
                given != Some(json)
                    && (given.is_some() || format.sends(&Slot::Constant(String::from(name).into())))
            })
        };
        self.view.spec().iter().flat_map(|spec| spec.constants).copied().filter(is_needed).collect()
    }
}

fn message(spec: &Spec, fields: &[Field]) -> Option<String> {
    let mut template = String::new();
    for piece in spec.message.iter().filter(|_| !spec.hidden && !spec.message_is_private) {
        template += &piece.text.replace('{', "{{").replace('}', "}}");
        if let Some(index) = piece.field {
            let field = fields.iter().find(|field| field.wire_name == spec.fields[index].name)?;
            template += &format!("{{{}}}", field.key);
        }
    }
    Some(template).filter(|template| !template.is_empty())
}
