//! Resolves `include`, which selects entries of the built-in registry.

use crate::diagnostic::{Diagnostics, quoted};
use crate::model::Status;
use crate::read::Located;
use crate::{builtin, case, suggest};

const GROUPS: [&str; 6] = ["standard", "1xx", "2xx", "3xx", "4xx", "5xx"];

/// Returns the included statuses. If two have the same code, a standard status wins, or else the first in the list.
pub(super) fn resolve(includes: &[Located], diagnostics: &Diagnostics) -> Vec<Status> {
    let mut included: Vec<Status> = Vec::new();
    for include in includes {
        let selected = select(&include.text);
        if selected.is_empty() {
            let message = format!("the built-in registry has nothing called {}", quoted(&include.text));
            diagnostics.error(include.span, message, help(&include.text));
        }
        for status in selected {
            let mut rivals = included.iter().filter(|earlier| earlier.code == status.code);
            if rivals.any(|earlier| earlier.vendor.is_none() || status.vendor.is_some()) {
                continue;
            }
            included.retain(|earlier| earlier.code != status.code);
            let mut status =
                Status { included: true, span: include.span, code_span: include.span, ..status.clone() };
            status.aliases.iter_mut().for_each(|alias| alias.span = include.span);
            included.push(status);
        }
    }
    included
}

fn select(selector: &str) -> Vec<&'static Status> {
    let key = case::key(selector);
    let matches = |status: &&Status| match &status.vendor {
        Some(vendor) => case::key(vendor) == key || case::key(&status.name) == key,
        None => {
            key == "standard"
                || key == format!("{}xx", status.code / 100)
                || key == status.code.to_string()
                || builtin::standard_code(status.code).is_some_and(|standard| standard.is_called(&key))
        }
    };
    builtin::statuses().iter().filter(matches).collect()
}

fn help(selector: &str) -> String {
    let by_number = builtin::statuses().iter().find(|status| status.code.to_string() == selector);
    if let Some((status, vendor)) = by_number.and_then(|status| Some((status, status.vendor.as_deref()?))) {
        let (name, vendor) = (&status.name, builtin::vendor_id(vendor));
        return format!("it is a vendor's code: include it by name, as \"{name}\", or with \"{vendor}\"");
    }
    let vendors: Vec<String> = builtin::vendors().into_iter().map(builtin::vendor_id).collect();
    let groups: Vec<&str> = GROUPS.into_iter().chain(vendors.iter().map(String::as_str)).collect();
    let names = builtin::STANDARD_CODES.iter().map(|standard| standard.name);
    suggest::or(
        selector,
        names,
        &suggest::help(selector, &groups, "write a standard code, its name, or one of"),
    )
}
