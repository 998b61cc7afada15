//! Where each API puts its code, message, issues and wait. To add one, add a row and a response in
//! `tests/responses/`.
//!
//! Every row whose conditions hold is applied, in order. The codes add up, the first message and the
//! first issues stand, and the longest wait does.
//!
//! A place is a path of members such as `error/code`, which passes through each item of a list on its
//! way. A step `@ErrorInfo` keeps the objects of that `@type`, and the empty path is the whole body.
//! A code or a message may also be at `header:<name>`, or at `challenge:<parameter>` of `WWW-Authenticate`.

pub(crate) struct Api {
    pub when: &'static [Condition],
    /// The most specific first.
    pub codes: &'static [&'static str],
    /// Codes that narrow those down. An error is matched by them first, but they are not *the* code.
    pub subcodes: &'static [&'static str],
    pub code_form: CodeForm,
    pub message: &'static [&'static str],
    /// Lists of issues, or maps that cannot be anything but the issues of each field.
    pub issues: &'static [&'static str],
    /// The same, where any map is taken for that.
    pub issues_by_field: &'static [&'static str],
    /// Lists of errors. One that is alone and names no field is the error itself, and no issue.
    pub errors: &'static [&'static str],
    /// In seconds, or with a unit.
    pub wait: &'static [&'static str],
    pub wait_ms: &'static [&'static str],
    /// `true` or `false`.
    pub retryable: &'static [&'static str],
}

pub(crate) enum Condition {
    IsProblem,
    Lacks(&'static str),
    /// The text there has one of these in it.
    Contains(&'static str, &'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(crate) enum CodeForm {
    Any,
    /// Only one word, since other APIs have a sentence or a URI there.
    Word,
    /// `namespace#Code:suffix`, or `Code;Sender`.
    Qualified,
}

use CodeForm::{Qualified, Word};
use Condition::{Contains, IsProblem, Lacks};

const NOTHING: Api = Api {
    when: &[],
    codes: &[],
    subcodes: &[],
    code_form: CodeForm::Any,
    message: &[],
    issues: &[],
    issues_by_field: &[],
    errors: &[],
    wait: &[],
    wait_ms: &[],
    retryable: &[],
};

/// The objects in which the fields of a declared error are looked for, the likeliest first.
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
];

pub(crate) const APIS: &[Api] = &[
    // RFC 9457, with our own `code`
    Api { when: &[IsProblem], codes: &["code"], message: &["detail"], ..NOTHING },
    // The issues of RFC 9457's example, ASP.NET, Laravel, huma, Spring, GitHub and JSON:API
    Api { issues_by_field: &["errors"], ..NOTHING },
    // Those of RFC 7807's example, FastAPI, Belgif, ACME (RFC 8555, 6.7.1) and Zalando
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
    // Kubernetes: apimachinery's `Status`
    Api {
        when: &[Contains("kind", &["Status"])],
        codes: &["reason"],
        issues: &["details/causes"],
        wait: &["details/retryAfterSeconds"],
        ..NOTHING
    },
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
    // OAuth 2: RFC 6749, 5.2
    Api { when: &[Lacks("errcode"), Lacks("error_type")], codes: &["error"], code_form: Word, ..NOTHING },
    // Meilisearch, and OpenAI's error without its wrapper
    Api { when: &[Lacks("error")], codes: &["type"], code_form: Word, ..NOTHING },
    // Bearer tokens: RFC 6750, 3
    Api { codes: &["challenge:error"], message: &["challenge:error_description"], ..NOTHING },
];
