//! The names by which programs know an error: its app code, its constants, and its gRPC code and domain.

use status_shared::http::grpc_of_status;

use super::spec::present;
use super::view::{Kind, View};
use crate::envelope::format::NameCase;

impl<'a> View<'a> {
    /// Returns the app code that was added or declared, ignoring the envelope.
    pub(crate) fn own_app_code(self) -> Option<&'a str> {
        self.note(|notes| &notes.app_code).or_else(|| present(self.spec()?.app_code))
    }

    /// Returns the app code that is sent.
    pub(crate) fn app_code(self) -> Option<&'a str> {
        self.own_app_code().or_else(|| {
            let format = self.envelope()?;
            format.code_of_status(self.code()).or_else(|| self.name_in(format.app_codes?))
        })
    }

    pub(crate) fn name_in(self, case: NameCase) -> Option<&'a str> {
        present(match self.kind {
            Kind::Declared(spec, _) => spec.cased[case as usize],
            Kind::Untyped(untyped) => &untyped.cased[case as usize],
            Kind::Unknown(_) => ["http_error", "HTTP_ERROR", "http-error", "HttpError"][case as usize],
        })
    }

    /// Returns the value of a constant as JSON.
    pub(crate) fn constant(self, wanted: &str) -> Option<&'a str> {
        let own = match self.kind {
            Kind::Declared(spec, _) => {
                spec.constants.iter().find(|(name, _)| *name == wanted).map(|(_, json)| *json)
            }
            Kind::Untyped(untyped) => {
                untyped.constants.iter().find(|(name, _)| name == wanted).map(|(_, json)| &**json)
            }
            Kind::Unknown(_) => None,
        };
        own.or_else(|| self.envelope()?.constant(self.code(), wanted))
    }

    pub(crate) fn declared_grpc(self) -> Option<&'a str> {
        self.spec().map_or_else(|| self.untyped()?.grpc.as_deref(), |spec| present(spec.grpc))
    }

    /// Returns the name of the gRPC code, such as `NOT_FOUND`.
    pub(crate) fn grpc(self) -> &'a str {
        self.declared_grpc().unwrap_or_else(|| grpc_of_status(self.code().as_u16()))
    }

    pub(crate) fn declared_domain(self) -> Option<&'a str> {
        self.spec().map_or_else(|| self.untyped()?.domain.as_deref(), |spec| present(spec.domain))
    }

    pub(crate) fn domain(self) -> Option<&'a str> {
        self.declared_domain().or_else(|| present(&self.envelope()?.domain))
    }
}
