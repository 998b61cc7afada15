//! Errors under utoipa5.

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa5 {
    ($($input:tt)*) => {};
}
