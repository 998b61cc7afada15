//! Errors under poem.

#[doc(hidden)]
#[macro_export]
macro_rules! __poem {
    ($($input:tt)*) => {};
}
