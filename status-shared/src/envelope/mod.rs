//! An envelope: the media type, the body and the headers of an error's response, as templates.
//!
//! The macros write an envelope as a constant, and a record restores an envelope at run time. So each
//! string and list here may be borrowed or owned.

mod format;
pub mod render;
mod shape;
mod slot;
pub mod template;

use alloc::borrow::Cow;

pub use format::{Constants, Format, NameCase, Rule, Syntax};
pub use shape::{Absent, Cast, ObjectMember, SPREAD, Shape};
pub use slot::{Scope, Slot, SlotType};

pub type Text = Cow<'static, str>;
pub type List<T> = Cow<'static, [T]>;
