//! What a client knows about each slot before it looks at a body.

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
        let text = match slot {
            Slot::Status => return Some(self.status.as_u16().to_string()),
            Slot::Constant(name) => return Some(json::text_of_json(self.assumed?.constant(name)?.into())),
            Slot::Code => self.assumed?.app_code()?,
            Slot::Type => self.assumed?.problem_type()?,
            Slot::Name => self.assumed?.name(),
            Slot::Title => self.assumed?.title(),
            Slot::Grpc => self.assumed?.grpc(),
            Slot::Domain => self.assumed?.domain()?,
            _ => return None,
        };
        Some(text.into())
    }

    /// Returns whether any of the errors can be sent without a value in this slot.
    pub fn may_be_absent(self, slot: &Slot, cast: Cast) -> bool {
        match slot {
            Slot::Status => false,
            // A value that is not a number is left out.
            _ if cast == Cast::Number => true,
            Slot::Title | Slot::Name | Slot::Message | Slot::Grpc => false,
            Slot::Code if self.all_have_code => false,
            Slot::Type if self.all_have_type => false,
            _ => self.known(slot).is_none(),
        }
    }
}
