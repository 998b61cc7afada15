//! Errors as the responses of poem-openapi.

#[doc(hidden)]
#[macro_export]
macro_rules! __poem_openapi {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {};
}
