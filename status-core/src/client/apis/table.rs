//! The table of vendors: how each vendor is recognised, and where it puts the parts of an error.
//!
//! Every row whose signature a response has is applied, in order. The general rule then finds what is still
//! missing, so a row lists only what that rule would miss or misread.

use serde_json::Value;

use super::advice::{AWS_ADVICE, GITHUB_SECONDARY_LIMIT, GOOGLE_ADVICE, META_ADVICE, of_code};
use super::places::Condition::{AnyOf, Contains, Has, Is, IsProblem, Lacks, Passes};
use super::vendor::{NOTHING, Vendor, aws_code, local_name};
use crate::Retry::Always;

const AWS_CODES: &[&str] = &["header:x-amzn-query-error", "header:x-amzn-errortype", "__type"];
const AWS_XML_CODES: &[&str] = &["Code", "Error/Code", "Errors/Error/Code"];

/// AWS's JSON protocols: botocore, `parsers.py`.
const AWS: Vendor = Vendor { unqualify: aws_code, advice: AWS_ADVICE, message: &["message"], ..NOTHING };

/// apimachinery's `Status`.
const KUBERNETES: Vendor = Vendor {
    codes: &["reason"],
    issues: &["details/causes"],
    fields: Some(&["details"]),
    own_members: &["causes", "retryAfterSeconds"],
    wait: &["details/retryAfterSeconds"],
    ..NOTHING
};

pub(super) const VENDORS: &[Vendor] = &[
    // RFC 9457, with our own `code`
    Vendor { signature: &[IsProblem], codes: &["code"], message: &["detail"], ..NOTHING },
    Vendor {
        signature: &[AnyOf(&[Has(AWS_CODES[0]), Has(AWS_CODES[1]), Has("__type")])],
        codes: AWS_CODES,
        ..AWS
    },
    Vendor { signature: &[Contains("code", &[":http://", "com.amazon"])], codes: &["code"], ..AWS },
    // Meta's Graph API, whose `type` is the same for most errors. Older responses have no trace id.
    Vendor {
        signature: &[AnyOf(&[Has("error/fbtrace_id"), Is("error/type", &["OAuthException"])])],
        codes: &["error/code"],
        subcodes: &["error/error_subcode"],
        advice: META_ADVICE,
        retryable: &["error/is_transient"],
        ..NOTHING
    },
    // Azure: microsoft/api-guidelines, which follows OData 4
    Vendor {
        signature: &[AnyOf(&[
            Has("header:x-ms-error-code"),
            Has("error/innererror"),
            Has("error/innerError"),
        ])],
        codes: &["header:x-ms-error-code", "error/code"],
        subcodes: &["error/innererror/innererror/code", "error/innererror/code", "error/innerError/code"],
        issues: &["error/details"],
        fields: Some(&["error/innererror", "error", ""]),
        own_members: &["innererror"],
        ..NOTHING
    },
    // AWS's XML, as S3, the query protocol and EC2 write it
    Vendor {
        signature: &[
            Is("xml:root", &["Error", "ErrorResponse", "Response"]),
            AnyOf(&[Has("Code"), Has("Error/Code"), Has("Errors/Error/Code")]),
        ],
        codes: AWS_XML_CODES,
        advice: AWS_ADVICE,
        message: &["Errors/Error/Message"],
        fields: Some(&["Error", "Errors/Error", ""]),
        ..NOTHING
    },
    // SOAP 1.1 and 1.2
    Vendor {
        signature: &[Is("xml:root", &["Envelope"]), Has("Body/Fault")],
        codes: &["Body/Fault/faultcode", "Body/Fault/Code/Subcode/Value", "Body/Fault/Code/Value"],
        subcodes: &["Body/Fault/Code/Subcode/Subcode/Value"],
        unqualify: local_name,
        message: &["Body/Fault/faultstring", "Body/Fault/Reason/Text"],
        fields: Some(&["Body/Fault/detail/*", "Body/Fault/detail"]),
        ..NOTHING
    },
    // OData 2 and 3
    Vendor {
        signature: &[AnyOf(&[Has("odata.error"), Has("error/message/value")])],
        codes: &["odata.error/code"],
        message: &["error/message/value", "odata.error/message/value"],
        ..NOTHING
    },
    // Google: AIP-193
    Vendor {
        signature: &[Contains("error/details/@type", &["google.rpc."])],
        codes: &["error/details/@ErrorInfo/reason"],
        subcodes: &["error/details/@ErrorInfo/reason"],
        advice: GOOGLE_ADVICE,
        issues: &["error/details/fieldViolations"],
        fields: Some(&["error/details/@ErrorInfo/metadata"]),
        wait: &["error/details/retryDelay"],
        ..NOTHING
    },
    Vendor {
        signature: &[
            Passes("error/status", is_grpc_code),
            AnyOf(&[Passes("error/code", Value::is_number), Lacks("error/code")]),
        ],
        codes: &["error/status"],
        ..NOTHING
    },
    // Google's older APIs
    Vendor {
        signature: &[Has("error/errors/domain"), Has("error/errors/reason")],
        subcodes: &["error/errors/reason"],
        advice: GOOGLE_ADVICE,
        errors: &["error/errors"],
        ..NOTHING
    },
    // A bare google.rpc.Status, as grpc-gateway sends it
    Vendor {
        signature: &[Contains("details/@type", &["google.rpc."])],
        codes: &["details/@ErrorInfo/reason"],
        advice: GOOGLE_ADVICE,
        issues: &["details/fieldViolations", "details/field_violations"],
        fields: Some(&["details/@ErrorInfo/metadata"]),
        wait: &["details/retryDelay", "details/retry_delay"],
        ..NOTHING
    },
    // Stripe, Anthropic and Elasticsearch
    Vendor {
        signature: &[Has("error/decline_code")],
        codes: &["error/code"],
        subcodes: &["error/decline_code"],
        ..NOTHING
    },
    Vendor {
        signature: &[Is("type", &["error"]), Has("error/type")],
        fields: Some(&["error", "error/details"]),
        ..NOTHING
    },
    Vendor {
        signature: &[Has("error/root_cause")],
        codes: &["error/type"],
        subcodes: &["error/root_cause/type"],
        ..NOTHING
    },
    // Kubernetes, with and without its `kind`
    Vendor { signature: &[Is("kind", &["Status"])], ..KUBERNETES },
    Vendor { signature: &[Lacks("kind"), Is("status", &["Failure"]), Has("metadata")], ..KUBERNETES },
    // Matrix: matrix-spec
    Vendor {
        signature: &[Passes("errcode", |code| code.as_str().is_some_and(|code| code.starts_with("M_")))],
        codes: &["errcode"],
        message: &["error"],
        ..NOTHING
    },
    // Salesforce, whose body is a list
    Vendor { signature: &[Passes("", Value::is_array), Has("errorCode")], errors: &[""], ..NOTHING },
    // SCIM: RFC 7644, 3.12
    Vendor {
        signature: &[AnyOf(&[Has("scimType"), Contains("header:content-type", &["application/scim+json"])])],
        codes: &["scimType"],
        fields: Some(&[]),
        ..NOTHING
    },
    // JSON:API. Our preset moves the code and the fields to `meta` if the list holds issues.
    Vendor {
        signature: &[Contains("header:content-type", &["application/vnd.api+json"])],
        codes: &["meta/code", "errors/code"],
        fields: Some(&["meta/fields", "errors/meta"]),
        ..NOTHING
    },
    // JSON:API, the OCI distribution spec and GraphQL, where a list is all there is
    Vendor {
        signature: &[
            Passes("errors", Value::is_array),
            Lacks("message"),
            Lacks("title"),
            Lacks("detail"),
            Lacks("error"),
            Lacks("code"),
        ],
        codes: &["errors/code", "errors/extensions/code"],
        fields: Some(&["errors/meta", "errors/detail", "errors/extensions", "errors", ""]),
        ..NOTHING
    },
    // The rate limits of Linear and Shopify
    Vendor {
        signature: &[Has("errors/extensions/code")],
        advice: &[(Always, &["RATELIMITED", "THROTTLED"])],
        ..NOTHING
    },
    // Cloudflare's own errors
    Vendor {
        signature: &[Has("error_name"), Passes("error_code", Value::is_number)],
        codes: &["error_name"],
        ..NOTHING
    },
    // Telegram's Bot API
    Vendor { signature: &[Has("parameters/retry_after")], wait: &["parameters/retry_after"], ..NOTHING },
    // NestJS, whose message is the list of issues
    Vendor {
        signature: &[Has("statusCode"), Passes("message", Value::is_array)],
        issues: &["message"],
        ..NOTHING
    },
    // Zendesk
    Vendor { signature: &[Is("error", &["RecordInvalid"])], issues: &["details"], ..NOTHING },
    // Litestar
    Vendor {
        signature: &[Has("status_code"), Has("extra/key"), Has("extra/message")],
        issues: &["extra"],
        ..NOTHING
    },
    // Qdrant
    Vendor { signature: &[Has("status/error"), Has("time")], message: &["status/error"], ..NOTHING },
    // tRPC, with and without superjson
    Vendor {
        signature: &[AnyOf(&[Has("error/data/httpStatus"), Has("error/json/data/code")])],
        codes: &["error/data/code", "error/json/data/code"],
        message: &["error/json/message"],
        ..NOTHING
    },
    // Dropbox, whose errors are nested unions
    Vendor {
        signature: &[AnyOf(&[Has("error/.tag"), Has("error/reason/.tag")])],
        codes: &["error/.tag", "error/reason/.tag"],
        subcodes: &["error/*/*/.tag", "error/*/.tag"],
        message: &["error_summary"],
        ..NOTHING
    },
    // Okta
    Vendor {
        signature: &[Has("errorSummary")],
        message: &["errorSummary"],
        issues: &["errorCauses"],
        ..NOTHING
    },
    // Twilio's XML
    Vendor {
        signature: &[Has("RestException")],
        codes: &["RestException/Code"],
        message: &["RestException/Message"],
        fields: Some(&["RestException"]),
        own_members: &["code", "message", "status"],
        ..NOTHING
    },
    // Xero
    Vendor {
        signature: &[Has("ErrorNumber"), Contains("Type", &["Exception"])],
        codes: &["Type"],
        issues: &["Elements/ValidationErrors", "Elements/*/ValidationErrors"],
        ..NOTHING
    },
    // GitHub's documentation says to wait a minute, unless a header names a wait.
    Vendor { signature: &[GITHUB_SECONDARY_LIMIT], default_wait: Some(60), ..NOTHING },
];

/// The rows that are applied after the general rule, and so only fill its gaps.
pub(super) const LAST_RESORTS: &[Vendor] = &[
    // HubSpot
    Vendor {
        signature: &[Is("status", &["error"]), Has("correlationId"), Passes("category", is_upper_snake)],
        codes: &["category"],
        subcodes: &["subCategory"],
        ..NOTHING
    },
    // PayPal
    Vendor {
        signature: &[Has("debug_id"), Passes("name", is_upper_snake)],
        codes: &["name"],
        subcodes: &["details/issue"],
        issues: &["details"],
        ..NOTHING
    },
    // Bearer tokens: RFC 6750, 3
    Vendor {
        signature: &[Has("header:www-authenticate")],
        codes: &["challenge:error"],
        message: &["challenge:error_description"],
        ..NOTHING
    },
    // Express, whose pages all have the title "Error", and then any other page
    Vendor { signature: &[Is("page:title", &["Error"])], message: &["page:pre"], ..NOTHING },
    Vendor { signature: &[Has("page:title")], message: &["page:title"], ..NOTHING },
];

/// The codes that an earlier release reported, and that are no longer reported. A declared error still matches them.
pub(super) const EARLIER_CODES: &[Vendor] = &[
    Vendor {
        codes: &[
            "error/errors/reason",
            "error/type",
            "error/status",
            "error_type",
            "error_name",
            "Errors/Error/Code",
        ],
        ..NOTHING
    },
    Vendor {
        signature: &[Contains("code", &["#", ":http"])],
        codes: &["code"],
        unqualify: aws_code,
        ..NOTHING
    },
    Vendor {
        signature: &[AnyOf(&[Contains("kind", &["Status"]), Is("status", &["Failure"])])],
        codes: &["reason"],
        ..NOTHING
    },
    Vendor { signature: &[Has("correlationId")], codes: &["subCategory", "category"], ..NOTHING },
    Vendor { signature: &[Has("debug_id")], codes: &["details/issue", "name"], ..NOTHING },
    Vendor { signature: &[Has("ErrorNumber")], codes: &["Type"], ..NOTHING },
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
