//! Errors under aide.

#[doc(hidden)]
#[macro_export]
macro_rules! __aide {
    ($($input:tt)*) => {};
}
