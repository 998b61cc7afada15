//! Where each API puts its code, message, issues and wait.
//!
//! To add an API, add a row here and a response to `tests/responses/`. Every row whose conditions hold is
//! applied, in order. The codes of all rows are collected. The first message, the first issues and the longest
//! wait are kept. So put a new row late, where it cannot change what is read from other APIs.

use super::advice::{GITHUB_SECONDARY_LIMIT, META};
use super::places::Condition::{Contains, Has, Is, IsObject, IsProblem, Lacks};
use super::row::CodeForm::{Number, Qualified, Word};
use super::row::{Api, NOTHING};

/// The objects that are searched for the fields of a declared error, the likeliest first.
pub(crate) const FIELD_HOLDERS: &[&str] = &[
    "error/details/@ErrorInfo/metadata",
    "details/@ErrorInfo/metadata",
    "error",
    "Error",
    "Errors/Error",
    "",
    "error/innererror",
    "error/details",
    "details",
    "errors",
    "detail",
    "error/data",
    "RestException",
];

/// Meta's Graph API. Its `type` is the same for most errors, so the number is the code.
const META_GRAPH: Api = Api {
    codes: &["error/code"],
    subcodes: &["error/error_subcode"],
    code_form: Number,
    retryable: &["error/is_transient"],
    ..NOTHING
};

/// apimachinery's `Status`.
const KUBERNETES: Api =
    Api { codes: &["reason"], issues: &["details/causes"], wait: &["details/retryAfterSeconds"], ..NOTHING };

pub(super) const APIS: &[Api] = &[
    // RFC 9457, with our own `code`
    Api { when: &[IsProblem], codes: &["code"], message: &["detail"], ..NOTHING },
    // The issues of RFC 9457's example, ASP.NET, Laravel, huma, Spring, GitHub and JSON:API
    Api { issues_by_field: &["errors"], ..NOTHING },
    // The issues of RFC 7807's example, FastAPI, Belgif, ACME (RFC 8555, 6.7.1) and Zalando
    Api {
        message: &["detail"],
        issues: &["invalid-params", "invalid_params", "detail", "issues", "subproblems", "violations"],
        ..NOTHING
    },
    // AWS, JSON: botocore, `parsers.py`
    Api {
        codes: &["header:x-amzn-query-error", "header:x-amzn-errortype", "__type"],
        code_form: Qualified,
        message: &["message", "Message"],
        issues: &["fieldList"],
        ..NOTHING
    },
    Api { when: &[Contains("code", &["#", ":http"])], codes: &["code"], code_form: Qualified, ..NOTHING },
    // Meta, with and without its trace id
    Api { when: &[META], ..META_GRAPH },
    Api { when: &[Lacks("error/fbtrace_id"), Is("error/type", &["OAuthException"])], ..META_GRAPH },
    // Azure: microsoft/api-guidelines, which follows OData 4
    Api {
        codes: &["header:x-ms-error-code", "error/code"],
        subcodes: &["error/innererror/innererror/code", "error/innererror/code", "error/innerError/code"],
        message: &["error/message"],
        issues: &["error/details"],
        ..NOTHING
    },
    // AWS, XML, as S3 (and Azure Storage), the query protocol and EC2 write it: botocore, `parsers.py`
    Api {
        codes: &["Code", "Error/Code", "Errors/Error/Code"],
        message: &["Error/Message", "Errors/Error/Message"],
        ..NOTHING
    },
    // OData 2 and 3
    Api {
        codes: &["odata.error/code"],
        message: &["error/message/value", "odata.error/message/value"],
        ..NOTHING
    },
    // Google: AIP-193, and the `errors` of its older APIs
    Api {
        codes: &["error/details/@ErrorInfo/reason"],
        subcodes: &["error/details/@ErrorInfo/reason", "error/errors/reason"],
        issues: &["error/details/fieldViolations"],
        errors: &["error/errors"],
        wait: &["error/details/retryDelay"],
        ..NOTHING
    },
    Api { codes: &["error/status"], code_form: Word, ..NOTHING },
    // A bare google.rpc.Status, as grpc-gateway sends it
    Api {
        codes: &["details/@ErrorInfo/reason"],
        issues: &["details/fieldViolations", "details/field_violations"],
        wait: &["details/retryDelay", "details/retry_delay"],
        ..NOTHING
    },
    // Stripe, OpenAI and Anthropic: their Python SDKs. `error/code` is above.
    Api { codes: &["error/type"], subcodes: &["error/decline_code"], ..NOTHING },
    // Elasticsearch
    Api { subcodes: &["error/root_cause/type"], message: &["error/reason"], ..NOTHING },
    // Kubernetes, with and without its `kind`
    Api { when: &[Contains("kind", &["Status"])], ..KUBERNETES },
    Api { when: &[Lacks("kind"), Is("status", &["Failure"])], ..KUBERNETES },
    // Matrix: matrix-spec
    Api { codes: &["errcode"], wait_ms: &["retry_after_ms"], ..NOTHING },
    // Salesforce, whose body is a list
    Api { codes: &["errorCode"], errors: &[""], ..NOTHING },
    // SCIM: RFC 7644, 3.12
    Api { codes: &["scimType"], ..NOTHING },
    // Cloudflare's own errors
    Api { codes: &["error_name"], wait: &["retry_after"], retryable: &["retryable"], ..NOTHING },
    // Telegram's Bot API
    Api { wait: &["parameters/retry_after"], ..NOTHING },
    // NestJS, whose message is the list of issues
    Api { issues_by_field: &["message"], ..NOTHING },
    // JSON:API, the OCI distribution spec and GraphQL, where a list is all there is
    Api {
        when: &[Lacks("message"), Lacks("title"), Lacks("detail"), Lacks("error"), Lacks("code")],
        codes: &["errors/code", "errors/extensions/code"],
        ..NOTHING
    },
    // FastAPI, where `detail` is an object of the service's own
    Api {
        when: &[IsObject("detail")],
        message: &["detail/message", "detail/msg", "detail/detail", "detail/description"],
        ..NOTHING
    },
    // What many APIs have in common. `title` and `error` often only repeat the status, so they are late.
    Api {
        codes: &["code", "error_code", "error_type"],
        message: &[
            "error/detail",
            "error/description",
            "error_description",
            "description",
            "title",
            "error",
            "errors",
            "errorMessage",
            "errorMessages",
            "error_message",
            "msg",
            "status/error",
            "",
        ],
        wait: &["retryAfter", "error/retry_after"],
        ..NOTHING
    },
    Api { when: &[Lacks("title")], issues: &["details"], ..NOTHING },
    // Zendesk
    Api { when: &[Is("error", &["RecordInvalid"])], issues_by_field: &["details"], ..NOTHING },
    // OAuth 2: RFC 6749, 5.2
    Api { when: &[Lacks("errcode"), Lacks("error_type")], codes: &["error"], code_form: Word, ..NOTHING },
    // Meilisearch, and OpenAI's error without its wrapper
    Api { when: &[Lacks("error")], codes: &["type"], code_form: Word, ..NOTHING },
    // The code in FastAPI's `detail`
    Api {
        when: &[IsObject("detail")],
        codes: &["detail/code", "detail/error_code", "detail/error/code"],
        message: &["detail/error/message", "detail/error"],
        issues: &["detail/errors"],
        ..NOTHING
    },
    Api { when: &[IsObject("detail")], codes: &["detail/error", "detail/type"], code_form: Word, ..NOTHING },
    // Litestar
    Api { when: &[Has("status_code"), Has("detail")], issues: &["extra"], ..NOTHING },
    // tRPC, with and without superjson. Its numeric `error/code` is above.
    Api { when: &[Has("error/data/httpStatus")], codes: &["error/data/code"], ..NOTHING },
    Api { codes: &["error/json/data/code"], message: &["error/json/message"], ..NOTHING },
    // Dropbox, whose errors are nested unions
    Api {
        codes: &["error/.tag", "error/reason/.tag"],
        subcodes: &["error/*/*/.tag", "error/*/.tag"],
        message: &["error_summary"],
        ..NOTHING
    },
    // Okta. Its `errorCode` is above.
    Api { message: &["errorSummary"], issues: &["errorCauses"], ..NOTHING },
    // HubSpot, and AWS Lambda
    Api { codes: &["errorType"], code_form: Word, ..NOTHING },
    Api { when: &[Has("correlationId")], codes: &["category"], subcodes: &["subCategory"], ..NOTHING },
    // PayPal
    Api {
        when: &[Has("debug_id")],
        codes: &["name"],
        subcodes: &["details/issue"],
        code_form: Word,
        ..NOTHING
    },
    // Twilio's XML
    Api { codes: &["RestException/Code"], message: &["RestException/Message"], ..NOTHING },
    // Xero
    Api {
        when: &[Has("ErrorNumber")],
        codes: &["Type"],
        issues: &["Elements/ValidationErrors", "Elements/*/ValidationErrors"],
        ..NOTHING
    },
    // GitHub's documentation says to wait a minute, unless a header names a wait.
    Api { when: &[GITHUB_SECONDARY_LIMIT], default_wait: Some(60), ..NOTHING },
    // Bearer tokens: RFC 6750, 3
    Api { codes: &["challenge:error"], message: &["challenge:error_description"], ..NOTHING },
    // Express, whose pages all have the title "Error", and then any other page
    Api { when: &[Is("page:title", &["Error"])], message: &["page:pre"], ..NOTHING },
    Api { message: &["page:title"], ..NOTHING },
];
