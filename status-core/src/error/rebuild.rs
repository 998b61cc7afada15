//! Makes a typed error from members of JSON: those of a response, or of an error that has lost its type.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde_core::de::DeserializeOwned;

use super::context::Context;
use super::field::Field;
use super::spec::Spec;
use super::view::{Kind, Untyped, View};
use crate::json::{self, Member};
use crate::{Code, Envelope, HttpError, StatusError};

/// Which error to make.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The first that is offered.
    Any,
    /// The first without an envelope that has this problem type and the status.
    OfTypeAndStatus(&'a str),
    /// None, but each is noted in `offered`.
    Survey,
    /// The one that is offered after so many others.
    Nth(usize),
    /// Only an `HttpError`, which can hold any.
    Rest,
}

/// Generated code offers it each error of a set in turn, and asks it for the fields of the one it takes.
pub struct Reader<'a> {
    pub(crate) goal: Goal<'a>,
    pub(crate) code: Code,
    /// The values that came as JSON.
    pub(crate) members: &'a [Member<'a>],
    /// The names and values of those that came as text, whatever their type.
    pub(crate) texts: &'a [(Cow<'a, str>, Cow<'a, str>)],
    /// The format has no room for every field, so one that did not come holds its default.
    pub(crate) may_lack_fields: bool,
    /// For an `HttpError`.
    pub(crate) title: Option<&'a str>,
    /// The last error that it took, whether or not the fields then fitted.
    pub(crate) taken: Option<&'static Spec>,
    /// Each error without fields or context, in the envelope that it would come in.
    pub(crate) offered: Vec<View<'static>>,
    /// That of the set whose members are being offered.
    pub(crate) envelope: Option<Envelope>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(goal: Goal<'a>, code: Code, members: &'a [Member<'a>]) -> Self {
        let (texts, offered) = (&[], Vec::new());
        Reader {
            goal,
            code,
            members,
            texts,
            may_lack_fields: false,
            title: None,
            taken: None,
            offered,
            envelope: None,
        }
    }

    /// A set says which envelope its members come in, if it has one. It gets the outer set's, to leave with.
    pub fn enter(&mut self, envelope: Option<Envelope>) -> Option<Envelope> {
        let outer = self.envelope;
        self.envelope = envelope.or(outer);
        outer
    }

    pub fn leave(&mut self, outer: Option<Envelope>) {
        self.envelope = outer;
    }

    pub(crate) fn take(&mut self, spec: &'static Spec) -> bool {
        let is_goal = match self.goal {
            Goal::Any => true,
            Goal::OfTypeAndStatus(uri) => {
                spec.code == self.code
                    && spec.problem_type == uri
                    && spec.envelope.is_none()
                    && self.envelope.is_none()
            }
            Goal::Survey => {
                self.offered.push(View::new(Kind::Declared(spec, None), None).or_in(self.envelope));
                false
            }
            Goal::Nth(others) => {
                self.goal = others.checked_sub(1).map_or(Goal::Survey, Goal::Nth);
                others == 0
            }
            Goal::Rest => false,
        };
        if is_goal {
            self.taken = Some(spec);
        }
        is_goal
    }

    /// A public field of a built-in type.
    pub fn read<T: DeserializeOwned>(&self, index: usize) -> Option<T> {
        self.read_with(index, Probe::parse, None)
    }

    /// `blank` is the value of a field that need not have come, and did not.
    pub fn read_with<T>(&self, index: usize, parse: fn(&str) -> Option<T>, blank: Option<T>) -> Option<T> {
        let field = self.taken?.fields.get(index)?;
        let is_field = |member: &&Member<'_>| member.key == field.name && member.private == field.private;
        if let Some(member) = self.members.iter().rfind(is_field) {
            return parse(member.json);
        }
        if field.private {
            return blank;
        }
        // Text may stand for a string, or be the JSON of any other value.
        let text = self.texts.iter().rfind(|(name, _)| name == field.name).map(|(_, text)| &**text);
        let from_text = text.and_then(|text| parse(&quoted(text)).or_else(|| parse(text)));
        if from_text.is_some() || !(self.may_lack_fields || (field.optional && text.is_none())) {
            return from_text;
        }
        blank.or_else(|| ["null", "\"\"", "0", "false", "[]"].into_iter().find_map(parse))
    }

    /// An `HttpError` for whatever was received. Unless it is a standard error, it keeps the type and the title.
    pub(crate) fn any_error(&self) -> Option<HttpError> {
        let standard = HttpError::received(self.code);
        let problem_type = match self.goal {
            Goal::OfTypeAndStatus(uri) => Some(uri.into()),
            Goal::Survey | Goal::Nth(_) => return None,
            _ if self.code.as_u16() < 400 => return None,
            _ if self.code.is_standard() || self.title.is_none() => return Some(standard),
            _ => None,
        };
        let title = self.title.or(self.code.reason()).unwrap_or(self.code.class_phrase());
        Some(HttpError::untyped(
            Untyped::new(self.code, standard.name(), title.into(), problem_type),
            Context::empty(),
        ))
    }
}

fn quoted(text: &str) -> String {
    let mut json = Vec::new();
    json::write_string(text, &mut json);
    json::into_text(json)
}

#[diagnostic::on_unimplemented(
    message = "a private field of type `{Self}` keeps its error from being decoded",
    note = "a response does not have the field, so it needs a default: make it an `Option`"
)]
pub trait Unsent {}

#[diagnostic::do_not_recommend]
impl<T: Default> Unsent for T {}

/// Asks at compile time what a type can do. The inherent functions are chosen where their bounds
/// hold, and those of [`Fallback`] where not, so a field needs `Deserialize` only to be decoded.
pub struct Probe<T>(PhantomData<T>);

impl<T: DeserializeOwned> Probe<T> {
    pub fn parse(json: &str) -> Option<T> {
        serde_json::from_str(json).ok()
    }
}

impl<T: Default> Probe<T> {
    pub fn blank() -> Option<T> {
        Some(T::default())
    }
}

impl<T: Field> Probe<T> {
    pub const IS_FIELD: bool = true;

    pub fn as_field(value: &T) -> Option<&dyn Field> {
        Some(value)
    }
}

pub trait Fallback<T> {
    const IS_FIELD: bool = false;

    fn as_field(_: &T) -> Option<&dyn Field> {
        None
    }

    fn parse(_: &str) -> Option<T> {
        None
    }

    fn blank() -> Option<T> {
        None
    }
}

impl<T> Fallback<T> for Probe<T> {}
