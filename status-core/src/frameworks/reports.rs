//! What the adapters for validator and garde share: the conversion to a 422, and the limit on its size.

use alloc::format;
use alloc::vec::Vec;

use crate::Issue;

/// The most issues that one report becomes. Without a limit, a small request could get a huge response.
pub(super) const MAX_ISSUES: usize = 1000;

/// The size of details and pointers after which no issue is added. A client's long map key can be in every pointer.
const MAX_BYTES: usize = 512 * 1024;

/// Keeps the first issues of a report.
#[derive(Default)]
pub(super) struct LimitedIssues {
    issues: Vec<Issue>,
    bytes: usize,
}

impl LimitedIssues {
    /// Adds an issue if there is room. Otherwise `issue` is not called.
    pub fn push(&mut self, issue: impl FnOnce() -> Issue) {
        if self.issues.len() < MAX_ISSUES && self.bytes < MAX_BYTES {
            let issue = issue();
            self.bytes += issue.detail().len() + issue.pointer().map_or(0, str::len);
            self.issues.push(issue);
        }
    }

    /// Returns the issues. If the report has more, `total` in all, the last issue says how many are left out.
    ///
    /// The count is an issue, and not an extension, so that every format that sends issues also sends the count.
    pub fn finish(mut self, total: usize) -> Vec<Issue> {
        if self.issues.len() < total {
            self.issues.truncate(MAX_ISSUES - 1);
            let left_out = total - self.issues.len();
            let detail = format!("{left_out} of {total} issues were left out");
            self.issues.push(Issue::new(detail).with_code("too_many_issues"));
        }
        self.issues
    }
}

/// Implements the conversions to a 422 for a report that has `ToIssues`.
///
/// The report does not become the cause. validator's report shows the rejected values, which would then
/// reach logs and records.
macro_rules! unprocessable {
    ($report:ty) => {
        const _: () = {
            use $crate::__private::{Erased, Sendable, View};
            use $crate::errors::UnprocessableContent;
            use $crate::{HttpError, StatusError};

            fn error_of(report: &$report) -> UnprocessableContent {
                UnprocessableContent::new().with_issues(report.to_issues())
            }

            /// Creates a 422 with an issue for each failed rule, up to 1,000.
            impl From<$report> for UnprocessableContent {
                fn from(report: $report) -> Self {
                    error_of(&report)
                }
            }

            /// Creates a 422 with an issue for each failed rule, up to 1,000.
            impl From<$report> for HttpError {
                fn from(report: $report) -> Self {
                    error_of(&report).into()
                }
            }

            // Unlike `sendable_by!`, this tells OpenAPI the status.
            impl Sendable for $report {
                fn __lend(&self, then: &mut dyn FnMut(View<'_>)) {
                    then(error_of(self).__view());
                }

                fn __carried(&self) -> HttpError {
                    error_of(self).into()
                }

                #[cfg(feature = "__openapi")]
                fn __describe(descriptions: &mut $crate::openapi::Descriptions) {
                    <UnprocessableContent as Erased>::__describe(descriptions);
                }
            }
        };
    };
}

pub(super) use unprocessable;

/// Returns a field's name without the `r#` of a raw identifier, as serde writes it.
pub(super) fn key_of(field: &str) -> &str {
    field.strip_prefix("r#").unwrap_or(field)
}
