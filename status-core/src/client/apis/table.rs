//! The table of vendors: how each vendor is recognised, and where it puts the parts of an error.
//!
//! Every row whose signature a response has is applied, in order. The general rule then finds what is still
//! missing, so a row lists only what that rule would miss or misread.

use serde_json::Value;

use super::advice::{AWS_ADVICE, GITHUB_SECONDARY_LIMIT, GOOGLE_ADVICE, META_ADVICE, of_code};
use super::places::Condition::{AnyOf, Contains, Has, Is, IsProblem, Lacks, Passes};
use super::vendor::{EVERY_RESPONSE, Vendor, aws_code, local_name, when};
use crate::Retry::Always;

const AWS_CODES: [&str; 3] = ["header:x-amzn-query-error", "header:x-amzn-errortype", "__type"];
const AWS_XML_CODES: &[&str] = &["Code", "Error/Code", "Errors/Error/Code"];

/// AWS's JSON protocols: botocore, `parsers.py`.
const AWS: Vendor = EVERY_RESPONSE.unqualify(aws_code).advice(AWS_ADVICE).message(&["message"]);

/// apimachinery's `Status`.
const KUBERNETES: Vendor = EVERY_RESPONSE
    .codes(&["reason"])
    .issues(&["details/causes"])
    .fields(Some(&["details"]))
    .own_members(&["causes", "retryAfterSeconds"])
    .wait(&["details/retryAfterSeconds"]);

pub(super) const VENDORS: &[Vendor] = &[
    // RFC 9457, with our own `code`
    when(&[IsProblem]).codes(&["code"]).message(&["detail"]),
    AWS.signature(&[AnyOf(&[Has(AWS_CODES[0]), Has(AWS_CODES[1]), Has("__type")])]).codes(&AWS_CODES),
    AWS.signature(&[Contains("code", &[":http://", "com.amazon"])]).codes(&["code"]),
    // Meta's Graph API, whose `type` is the same for most errors. Older responses have no trace id.
    when(&[AnyOf(&[Has("error/fbtrace_id"), Is("error/type", &["OAuthException"])])])
        .codes(&["error/code"])
        .subcodes(&["error/error_subcode"])
        .advice(META_ADVICE)
        .retryable(&["error/is_transient"]),
    // Azure: microsoft/api-guidelines, which follows OData 4
    when(&[AnyOf(&[Has("header:x-ms-error-code"), Has("error/innererror"), Has("error/innerError")])])
        .codes(&["header:x-ms-error-code", "error/code"])
        .subcodes(&["error/innererror/innererror/code", "error/innererror/code", "error/innerError/code"])
        .issues(&["error/details"])
        .fields(Some(&["error/innererror", "error", ""]))
        .own_members(&["innererror"]),
    // AWS's XML, as S3, the query protocol and EC2 write it
    when(&[
        Is("xml:root", &["Error", "ErrorResponse", "Response"]),
        AnyOf(&[Has("Code"), Has("Error/Code"), Has("Errors/Error/Code")]),
    ])
    .codes(AWS_XML_CODES)
    .advice(AWS_ADVICE)
    .message(&["Errors/Error/Message"])
    .fields(Some(&["Error", "Errors/Error", ""])),
    // SOAP 1.1 and 1.2
    when(&[Is("xml:root", &["Envelope"]), Has("Body/Fault")])
        .codes(&["Body/Fault/faultcode", "Body/Fault/Code/Subcode/Value", "Body/Fault/Code/Value"])
        .subcodes(&["Body/Fault/Code/Subcode/Subcode/Value"])
        .unqualify(local_name)
        .message(&["Body/Fault/faultstring", "Body/Fault/Reason/Text"])
        .fields(Some(&["Body/Fault/detail/*", "Body/Fault/detail"])),
    // OData 2 and 3
    when(&[AnyOf(&[Has("odata.error"), Has("error/message/value")])])
        .codes(&["odata.error/code"])
        .message(&["error/message/value", "odata.error/message/value"]),
    // Google: AIP-193
    when(&[Contains("error/details/@type", &["google.rpc."])])
        .codes(&["error/details/@ErrorInfo/reason"])
        .subcodes(&["error/details/@ErrorInfo/reason"])
        .advice(GOOGLE_ADVICE)
        .issues(&["error/details/fieldViolations"])
        .fields(Some(&["error/details/@ErrorInfo/metadata"]))
        .wait(&["error/details/retryDelay"]),
    when(&[
        Passes("error/status", is_grpc_code),
        AnyOf(&[Passes("error/code", Value::is_number), Lacks("error/code")]),
    ])
    .codes(&["error/status"]),
    // Google's older APIs
    when(&[Has("error/errors/domain"), Has("error/errors/reason")])
        .subcodes(&["error/errors/reason"])
        .advice(GOOGLE_ADVICE)
        .errors(&["error/errors"]),
    // A bare google.rpc.Status, as grpc-gateway sends it
    when(&[Contains("details/@type", &["google.rpc."])])
        .codes(&["details/@ErrorInfo/reason"])
        .advice(GOOGLE_ADVICE)
        .issues(&["details/fieldViolations", "details/field_violations"])
        .fields(Some(&["details/@ErrorInfo/metadata"]))
        .wait(&["details/retryDelay", "details/retry_delay"]),
    // Stripe, Anthropic and Elasticsearch
    when(&[Has("error/decline_code")]).codes(&["error/code"]).subcodes(&["error/decline_code"]),
    when(&[Is("type", &["error"]), Has("error/type")]).fields(Some(&["error", "error/details"])),
    when(&[Has("error/root_cause")]).codes(&["error/type"]).subcodes(&["error/root_cause/type"]),
    // Kubernetes, with and without its `kind`
    KUBERNETES.signature(&[Is("kind", &["Status"])]),
    KUBERNETES.signature(&[Lacks("kind"), Is("status", &["Failure"]), Has("metadata")]),
    // Matrix: matrix-spec
    when(&[Passes("errcode", |code| code.as_str().is_some_and(|code| code.starts_with("M_")))])
        .codes(&["errcode"])
        .message(&["error"]),
    // Salesforce, whose body is a list
    when(&[Passes("", Value::is_array), Has("errorCode")]).errors(&[""]),
    // SCIM: RFC 7644, 3.12
    when(&[AnyOf(&[Has("scimType"), Contains("header:content-type", &["application/scim+json"])])])
        .codes(&["scimType"])
        .fields(Some(&[])),
    // JSON:API. Our preset moves the code and the fields to `meta` if the list holds issues.
    when(&[Contains("header:content-type", &["application/vnd.api+json"])])
        .codes(&["meta/code", "errors/code"])
        .fields(Some(&["meta/fields", "errors/meta"])),
    // JSON:API, the OCI distribution spec and GraphQL, where a list is all there is
    when(&[
        Passes("errors", Value::is_array),
        Lacks("message"),
        Lacks("title"),
        Lacks("detail"),
        Lacks("error"),
        Lacks("code"),
    ])
    .codes(&["errors/code", "errors/extensions/code"])
    .fields(Some(&["errors/meta", "errors/detail", "errors/extensions", "errors", ""])),
    // The rate limits of Linear and Shopify
    when(&[Has("errors/extensions/code")]).advice(&[(Always, &["RATELIMITED", "THROTTLED"])]),
    // Cloudflare's own errors
    when(&[Has("error_name"), Passes("error_code", Value::is_number)]).codes(&["error_name"]),
    // Telegram's Bot API
    when(&[Has("parameters/retry_after")]).wait(&["parameters/retry_after"]),
    // NestJS, whose message is the list of issues
    when(&[Has("statusCode"), Passes("message", Value::is_array)]).issues(&["message"]),
    // Zendesk
    when(&[Is("error", &["RecordInvalid"])]).issues(&["details"]),
    // Litestar
    when(&[Has("status_code"), Has("extra/key"), Has("extra/message")]).issues(&["extra"]),
    // Qdrant
    when(&[Has("status/error"), Has("time")]).message(&["status/error"]),
    // tRPC, with and without superjson
    when(&[AnyOf(&[Has("error/data/httpStatus"), Has("error/json/data/code")])])
        .codes(&["error/data/code", "error/json/data/code"])
        .message(&["error/json/message"]),
    // Dropbox, whose errors are nested unions
    when(&[AnyOf(&[Has("error/.tag"), Has("error/reason/.tag")])])
        .codes(&["error/.tag", "error/reason/.tag"])
        .subcodes(&["error/*/*/.tag", "error/*/.tag"])
        .message(&["error_summary"]),
    // Okta
    when(&[Has("errorSummary")]).message(&["errorSummary"]).issues(&["errorCauses"]),
    // Twilio's XML
    when(&[Has("RestException")])
        .codes(&["RestException/Code"])
        .message(&["RestException/Message"])
        .fields(Some(&["RestException"]))
        .own_members(&["code", "message", "status"]),
    // Xero
    when(&[Has("ErrorNumber"), Contains("Type", &["Exception"])])
        .codes(&["Type"])
        .issues(&["Elements/ValidationErrors", "Elements/*/ValidationErrors"]),
    // GitHub's documentation says to wait a minute, unless a header names a wait.
    when(&[GITHUB_SECONDARY_LIMIT]).default_wait(Some(60)),
];

/// The rows that are applied after the general rule, and so only fill its gaps.
pub(super) const LAST_RESORTS: &[Vendor] = &[
    // HubSpot
    when(&[Is("status", &["error"]), Has("correlationId"), Passes("category", is_upper_snake)])
        .codes(&["category"])
        .subcodes(&["subCategory"]),
    // PayPal
    when(&[Has("debug_id"), Passes("name", is_upper_snake)])
        .codes(&["name"])
        .subcodes(&["details/issue"])
        .issues(&["details"]),
    // Bearer tokens: RFC 6750, 3
    when(&[Has("header:www-authenticate")])
        .codes(&["challenge:error"])
        .message(&["challenge:error_description"]),
    // Express, whose pages all have the title "Error", and then any other page
    when(&[Is("page:title", &["Error"])]).message(&["page:pre"]),
    when(&[Has("page:title")]).message(&["page:title"]),
];

/// The codes that an earlier release reported, and that are no longer reported. A declared error still matches them.
pub(super) const EARLIER_CODES: &[Vendor] = &[
    EVERY_RESPONSE.codes(&[
        "error/errors/reason",
        "error/type",
        "error/status",
        "error_type",
        "error_name",
        "Errors/Error/Code",
    ]),
    when(&[Contains("code", &["#", ":http"])]).codes(&["code"]).unqualify(aws_code),
    when(&[AnyOf(&[Contains("kind", &["Status"]), Is("status", &["Failure"])])]).codes(&["reason"]),
    when(&[Has("correlationId")]).codes(&["subCategory", "category"]),
    when(&[Has("debug_id")]).codes(&["details/issue", "name"]),
    when(&[Has("ErrorNumber")]).codes(&["Type"]),
];

fn is_upper_snake(value: &Value) -> bool {
    value
        .as_str()
        .is_some_and(|text| text.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_')))
}

fn is_grpc_code(value: &Value) -> bool {
    status_shared::http::GRPC_CODES.iter().any(|(name, _)| value == name)
}

/// Returns whether any vendor gives advice for `code`. Only then can a vendor's signature change the advice.
pub(crate) fn has_advice_for(code: &str) -> bool {
    VENDORS.iter().any(|vendor| of_code(vendor.advice, code).is_some())
}
