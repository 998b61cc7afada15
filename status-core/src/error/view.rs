//! `View`: a borrowed error without its Rust type. All code that reads an error goes through a view.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use super::causes::text_of;
use super::context::{Data, Notes};
use super::field::{self, Field, StoredField};
use super::spec::{FieldSpec, Fields, Piece, Spec, present};
use crate::envelope::format::{Envelope, Format, NameCase};
use crate::{Code, Issue, Retry};

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) data: Option<&'a Data>,
    /// The envelope of the set or the derived type that contains the error.
    pub(crate) outer_envelope: Option<&'static Format>,
    pub(crate) variant: Option<&'a Variant<'a>>,
}

/// What a variant of a derived type adds to the error that it is sent as.
#[derive(Clone, Copy)]
pub(crate) struct Variant<'a> {
    /// Replaces the declared message.
    pub message: Option<&'a dyn Display>,
    pub has_cause: bool,
    /// Whether a `map` function made the error.
    pub is_mapped: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    /// The fields are `None` if the error has no fields, or if it was created from a bare status.
    Declared(&'static Spec, Option<&'a dyn Fields>),
    /// A non-standard code without a declaration.
    Unknown(Code),
    Untyped(&'a Untyped),
}

/// An error from a record or a response, whose declaration this program may not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Untyped {
    pub code: Code,
    pub name: String,
    /// The name in each case of `NameCase::ALL`.
    pub cased: [String; 4],
    pub title: String,
    pub problem_type: Option<String>,
    pub phrase: Option<String>,
    pub retry: Option<Retry>,
    /// The declared message, with its fields filled in.
    pub message: Option<String>,
    pub message_is_private: bool,
    pub fields: Vec<StoredField>,
    pub constants: Vec<(String, String)>,
    pub grpc: Option<String>,
    pub domain: Option<String>,
}

impl Untyped {
    pub fn new(code: Code, name: &str, title: String, problem_type: Option<String>) -> Self {
        Untyped {
            code,
            name: name.into(),
            cased: NameCase::apply_all(name),
            title,
            problem_type,
            phrase: None,
            retry: None,
            message: None,
            message_is_private: false,
            fields: Vec::new(),
            constants: Vec::new(),
            grpc: None,
            domain: None,
        }
    }
}

pub(crate) struct FieldView<'a> {
    pub name: &'a str,
    pub private: bool,
    pub optional: bool,
    pub value: &'a dyn Field,
}

impl<'a> View<'a> {
    pub(crate) fn new(kind: Kind<'a>, data: Option<&'a Data>) -> Self {
        View { kind, data, outer_envelope: None, variant: None }
    }

    /// Sets the envelope of a containing set or derived type, unless an inner container has set one.
    pub fn or_in(self, envelope: Option<Envelope>) -> Self {
        View { outer_envelope: self.outer_envelope.or(envelope.map(|envelope| envelope.0)), ..self }
    }

    pub(crate) fn envelope(self) -> Option<&'a Format> {
        let held = || Some(self.data?.envelope.as_ref()?.get());
        self.spec().and_then(|spec| spec.envelope).or_else(held).or(self.outer_envelope)
    }

    /// Returns the declaration if the body is the constant body of that declaration: the error has no fields, no
    /// context and no variant's message to send.
    pub(crate) fn bare_spec(self) -> Option<&'static Spec> {
        let has_own_message =
            || self.shown_message().is_some() || self.note(|notes| &notes.message).is_some();
        self.spec_without_context()
            .filter(|spec| spec.fields.is_empty() && (spec.hidden || !has_own_message()))
    }

    /// Returns the declaration if no context was added that could change the body, other than a message.
    pub(crate) fn spec_without_context(self) -> Option<&'static Spec> {
        let adds_nothing = self.notes().is_none_or(|notes| {
            [&notes.title, &notes.app_code, &notes.error_id, &notes.instance]
                .iter()
                .all(|text| text.is_none())
                && notes.issues.is_empty()
                && notes.extensions.is_empty()
                && notes.exposed.is_none()
        });
        self.spec().filter(|_| adds_nothing)
    }

    /// Returns the issues that are sent.
    pub(crate) fn issues(self) -> &'a [Issue] {
        self.notes().map_or(&[], |notes| &notes.issues)
    }

    /// Returns every extension, including the extensions that are withheld from our own client.
    pub(crate) fn all_extensions(self) -> impl Iterator<Item = (&'a str, &'a serde_json::Value)> {
        let all = self
            .notes()
            .into_iter()
            .flat_map(|notes| notes.withheld_extensions.iter().chain(&notes.extensions));
        all.map(|(key, value)| (key.as_str(), value))
    }

    /// Returns the message of a derived type's variant, which replaces the declared message.
    pub(crate) fn shown_message(self) -> Option<&'a dyn Display> {
        self.variant?.message
    }

    pub(crate) fn notes(self) -> Option<&'a Notes> {
        self.data.map(|data| &data.notes)
    }

    pub(crate) fn note(self, text: fn(&Notes) -> &Option<String>) -> Option<&'a str> {
        text(self.notes()?).as_deref()
    }

    pub(crate) fn spec(self) -> Option<&'static Spec> {
        if let Kind::Declared(spec, _) = self.kind { Some(spec) } else { None }
    }

    pub(crate) fn untyped(self) -> Option<&'a Untyped> {
        if let Kind::Untyped(untyped) = self.kind { Some(untyped) } else { None }
    }

    pub(crate) fn code(self) -> Code {
        match self.kind {
            Kind::Declared(spec, _) => spec.code,
            Kind::Unknown(code) => code,
            Kind::Untyped(untyped) => untyped.code,
        }
    }

    pub(crate) fn name(self) -> &'a str {
        self.spec()
            .map_or_else(|| self.untyped().map_or("HttpError", |untyped| &untyped.name), |spec| spec.name)
    }

    pub(crate) fn title(self) -> &'a str {
        if let Some(replaced) = self.note(|notes| &notes.title) {
            return replaced;
        }
        match self.kind {
            Kind::Declared(spec, _) => spec.title,
            Kind::Unknown(code) => code.class_phrase(),
            Kind::Untyped(untyped) => &untyped.title,
        }
    }

    pub(crate) fn problem_type(self) -> Option<&'a str> {
        self.spec().map_or_else(|| self.untyped()?.problem_type.as_deref(), |spec| present(spec.problem_type))
    }

    pub(crate) fn phrase(self) -> Option<&'a str> {
        self.spec().map_or_else(|| self.untyped()?.phrase.as_deref(), |spec| present(spec.phrase))
    }

    pub(crate) fn declared_retry(self) -> Option<Retry> {
        let declared = || self.spec().map_or_else(|| self.untyped()?.retry, |spec| spec.retry);
        self.notes().and_then(|notes| notes.retry).or_else(declared)
    }

    /// Returns the text for `{message}` if the error has no message that may be sent.
    pub(crate) fn plain_message(self) -> &'a str {
        self.envelope().and_then(|format| format.message_of_status(self.code())).unwrap_or(self.title())
    }

    /// Returns whether the error is exposed and its message mentions no private field.
    pub(crate) fn may_send_message(self) -> bool {
        let is_replaced = self.note(|notes| &notes.message).is_some() || self.shown_message().is_some();
        self.is_exposed() && (is_replaced || !self.message_is_private())
    }

    pub(crate) fn is_exposed(self) -> bool {
        let by_default = || self.spec().map_or(self.code().as_u16() < 500, |spec| !spec.hidden);
        self.notes().and_then(|notes| notes.exposed).unwrap_or_else(by_default)
    }

    /// Returns whether the declared message mentions a private field.
    pub(crate) fn message_is_private(self) -> bool {
        self.spec().map_or(self.untyped().is_some_and(|untyped| untyped.message_is_private), |spec| {
            spec.message_is_private
        })
    }

    /// Returns the value of a declared field. A missing field has no value.
    pub(crate) fn field(self, index: usize) -> Option<&'a dyn Field> {
        let value = self.field_or_stand_in(index)?;
        let missing = self.data.map_or(&[][..], |data| &data.missing_fields);
        let is_missing =
            missing.iter().any(|field| field.index == index && field.stand_in == field::json(value));
        (!is_missing).then_some(value)
    }

    /// Returns what the struct holds in a declared field, even if the field is missing.
    pub(crate) fn field_or_stand_in(self, index: usize) -> Option<&'a dyn Field> {
        if let Kind::Declared(_, Some(value)) = self.kind { value.__field(index) } else { None }
    }

    /// Returns the wire names of the public fields that the server did not send.
    pub(crate) fn missing_fields(self) -> impl Iterator<Item = &'static str> {
        let missing = self.data.into_iter().flat_map(|data| &data.missing_fields);
        let unchanged = missing.filter(move |field| self.field(field.index).is_none());
        unchanged.filter_map(move |field| Some(self.spec()?.fields.get(field.index)?.name))
    }

    /// Returns the declared message with its fields filled in.
    pub(crate) fn declared_message(self) -> Option<Cow<'a, str>> {
        if let Some(shown) = self.shown_message() {
            return Some(Cow::Owned(text_of(shown)));
        }
        let Some(spec) = self.spec() else { return self.untyped()?.message.as_deref().map(Cow::Borrowed) };
        match spec.message {
            [] => None,
            [Piece { text, field: None, .. }] => Some(Cow::Borrowed(text)),
            pieces => {
                let mut message = String::new();
                for piece in pieces {
                    message += piece.text;
                    if let Some(index) = piece.field {
                        message += &field::text(self.field(index)?);
                    }
                }
                Some(Cow::Owned(message))
            }
        }
    }

    pub(crate) fn message(self) -> Option<Cow<'a, str>> {
        self.note(|notes| &notes.message).map(Cow::Borrowed).or_else(|| self.declared_message())
    }

    pub(crate) fn fields(self) -> Vec<FieldView<'a>> {
        let declared = self.spec().map_or(&[][..], |spec| spec.fields).iter().enumerate();
        let declared = declared.filter_map(|(index, &FieldSpec { name, private, optional, .. })| {
            Some(FieldView { name, private, optional, value: self.field(index)? })
        });
        let stored = self.untyped().map_or(&[][..], |untyped| &untyped.fields).iter();
        let stored = stored.map(|value| FieldView {
            name: &value.name,
            private: value.private,
            optional: false,
            value,
        });
        declared.chain(stored).collect()
    }

    /// Returns the declared fields as owned data. An optional field that is `None` is left out.
    pub(crate) fn declared_fields(self) -> Vec<StoredField> {
        let mut stored = Vec::new();
        for FieldView { name, private, optional, value } in self.fields() {
            let field = StoredField::of(name, private, value);
            if !(optional && field.value.as_deref() == Ok("null")) {
                stored.push(field);
            }
        }
        stored
    }

    /// Returns the declared fields, followed by the private fields that only the context has.
    pub(crate) fn stored_fields(self) -> Vec<StoredField> {
        let mut stored = self.declared_fields();
        if let Some(data) = self.data {
            stored.extend_from_slice(&data.private_fields);
            if let (Some(original), Some(describe)) = (&data.source, data.describe_original) {
                stored.push(describe(&**original));
            }
        }
        stored
    }
}
