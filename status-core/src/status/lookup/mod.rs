//! Finds standard codes and vendors' codes by number, pattern or words.
//!
//! ```
//! use status_core::{codes, lookup};
//!
//! let names: Vec<_> = lookup::matching("30[12]")?.iter().map(|info| info.name()).collect();
//! assert_eq!(names, ["MovedPermanently", "Found"]);
//! assert_eq!(lookup::search("too large")[0].code(), codes::CONTENT_TOO_LARGE);
//! # Ok::<(), lookup::InvalidPattern>(())
//! ```

pub(crate) mod pattern;
pub(crate) mod search;

use alloc::vec::Vec;

pub use pattern::InvalidPattern;
use pattern::Pattern;
use search::Searchable;

use crate::{Code, REGISTRY, StatusInfo, vendor};

/// Returns the standard entries, followed by each vendor's entries.
fn entries() -> impl Iterator<Item = &'static StatusInfo> {
    REGISTRY.iter().chain(vendor::REGISTRIES.iter().copied().flatten())
}

/// Returns every meaning of a code: first the standard meaning, then each vendor's.
///
/// ```
/// use status_core::{Code, lookup};
///
/// let meanings = lookup::by_code(Code::new(499).unwrap());
/// assert!(meanings.iter().any(|info| info.vendor() == Some("nginx")));
/// ```
pub fn by_code(code: Code) -> Vec<&'static StatusInfo> {
    entries().filter(|info| info.code() == code).collect()
}

/// Returns the entries whose codes match a pattern, ordered by code.
///
/// A pattern is written like `404`, `4xx`, `30[12]`, `40[0-4]` or `400-409`. An `x` stands for any digit.
///
/// ```
/// let gateways = status_core::lookup::matching("50[24]")?;
/// assert_eq!(gateways[0].phrase(), "Bad Gateway");
/// # Ok::<(), status_core::lookup::InvalidPattern>(())
/// ```
pub fn matching(pattern: &str) -> Result<Vec<&'static StatusInfo>, InvalidPattern> {
    let pattern = Pattern::parse(pattern)?;
    let codes = (100..=999).filter(|&number| pattern.matches(number)).filter_map(Code::new);
    Ok(codes.flat_map(by_code).collect())
}

/// Returns the entries that contain every word of the query, best match first.
///
/// A match in a name ranks highest, then a match in the summary, then a match in the other descriptions.
/// If no entry matches, the search allows for typing errors.
///
/// ```
/// use status_core::lookup::search;
///
/// assert_eq!(search("too large")[0].code(), 413);
/// assert_eq!(search("unathorized")[0].code(), 401);
/// ```
pub fn search(query: &str) -> Vec<&'static StatusInfo> {
    let searchable = |info: &&'static StatusInfo| {
        let others =
            [info.description(), info.usage().unwrap_or_default(), info.vendor().unwrap_or_default()];
        Searchable {
            code: info.code().as_u16(),
            names: [&[info.name(), info.phrase()], info.aliases()].concat(),
            summary: info.summary(),
            prose: [&others, info.causes(), info.handling()].concat(),
        }
    };
    let all: Vec<_> = entries().collect();
    let ranked = search::rank(query, &all.iter().map(searchable).collect::<Vec<_>>());
    ranked.into_iter().map(|index| all[index]).collect()
}
