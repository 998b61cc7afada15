//! The headers that an error declares, and those that were added to it.

use alloc::string::String;
use alloc::vec::Vec;

use super::context::Notes;
use super::field;
use super::spec::present;
use super::view::View;
use crate::json;
use crate::status::header_syntax::RETRY_AFTER;

impl Notes {
    pub(crate) fn add_header(&mut self, name: &str, value: String) {
        if name.eq_ignore_ascii_case(RETRY_AFTER) {
            // `Retry-After` can have only one value.
            self.retry_after = None;
            self.remove_header(RETRY_AFTER);
        }
        self.headers.push((name.into(), value));
    }
}

impl View<'_> {
    /// Returns the declared headers that were not replaced, followed by the added headers, valid or not.
    ///
    /// A wait that was set as a `Duration` is not included.
    pub(crate) fn written_headers(self) -> Vec<(String, String)> {
        let mut headers: Vec<(String, String)> = Vec::new();
        if let Some(spec) = self.spec() {
            headers.extend(spec.headers.iter().map(|&(name, value)| (name.into(), value.into())));
            headers.extend(spec.fields.iter().enumerate().filter_map(|(index, declared)| {
                let name = present(declared.header)?;
                let json = field::json(self.field(index)?).filter(|json| json != "null")?;
                Some((name.into(), if json == "[]" { String::new() } else { json::text_of_json(json) }))
            }));
        }
        if let Some(notes) = self.notes() {
            headers.retain(|(name, _)| {
                let is_replaced_by_wait =
                    notes.retry_after.is_some() && name.eq_ignore_ascii_case(RETRY_AFTER);
                !is_replaced_by_wait
                    && !notes.headers.iter().any(|(added, _)| added.eq_ignore_ascii_case(name))
            });
            headers.extend(notes.headers.iter().cloned());
        }
        headers
    }
}
