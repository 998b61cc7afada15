//! The pages of errors, their fields and their sets.

use status_registry::markdown::{code, table};
use status_registry::model::{Error, Field, Member, Set, Status, Target};
use status_registry::{bodies, builtin, facts};

use super::{Docs, Page};

impl Docs<'_> {
    pub fn errors_module(&self) -> String {
        const ABOUT: &str = "An error struct for each thing that can go wrong. \
            `StatusError`, in status-core's prelude, has the methods that they share.";
        let mut errors: Vec<&Error> = self.registry.errors.iter().collect();
        errors.sort_by_key(|error| error.code);
        let row = |error: &&Error| {
            let meaning = self
                .registry
                .about(error)
                .brief()
                .map_or_else(|| self.literal(&error.title), |brief| self.line(&brief));
            vec![error.code.to_string(), format!("[`{0}`](struct@errors::{0})", error.name), meaning]
        };
        let catalogue = table(&["Status", "Error", "Meaning"], errors.iter().map(row));
        if errors.is_empty() { ABOUT.to_owned() } else { format!("{ABOUT}\n\n{catalogue}") }
    }

    pub fn error(&self, error: &Error) -> String {
        let label = format!("**{} {}**", error.code, self.literal(&error.title));
        let status = self.registry.status_of(error);
        let mut page = self.page(&label, self.registry.about(error));
        if let Some(status) = status {
            let path = |other: &Status| {
                if other.code >= 400 { format!("struct@{}", other.name) } else { String::new() }
            };
            self.comparisons(status, path, &mut page);
        }
        page.section("Facts", facts::list(&facts::of_error(error, status, self.flavor)));
        page.section("On the wire", bodies::example_block(error, self.registry));
        page.finish()
    }

    pub fn field(&self, field: &Field, error: &Error) -> String {
        let mut page = Page::default();
        page.block(self.prose(field.description.as_ref()));
        let envelope = self.registry.envelope_of(error);
        page.block(match &field.header {
            _ if field.private => "Private: it is in the error's record, and never in a response.".to_owned(),
            None if envelope.is_some_and(|envelope| !envelope.sends_field(&field.wire_name)) => {
                "The envelope has no room for it, so only the message can show it.".to_owned()
            }
            Some(header) => {
                format!("Sent as the member {} and as the header {}.", code(&field.wire_name), code(header))
            }
            None => format!("Sent as the member {}.", code(&field.wire_name)),
        });
        page.finish()
    }

    pub fn set(&self, set: &Set) -> String {
        self.prose(set.description.as_ref())
            .unwrap_or_else(|| "One of these errors. Each converts into it with `?`.".to_owned())
    }

    pub fn member(&self, member: &Member) -> String {
        match &member.target {
            Target::Local(index) => {
                let error = &self.registry.errors[*index];
                format!("{} {}", error.code, self.literal(&error.title))
            }
            Target::Standard(code) => {
                format!("{code} {}", builtin::standard_code(*code).map_or("", |standard| standard.phrase))
            }
            Target::Path(_) => format!("The error `{}`.", member.name),
        }
    }
}
