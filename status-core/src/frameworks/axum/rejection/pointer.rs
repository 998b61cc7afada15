//! Where in a JSON body a rejection's mistake is.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::iter;

use serde_path_to_error::Segment;

use crate::Issue;
use crate::error::type_names::without_type_names;

/// A mistake in the data, as serde reports it.
pub(super) struct Mistake {
    pub detail: String,
    /// As far as serde could follow. It cannot into a value that it buffers, as it does for a tagged enum.
    pub path: Vec<String>,
    /// Whether the whole body was buffered, so that the path says nothing.
    is_lost: bool,
}

impl Mistake {
    pub fn of(rejection: &(dyn Error + 'static)) -> Option<Self> {
        let located: &serde_path_to_error::Error<serde_json::Error> =
            iter::successors(Some(rejection), |&error| error.source())
                .find_map(|error| error.downcast_ref())?;
        let error = Some(located.inner()).filter(|error| error.is_data())?;
        let text = error.to_string();
        let position = alloc::format!(" at line {} column {}", error.line(), error.column());
        let segment = |segment: &Segment| match segment {
            Segment::Seq { index } => Some(index.to_string()),
            Segment::Map { key } | Segment::Enum { variant: key } => Some(key.clone()),
            Segment::Unknown => None,
        };
        let path: Vec<String> = located.path().iter().map_while(segment).collect();
        let is_cut = path.len() < located.path().iter().len();
        let detail = without_type_names(text.strip_suffix(&position).unwrap_or(&text)).into_owned();
        let mistake = Mistake { is_lost: error.line() == 0 && path.is_empty(), detail, path };
        Some(Mistake { is_lost: mistake.is_lost || (is_cut && mistake.missing_field().is_some()), ..mistake })
    }

    /// serde reports a missing field at the object that lacks it.
    pub fn missing_field(&self) -> Option<&str> {
        self.detail.strip_prefix("missing field `")?.strip_suffix('`')
    }
}

pub(super) fn json_issue(rejection: &(dyn Error + 'static)) -> Option<Issue> {
    let mistake = Mistake::of(rejection)?;
    let issue = Issue::new(&mistake.detail);
    let path = mistake.path.iter().map(String::as_str).chain(mistake.missing_field());
    Some(if mistake.is_lost { issue } else { issue.at(path) })
}
