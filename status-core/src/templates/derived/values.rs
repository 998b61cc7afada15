//! The types that a status, an app code and a time to wait may have.

use alloc::string::String;
use core::fmt::Display;
use core::time::Duration;

use crate::error::causes::text_of;

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a status",
    note = "use a `u16`, a code type of status-core, or the `StatusCode` of http or actix-web"
)]
pub trait StatusValue {
    fn number(&self) -> u16;
}

/// `Into<u16>` covers the `StatusCode` of every version of `http`, without a feature.
#[diagnostic::do_not_recommend]
impl<T: Copy + Into<u16>> StatusValue for T {
    fn number(&self) -> u16 {
        (*self).into()
    }
}

/// The parameter keeps the two impls from overlapping. rustc infers it, since `Option` is not `Display`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an app code",
    note = "use a type that implements `Display`, or an `Option` of one"
)]
pub trait AppCode<const IS_OPTION: bool> {
    fn text(&self) -> Option<String>;
}

#[diagnostic::do_not_recommend]
impl<T: Display> AppCode<false> for T {
    fn text(&self) -> Option<String> {
        Some(text_of(self))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Display> AppCode<true> for Option<T> {
    fn text(&self) -> Option<String> {
        self.as_ref().map(|code| text_of(code))
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a time to wait",
    note = "use a `Duration`, a number of seconds, or an `Option` of one"
)]
pub trait Wait {
    fn wait(&self) -> Option<Duration>;
}

impl Wait for Duration {
    fn wait(&self) -> Option<Duration> {
        Some(*self)
    }
}

impl<T: Wait> Wait for Option<T> {
    fn wait(&self) -> Option<Duration> {
        self.as_ref()?.wait()
    }
}

/// A negative number is a time that has passed. A number that is not finite says nothing about the time.
impl Wait for f64 {
    fn wait(&self) -> Option<Duration> {
        self.is_finite().then(|| Duration::try_from_secs_f64(self.max(0.0)).unwrap_or(Duration::MAX))
    }
}

impl Wait for f32 {
    fn wait(&self) -> Option<Duration> {
        f64::from(*self).wait()
    }
}

macro_rules! whole_seconds {
    ($($number:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Wait for $number {
            fn wait(&self) -> Option<Duration> {
                Some(Duration::from_secs(u64::try_from((*self).max(0)).unwrap_or(u64::MAX)))
            }
        }
    )*};
}

whole_seconds!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
