//! Collects what a variant of a derived type sends.
//!
//! The derive writes one `match`, whose arm passes the variant's marked fields to a [`Parts`]. So a response
//! is made from a reference. A variant with a fixed status needs no clone and no allocation for that.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::original::{ErrorConversions, Original};
use super::values::{AppCode, StatusValue, Wait};
use crate::error::causes::text_of;
use crate::error::context::Context;
use crate::error::field::{self, Field};
use crate::error::http_error::standard_spec;
use crate::error::spec::{Fields, Spec};
use crate::error::view::Kind;
use crate::frameworks::secrets::Secrets;
use crate::{Code, Envelope, HttpError, Retry, ToIssues, codes, json};

/// How many fields fit without an allocation.
const INLINE_FIELDS: usize = 4;

type Map<'a> = Box<dyn Fn(HttpError) -> HttpError + 'a>;

pub struct Parts<'a> {
    pub(super) original: Original<'a>,
    /// Whether only the status is wanted. The arm then skips the user's functions, which may ask for the status.
    pub only_status: bool,
    /// The error of `as`, or the standard error of a status that was decided at run time.
    pub(super) base: Option<Kind<'static>>,
    fields: [Option<&'a dyn Field>; INLINE_FIELDS],
    pub(super) context: Context,
    /// The text of the key `message`. A message that the `Spec` has as a template is not stored here.
    message: Option<Cow<'static, str>>,
    pub(super) envelope: Option<Envelope>,
    rare: Option<Box<RareParts<'a>>>,
}

/// The parts that few variants have. They are boxed, so that the usual `Parts` stays small.
#[derive(Default)]
struct RareParts<'a> {
    more_fields: Vec<(usize, &'a dyn Field)>,
    displayed_fields: Vec<(usize, String)>,
    /// The texts of a validation report, which quote the rejected values.
    report_texts: Vec<String>,
    maps: Vec<Map<'a>>,
}

impl<'a> Parts<'a> {
    pub fn new<T>(conversions: ErrorConversions<T>, value: &'a T, only_status: bool) -> Self {
        Parts {
            original: (conversions.borrow)(value),
            only_status,
            base: None,
            fields: [None; INLINE_FIELDS],
            context: Context::empty(),
            message: None,
            envelope: None,
            rare: None,
        }
    }

    fn rare(&mut self) -> &mut RareParts<'a> {
        self.rare.get_or_insert_default()
    }

    pub fn status(&mut self, status: &impl StatusValue) {
        let code = Code::new(status.number()).filter(|code| code.as_u16() >= 400);
        let code = code.unwrap_or(codes::INTERNAL_SERVER_ERROR);
        self.base = Some(standard_spec(code).map_or(Kind::Unknown(code), |spec| Kind::Declared(spec, None)));
    }

    pub fn sent_as(&mut self, target: &'static Spec) {
        self.base = Some(Kind::Declared(target, None));
    }

    /// Returns the position of a field of the error that `as` names.
    fn target_field(&self, name: &str) -> Option<usize> {
        let Some(Kind::Declared(target, _)) = self.base else { return None };
        target.fields.iter().position(|field| field.rust_name == name)
    }

    /// Sets the field at this position of the `Spec`.
    pub fn field(&mut self, index: usize, value: &'a dyn Field) {
        match self.fields.get_mut(index) {
            Some(slot) => *slot = Some(value),
            None => self.rare().more_fields.push((index, value)),
        }
    }

    pub(super) fn displayed_field(&mut self, index: usize, value: &dyn Display) {
        let text = self.secrets().cut(text_of(value));
        self.rare().displayed_fields.push((index, text));
    }

    /// Sets the field of this name, if the error that `as` names has one.
    pub fn offer(&mut self, name: &str, value: Option<&'a dyn Field>) {
        if let (Some(index), Some(value)) = (self.target_field(name), value) {
            self.field(index, value);
        }
    }

    /// Adds a public field that the base error does not declare, as an extension.
    pub fn member(&mut self, name: &str, is_optional: bool, value: &dyn Field) {
        let json = field::json(value).unwrap_or_default();
        if self.target_field(name).is_none() && !(is_optional && json == "null") {
            self.context.notes().set_extension(name.into(), json::from_str(&json));
        }
    }

    /// Sends a public field as a header, in the same form as a declared error does.
    pub fn member_header(&mut self, name: &str, value: &dyn Field) {
        if let Some(json) = field::json(value).filter(|json| json != "null") {
            let text = if json == "[]" { String::new() } else { json::text_of_json(json) };
            self.context.notes().add_header(name, text);
        }
    }

    pub fn message(&mut self, message: fmt::Arguments<'_>) {
        self.message = Some(message.as_str().map_or_else(|| text_of(&message).into(), Cow::Borrowed));
    }

    pub fn message_from(&mut self, message: &impl Display) {
        self.message = Some(text_of(message).into());
    }

    pub fn app_code<const IS_OPTION: bool>(&mut self, app_code: &impl AppCode<IS_OPTION>) {
        if let Some(app_code) = app_code.text() {
            self.context.notes().app_code = Some(app_code);
        }
    }

    /// Takes the backtrace of a field, if the field is an `anyhow::Error` and the error is a 5xx.
    #[cfg_attr(not(feature = "anyhow"), allow(unused_variables))]
    pub fn backtrace_of(&mut self, field: &dyn core::any::Any) {
        #[cfg(feature = "anyhow")]
        if !self.only_status
            && self.base.is_none_or(|base| crate::error::view::View::new(base, None).code().as_u16() >= 500)
        {
            field
                .downcast_ref()
                .inspect(|error| crate::frameworks::anyhow::keep_backtrace(error, &mut self.context));
        }
    }

    pub fn expose(&mut self, is_exposed: bool) {
        self.context.notes().exposed = Some(is_exposed);
    }

    pub fn retry(&mut self, retry: Retry) {
        self.context.notes().retry = Some(retry);
    }

    pub fn envelope(&mut self, envelope: Envelope) {
        self.envelope = Some(envelope);
    }

    pub fn issues(&mut self, issues: &(impl ToIssues + ?Sized)) {
        self.context.notes().issues.extend(issues.to_issues());
        for text in issues.__secret_texts() {
            self.rare().report_texts.push(text);
        }
    }

    pub fn retry_after(&mut self, wait: &impl Wait) {
        if let Some(wait) = wait.wait() {
            self.context.notes().retry_after = Some(wait);
        }
    }

    pub fn header(&mut self, name: &str, value: &dyn Display) {
        let mut text = String::new();
        // Half of a value would be a wrong value.
        if fmt::write(&mut text, format_args!("{value}")).is_ok() {
            self.context.notes().add_header(name, text);
        }
    }

    pub fn header_list(&mut self, name: &str, values: impl Iterator<Item = impl Display>) {
        self.header(name, &values.map(|value| text_of(&value)).collect::<Vec<_>>().join(", "));
    }

    pub fn map(&mut self, map: impl Fn(HttpError) -> HttpError + 'a) {
        self.rare().maps.push(Box::new(map));
    }

    pub(super) fn maps(&self) -> &[Map<'a>] {
        self.rare.as_ref().map_or(&[], |rare| &rare.maps)
    }

    pub(super) fn secrets(&self) -> Secrets {
        let mut secrets = self.original.secrets();
        for text in self.rare.iter().flat_map(|rare| &rare.report_texts) {
            secrets.add(text.clone(), "some values are not valid".into());
        }
        secrets
    }
}

/// Writes the message without its secrets.
impl Display for Parts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message: &dyn Display = self.message.as_ref().map_or(&self.original, |message| message);
        if !Secrets::MAY_BE_IN_CAUSES && self.rare.is_none() {
            return message.fmt(f);
        }
        let secrets = self.secrets();
        if secrets.is_empty() { message.fmt(f) } else { f.write_str(&secrets.cut(text_of(message))) }
    }
}

impl Fields for Parts<'_> {
    fn __field(&self, index: usize) -> Option<&dyn Field> {
        if let Some(&Some(value)) = self.fields.get(index) {
            return Some(value);
        }
        let rare = self.rare.as_deref()?;
        let displayed = rare.displayed_fields.iter().map(|(index, text)| (*index, text as &dyn Field));
        let mut others = rare.more_fields.iter().copied().chain(displayed);
        others.find(|&(own, _)| own == index).map(|(_, value)| value)
    }
}
