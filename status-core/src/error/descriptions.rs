//! Collects the errors that a type may be sent as, for OpenAPI.

use alloc::vec::Vec;
use core::any::TypeId;

use super::spec::Spec;
use crate::Envelope;
use crate::envelope::format::Format;

#[derive(Default)]
pub struct Descriptions {
    /// Each error's `Spec::description`, and its envelope.
    pub(crate) list: Vec<(&'static str, Option<&'static Format>)>,
    /// That of the set or the derived type whose errors are being listed.
    envelope: Option<Envelope>,
    /// The types that are being listed, since a derived one may hold itself.
    path: Vec<TypeId>,
}

impl Descriptions {
    /// `HttpError` may have any status, so it is the `default` response.
    pub(crate) fn add_any_error(&mut self) {
        const ANY: &str = r#"{"name":"HttpError","title":"Any error","label":"Any error"}"#;
        self.list.push((ANY, self.envelope.map(|envelope| envelope.0)));
    }

    pub fn add(&mut self, specs: &[Spec]) {
        for spec in specs {
            let envelope = spec.envelope.or(self.envelope.map(|envelope| envelope.0));
            self.list.push((spec.description, envelope));
        }
    }

    pub fn within(&mut self, holder: TypeId, envelope: Option<Envelope>, list: fn(&mut Self)) {
        if !self.path.contains(&holder) {
            let outer = self.envelope;
            self.envelope = envelope.or(outer);
            self.path.push(holder);
            list(self);
            self.path.pop();
            self.envelope = outer;
        }
    }
}
