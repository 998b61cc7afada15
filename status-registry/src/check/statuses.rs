//! Checks that each code has one status, and that no status redefines a code that IANA has assigned.

use crate::builtin;
use crate::diagnostic::Diagnostics;
use crate::model::{Error, Status};
use crate::read::ErrorDraft;

/// Returns the accepted statuses, and a stand-in error for each rejected status so that its struct still exists.
pub(super) fn merge(
    mut statuses: Vec<Status>,
    declared: Vec<Status>,
    is_builtin: bool,
    diagnostics: &Diagnostics,
) -> (Vec<Status>, Vec<ErrorDraft>) {
    let mut stand_ins = Vec::new();
    for status in declared {
        let Status { code, code_span, .. } = status;
        if is_builtin && status.vendor.is_some() {
            // Different vendors use the same codes, so each vendor is checked in a separate expansion.
        } else if let Some(standard) = builtin::standard_code(code).filter(|_| !is_builtin) {
            let message = format!("{code} is IANA's code for {}, and cannot be redefined", standard.phrase);
            let help = format!(
                "for an error of your own, write `[[error]]` with `status = {code}`; for the standard one, `include = [{code}]`"
            );
            diagnostics.error(code_span, message, help);
            stand_ins.extend(stand_in(status));
        } else if let Some(first @ Status { name, .. }) = statuses.iter().find(|first| first.code == code) {
            let message = format!("two statuses have the code {code}: `{name}` and `{}`", status.name);
            let help = format!("change one code, or make this an `[[error]]` with `status = {code}`");
            diagnostics.clash(code_span, first.code_span, message, help);
            if *name != status.name {
                stand_ins.extend(stand_in(status));
            }
        } else {
            statuses.push(status);
        }
    }
    (statuses, stand_ins)
}

fn stand_in(Status { name, code, span, .. }: Status) -> Option<ErrorDraft> {
    let error = Error { name, code, span, code_span: span, declared: true, ..Error::default() };
    (code >= 400).then(|| ErrorDraft { error, ..ErrorDraft::default() })
}
