//! `#[cfg]` on a set's member, and on two declarations of one name.

use status_core::errors::{Conflict, Gone, NotFound};
use status_core::prelude::*;
use utoipa::IntoResponses;

use crate::received;

status_core::define_custom_errors! {
    #![envelope = "matrix"]
    #[cfg(not(test))] 400 => Twice { #[one_of = ["a"]] kind: Kind },
    #[cfg(test)] 409 => Twice { #[one_of = ["b"]] kind: Kind, id: u8 },
    #[cfg(not(test))] 420 => Calm,
    #[cfg(test)] #[app_code = "CALM"] 420 => Calm,
    #[cfg(not(test))] 402 => Never,
}

status_core::define_error_set! {
    #[cfg(not(test))] Inner = Never | Conflict;
    #[cfg(test)] Inner = Twice | #[cfg(not(test))] Never | #[cfg(test)] #[cfg(all())] Calm;
    Unlisted = NotFound;
    Outer = Inner | #[cfg(not(test))] Unlisted | #[cfg(not(test))] Gone | #[cfg(test)] Gone;
}

#[test]
fn only_what_is_configured_is_there() {
    let errors: [Outer; 3] =
        [Inner::from(Twice::new(Kind::B, 7)).into(), Calm::new().into(), Gone::new().into()];
    for error in errors {
        // This would not compile if the set had another variant.
        let (Outer::Twice(_) | Outer::Calm(_) | Outer::Gone(_)) = &error;
        assert_eq!(received::<Outer>(&error).error().unwrap().name(), error.name());
    }
    assert_eq!(Outer::responses().into_keys().collect::<Vec<_>>(), ["409", "410", "420"]);
    assert_eq!(
        (Unlisted::from(NotFound::new()).status(), Conflict::STATUS),
        (NotFound::STATUS, Twice::STATUS)
    );
}
