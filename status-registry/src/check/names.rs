//! Checks that no two generated items get the same name after case conversion.

use std::collections::HashMap;

use crate::diagnostic::{Diagnostics, Span};
use crate::field_type::FieldType;
use crate::model::{Alias, ErrorField, Header, Status};
use crate::{Dialect, case};

pub(super) struct Names<'a> {
    diagnostics: &'a Diagnostics,
    reserved: &'static [&'static str],
    /// For each normalized name: the names as written, with their spans and `cfg` predicates.
    taken: HashMap<String, Vec<(String, Span, Option<String>)>>,
}

impl<'a> Names<'a> {
    pub fn new(dialect: Dialect, diagnostics: &'a Diagnostics) -> Self {
        let reserved: &[&str] = if dialect == Dialect::File { &case::RESERVED } else { &[] };
        Names { diagnostics, reserved, taken: HashMap::new() }
    }

    /// Reserves a name, and returns whether it was free. If it was not, the caller must drop the item.
    ///
    /// Items with different `cfg` predicates may share a name, and rustc reports the conflict if both predicates
    /// hold.
    pub fn claim(&mut self, name: &str, span: Span, condition: Option<&str>) -> bool {
        if self.reserved.contains(&name) {
            let message = format!("the name `{name}` collides with the generated type of that name");
            self.diagnostics.error(span, message, "choose a name that says more");
        }
        let claims = self.taken.entry(case::key(name)).or_default();
        let Some((other_name, other, _)) =
            claims.iter().find(|(.., other)| !are_alternatives(condition, other.as_deref()))
        else {
            claims.push((name.to_owned(), span, condition.map(str::to_owned)));
            return true;
        };
        let message = if other_name == name {
            format!("the name `{name}` is used twice")
        } else {
            format!("the names `{other_name}` and `{name}` collide after case conversion")
        };
        let help = "rename one of them; case and separators do not tell names apart";
        self.diagnostics.clash(span.max(*other), span.min(*other), message, help);
        false
    }

    pub fn claim_status(&mut self, status: &mut Status) -> bool {
        let is_free = self.claim(&status.name, status.span, None);
        if is_free {
            self.claim_aliases(&mut status.aliases, None);
        }
        is_free
    }

    pub fn claim_aliases(&mut self, aliases: &mut Vec<Alias>, condition: Option<&str>) {
        aliases
            .retain(|alias| alias.name.as_ref().is_none_or(|name| self.claim(name, alias.span, condition)));
    }

    /// Reserves the names of the enums of `one_of` fields. If a name is taken, the field becomes a string.
    pub fn claim_enums(&mut self, fields: &mut [ErrorField], condition: Option<&str>) {
        for field in fields {
            if field.ty.one_of().is_some_and(|one_of| !self.claim(&one_of.name, one_of.span, condition)) {
                *field.ty.leaf_mut() = FieldType::String;
            }
        }
    }
}

/// Returns whether two items have different `cfg` predicates, and so may never exist together.
pub(super) fn are_alternatives(a: Option<&str>, b: Option<&str>) -> bool {
    a.is_some() && b.is_some() && a != b
}

pub(super) fn distinct_headers(mut headers: Vec<Header>, diagnostics: &Diagnostics) -> Vec<Header> {
    let mut names = Names { diagnostics, reserved: &[], taken: HashMap::new() };
    headers.retain(|header| names.claim(&header.name, header.span, None));
    headers
}
