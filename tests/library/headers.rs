//! The enums of header names.

use status_core::headers::{Header, RequestHeader, ResponseHeader};
use status_core::lookup;

#[test]
fn every_name_parses_in_any_case_and_converts() {
    for &header in Header::ALL {
        let name = header.as_str();
        assert_eq!((name.to_uppercase().parse(), name.to_lowercase().parse()), (Ok(header), Ok(header)));
        assert_eq!(Header::try_from(&http::HeaderName::from(header)), Ok(header));
        assert_eq!(actix_web::http::header::HeaderName::from(header).as_str(), name.to_lowercase());
        let narrowed = [
            RequestHeader::try_from(header).map(Header::from),
            ResponseHeader::try_from(header).map(Header::from),
        ];
        assert!(narrowed.contains(&Ok(header)), "{name} has no direction");
    }
}

#[test]
fn a_header_is_known_only_in_its_direction() {
    assert_eq!(
        "Set-Cookie".parse::<RequestHeader>().unwrap_err().to_string(),
        r#""Set-Cookie" is not a known `RequestHeader`"#
    );
    assert!("Cookie".parse::<ResponseHeader>().is_err());
    for name in ["X-Forwarded-For", "X-Request-Id", "Idempotency-Key", "Content-Type"] {
        assert!(name.parse::<RequestHeader>().is_ok(), "{name}");
    }
    assert_eq!(ResponseHeader::XRateLimitRemaining.to_string(), "X-RateLimit-Remaining");
}

#[test]
fn released_variants_keep_their_discriminants() {
    // These were the last of their enums, so a header that is put before them moves them.
    assert_eq!(Header::XXssProtection as usize, 244);
    assert_eq!(RequestHeader::XRequestedWith as usize, 151);
    assert_eq!(ResponseHeader::XXssProtection as usize, 151);
}

#[test]
fn common_unregistered_headers_are_known_in_their_direction() {
    let of_requests = "X-XSRF-Token Sec-CH-UA-Arch Sec-CH-UA-Bitness Sec-CH-UA-Full-Version-List Sec-CH-UA-Model \
        Sec-CH-UA-Platform-Version Sec-CH-Prefers-Color-Scheme Sec-CH-Prefers-Reduced-Motion Ms-Echo-Reply";
    let of_responses = "X-Error-Id Service-Worker-Allowed SourceMap Feature-Policy X-Download-Options Tk Report-To \
        X-Permitted-Cross-Domain-Policies X-UA-Compatible Large-Allocation No-Vary-Search Ms-Echo-Request";
    let of_both = "Upload-Offset Traceparent Tracestate";
    for (names, expected) in
        [(of_requests, (true, false)), (of_responses, (false, true)), (of_both, (true, true))]
    {
        for name in names.split(' ') {
            assert_eq!(name.parse().map(Header::as_str), Ok(name));
            let directions = (name.parse::<RequestHeader>().is_ok(), name.parse::<ResponseHeader>().is_ok());
            assert_eq!(directions, expected, "{name}");
        }
    }
}

#[test]
fn every_header_that_a_status_requires_or_recommends_is_a_response_header() {
    for info in lookup::matching("xxx").unwrap() {
        for rule in info.header_rules() {
            assert_eq!(rule.name().parse().map(ResponseHeader::as_str), Ok(rule.name()), "{}", info.name());
        }
    }
}
