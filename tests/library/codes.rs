//! `Code`, the loose types and the enums, over the whole of their small domain.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Serialize, de::DeserializeOwned};
use status_core::*;

#[test]
fn a_code_is_any_number_from_100_to_999() {
    for number in (0..=1000).chain([1024 + 404, u16::MAX]) {
        let Some(code) = Code::new(number) else {
            assert!(!(100..=999).contains(&number));
            assert!(Code::try_from(number).unwrap_err().to_string().contains("100 to 999"));
            assert!(number.to_string().parse::<Code>().is_err());
            assert!(serde_json::from_str::<Code>(&number.to_string()).is_err());
            continue;
        };
        assert!((100..=999).contains(&number));
        assert_eq!(code.as_u16(), number);
        assert_eq!(code.to_string().parse(), Ok(code));
        assert_eq!(serde_json::to_string(&code).unwrap(), number.to_string());
        assert_eq!(http::StatusCode::from(code).as_u16(), number);
        assert_eq!(Code::from(actix_web::http::StatusCode::from(code)), code);

        let classes = [
            Class::Informational,
            Class::Success,
            Class::Redirection,
            Class::ClientError,
            Class::ServerError,
        ];
        assert_eq!(code.class(), classes.get(usize::from(number / 100 - 1)).copied());
        let tests = [
            code.is_informational(),
            code.is_success(),
            code.is_redirection(),
            code.is_client_error(),
            code.is_server_error(),
        ];
        assert_eq!(tests, classes.map(|class| code.class() == Some(class)));
        assert_eq!(code.is_error(), (400..600).contains(&number));

        let status = Status::try_from(number).ok();
        assert_eq!(code.is_standard(), status.is_some());
        assert_eq!(code.reason(), status.map(Status::phrase));
        assert_eq!(code.info(), status.map(Status::info));
        assert_eq!(code.fallback(), if status.is_some() { number } else { (number / 100 * 100).min(500) });
    }
}

/// The type holds exactly the numbers that `holds` accepts, and each survives every conversion.
fn assert_domain<T>(holds: impl Fn(u16) -> bool)
where
    T: TryFrom<u16> + TryFrom<Code> + Into<Code> + Into<u16> + FromStr + Serialize + DeserializeOwned,
    T: Copy + Debug + Display + PartialEq + Into<http::StatusCode> + TryFrom<http::StatusCode>,
{
    for number in 0..=1000 {
        let value = T::try_from(number).ok();
        assert_eq!(value.is_some(), holds(number), "{number} as {}", std::any::type_name::<T>());
        assert_eq!(Code::new(number).and_then(|code| T::try_from(code).ok()), value);
        assert_eq!(http::StatusCode::from_u16(number).ok().and_then(|code| T::try_from(code).ok()), value);
        assert_eq!(serde_json::from_str(&number.to_string()).ok(), value);
        assert_eq!(number.to_string().parse().ok(), value);
        if let Some(value) = value {
            assert_eq!((Into::<Code>::into(value).as_u16(), Into::<u16>::into(value)), (number, number));
            assert_eq!(Into::<http::StatusCode>::into(value), number);
            assert_eq!(value.to_string().parse().ok(), Some(value));
            assert_eq!(serde_json::to_value(value).unwrap(), number);
        }
    }
}

#[test]
fn loose_types_hold_every_number_of_their_range() {
    let within = |range: RangeInclusive<u16>| move |number| range.contains(&number);
    assert_domain::<Code1xx>(within(100..=199));
    assert_domain::<Code2xx>(within(200..=299));
    assert_domain::<Code3xx>(within(300..=399));
    assert_domain::<Code4xx>(within(400..=499));
    assert_domain::<Code5xx>(within(500..=599));
    assert_domain::<ErrorCode>(within(400..=599));
    assert_eq!(ErrorCode::from(code!(Code4xx, 400 + 71)).as_u16(), 471);
}

#[test]
fn enums_hold_only_the_registered_codes_of_their_range() {
    let registered = |range: RangeInclusive<u16>| {
        move |number| range.contains(&number) && REGISTRY.iter().any(|info| info.code() == number)
    };
    assert_domain::<Status>(registered(100..=999));
    assert_domain::<Informational>(registered(100..=199));
    assert_domain::<Success>(registered(200..=299));
    assert_domain::<Redirection>(registered(300..=399));
    assert_domain::<ClientError>(registered(400..=499));
    assert_domain::<ServerError>(registered(500..=599));
    assert_domain::<ErrorStatus>(registered(400..=599));
    assert_eq!(Status::ALL.len(), 64);
}

#[test]
fn an_enum_widens_and_narrows_back() {
    for &narrow in ClientError::ALL {
        assert_eq!(ClientError::try_from(Status::from(narrow)), Ok(narrow));
        assert_eq!(ClientError::try_from(ErrorStatus::from(narrow)), Ok(narrow));
        assert_eq!(ClientError::try_from(Code4xx::from(narrow)), Ok(narrow));
        assert_eq!(ClientError::try_from(ErrorCode::from(narrow)), Ok(narrow));
        assert_eq!((narrow.info().name(), narrow.info().phrase()), (narrow.name(), narrow.phrase()));
    }
    assert_eq!(
        Redirection::try_from(Status::NotFound).unwrap_err().to_string(),
        "`Redirection` has no code 404"
    );
}

#[test]
fn a_code_parses_from_each_spelling() {
    for text in
        ["404", " 404 ", "404 Not Found", "NotFound", "not_found", "NOT_FOUND", "not-found", "not found"]
    {
        assert_eq!(text.parse(), Ok(codes::NOT_FOUND), "{text}");
    }
    assert_eq!("Payload Too Large".parse(), Ok(Status::ContentTooLarge));
    assert_eq!("499 Client Closed Request".parse::<Code>().unwrap(), 499);
    for text in ["", "40", "4040", "+404", "404.0", "404 Gone", "Missing", "４０４", "-"] {
        assert!(text.parse::<Code>().unwrap_err().to_string().contains("`404 Not Found`"), "{text}");
    }
}

#[test]
fn former_names_work_in_all_three_forms() {
    assert_eq!(Status::MovedTemporarily, Status::Found);
    assert_eq!([Status::RequestEntityTooLarge, Status::PayloadTooLarge], [Status::ContentTooLarge; 2]);
    assert_eq!(ClientError::RequestUriTooLong, ClientError::UriTooLong);
    assert_eq!(codes::REQUESTED_RANGE_NOT_SATISFIABLE, 416);
    assert_eq!(errors::UnprocessableEntity::new().name(), "UnprocessableContent");
    assert!(matches!(Status::TooEarly, Status::UnorderedCollection));
    assert!(matches!(Code::new(422), Some(codes::UNPROCESSABLE_ENTITY)));
}

#[test]
fn every_constant_of_the_http_crate_is_here_with_its_number() {
    macro_rules! same {
        ($($name:ident)*) => { [$((codes::$name, http::StatusCode::$name)),*] };
    }
    let pairs = same! {
        CONTINUE SWITCHING_PROTOCOLS PROCESSING EARLY_HINTS OK CREATED ACCEPTED NON_AUTHORITATIVE_INFORMATION
        NO_CONTENT RESET_CONTENT PARTIAL_CONTENT MULTI_STATUS ALREADY_REPORTED IM_USED MULTIPLE_CHOICES
        MOVED_PERMANENTLY FOUND SEE_OTHER NOT_MODIFIED USE_PROXY TEMPORARY_REDIRECT PERMANENT_REDIRECT BAD_REQUEST
        UNAUTHORIZED PAYMENT_REQUIRED FORBIDDEN NOT_FOUND METHOD_NOT_ALLOWED NOT_ACCEPTABLE
        PROXY_AUTHENTICATION_REQUIRED REQUEST_TIMEOUT CONFLICT GONE LENGTH_REQUIRED PRECONDITION_FAILED
        PAYLOAD_TOO_LARGE URI_TOO_LONG UNSUPPORTED_MEDIA_TYPE RANGE_NOT_SATISFIABLE EXPECTATION_FAILED IM_A_TEAPOT
        MISDIRECTED_REQUEST UNPROCESSABLE_ENTITY LOCKED FAILED_DEPENDENCY TOO_EARLY UPGRADE_REQUIRED
        PRECONDITION_REQUIRED TOO_MANY_REQUESTS REQUEST_HEADER_FIELDS_TOO_LARGE UNAVAILABLE_FOR_LEGAL_REASONS
        INTERNAL_SERVER_ERROR NOT_IMPLEMENTED BAD_GATEWAY SERVICE_UNAVAILABLE GATEWAY_TIMEOUT
        HTTP_VERSION_NOT_SUPPORTED VARIANT_ALSO_NEGOTIATES INSUFFICIENT_STORAGE LOOP_DETECTED NOT_EXTENDED
        NETWORK_AUTHENTICATION_REQUIRED
    };
    for (ours, theirs) in pairs {
        assert_eq!(ours, theirs.as_u16());
        // The http crate's phrases for these are out of date.
        if !matches!(ours.as_u16(), 203 | 413 | 422) {
            assert_eq!(ours.reason(), theirs.canonical_reason());
        }
    }
    let named = (100..1000).filter_map(|number| http::StatusCode::from_u16(number).ok()?.canonical_reason());
    assert_eq!(named.count(), pairs.len(), "the http crate has a constant that is not listed here");
}

#[test]
fn every_standard_code_is_described() {
    for info in REGISTRY {
        assert!(!info.summary().is_empty() && !info.summary().contains('\n'), "{}", info.code());
        assert!(!info.description().is_empty() && info.reference().is_some(), "{}", info.code());
    }
    for (one, other) in
        [(401, 403), (400, 422), (404, 410), (301, 308), (302, 307), (502, 503), (503, 504), (502, 504)]
    {
        let [one, other] = [one, other].map(|number| Status::try_from(number).unwrap().info());
        assert!(
            one.see_also().contains(&other.code()) && other.see_also().contains(&one.code()),
            "{}",
            one.code()
        );
    }
    let never_stored = REGISTRY.iter().filter(|info| !info.is_storable() && info.code().as_u16() >= 200);
    assert_eq!(never_stored.map(|info| info.code().as_u16()).collect::<Vec<_>>(), [428, 429, 431, 511]);
}

#[test]
fn vendors_share_numbers_and_stay_out_of_status() {
    assert_eq!(vendor::nginx::codes::CLIENT_CLOSED_REQUEST, vendor::esri::codes::TOKEN_REQUIRED);
    assert!(Status::try_from(499).is_err());
    assert_eq!(vendor::nginx::Status::ClientClosedRequest.info().on_wire(), Some(false));
    assert!(!vendor::linkedin::REGISTRY[0].is_confirmed());
    let cloudflare: Vec<u16> =
        vendor::cloudflare::ServerError::ALL.iter().map(|status| status.as_u16()).collect();
    assert_eq!(cloudflare, [520, 521, 522, 523, 524, 525, 526, 527, 530]);
    assert_eq!(vendor::twitter::errors::EnhanceYourCalm::new().to_string(), "420 Enhance Your Calm");
}

#[test]
fn a_corrected_phrase_keeps_the_released_names() {
    use vendor::pantheon::Status::SiteIsFrozen;
    use vendor::pantheon::{ServerError, codes, errors};

    assert_eq!((SiteIsFrozen.name(), SiteIsFrozen.phrase()), ("SiteIsFrozen", "Site Frozen"));
    assert_eq!((codes::SITE_IS_FROZEN.as_u16(), ServerError::SiteIsFrozen.as_u16()), (530, 530));
    assert_eq!(errors::SiteIsFrozen::new().to_string(), "530 Site Frozen");
    for text in ["Site Frozen", "530 Site Frozen", "Site Is Frozen", "530 Site Is Frozen", "SITE_IS_FROZEN"] {
        assert_eq!(text.parse(), Ok(SiteIsFrozen), "{text}");
    }
}

#[test]
fn only_a_code_that_turns_the_request_away_is_safe_to_repeat_for_any_method() {
    let entries = lookup::matching("xxx").unwrap();
    let safe = entries.iter().filter(|info| info.retry() == Retry::Always);
    assert_eq!(
        Vec::from_iter(safe.map(|info| (info.code().as_u16(), info.vendor()))),
        [
            (420, Some("Twitter")),
            (425, None),
            (429, None),
            (521, Some("Cloudflare")),
            (523, Some("Cloudflare")),
            (529, Some("Anthropic")),
            (529, Some("Qualys")),
            (540, Some("Shopify")),
        ]
    );
    assert_eq!(vendor::cloudflare::Status::OriginDnsError.info().retry(), Retry::Never);
}

#[test]
fn the_advice_on_a_code_that_may_have_been_acted_on_names_its_condition() {
    for info in REGISTRY.iter().filter(|info| info.retry() == Retry::IfIdempotent) {
        assert!(info.handling()[0].contains("idempotent"), "{}", info.code());
    }
}

#[test]
fn a_code_that_leads_elsewhere_names_the_header_that_says_where() {
    for info in REGISTRY.iter().filter(|info| info.redirect().is_some()) {
        assert_eq!(info.recommended_headers(), ["Location"], "{}", info.code());
    }
    assert_eq!(vendor::microsoft::Status::RetryWith.info().required_headers(), ["Ms-Echo-Request"]);
}

#[test]
fn the_prose_agrees_with_http_where_it_is_often_misread() {
    let usage = |status: Status| status.info().usage().unwrap();
    assert!(usage(Status::RequestTimeout).contains("504") && !usage(Status::RequestTimeout).contains("503"));
    assert!(usage(Status::NotModified).contains("`If-Modified-Since` is ignored"));
    assert!(Status::MethodNotAllowed.info().description().contains("may depend on the request"));
    assert!(Status::ServiceUnavailable.info().description().contains("may have taken effect"));
}

#[test]
fn the_guide_tests_preconditions_after_the_other_headers_and_before_the_body() {
    let guide = include_str!("../../status-core/src/choosing.md");
    let rows = [401, 404, 415, 428, 412, 400, 422].map(|code| guide.find(&format!("| [{code}]")).unwrap());
    assert!(rows.is_sorted());
}
