//! `Retry-After`, and the policy.

use std::time::{Duration, SystemTime};

use status_core::retry::{Failure, RetryPolicy, parse_retry_after};
use status_core::{Code, HttpError, RemoteError, Retry, Status, StatusError, codes};
use status_tests::received;

const fn seconds(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

fn steady() -> RetryPolicy {
    RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::ZERO)
}

#[test]
fn retry_after_is_seconds_or_a_date_in_any_form() {
    // 1994-11-06 08:49:07 UTC
    let now = SystemTime::UNIX_EPOCH + seconds(784_111_747);
    let cases = [
        ("120", Some(120)),
        (" 0 ", Some(0)),
        ("1.2", Some(2)),
        ("1.000", Some(1)),
        ("99999999999999999999999.5", Some(u64::MAX)),
        ("Sun, 06 Nov 1994 08:49:37 GMT", Some(30)),
        ("Sunday, 06-Nov-94 08:49:37 GMT", Some(30)),
        ("Sun Nov  6 08:49:37 1994", Some(30)),
        ("Sat, 05 Nov 1994 08:49:37 GMT", Some(0)),
        ("5, Sun, 06 Nov 1994 08:49:37 GMT,7", Some(30)),
        ("1000000000", Some(215_888_253)),
        ("1000000000000", Some(215_888_253)),
    ];
    let invalid =
        ["-1", "1m0s", "", "1e3", "+1", "soon", "Sun, 06 Nov 1994 08:49:37 CET"].map(|text| (text, None));
    for (text, expected) in cases.into_iter().chain(invalid) {
        assert_eq!(parse_retry_after(text, now), expected.map(seconds), "{text}");
    }
}

#[test]
fn a_date_counts_from_the_servers_own_clock() {
    let headers =
        [("date", "Sun, 06 Nov 1994 08:49:07 GMT"), ("retry-after", "Sun, 06 Nov 1994 08:49:37 GMT")];
    let remote: RemoteError = RemoteError::decode(codes::SERVICE_UNAVAILABLE, headers, "");
    assert_eq!(remote.retry_after(), Some(seconds(30)));
}

#[test]
fn by_default_it_waits_1_2_4_and_8_seconds_with_jitter() {
    let delay = |attempts| RetryPolicy::default().next_delay(codes::TOO_MANY_REQUESTS, attempts);
    for (attempts, base) in [(1, 1), (2, 2), (3, 4), (4, 8)] {
        let jitters: Vec<u128> =
            (0..200).map(|_| (delay(attempts).unwrap() - seconds(base)).as_millis()).collect();
        assert!(jitters.iter().all(|jitter| (100..=500).contains(jitter)));
        assert!(jitters.iter().any(|&jitter| jitter != jitters[0]));
    }
    assert_eq!(delay(5), None);
}

#[test]
fn it_waits_at_least_retry_after_and_gives_up_beyond_the_cap() {
    let asked = |wait| Failure::from(codes::TOO_MANY_REQUESTS).with_retry_after(seconds(wait));
    assert_eq!(
        [0, 60, 61].map(|wait| steady().next_delay(asked(wait), 1)),
        [Some(seconds(1)), Some(seconds(60)), None]
    );
    let patient = RetryPolicy::new().with_max_retry_after(Duration::MAX);
    assert!(patient.next_delay(asked(u64::MAX), 1).unwrap() >= seconds(u64::MAX));
}

#[test]
fn it_takes_its_advice_from_the_registry() {
    let retried = |method: &str| -> Vec<u16> {
        let is_retried =
            |code: &Code| steady().next_delay(Failure::from(*code).with_method(method), 1).is_some();
        Status::ALL.iter().map(|status| status.code()).filter(is_retried).map(Code::as_u16).collect()
    };
    assert_eq!(retried("POST"), [425, 429]);
    assert_eq!(retried("PUT"), [408, 425, 429, 500, 502, 503, 504]);
}

#[test]
fn a_declared_error_may_say_otherwise_and_the_policy_has_the_last_word() {
    status_core::define_custom_errors! {
        #[retry = "never"] 429 => QuotaSpent,
        #[retry = "always"] 409 => Contended,
    }
    let spent = received::<QuotaSpent>(&QuotaSpent::new());
    assert_eq!(
        (steady().next_delay(&spent, 1), steady().next_delay(&Contended::new(), 1)),
        (None, Some(seconds(1)))
    );
    assert!(steady().with_advice(Status::TooManyRequests, Retry::Always).next_delay(&spent, 1).is_some());
}

#[test]
fn the_caller_overrules_the_response_and_the_policy_for_one_failure() {
    let remote: RemoteError = RemoteError::decode(codes::CONFLICT, [("x-should-retry", "false")], "");
    let policy = steady().with_advice(codes::CONFLICT, Retry::Never);
    assert_eq!(policy.next_delay(Failure::from(&remote).with_advice(Retry::Always), 1), Some(seconds(1)));
    assert_eq!(policy.next_delay(Failure::from(codes::TOO_EARLY).with_advice(Retry::Never), 1), None);
}

#[test]
fn a_503_or_a_413_that_names_a_wait_is_safe_for_any_request() {
    for (status, without) in [(503, Retry::IfIdempotent), (413, Retry::Never)] {
        let bare = HttpError::try_from(status).unwrap();
        assert_eq!((bare.retry(), received::<HttpError>(&bare).retry()), (without, without));
        assert_eq!(steady().next_delay(&bare, 1), None);
        assert_eq!(
            steady().next_delay(Failure::from(bare.status()).with_retry_after(seconds(2)), 1),
            Some(seconds(2))
        );

        let dated = bare.clone().with_header("Retry-After", "Sun, 06 Nov 1994 08:49:37 GMT");
        for error in [bare.with_retry_after(seconds(2)), dated] {
            assert_eq!(
                (error.retry(), received::<HttpError>(&error).retry()),
                (Retry::Always, Retry::Always)
            );
            assert!(steady().next_delay(&error, 1).is_some());
        }
    }
}

#[test]
fn what_a_503_declares_outranks_its_wait() {
    status_core::define_custom_errors! {
        #[retry = "always"] 503 => Draining,
        #[retry = "if-idempotent"] 503 => HalfDone,
    }
    assert!(steady().next_delay(&received::<Draining>(&Draining::new()), 1).is_some());
    let half_done = HalfDone::new().with_retry_after(seconds(1));
    assert_eq!(
        [steady().next_delay(&half_done, 1), steady().next_delay(&received::<HalfDone>(&half_done), 1)],
        [None; 2]
    );
}

#[test]
fn the_backoff_can_be_configured_and_never_overflows() {
    let policy = steady().with_max_attempts(u32::MAX).with_initial_delay(seconds(2)).with_multiplier(3.0);
    let policy = policy.with_max_delay(seconds(20));
    let delays =
        [1, 2, 3, 4, u32::MAX - 1].map(|attempts| policy.next_delay(codes::TOO_EARLY, attempts).unwrap());
    assert_eq!(delays, [2, 6, 18, 20, 20].map(seconds));
}
