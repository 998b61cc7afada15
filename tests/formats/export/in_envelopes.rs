//! Every preset, and an envelope of the service's own.

use status_core::errors::NotFound;
use status_core::{HttpError, IntoHttpError, StatusError, export::RegistryFile};

use super::assert_decodes;
use crate::{is_documented, received};

mod client {
    status_core::status_registry!("formats/export/own_envelope.toml");
}

mod preset_client {
    status_core::status_registry!("formats/export/presets.toml");
}

/// This type has no envelope, so it gets the envelope of the type that wraps it.
#[derive(Debug, thiserror::Error, IntoHttpError)]
enum CardError {
    #[error("declined")]
    #[http(status = 402)]
    Declined {
        #[http(public)]
        attempts: u8,
    },
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(registry = "formats/export/service.toml", envelope = "api")]
enum ShopError {
    #[error(transparent)]
    #[http(transparent)]
    Card(CardError),
    #[error("busy")]
    #[http(status = 409, constants = { kind = "later" })]
    Busy,
    #[error("no user")]
    #[http(as = NotFound, app_code = "NO_USER")]
    NoUser,
    #[error("no order")]
    #[http(as = NotFound, app_code = "NO_ORDER")]
    NoOrder,
    #[error("quota")]
    #[http(statuses = [429, 499])]
    Quota(#[http(status)] u16),
    #[error("refused")]
    #[http(statuses = [403])]
    Refused(#[http(status)] u16, #[http(app_code)] &'static str),
    #[error("bug")]
    Bug,
}

#[test]
fn an_envelope_of_the_service_is_written_into_the_file() {
    RegistryFile::new().with::<ShopError>().assert_file("formats/export/own_envelope.toml");
    for (error, member) in [
        (ShopError::Card(CardError::Declined { attempts: 2 }), "Declined"),
        (ShopError::Busy, "Busy"),
        (ShopError::NoUser, "NoUserNotFound"),
        (ShopError::NoOrder, "NoOrderNotFound"),
        (ShopError::Quota(429), "TooManyRequests"),
        (ShopError::Quota(499), "Status499"),
        (ShopError::Refused(403, "EMBARGO"), "Forbidden"),
        (ShopError::Bug, "InternalServerError"),
    ] {
        assert_decodes::<client::errors::ShopError>(error, member);
    }
    // The client's own error renders the same bytes, so the templates are whole.
    let issue = status_core::Issue::new("is odd").at(["a"]);
    let sent = HttpError::from(ShopError::Busy).with_issue(issue.clone());
    let rendered = client::errors::Busy::new().with_message("busy").with_issue(issue);
    assert_eq!(
        (rendered.response_body(), rendered.response_headers()),
        (sent.response_body(), sent.response_headers())
    );
}

macro_rules! presets {
    ($($ty:ident $preset:literal)*) => {
        $(
            #[derive(Debug, thiserror::Error, IntoHttpError)]
            #[http(envelope = $preset, domain = "shop.example")]
            enum $ty {
                #[error("too long")]
                #[http(status = 400)]
                TooLong {
                    #[http(public)]
                    param: String,
                },
                #[error("bug")]
                Bug,
            }
        )*

        #[test]
        fn every_preset_is_named_and_decoded() {
            let file = RegistryFile::new()$(.with::<$ty>())*;
            file.assert_file("formats/export/presets.toml");
            assert!(!file.to_toml().contains("[envelopes"));
            $(for (error, member) in [($ty::TooLong { param: "name".into() }, "TooLong"), ($ty::Bug, "InternalServerError")] {
                let error = HttpError::from(error);
                let remote = received::<preset_client::errors::$ty>(&error);
                let decoded = remote.error().unwrap_or_else(|| panic!("{}: {}", $preset, error.response_body()));
                assert!(decoded.name().ends_with(member), "{}: {}", $preset, decoded.name());
                let sends_field = error.response_body().contains("\"name\"");
                assert_eq!(decoded.sent().field("param"), sends_field.then(|| "name".into()), "{}", $preset);
                assert!(is_documented::<preset_client::errors::$ty>(&error), "{}", $preset);
            })*
        }
    };
}

presets! {
    Problem "problem" Text "text" Message "message" Plain "error" Html "html" OAuth "oauth2" Google "google"
    JsonApi "jsonapi" OpenAi "openai" Anthropic "anthropic" Stripe "stripe" Matrix "matrix" Oci "oci" Scim "scim"
    Kubernetes "kubernetes" Azure "azure"
}

#[test]
fn hidden_variants_that_the_envelope_sends_alike_share_an_entry() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[http(registry = "api.toml")]
    enum StoreError {
        #[error("the disk failed")]
        #[http(status = 500)]
        Disk,
        #[error("a bug")]
        Bug,
        #[error("the row is corrupt")]
        #[http(status = 500, app_code = "corrupt")]
        Corrupt,
    }

    let body = |error| HttpError::from(error).response_body();
    assert_eq!(body(StoreError::Disk), body(StoreError::Bug));
    assert_ne!(body(StoreError::Disk), body(StoreError::Corrupt));
    let file = RegistryFile::new().with::<StoreError>().to_toml();
    assert!(file.ends_with("StoreError = [\"InternalServerError\", \"Corrupt\"]\n"), "{file}");
}
