//! Builds a typed error from JSON values. The values come from a response, or from an error that lost its type.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::marker::PhantomData;

use serde_core::de::DeserializeOwned;

use super::context::Context;
use super::field::Field;
use super::spec::Spec;
use super::view::{Kind, Untyped, View};
use crate::json::{self, Member};
use crate::{Code, Envelope, HttpError, StatusError};

/// Which member of a set to build.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The first member.
    Any,
    /// The first member without an envelope that has this problem type and the reader's status.
    OfTypeAndStatus(&'a str),
    /// Build nothing, and list every member in `Reader::offered`.
    Survey,
    /// The member at this position.
    Nth(usize),
    /// Build an `HttpError`, and no member of a set.
    Untyped,
}

/// The possible values of a field that did not arrive as a plain JSON member.
pub(crate) struct FieldCandidates {
    /// The position in `Spec::fields`.
    pub index: usize,
    /// The JSON values that the field may have had. The field gets a value only if exactly one fits the field's
    /// type.
    pub values: Vec<String>,
    pub weight: Weight,
}

/// How far the candidates for a field can be trusted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    /// If no candidate fits, the response is not this error.
    MustFit,
    /// If no candidate fits, the field's next `FieldCandidates` is tried.
    MayFit,
    /// Like `MayFit`, but the value is only a stand-in, and the field counts as missing.
    StandIn,
}

/// Where the value of a field comes from.
enum FieldSource<'a> {
    Received(&'a str),
    /// The field is missing. There may be JSON for a stand-in.
    Missing(Option<&'a str>),
    Private,
}

/// Chooses the member of a set to build, and supplies that member's fields. Generated code offers each member with
/// `take`, and then reads the fields of the member that was taken.
pub struct Reader<'a> {
    pub(crate) goal: Goal<'a>,
    pub(crate) code: Code,
    pub(crate) members: &'a [Member<'a>],
    /// The candidates for the fields that are not in `members`, the most reliable first. `None` means that
    /// `members` has every field, so only an `Option` may be absent.
    pub(crate) candidates: Option<&'a [FieldCandidates]>,
    /// The received title, for an `HttpError`.
    pub(crate) title: Option<&'a str>,
    /// The member that was taken, whether or not its fields then fitted.
    pub(crate) taken: Option<&'static Spec>,
    /// The positions of the public fields that got a stand-in.
    pub(crate) missing: RefCell<Vec<usize>>,
    /// Each member without fields or context, in the envelope that it is sent in.
    pub(crate) offered: Vec<View<'static>>,
    /// The envelope of the set whose members are being offered.
    pub(crate) envelope: Option<Envelope>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(goal: Goal<'a>, code: Code, members: &'a [Member<'a>]) -> Self {
        let (missing, offered) = (RefCell::default(), Vec::new());
        Reader {
            goal,
            code,
            members,
            candidates: None,
            title: None,
            taken: None,
            missing,
            offered,
            envelope: None,
        }
    }

    /// Sets the envelope of the members that follow, and returns the previous envelope. Pass that to `leave`.
    pub fn enter(&mut self, envelope: Option<Envelope>) -> Option<Envelope> {
        let outer = self.envelope;
        self.envelope = envelope.or(outer);
        outer
    }

    pub fn leave(&mut self, outer: Option<Envelope>) {
        self.envelope = outer;
    }

    /// Offers a member, and returns whether it is the member to build.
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
            Goal::Untyped => false,
        };
        if is_goal {
            self.taken = Some(spec);
        }
        is_goal
    }

    /// Reads a public field of a built-in type.
    pub fn read<T: DeserializeOwned>(&self, index: usize) -> Option<T> {
        self.read_with(index, Probe::parse, None)
    }

    /// Reads any field. `default` is the value of a private or missing field, if its type has a default.
    pub fn read_with<T>(&self, index: usize, parse: fn(&str) -> Option<T>, default: Option<T>) -> Option<T> {
        match self.source(index, &|json| parse(json).is_some())? {
            FieldSource::Received(json) => parse(json),
            FieldSource::Private => default,
            FieldSource::Missing(stand_in) => {
                self.missing.borrow_mut().push(index);
                let empty = || ["null", "\"\"", "0", "false", "[]"].into_iter().find_map(parse);
                stand_in.and_then(parse).or(default).or_else(empty)
            }
        }
    }

    /// Returns whether a field could be read, if `fits` says which JSON its type accepts.
    pub fn can_read(&self, index: usize, fits: &dyn Fn(&str) -> bool) -> bool {
        self.source(index, fits)
            .is_some_and(|source| !matches!(source, FieldSource::Received(json) if !fits(json)))
    }

    /// Returns where the field at `index` gets its value, or `None` if the response cannot be the error that was
    /// taken.
    fn source(&self, index: usize, fits: &dyn Fn(&str) -> bool) -> Option<FieldSource<'a>> {
        let field = self.taken?.fields.get(index)?;
        let is_field = |member: &&Member<'_>| member.key == field.name && member.private == field.private;
        if let Some(member) = self.members.iter().rfind(is_field) {
            return Some(FieldSource::Received(member.json));
        }
        if field.private {
            return Some(FieldSource::Private);
        }
        let Some(candidates) = self.candidates else {
            return field.optional.then_some(FieldSource::Received("null"));
        };
        let mut stand_in = None;
        for group in candidates.iter().filter(|group| group.index == index) {
            let mut fitting = group.values.iter().filter(|json| fits(json));
            match (fitting.next(), fitting.next(), group.weight) {
                (Some(only), None, Weight::StandIn) => stand_in = stand_in.or(Some(&**only)),
                (Some(only), None, _) => return Some(FieldSource::Received(only)),
                (None, _, Weight::MustFit) => return None,
                _ => {}
            }
        }
        Some(FieldSource::Missing(stand_in))
    }

    /// Builds an `HttpError` for any error response. An error that is not standard keeps the received problem type
    /// and title.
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
        let untyped = Untyped::new(self.code, standard.name(), title.into(), problem_type);
        Some(HttpError::untyped(untyped, Context::empty()))
    }
}

/// A type that a private field can have in a decoded error.
#[diagnostic::on_unimplemented(
    message = "a private field of type `{Self}` keeps its error from being decoded",
    note = "a response does not have the field, so it needs a default: make it an `Option`"
)]
pub trait Unsent {}

#[diagnostic::do_not_recommend]
impl<T: Default> Unsent for T {}

/// Finds out at compile time which traits a field's type has.
///
/// Rust picks an inherent function if its bounds hold, and otherwise the function of [`Fallback`]. So a field needs
/// `Deserialize` only if its error is decoded.
pub struct Probe<T>(PhantomData<T>);

impl<T: DeserializeOwned> Probe<T> {
    pub fn parse(json: &str) -> Option<T> {
        json::from_str(json).ok()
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
