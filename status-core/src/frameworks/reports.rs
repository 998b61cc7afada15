//! A validation library's report as a 422.

/// For a report that has `ToIssues`. It does not become the cause: validator's shows the rejected
/// values, which would then be in the log and in records, and the issues say all the rest.
macro_rules! unprocessable {
    ($report:ty) => {
        const _: () = {
            use $crate::__private::{Erased, Sendable, View};
            use $crate::errors::UnprocessableContent;
            use $crate::{HttpError, StatusError};

            fn error_of(report: &$report) -> UnprocessableContent {
                UnprocessableContent::new().with_issues(report.to_issues())
            }

            /// A 422 with an issue for each mistake.
            impl From<$report> for UnprocessableContent {
                fn from(report: $report) -> Self {
                    error_of(&report)
                }
            }

            /// A 422 with an issue for each mistake.
            impl From<$report> for HttpError {
                fn from(report: $report) -> Self {
                    error_of(&report).into()
                }
            }

            // As `sendable_by!`, but its status is known, so OpenAPI can have it.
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

/// A field's name as serde has it, which is without the `r#` of a raw identifier.
pub(super) fn key_of(field: &str) -> &str {
    field.strip_prefix("r#").unwrap_or(field)
}
