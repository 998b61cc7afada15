//! A type with `#[derive(IntoHttpError)]`, seen as one of our errors.
//!
//! The derive writes one `match`, whose arm hands the variant's marked fields to a [`Parts`]. So a
//! response is made from a reference, and nothing is cloned or boxed for it.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Debug, Display, Write};
use core::time::Duration;

use crate::envelope::format::Envelope;
use crate::error::context::Context;
use crate::error::field::{Field, StoredField};
use crate::error::sendable::Sendable;
use crate::error::spec::{Erased, Fields, Spec};
use crate::error::view::{Kind, Variant, View};
use crate::errors::InternalServerError;
use crate::record::chain;
use crate::{Code, DeclaredError, HttpError, ToIssues};

/// Most variants have no more public fields, and so need no allocation.
const USUAL_FIELDS: usize = 4;

pub struct Parts<'a> {
    error: &'a dyn Error,
    message: Option<&'a dyn Display>,
    /// The declared error of an `as`.
    target: Option<&'static Spec>,
    /// The field of a `transparent`.
    inner: Option<&'a dyn Sendable>,
    fields: [Option<&'a dyn Field>; USUAL_FIELDS],
    more_fields: Vec<Option<&'a dyn Field>>,
    context: Context,
    /// What the message must not quote.
    #[cfg(feature = "validator")]
    secrets: Vec<String>,
}

impl<'a> Parts<'a> {
    pub fn new(error: &'a dyn Error) -> Self {
        let (fields, more_fields) = ([None; USUAL_FIELDS], Vec::new());
        Parts {
            error,
            message: None,
            target: None,
            inner: None,
            fields,
            more_fields,
            context: Context::empty(),
            #[cfg(feature = "validator")]
            secrets: Vec::new(),
        }
    }

    pub fn field(&mut self, index: usize, value: &'a dyn Field) {
        match index.checked_sub(USUAL_FIELDS) {
            None => self.fields[index] = Some(value),
            Some(index) => {
                self.more_fields.resize(self.more_fields.len().max(index + 1), None);
                self.more_fields[index] = Some(value);
            }
        }
    }

    pub fn sent_as(&mut self, target: &'static Spec) {
        self.target = Some(target);
        self.message = Some(self.error);
    }

    /// Offers a field to the declared error, which takes it if it has one of that name.
    pub fn offer(&mut self, name: &str, value: Option<&'a dyn Field>) {
        let fields = self.target.map_or(&[][..], |target| target.fields);
        let index = fields.iter().position(|field| field.signature.split(' ').next() == Some(name));
        if let (Some(index), Some(value)) = (index, value) {
            self.field(index, value);
        }
    }

    pub fn message(&mut self, message: &'a dyn Display) {
        self.message = Some(message);
    }

    pub fn transparent(&mut self, inner: &'a dyn Sendable) {
        self.inner = Some(inner);
    }

    pub fn issues(&mut self, issues: &(impl ToIssues + ?Sized)) {
        self.context.notes().issues.extend(issues.to_issues());
        #[cfg(feature = "validator")]
        self.secrets.extend(issues.__secret_texts());
    }

    pub fn retry_after(&mut self, wait: &impl Wait) {
        if let Some(wait) = wait.wait() {
            self.context.notes().retry_after = Some(wait);
        }
    }

    pub fn header(&mut self, name: &str, value: &dyn Display) {
        let mut text = String::new();
        if write!(text, "{value}").is_ok() {
            self.context.notes().add_header(name, text);
        }
    }

    pub fn header_if(&mut self, name: &str, value: &Option<impl Display>) {
        value.iter().for_each(|value| self.header(name, value));
    }

    pub fn header_list(&mut self, name: &str, values: &[impl Display]) {
        self.header(name, &values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
    }

    /// `own` is the variant's declaration, if it has one.
    pub fn lend(
        &self,
        own: Option<&'static Spec>,
        envelope: Option<Envelope>,
        then: &mut dyn FnMut(View<'_>),
    ) {
        let has_cause = self.error.source().is_some();
        let mut finish = |view: View<'_>, message| {
            let has_cause = has_cause || view.variant.is_some_and(|inner| inner.has_cause);
            let variant = Variant { message: view.shown_message().or(message), has_cause };
            then(View { variant: Some(&variant), ..view }.or_in(envelope));
        };
        if let Some(inner) = self.inner {
            return inner.__lend(&mut |view| finish(view, None));
        }
        let shown = own.filter(|own| own.message.is_empty()).map(|_| self.error as &dyn Display);
        let spec = own.or(self.target).unwrap_or(InternalServerError::__SPEC);
        let message = self.message.or(shown);
        #[cfg(feature = "validator")]
        let cleaned = message.filter(|_| !self.secrets.is_empty()).map(|text| without(&self.secrets, text));
        #[cfg(feature = "validator")]
        let message = cleaned.as_ref().map(|text| text as &dyn Display).or(message);
        finish(View::new(Kind::Declared(spec, Some(self)), self.context.0.as_deref()), message);
    }
}

#[cfg(feature = "validator")]
fn without(secrets: &[String], message: &dyn Display) -> String {
    let mut text = String::new();
    _ = write!(text, "{message}");
    let secrets = secrets.iter().filter(|secret| !secret.is_empty());
    secrets.fold(text, |text, secret| text.replace(secret, "some values are not valid"))
}

impl Fields for Parts<'_> {
    fn __field(&self, index: usize) -> Option<&dyn Field> {
        *self.fields.get(index).or_else(|| self.more_fields.get(index - USUAL_FIELDS))?
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a time to wait",
    note = "use a `Duration`, a number of seconds, or an `Option` of one"
)]
pub trait Wait {
    fn wait(&self) -> Option<Duration>;
}

impl Wait for Duration {
    fn wait(&self) -> Option<Duration> {
        Some(*self)
    }
}

impl<T: Wait> Wait for Option<T> {
    fn wait(&self) -> Option<Duration> {
        self.as_ref()?.wait()
    }
}

macro_rules! seconds {
    ($($number:ty)*) => {$(
        impl Wait for $number {
            fn wait(&self) -> Option<Duration> {
                Some(Duration::from_secs(u64::try_from(*self).unwrap_or_default()))
            }
        }
    )*};
}

seconds!(u8 u16 u32 u64 usize i32 i64);

pub fn status(error: &impl Sendable) -> Code {
    error.__with_view(|view| view.code())
}

pub fn into_http_error<E: Sendable + Error + Send + Sync + 'static>(error: E) -> HttpError {
    with_original(copy_of(&error), alloc::sync::Arc::new(error))
}

fn copy_of(error: &dyn Sendable) -> HttpError {
    let mut copy = None;
    error.__lend(&mut |view| copy = Some(HttpError::copy_of(view)));
    copy.expect("`__lend` calls back once")
}

fn with_original(mut copy: HttpError, original: alloc::sync::Arc<dyn Error + Send + Sync>) -> HttpError {
    let data = copy.__context().data();
    data.source = Some(original);
    data.describe_original = Some(|error| self::original(error));
    copy
}

/// The same from a reference, with the texts of the error and its causes in their place.
pub fn carried(sendable: &dyn Sendable, error: &(dyn Error + 'static)) -> HttpError {
    let mut copy = copy_of(sendable);
    let data = copy.__context().data();
    (data.source, data.describe_original) =
        (chain::copy(error, crate::frameworks::secrets::cause_text).map(Box::into), None);
    data.private_fields.push(original(error));
    copy
}

/// The private fields need not be `Serialize` or even `Debug`, so the whole error's `Debug` stands for
/// them. That also keeps out what a `Debug` of the user's own leaves out.
pub(crate) fn original(error: &dyn Debug) -> StoredField {
    struct Bounded(String);

    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            const MAX_BYTES: usize = 4096;
            let room = MAX_BYTES.saturating_sub(self.0.len());
            self.0.extend(text.chars().take(room));
            if text.len() > room { Err(fmt::Error) } else { Ok(()) }
        }
    }

    let mut text = Bounded(String::new());
    _ = write!(text, "{error:?}");
    #[cfg(feature = "reqwest")]
    let text = Bounded(crate::frameworks::reqwest::cut_quoted_urls(text.0));
    StoredField { name: "(original)".into(), private: true, value: Err(text.0) }
}
