//! Collects the errors that a type may be sent as, for OpenAPI and the export.
//!
//! Sets and derived types hold each other, so they form a graph that may have cycles and very many paths.
//! The walk enters a type again only if the new path changes what is known about the type.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::any::TypeId;
use core::mem;

use super::http_error::standard_spec;
use super::spec::Spec;
use crate::envelope::format::Format;
use crate::{Code, Envelope};

/// The description of `HttpError`, in the JSON of `Spec::description`. It has no status, so OpenAPI lists the error
/// as the `default` response.
const ANY_ERROR: &str = r#"{"name":"HttpError","title":"Any error","label":"Any error"}"#;

/// What the enclosing types set that makes the errors inside them other errors: the JSON of the envelope, and the
/// app code, if `Descriptions::keeps_codes_apart`.
type Setting = (Option<&'static str>, Option<&'static str>);

/// A set or a derived type under one setting: its id, its path and that setting.
pub(crate) type Holder = ((TypeId, &'static str), Setting);

/// The state of the walk. Each type's `__describe` adds its errors to it.
#[derive(Default)]
pub struct Descriptions {
    /// The errors, in the order in which they were first found.
    pub(crate) errors: Vec<FoundError>,
    /// What each type holds, in the order of the walk. `None` is the caller of the walk.
    pub(crate) contents: Vec<(Option<Holder>, Content)>,
    /// Whether an error counts as another error under each app code that a variant gives it.
    pub(crate) keeps_codes_apart: bool,
    /// The words that name the variant whose errors are found now.
    pub variant: &'static str,
    /// The index in `errors` of each error, by its facts, its run-time status and its setting.
    indexes: BTreeMap<(&'static str, Option<Code>, Setting), usize>,
    visited: BTreeMap<Holder, Additions>,
    place: Place,
}

/// What is known about the errors that are found now.
#[derive(Clone, Default)]
struct Place {
    holder: Option<Holder>,
    /// The envelope of the innermost enclosing type that has one.
    envelope: Option<&'static Format>,
    /// The app code of the outermost variant that sets one. It is empty if it is decided at run time.
    code: Option<&'static str>,
    additions: Additions,
}

#[cfg_attr(not(feature = "export"), allow(dead_code))]
pub(crate) enum Content {
    /// An index in `Descriptions::errors`, and the words that name the variant.
    Error(usize, &'static str),
    Holder(Holder),
}

#[cfg_attr(not(feature = "export"), allow(dead_code))]
pub(crate) struct FoundError {
    /// `None` for an error without a declaration.
    pub spec: Option<&'static Spec>,
    /// The error's `Spec::description`.
    pub facts: &'static str,
    /// The status of an error without a declaration, if `statuses` lists it.
    pub status: Option<Code>,
    pub envelope: Option<&'static Format>,
    pub code: Option<&'static str>,
    pub additions: Additions,
}

/// What derived types add to the response of an error that they wrap.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Additions {
    /// The facts of each wrapping variant, and whether every path to the error goes through that variant.
    pub variants: BTreeMap<&'static str, bool>,
    /// Whether a wrapping variant may replace the app code.
    pub replaces_code: bool,
}

impl Additions {
    /// Merges the additions of another path that leads to the same type or error. Returns whether anything changed.
    fn merge(&mut self, other: &Additions) -> bool {
        let before = self.clone();
        for (facts, is_on_every_path) in &mut self.variants {
            *is_on_every_path &= other.variants.get(facts) == Some(&true);
        }
        for facts in other.variants.keys() {
            self.variants.entry(facts).or_insert(false);
        }
        self.replaces_code |= other.replaces_code;
        *self != before
    }
}

impl Descriptions {
    /// Adds an error whose status is known only at run time.
    pub(crate) fn add_any_error(&mut self) {
        self.add_one(None, None);
    }

    /// Adds the standard errors that a status which is decided at run time may stand for.
    pub fn add_statuses(&mut self, statuses: &[u16]) {
        for status in statuses.iter().filter_map(|&status| Code::new(status)) {
            let spec = standard_spec(status);
            self.add_one(spec, spec.is_none().then_some(status));
        }
    }

    /// Adds declared errors.
    pub fn add(&mut self, specs: &'static [Spec]) {
        specs.iter().for_each(|spec| self.add_one(Some(spec), None));
    }

    fn setting(&self, envelope: Option<&'static Format>) -> Setting {
        (envelope.map(|format| &*format.source), self.place.code.filter(|_| self.keeps_codes_apart))
    }

    fn add_one(&mut self, spec: Option<&'static Spec>, status: Option<Code>) {
        let facts = spec.map_or(ANY_ERROR, |spec| spec.description);
        let envelope = spec.and_then(|spec| spec.envelope).or(self.place.envelope);
        let (Place { holder, code, additions, .. }, count) = (&self.place, self.errors.len());
        let key = (facts, status, self.setting(envelope));
        let index = *self.indexes.entry(key).or_insert(count);
        match self.errors.get_mut(index) {
            Some(known) => _ = known.additions.merge(additions),
            None => self.errors.push(FoundError {
                spec,
                facts,
                status,
                envelope,
                code: *code,
                additions: additions.clone(),
            }),
        }
        self.contents.push((*holder, Content::Error(index, self.variant)));
    }

    /// Adds the errors of a set or a derived type, by calling `list`. `name` is the type's id and its path.
    pub fn within(&mut self, name: (TypeId, &'static str), envelope: Option<Envelope>, list: fn(&mut Self)) {
        let envelope = envelope.map(|envelope| envelope.0).or(self.place.envelope);
        let holder = (name, self.setting(envelope));
        self.contents.push((self.place.holder, Content::Holder(holder)));
        let additions = match self.visited.entry(holder) {
            Entry::Vacant(entry) => entry.insert(self.place.additions.clone()).clone(),
            Entry::Occupied(mut entry) => {
                if !entry.get_mut().merge(&self.place.additions) {
                    return;
                }
                entry.get().clone()
            }
        };
        self.list_at(Place { holder: Some(holder), envelope, code: self.place.code, additions }, list);
    }

    /// Adds the errors of `list`, with what a variant of a derived type adds to each of them.
    ///
    /// Only the fields, the headers and the envelope of `variant` are used. `code` is as in `Place`.
    pub fn extended(
        &mut self,
        variant: Option<&'static Spec>,
        code: Option<&'static str>,
        list: fn(&mut Self),
    ) {
        let mut place = self.place.clone();
        place.additions.variants.extend(variant.map(|spec| (spec.description, true)));
        place.additions.replaces_code |= code.is_some();
        (place.envelope, place.code) =
            (variant.and_then(|spec| spec.envelope).or(place.envelope), place.code.or(code));
        self.list_at(place, list);
    }

    fn list_at(&mut self, place: Place, list: fn(&mut Self)) {
        let outer = mem::replace(&mut self.place, place);
        list(self);
        self.place = outer;
    }
}
