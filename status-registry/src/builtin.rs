//! The built-in registries. A small index of the standard codes needs no parsing. The full files are parsed on
//! first use.

use std::sync::LazyLock;

use crate::diagnostic::Diagnostics;
use crate::model::{Envelope, Error, Registry, Retry, Status, Word};
use crate::source::Source;
use crate::{Checked, Dialect, case, check_source, read, syntax};

const REGISTRY: &str = include_str!(concat!(env!("OUT_DIR"), "/registry.toml"));
const ENVELOPES: &str = include_str!(concat!(env!("OUT_DIR"), "/envelopes.toml"));
const HEADERS: &str = include_str!(concat!(env!("OUT_DIR"), "/headers.toml"));

pub struct StandardCode {
    pub code: u16,
    pub name: &'static str,
    pub phrase: &'static str,
    pub aliases: &'static [&'static str],
    retry: &'static str,
}

pub const STANDARD_CODES: &[StandardCode] = include!(concat!(env!("OUT_DIR"), "/standard_codes.rs"));

pub fn standard_code(code: u16) -> Option<&'static StandardCode> {
    STANDARD_CODES.iter().find(|standard| standard.code == code)
}

impl StandardCode {
    /// Returns whether `name` is the code's current or former name. Case and separators are ignored.
    pub(crate) fn is_called(&self, name: &str) -> bool {
        let key = case::key(name);
        self.aliases.iter().chain([&self.name]).any(|known| case::key(known) == key)
    }
}

/// Returns the retry advice for a code. An unknown code is treated as the x00 code of its class, or as 500 from 600
/// on.
pub fn retry_of(code: u16) -> Retry {
    let standard = standard_code(code).or_else(|| standard_code((code / 100).min(5) * 100));
    standard.and_then(|standard| Retry::parse(standard.retry)).unwrap_or(Retry::Never)
}

pub fn registry_source() -> Source {
    Source::new("registry.toml", REGISTRY)
}

pub fn headers_source() -> Source {
    Source::new("headers.toml", HEADERS)
}

pub fn envelopes_source() -> Source {
    Source::new("envelopes.toml", ENVELOPES)
}

/// Returns the built-in envelopes. No preset may use `extends`, which would call this function while it
/// initializes.
pub fn presets() -> &'static [Envelope] {
    static PRESETS: LazyLock<Checked> = LazyLock::new(|| check_source(&envelopes_source()));
    &PRESETS.registry.envelopes
}

pub fn preset(name: &str) -> Option<&'static Envelope> {
    presets().iter().find(|preset| preset.name == name)
}

/// Returns every built-in status, including the vendors' statuses. This crate's tests check that the file is valid.
pub fn statuses() -> &'static [Status] {
    static STATUSES: LazyLock<Vec<Status>> = LazyLock::new(|| {
        let (tree, _) = syntax::parse(&registry_source());
        read::document(&tree, Dialect::File, &Diagnostics::default()).statuses
    });
    &STATUSES
}

/// Returns the distinct vendors, in the order of the file.
pub fn vendors() -> Vec<&'static str> {
    let mut vendors = Vec::new();
    for vendor in statuses().iter().filter_map(|status| status.vendor.as_deref()) {
        if !vendors.contains(&vendor) {
            vendors.push(vendor);
        }
    }
    vendors
}

/// Returns a vendor's name as it is spelt in a module name and in `include`.
pub fn vendor_id(vendor: &str) -> String {
    case::snake(&vendor.to_ascii_lowercase())
}

/// Returns the registry of the standard codes, which `status_registry!()` expands.
pub fn standard() -> &'static Registry {
    static STANDARD: LazyLock<Checked> =
        LazyLock::new(|| check_source(&Source::new("standard", "registry.include = ['standard']")));
    &STANDARD.registry
}

pub fn standard_error(code: u16) -> Option<&'static Error> {
    standard().errors.iter().find(|error| error.code == code)
}
