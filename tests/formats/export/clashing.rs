//! Variants and types that have the same name.

use status_core::errors::NotFound;
use status_core::{IntoHttpError, export::RegistryFile};

use super::assert_decodes;

mod client {
    status_core::status_registry!("formats/export/clashing.toml");
}

macro_rules! errors {
    ($module:ident, $field:ident: $ty:ty, $status:literal) => {
        mod $module {
            #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
            pub enum Error {
                #[error("a")]
                #[http(status = 404)]
                NotFound {
                    #[http(public)]
                    $field: $ty,
                },
                #[error("b")]
                #[http(status = 409)]
                Taken {
                    #[http(public)]
                    $field: $ty,
                },
                #[error("c")]
                #[http(status = $status)]
                Expired,
                #[error("d")]
                #[http(status = 403)]
                Banned,
            }
        }
    };
}

errors!(users, id: u64, 401);
errors!(orders, number: String, 410);

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("slow down")]
#[http(status = 429)]
struct Throttled;

/// The registry reserves this name.
#[derive(Debug, thiserror::Error, IntoHttpError)]
enum ClientError {
    #[error("taken")]
    #[http(status = 409)]
    Taken,
    #[error("missing")]
    #[http(as = NotFound)]
    Missing,
    #[error(transparent)]
    #[http(transparent)]
    Users(users::Error),
    #[error(transparent)]
    #[http(transparent)]
    Orders(orders::Error),
    #[error(transparent)]
    #[http(transparent)]
    Throttled(Throttled),
}

#[test]
fn the_file_is_current() {
    RegistryFile::new().with::<ClientError>().assert_file("formats/export/clashing.toml");
}

#[test]
fn every_variant_is_decoded_as_its_own_member() {
    use ClientError::{Orders, Users};
    for (error, member) in [
        (ClientError::Taken, "ClientErrorTaken"),
        (ClientError::Missing, "NotFound"),
        (ClientError::Throttled(Throttled), "Throttled"),
        (Users(users::Error::NotFound { id: 7 }), "UsersErrorNotFound"),
        (Users(users::Error::Taken { id: 7 }), "UsersErrorTaken"),
        (Users(users::Error::Expired), "UsersErrorExpired"),
        (Users(users::Error::Banned), "Banned"),
        (Orders(orders::Error::NotFound { number: "a".into() }), "OrdersErrorNotFound"),
        (Orders(orders::Error::Taken { number: "a".into() }), "OrdersErrorTaken"),
        (Orders(orders::Error::Expired), "OrdersErrorExpired"),
        (Orders(orders::Error::Banned), "Banned"),
    ] {
        assert_decodes::<client::errors::ClientErrorSet>(error, member);
    }
    assert_decodes::<client::errors::UsersError>(users::Error::NotFound { id: 7 }, "UsersErrorNotFound");
    assert_decodes::<client::errors::Throttled>(Throttled, "Throttled");
}
