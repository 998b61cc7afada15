//! Errors under salvo.

#[doc(hidden)]
#[macro_export]
macro_rules! __salvo {
    ($($input:tt)*) => {};
}
