//! Writes the rustdoc of errors, their fields and their sets.

use status_registry::field_type::FieldType;
use status_registry::markdown::{code, fenced, table};
use status_registry::model::{Error, ErrorField, MemberTarget, Set, SetMember, Status};
use status_registry::{bodies, builtin, case, facts};

use super::{Docs, Page};

impl Docs<'_> {
    pub fn errors_module(&self) -> String {
        const ABOUT: &str = "One struct for each error. \
            Their shared methods are in the trait `StatusError`, which status-core's prelude imports.";
        let mut errors: Vec<&Error> = self.registry.errors.iter().collect();
        errors.sort_by_key(|error| error.code);
        let row = |error: &&Error| {
            let meaning = match self.registry.docs_of(error).brief() {
                Some(brief) => self.line(&brief),
                None => self.literal(&error.title),
            };
            vec![error.code.to_string(), format!("[`{0}`](struct@errors::{0})", error.name), meaning]
        };
        let catalogue = table(&["Status", "Error", "Meaning"], errors.iter().map(row));
        if errors.is_empty() { ABOUT.to_owned() } else { format!("{ABOUT}\n\n{catalogue}") }
    }

    pub fn error(&self, error: &Error) -> String {
        let label = format!("**{} {}**", error.code, self.literal(&error.title));
        let status = self.registry.status_of(error);
        let mut page = self.page(&label, self.registry.docs_of(error));
        if let Some(status) = status {
            let path = |other: &Status| {
                if other.code >= 400 { format!("struct@{}", other.name) } else { String::new() }
            };
            self.comparisons(status, path, &mut page);
        }
        page.section("Example", fenced("text", &construction(error)));
        page.section("Facts", facts::list(&facts::of_error(error, status, self.flavor)));
        page.section("On the wire", bodies::example_block(error, self.registry));
        page.finish()
    }

    pub fn field(&self, field: &ErrorField, error: &Error) -> String {
        let mut page = Page::default();
        page.block(self.prose(field.description.as_ref()));
        let envelope = self.registry.envelope_of(error);
        page.block(match &field.header {
            _ if field.private => "A private field, which is logged and recorded but never sent.".to_owned(),
            None if envelope.is_some_and(|envelope| !envelope.sends_field(&field.wire_name)) => {
                "The envelope does not send this field. Only the message can show its value.".to_owned()
            }
            Some(header) => {
                format!("Sent as the member {} and as the header {}.", code(&field.wire_name), code(header))
            }
            None => format!("Sent as the member {}.", code(&field.wire_name)),
        });
        page.finish()
    }

    pub fn set(&self, set: &Set) -> String {
        let mut page = Page::default();
        let summary = "An enum of the errors below. Each of these errors converts into the enum with `?`.";
        page.block(self.prose(set.description.as_ref()).unwrap_or_else(|| summary.to_owned()));
        if let Some(SetMember { name, .. }) = set.members.first() {
            let set = &set.name;
            let example = format!(
                "fn fail(error: {name}) -> Result<(), {set}> {{\n    Err(error)? // Returns `{set}::{name}`.\n}}"
            );
            page.section("Example", fenced("text", &example));
        }
        page.finish()
    }

    pub fn member(&self, member: &SetMember) -> String {
        match &member.target {
            MemberTarget::Local(index) => {
                let error = &self.registry.errors[*index];
                format!("{} {}", error.code, self.literal(&error.title))
            }
            MemberTarget::Standard(code) => {
                format!("{code} {}", builtin::standard_code(*code).map_or("", |standard| standard.phrase))
            }
            MemberTarget::Path(_) => format!("The error `{}`.", member.name),
        }
    }
}

/// Returns Rust code that constructs the error. The code cannot be a doctest, because a macro does not know the
/// path of the module that calls it.
fn construction(error: &Error) -> String {
    let (optional, required): (Vec<&ErrorField>, Vec<&ErrorField>) =
        error.fields.iter().partition(|field| field.ty.is_optional());
    let arguments: Vec<String> = required.iter().map(|field| sample_value(&field.ty, field, true)).collect();
    let mut code =
        format!("use status_core::prelude::*;\n\nlet error = {}::new({})", error.name, arguments.join(", "));
    for field in optional {
        let FieldType::Optional(inner) = &field.ty else { continue };
        code += &format!("\n    .{}({})", error.setter_name(field), sample_value(inner, field, true));
    }
    format!("{code};\nassert_eq!(error.status(), {});", error.code)
}

/// Returns a Rust expression of the type. A `String` argument takes a `&str`, but a `String` inside a `Vec` or an
/// `Option` does not.
fn sample_value(ty: &FieldType, field: &ErrorField, is_whole_argument: bool) -> String {
    match ty {
        FieldType::String if is_whole_argument => "\"text\"".to_owned(),
        FieldType::String => "\"text\".into()".to_owned(),
        FieldType::Bool => "true".to_owned(),
        FieldType::Integer(_) => "1".to_owned(),
        FieldType::Float => "1.5".to_owned(),
        FieldType::OneOf(one_of) => format!("{}::{}", one_of.name, one_of.values[0].variant),
        FieldType::List(item) if !item.has_foreign() => format!("vec![{}]", sample_value(item, field, false)),
        FieldType::Optional(inner) if !inner.has_foreign() => {
            format!("Some({})", sample_value(inner, field, false))
        }
        // The macro cannot construct a user's own type, so the example uses a variable.
        _ if case::is_keyword(&field.rust_name) => format!("r#{}", field.rust_name),
        _ => field.rust_name.clone(),
    }
}
