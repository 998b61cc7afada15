//! What the adapters for validator and garde share: the conversion to a 422, and the limit on its size.

use alloc::format;
use alloc::vec::Vec;

use crate::error::issue::IssueBudget;
use crate::errors::UnprocessableContent;
use crate::{Issue, StatusError, ToIssues};

/// The most issues that one report becomes. Without a limit, a small request could get a huge response.
pub(super) const MAX_ISSUES: usize = 1000;

/// The bytes of text after which no issue is added. A client's long map key can be in every pointer.
const MAX_BYTES: usize = 512 * 1024;

/// Keeps the first issues of a report.
pub(super) struct LimitedIssues {
    issues: Vec<Issue>,
    budget: IssueBudget,
}

impl LimitedIssues {
    pub fn new() -> Self {
        LimitedIssues { issues: Vec::new(), budget: IssueBudget::new(MAX_BYTES) }
    }

    /// Adds an issue if there is room. Otherwise `issue` is not called.
    pub fn push(&mut self, issue: impl FnOnce() -> Issue) {
        if self.issues.len() < MAX_ISSUES && !self.budget.is_spent() {
            let issue = issue();
            self.budget.spend(&issue);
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

pub(super) fn error_of<E: From<UnprocessableContent>>(report: &impl ToIssues) -> E {
    UnprocessableContent::new().with_issues(report.to_issues()).into()
}

/// Implements the conversions to a 422 for a report that has `ToIssues`.
///
/// The report does not become the cause. validator's report shows the rejected values, which would then
/// reach logs and records.
macro_rules! unprocessable {
    ($report:ty) => {
        /// Creates a 422 with an issue for each failed rule, up to 1,000.
        impl From<$report> for $crate::errors::UnprocessableContent {
            fn from(report: $report) -> Self {
                super::reports::error_of(&report)
            }
        }

        /// Creates a 422 with an issue for each failed rule, up to 1,000.
        impl From<$report> for $crate::HttpError {
            fn from(report: $report) -> Self {
                super::reports::error_of(&report)
            }
        }

        $crate::error::sendable::sendable_by!(
            $report,
            super::reports::error_of,
            $crate::errors::UnprocessableContent
        );
    };
}

pub(super) use unprocessable;

/// Returns a field's name without the `r#` of a raw identifier, as serde writes it.
pub(super) fn key_of(field: &str) -> &str {
    field.strip_prefix("r#").unwrap_or(field)
}
