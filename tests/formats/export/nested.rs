//! Nested and recursive enums, `as`, wrappers, run-time statuses, field types and awkward texts.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::num::NonZeroU64;

use status_core::export::RegistryFile;
use status_core::{HttpError, IntoHttpError, errors::Gone};

use super::assert_decodes;

mod client {
    status_core::status_registry!("formats/export/nested.toml");
}

status_core::define_custom_errors! {
    /// The plan does not have that.
    #[message = "{feature} needs {{more}}"]
    402 => NeedsPlan { #[one_of = ["sso", "audit"]] feature: String, #[private] price: u32 },
    423 => Locked,
}
status_core::define_error_set! { LockError = Locked | Gone; }

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(type_base = "https://shop.example/problems/")]
enum StoreError {
    /// No row has the key "a\b", or `C:\rows\`.
    ///
    /// It's """quoted""", and ends with a backslash \
    #[error("no row {key}")]
    #[http(status = 404, message = "no row {key}")]
    NoRow {
        /// Say "which".
        #[http(public)]
        key: String,
        secret_shard: u8,
    },
    #[error("broken")]
    #[http(status = 503, message = "secret: {secret_dsn}", retry = "never", headers = { Retry-After = 5 })]
    Down { secret_dsn: String },
    #[error(transparent)]
    #[http(transparent)]
    Again(Box<AppError>),
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("{inner}")]
#[http(transparent)]
struct Located {
    #[http(source)]
    inner: LockError,
    #[http(public, rename = "lineNumber")]
    line_number: u32,
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(type_base = "https://shop.example/problems/")]
enum AppError {
    #[error(transparent)]
    #[http(transparent)]
    Store(StoreError),
    #[error(transparent)]
    #[http(transparent)]
    Located(Located),
    #[error("no sso")]
    #[http(as = NeedsPlan)]
    NoSso { feature: &'static str },
    #[error("odd")]
    #[http(status = 400, title = "That is odd", app_code = 4012, grpc = "OUT_OF_RANGE")]
    Odd {
        #[http(public, json = "string")]
        peer: IpAddr,
        #[http(public, json = "integer")]
        id: NonZeroU64,
        #[http(public, json = "object")]
        counts: BTreeMap<String, u8>,
        #[http(public)]
        pairs: Vec<(u8, bool)>,
        #[http(public, header = "X-Left")]
        left: Option<u16>,
        #[http(public, rename = "@kind")]
        r#type: &'static str,
    },
    #[error("tuple")]
    #[http(status = 409)]
    Taken(#[http(public, rename = "name")] String),
    #[error("billing")]
    #[http(statuses = [402, 429, 499])]
    Billing(#[http(status)] u16),
    #[error("anything")]
    Upstream(#[http(status)] u16),
    #[error("secret")]
    #[http(map = unchanged)]
    Bug,
}

fn unchanged(_: &AppError, error: HttpError) -> HttpError {
    error
}

fn file() -> RegistryFile {
    RegistryFile::new().with::<AppError>()
}

#[test]
fn the_file_is_current() {
    file().assert_file("formats/export/nested.toml");
}

#[test]
fn the_file_has_nothing_private_and_names_what_it_cannot_list() {
    let text = file().to_toml();
    assert!(!text.contains("secret") && !text.contains("price") && !text.contains("rust ="), "{text}");
    assert!(text.contains("the result of `map`, `Upstream`"), "{text}");
    let registry =
        status_registry::check_source(&status_registry::source::Source::new("exported", &text)).registry;
    let no_row = registry.errors.iter().find(|error| error.name == "NoRow").unwrap();
    let doc = "No row has the key \"a\\b\", or `C:\\rows\\`.\n\nIt's \"\"\"quoted\"\"\", and ends with a backslash \\";
    assert_eq!(no_row.docs.description.as_deref(), Some(doc));
}

#[test]
fn every_listed_variant_is_decoded() {
    let no_row = || StoreError::NoRow { key: "k\"1".into(), secret_shard: 3 };
    let located = |inner: LockError| AppError::Located(Located { inner, line_number: 7 });
    let odd = |left| AppError::Odd {
        peer: [127, 0, 0, 1].into(),
        id: NonZeroU64::MAX,
        counts: [("a".into(), 1)].into(),
        pairs: vec![(1, true)],
        left,
        r#type: "x",
    };
    for (error, member) in [
        (AppError::Store(no_row()), "NoRow"),
        (AppError::Store(StoreError::Down { secret_dsn: "pw".into() }), "Down"),
        (AppError::Store(StoreError::Again(Box::new(AppError::Taken("ada".into())))), "Taken"),
        (located(Locked::new().into()), "Locked"),
        (located(Gone::new().into()), "Gone"),
        (AppError::NoSso { feature: "sso" }, "NeedsPlan"),
        (odd(None), "Odd"),
        (odd(Some(2)), "Odd"),
        (AppError::Billing(402), "PaymentRequired"),
        (AppError::Billing(429), "TooManyRequests"),
        (AppError::Billing(499), "Status499"),
        (AppError::Bug, "InternalServerError"),
        (AppError::Upstream(500), "InternalServerError"),
    ] {
        assert_decodes::<client::errors::AppError>(error, member);
    }
    assert_decodes::<client::errors::StoreError>(no_row(), "NoRow");
    // The field of the wrapper keeps its Rust type.
    let _: u32 = client::errors::Locked::new(7).line_number;
}
