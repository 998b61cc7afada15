//! Errors as the responses of salvo-oapi.

#[doc(hidden)]
#[macro_export]
macro_rules! __salvo_oapi {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {};
}
