//! The built-in registries: an index that costs nothing to consult, and the whole text, parsed on first use.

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
    /// By its name or a former one, in any spelling.
    pub(crate) fn is_called(&self, name: &str) -> bool {
        let key = case::key(name);
        self.aliases.iter().chain([&self.name]).any(|known| case::key(known) == key)
    }
}

/// The advice for a code. An unknown one is treated as the first of its class, and as 500 from 600 on.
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

/// The built-in envelopes. None of them extends another, which would ask for this list.
pub fn presets() -> &'static [Envelope] {
    static PRESETS: LazyLock<Checked> = LazyLock::new(|| check_source(&envelopes_source()));
    &PRESETS.registry.envelopes
}

pub fn preset(name: &str) -> Option<&'static Envelope> {
    presets().iter().find(|preset| preset.name == name)
}

/// Every built-in code, the vendors' too. This crate's tests show that the file has no mistake.
pub fn statuses() -> &'static [Status] {
    static STATUSES: LazyLock<Vec<Status>> = LazyLock::new(|| {
        let tree = syntax::parse(&registry_source()).tree;
        read::document(&tree, Dialect::File, &mut Diagnostics::default()).statuses
    });
    &STATUSES
}

/// The vendors, each once, in the order of the file.
pub fn vendors() -> Vec<&'static str> {
    let mut vendors = Vec::new();
    for vendor in statuses().iter().filter_map(|status| status.vendor.as_deref()) {
        if !vendors.contains(&vendor) {
            vendors.push(vendor);
        }
    }
    vendors
}

/// How a module and `include` spell a vendor.
pub fn vendor_id(vendor: &str) -> String {
    case::snake(&vendor.to_ascii_lowercase())
}

/// The standard codes, as `status_registry!()` expands them.
pub fn standard() -> &'static Registry {
    static STANDARD: LazyLock<Checked> =
        LazyLock::new(|| check_source(&Source::new("standard", "registry.include = ['standard']")));
    &STANDARD.registry
}

pub fn standard_error(code: u16) -> Option<&'static Error> {
    standard().errors.iter().find(|error| error.code == code)
}
