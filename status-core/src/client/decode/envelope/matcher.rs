//! Tells what a client knows about the value of each slot before the client looks at a body.

use alloc::string::{String, ToString};

use crate::Code;
use crate::envelope::format::{Cast, Slot};
use crate::error::view::View;
use crate::json;

/// Matches templates against a response. `match_json` and `match_text` have the methods that do so.
#[derive(Clone, Copy)]
pub(super) struct Matcher {
    pub status: Code,
    /// Every error that is sent in this envelope has an app code.
    pub all_have_code: bool,
    /// Every error that is sent in this envelope has a problem type.
    pub all_have_type: bool,
    /// The error that the response is assumed to be. Its code, name and so on can settle an ambiguous split.
    pub assumed: Option<View<'static>>,
}

impl Matcher {
    /// Returns the text that a slot must have, if that is known.
    pub fn known(self, slot: &Slot) -> Option<String> {
        use Slot::*;
        let text = match slot {
            Status => return Some(self.status.as_u16().to_string()),
            Constant(name) => return Some(json::text_of_json(self.assumed?.constant(name)?.into())),
            Code => self.assumed?.app_code()?,
            Type => self.assumed?.problem_type()?,
            Name => self.assumed?.name(),
            Title => self.assumed?.title(),
            Grpc => self.assumed?.grpc(),
            Domain => self.assumed?.domain()?,
            // These values differ between two responses of the same error.
            ErrorId | Instance | Message | Detail | RetryAfter | RetryAfterMs | Fields | Field(_) => {
                return None;
            }
            Issues | IssuesByField | IssueDetail | IssueCode | Pointer | Path | Fragment => return None,
        };
        Some(text.into())
    }

    /// Returns whether any of the errors can be sent without a value in this slot.
    pub fn may_be_absent(self, slot: &Slot, cast: Cast) -> bool {
        use Slot::*;
        match slot {
            Status => false,
            // A value that is not a number is left out.
            _ if cast == Cast::Number => true,
            Title | Name | Message | Grpc => false,
            Code if self.all_have_code => false,
            Type if self.all_have_type => false,
            Code | Type | Domain | Constant(_) => self.known(slot).is_none(),
            ErrorId | Instance | Detail | RetryAfter | RetryAfterMs | Fields | Field(_) => true,
            Issues | IssuesByField | IssueDetail | IssueCode | Pointer | Path | Fragment => true,
        }
    }
}
