use status_core::{HasStatus, IntoHttpError};

#[derive(Debug, IntoHttpError)]
#[http(status_with = Self::status)]
enum BySelf {
    A,
    B,
}

#[derive(Debug, IntoHttpError)]
#[http(status_with = HasStatus::status)]
struct ByTrait;

#[derive(Debug, IntoHttpError)]
#[http(status_with = <Qualified as HasStatus>::status)]
struct Qualified;

// An inherent method wins over the trait's, so this type is right.
#[derive(Debug, IntoHttpError)]
#[http(status_with = Self::status)]
struct Inherent;

impl Inherent {
    fn status(&self) -> u16 {
        409
    }
}

#[derive(Debug, IntoHttpError)]
#[http(status = 400, title_with = f, frameworks = ["hyper", "axum"])]
struct UnknownNames;

#[derive(Debug, IntoHttpError)]
enum UselessKeys {
    #[http(status = 400, statuses = [402])]
    Fixed,
    #[http(statuses = [200, "x"])]
    NoError(#[http(status)] u16),
    #[http(status = 400, message = "a", message_with = f)]
    Twice,
    #[http(transparent, message_with = f)]
    Wrapper(Inherent),
}

macro_rules! errors {
    ($($name:ident)*) => {$(
        impl std::error::Error for $name {}

        impl std::fmt::Display for $name {
            fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                Ok(())
            }
        }
    )*};
}

errors!(BySelf ByTrait Qualified Inherent UnknownNames UselessKeys);

fn main() {}
