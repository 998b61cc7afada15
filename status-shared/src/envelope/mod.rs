//! An envelope: the media type, the body and the headers of an error's response, as templates.
//!
//! The macros write an envelope as a constant, and a record restores an envelope at run time. So each
//! string and list here may be borrowed or owned.

mod format;
pub mod render;
mod shape;
pub mod template;

use alloc::borrow::Cow;

pub use format::{Constants, Format, NameCase, Rule, Syntax};
pub use shape::{Absent, Cast, ObjectMember, SPREAD, Shape, Slot};

pub type Text = Cow<'static, str>;
pub type List<T> = Cow<'static, [T]>;
