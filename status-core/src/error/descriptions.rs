//! Collects the errors that a type may be sent as, for OpenAPI.
//!
//! Sets and derived types hold each other, so they form a graph that may have cycles and very many paths.
//! The walk enters a type again only if the new path changes what is known about the type.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::any::TypeId;
use core::mem;

use super::spec::{FieldSpec, Spec};
use crate::Envelope;
use crate::envelope::format::Format;

/// The description of `HttpError`, in the JSON of `Spec::description`. It has no status, so OpenAPI lists the error
/// as the `default` response.
const ANY_ERROR: &str = r#"{"name":"HttpError","title":"Any error","label":"Any error"}"#;

/// The JSON of an envelope, which identifies it. `None` is the problem document.
type EnvelopeSource = Option<&'static str>;

/// The state of the walk. Each type's `__describe` adds its errors to it.
#[derive(Default)]
pub struct Descriptions {
    /// The errors, in the order in which they were first found.
    pub(crate) errors: Vec<FoundError>,
    /// The index in `errors` of each error, by its facts and its envelope.
    indexes: BTreeMap<(&'static str, EnvelopeSource), usize>,
    visited: BTreeMap<(TypeId, EnvelopeSource), Additions>,
    /// The envelope of the innermost enclosing type that has one.
    envelope: Option<&'static Format>,
    /// What the enclosing types add to the errors that are found now.
    additions: Additions,
}

pub(crate) struct FoundError {
    /// The error's `Spec::description`.
    pub facts: &'static str,
    /// All the declared fields, including the private fields, which `facts` leaves out.
    pub fields: &'static [FieldSpec],
    pub envelope: EnvelopeSource,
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
        self.add_one(ANY_ERROR, &[], None);
    }

    /// Adds declared errors.
    pub fn add(&mut self, specs: &[Spec]) {
        for spec in specs {
            self.add_one(spec.description, spec.fields, spec.envelope);
        }
    }

    fn add_one(
        &mut self,
        facts: &'static str,
        fields: &'static [FieldSpec],
        own_envelope: Option<&'static Format>,
    ) {
        let envelope = source_of(own_envelope.or(self.envelope));
        match self.indexes.entry((facts, envelope)) {
            Entry::Occupied(index) => _ = self.errors[*index.get()].additions.merge(&self.additions),
            Entry::Vacant(index) => {
                index.insert(self.errors.len());
                self.errors.push(FoundError { facts, fields, envelope, additions: self.additions.clone() });
            }
        }
    }

    /// Adds the errors of the set or derived type `holder`, by calling `list`.
    pub fn within(&mut self, holder: TypeId, envelope: Option<Envelope>, list: fn(&mut Self)) {
        let envelope = envelope.map(|envelope| envelope.0).or(self.envelope);
        let additions = match self.visited.entry((holder, source_of(envelope))) {
            Entry::Vacant(entry) => entry.insert(self.additions.clone()).clone(),
            Entry::Occupied(mut entry) => {
                if !entry.get_mut().merge(&self.additions) {
                    return;
                }
                entry.get().clone()
            }
        };
        self.list_under(envelope, additions, list);
    }

    /// Adds the errors of `list`, with what a variant of a derived type adds to each of them.
    ///
    /// Only the fields, the headers and the envelope of `variant` are used.
    pub fn extended(&mut self, variant: Option<&'static Spec>, replaces_code: bool, list: fn(&mut Self)) {
        let mut additions = self.additions.clone();
        additions.variants.extend(variant.map(|spec| (spec.description, true)));
        additions.replaces_code |= replaces_code;
        self.list_under(variant.and_then(|spec| spec.envelope).or(self.envelope), additions, list);
    }

    fn list_under(&mut self, envelope: Option<&'static Format>, additions: Additions, list: fn(&mut Self)) {
        let outer =
            (mem::replace(&mut self.envelope, envelope), mem::replace(&mut self.additions, additions));
        list(self);
        (self.envelope, self.additions) = outer;
    }
}

fn source_of(envelope: Option<&'static Format>) -> EnvelopeSource {
    envelope.map(|format| &*format.source)
}
