//! Errors under tonic.

#[doc(hidden)]
#[macro_export]
macro_rules! __tonic {
    ($($input:tt)*) => {};
}
