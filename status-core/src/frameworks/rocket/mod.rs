//! Errors under rocket.

#[doc(hidden)]
#[macro_export]
macro_rules! __rocket {
    ($($input:tt)*) => {};
}
