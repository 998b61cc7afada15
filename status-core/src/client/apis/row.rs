//! One row of the table of APIs. `places` describes how a place such as `error/code` is written.

use super::places::Condition;
use crate::Code;

/// The longest string that counts as an app code or an error id.
pub(super) const MAX_CODE_BYTES: usize = 1024;

pub(super) struct Api {
    /// The row applies if all of these hold.
    pub when: &'static [Condition],
    /// The places of the API's codes, the most specific first. The first code found is `app_code()`.
    pub codes: &'static [&'static str],
    /// The places of codes that narrow `codes` down. A declared error is matched against these first.
    pub subcodes: &'static [&'static str],
    pub code_form: CodeForm,
    pub message: &'static [&'static str],
    /// The places of lists of issues. A map counts too, if it can only be a map from fields to issues.
    pub issues: &'static [&'static str],
    /// Like `issues`, but any map counts.
    pub issues_by_field: &'static [&'static str],
    /// The places of lists of errors. A single item that names no field is the error itself, not an issue.
    pub errors: &'static [&'static str],
    /// The places of a wait, in seconds or with a unit.
    pub wait: &'static [&'static str],
    pub wait_ms: &'static [&'static str],
    /// The seconds that the API's documentation says to wait if the response names no wait.
    pub default_wait: Option<u64>,
    /// The places of a boolean that says whether another attempt may succeed.
    pub retryable: &'static [&'static str],
}

pub(super) const NOTHING: Api = Api {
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
    default_wait: None,
    retryable: &[],
};

/// Which values count as a code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CodeForm {
    /// Any string. A number counts as a subcode, unless it looks like a status.
    Any,
    /// A single word. Other APIs have a sentence or a URI in the same place.
    Word,
    /// The `Code` of `namespace#Code:suffix` or of `Code;Sender`.
    Qualified,
    /// Any number, for an API whose codes are numbers.
    Number,
}

impl CodeForm {
    /// Returns the code that `text` holds in this form.
    pub fn extract(self, text: &str, status: Code) -> Option<&str> {
        let starts_with_letter = |text: &str| text.starts_with(|first: char| first.is_ascii_alphabetic());
        let code = match self {
            CodeForm::Any | CodeForm::Number => text,
            CodeForm::Word => {
                let is_word = starts_with_letter(text)
                    && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
                    && !text.ends_with('.');
                // Spring and NestJS send the reason phrase as `error`.
                (is_word && text != "error" && status.reason() != Some(text)).then_some(text)?
            }
            CodeForm::Qualified => {
                let name = text.split([':', ';', ',']).next()?.rsplit('#').next()?.trim_ascii();
                if starts_with_letter(name) { name } else { text }
            }
        };
        (1..=MAX_CODE_BYTES).contains(&code.len()).then_some(code)
    }
}
