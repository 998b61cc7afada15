//! Promises about size and allocation. It is a program of its own, because it replaces the allocator.

use std::hint::black_box;

use axum::response::IntoResponse;
use status_core::errors::{InternalServerError, NotFound};
use status_core::prelude::*;
use status_core::{ClientError, Code, HttpError, RemoteError};

status_core::define_custom_errors! {
    420 => EnhanceYourCalm,
    #[message = "no user with id {id}"]
    404 => UserNotFound { id: u64 },
}
status_core::define_error_set! { Bare = NotFound | EnhanceYourCalm; }

fn allocations<T>(work: impl FnOnce() -> T) -> u64 {
    allocation_counter::measure(|| drop(black_box(work()))).count_total
}

#[test]
fn errors_are_small() {
    assert!(size_of::<HttpError>() <= 16);
    assert!(size_of::<Result<(), HttpError>>() <= 16);
    assert_eq!(
        [size_of::<NotFound>(), size_of::<InternalServerError>(), size_of::<EnhanceYourCalm>()],
        [8; 3]
    );
    assert_eq!(size_of::<RemoteError<UserNotFound>>(), size_of::<usize>());
    assert_eq!(size_of::<Option<Code>>(), 2);
}

#[test]
fn a_bare_4xx_is_made_converted_and_rendered_without_allocating() {
    assert_eq!(allocations(|| HttpError::from(NotFound::new()).problem_json()), 0);
    assert_eq!(allocations(|| HttpError::from(Bare::from(EnhanceYourCalm::new())).problem_json()), 0);
    assert_eq!(allocations(|| HttpError::new(ClientError::Gone).clone()), 0);
    assert_eq!(allocations(|| HttpError::try_from(499)), 0);
    assert_eq!(allocations(|| UserNotFound::new(7)), 0);
    assert_ne!(allocations(|| NotFound::new().with_error_id(7)), 0, "the counter must see an allocation");
}

#[test]
fn a_response_allocates_only_what_one_built_by_hand_must() {
    let by_hand = allocations(|| {
        let mut response = axum::response::Response::new(axum::body::Body::from("{}"));
        response.headers_mut().insert(http::header::CONTENT_TYPE, http::HeaderValue::from_static("a/b"));
        // The feature `middleware` is on here, so every response carries its error.
        response.extensions_mut().insert(HttpError::from(NotFound::new()));
        response
    });
    assert_eq!(allocations(|| NotFound::new().into_response()), by_hand);
    // The first body that a thread renders also allocates that thread's buffer.
    UserNotFound::new(7).problem_json();
    // One allocation is the body, and two hold the error with its field.
    assert_eq!(allocations(|| UserNotFound::new(7).into_response()), by_hand + 3);
}
