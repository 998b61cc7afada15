//! Decides how each variant is sent, and writes its `[[error]]` for the registry's checker.

use proc_macro2::{Ident, Span, TokenStream};
use status_registry::diagnostic;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;

use super::super::InputSyntax;
use super::fields::{self, VariantField};
use super::marks::Marks;
use super::message::{self, FormatString, Message};

pub struct Variant {
    pub name: Ident,
    /// `Self::Name`, or `Self` for a struct.
    pub path: TokenStream,
    pub base: Base,
    pub fields: Vec<VariantField>,
    /// The span that identifies the variant's `[[error]]`. Unless the base is `Declared`, that entry
    /// holds only what the variant adds to its base, and most variants have no entry.
    pub entry: Option<diagnostic::Span>,
    pub has_stand_in_code: bool,
    /// The message, unless it is in the entry.
    pub message: Option<FormatString>,
    pub message_with: Option<TokenStream>,
    pub app_code: Option<Computed>,
    /// The statuses that a status which is decided at run time may have. Empty if they are not known.
    pub statuses: Vec<u16>,
    /// The value of `expose`, for a status that is decided at run time.
    pub expose: Option<bool>,
    pub map: Option<TokenStream>,
}

/// The error that a variant is sent as, before the variant adds its members and headers.
pub enum Base {
    /// A plain 500.
    Unmarked,
    /// An error of its own, with a fixed status.
    Declared,
    /// The standard error of a status that is decided at run time.
    Standard(Computed),
    /// The declared error at this path.
    As(TokenStream),
    /// The error in the field at this position.
    Transparent(usize),
}

/// Where a value comes from at run time.
#[derive(Clone)]
pub enum Computed {
    Field(usize),
    Function(TokenStream),
}

/// What an enum sets for the variants that do not set it themselves.
#[derive(Default)]
pub(super) struct Defaults {
    status: Option<Entry>,
    status_with: Option<Computed>,
    statuses: Vec<u16>,
    app_code_with: Option<Computed>,
    message_with: Option<TokenStream>,
    expose: Option<bool>,
}

impl Defaults {
    pub fn read(mut marks: Marks, syntax: &mut InputSyntax) -> Self {
        let status_with = marks.take_path("status_with").map(Computed::Function);
        let defaults = Defaults {
            status: if status_with.is_none() { marks.take("status") } else { None },
            status_with,
            statuses: marks.take_statuses(syntax),
            message_with: marks.take_path("message_with"),
            app_code_with: marks.take_path("app_code_with").map(Computed::Function),
            expose: marks.take_bool("expose", syntax).map(|(expose, _)| expose),
        };
        marks.refuse_all_but(&[], "`status_with` gives the status", syntax);
        defaults
    }
}

pub(super) struct VariantReader<'a> {
    pub syntax: &'a mut InputSyntax,
    pub defaults: Defaults,
    pub is_exhaustive: bool,
    pub is_error: bool,
    /// The `[[error]]` entries so far.
    pub errors: Vec<Node>,
}

impl VariantReader<'_> {
    pub fn read(
        &mut self,
        path: TokenStream,
        name: &Ident,
        mut marks: Marks,
        fields: syn::Fields,
    ) -> Variant {
        let read_field = |(index, field)| VariantField::read(index, field, self.syntax);
        let fields: Vec<VariantField> = fields.into_iter().enumerate().map(read_field).collect();
        let map = marks.take_path("map");
        let base = self.base(name, &mut marks, &fields);
        let app_code = self.computed("app_code", &mut marks, &fields, |field| field.app_code);
        let default_code = self.defaults.app_code_with.clone().filter(|_| !marks.has("app_code"));
        let is_transparent = matches!(base, Base::Transparent(_));
        let takes_message = !is_transparent && !marks.has("message");
        let message_with =
            takes_message.then(|| marks.take_path("message_with").or(self.defaults.message_with.clone()));
        let statuses = matches!(base, Base::Standard(_)).then(|| match marks.has("statuses") {
            true => marks.take_statuses(self.syntax),
            false => self.defaults.statuses.clone(),
        });
        let mut variant = Variant {
            name: name.clone(),
            message_with: message_with.flatten(),
            statuses: statuses.unwrap_or_default(),
            path,
            base,
            fields,
            entry: None,
            has_stand_in_code: false,
            message: None,
            app_code: app_code.or(default_code),
            expose: None,
            map,
        };
        self.refuse_useless_marks(&variant, &mut marks);
        if !matches!(variant.base, Base::Unmarked) {
            self.add_entry(name, &mut variant, marks);
        }
        variant
    }

    fn base(&mut self, name: &Ident, marks: &mut Marks, fields: &[VariantField]) -> Base {
        if let Some(span) = marks.take_flag("transparent", self.syntax) {
            return fields::source(fields, span, self.syntax).map_or(Base::Unmarked, Base::Transparent);
        }
        if let Some(target) = marks.take_path("as") {
            return Base::As(target);
        }
        let default = self.defaults.status_with.clone().filter(|_| !marks.has("status"));
        if let Some(status) = self.computed("status", marks, fields, |field| field.status).or(default) {
            return Base::Standard(status);
        }
        if self.is_exhaustive && !marks.has("status") {
            let message = format!("`{name}` has no status of its own, which `exhaustive` requires");
            let help = "give it `status`, `status_with` or `transparent`, or mark a field `status`. For a plain 500, write `as = status_core::errors::InternalServerError`";
            self.syntax.refuse(name.span(), &message, help);
            return Base::Unmarked;
        }
        let is_marked = marks.entries.iter().any(|entry| entry.key != "statuses")
            || marks.has("app_code_with")
            || fields.iter().any(|field| field.is_marked);
        if is_marked || self.defaults.status.is_some() { Base::Declared } else { Base::Unmarked }
    }

    /// Finds the function `<key>_with`, or the field that is marked `key`.
    fn computed(
        &mut self,
        key: &str,
        marks: &mut Marks,
        fields: &[VariantField],
        mark_of: fn(&VariantField) -> Option<Span>,
    ) -> Option<Computed> {
        let mut found = marks.take_path(&format!("{key}_with")).map(Computed::Function);
        for (position, field) in fields.iter().enumerate() {
            let Some(span) = mark_of(field) else { continue };
            if found.replace(Computed::Field(position)).is_some() {
                let help = format!("mark only one field, and do not use `{key}_with` beside it");
                self.syntax.refuse(span, &format!("`{key}` is given twice"), &help);
            }
        }
        found
    }

    fn refuse_useless_marks(&mut self, variant: &Variant, marks: &mut Marks) {
        if self.is_error && !matches!(variant.base, Base::Transparent(_)) {
            for span in variant.fields.iter().filter_map(|field| field.source) {
                let help = "add `transparent` to send this field, or remove `source`";
                self.syntax.refuse(span, "`source` has no effect without `transparent`", help);
            }
        }
        if marks.has("message") {
            marks.refuse("message_with", "`message` gives the message", self.syntax);
        }
        let (own_keys, reason): (&[&str], _) = match variant.base {
            Base::Unmarked | Base::Declared => {
                return marks.refuse("statuses", "the status is fixed", self.syntax);
            }
            Base::Standard(_) => (
                &["message", "expose", "retry"],
                "a status that is decided at run time is sent as its standard error",
            ),
            Base::As(_) => (&["message"], "`as` sends the declared error as it is"),
            Base::Transparent(_) => (&[], "`transparent` sends the field as it is"),
        };
        let allowed = [own_keys, &["app_code", "headers", "envelope"]].concat();
        marks.refuse_all_but(&allowed, reason, self.syntax);
        if !matches!(variant.base, Base::Standard(_)) {
            for span in variant.fields.iter().filter_map(|field| field.status) {
                let help = "remove it, or change the status in a `map` function";
                self.syntax.refuse(span, &format!("`status` has no effect here: {reason}"), help);
            }
        }
    }

    /// Adds the variant to the tree as an `[[error]]`, if it has anything for the checker.
    fn add_entry(&mut self, name: &Ident, variant: &mut Variant, mut marks: Marks) {
        let (span, is_declared) = (name.span(), matches!(variant.base, Base::Declared));
        let status = marks.take("status").or(self.defaults.status.clone());
        let expose =
            marks.take_bool("expose", self.syntax).map(|(expose, _)| expose).or(self.defaults.expose);
        variant.expose = expose.filter(|_| matches!(variant.base, Base::Standard(_)));

        let is_5xx = status.as_ref().is_some_and(|status| matches!(status.node.value, Value::Integer(500..)));
        let is_hidden = !expose.unwrap_or(!is_5xx);
        let mut entries = Vec::new();
        let written_message = marks.take("message");
        match written_message
            .and_then(|key| message::read(key, &mut variant.fields, is_declared, is_hidden, self.syntax))
        {
            Some(Message::Template(template)) => entries.push(template),
            Some(Message::Format(format)) => variant.message = Some(format),
            None => {}
        }
        let listed = fields::listed(&mut variant.fields, matches!(variant.base, Base::As(_)), self.syntax);
        if !listed.is_empty() {
            entries.push(self.syntax.entry("fields", span, Value::Table(listed)));
        }
        entries.extend(fields::with_headers(marks.take("headers"), &variant.fields, self.syntax));
        if is_declared {
            entries.extend(status.or_else(|| self.refuse_unmarked_status(&variant.fields)));
            entries.extend(expose.map(|expose| self.syntax.entry("expose", span, Value::Bool(expose))));
            entries.extend(marks.description(self.syntax));
        } else if entries.is_empty() && marks.is_empty() {
            return;
        } else {
            // The checker requires a status. The emitter ignores this 500, because the variant's base gives the status.
            entries.push(self.syntax.entry("status", span, Value::Integer(500)));
        }
        // An envelope that sends the app code as a number would refuse a code that is made from the name.
        variant.has_stand_in_code = !marks.has("app_code") && (!is_declared || variant.app_code.is_some());
        if variant.has_stand_in_code {
            entries.push(self.syntax.entry("app_code", span, Value::Integer(0)));
        }
        let name = self.syntax.entry("name", span, Value::Text(name.unraw().to_string()));
        variant.entry = Some(name.node.span);
        entries.push(name);
        entries.extend(marks.entries);
        self.errors.push(self.syntax.node(span, Value::Table(entries)));
    }

    /// Reports a missing status at the field called `status`, if there is one, and returns a stand-in.
    ///
    /// The checker's own help is to add `status = 404`, which would compile and ignore that field.
    fn refuse_unmarked_status(&mut self, fields: &[VariantField]) -> Option<Entry> {
        let span = fields.iter().find_map(|field| match &field.member {
            syn::Member::Named(name) if name == "status" => Some(name.span()),
            _ => None,
        })?;
        let help = "to send this field's value, mark the field `#[http(status)]`";
        self.syntax.refuse(span, "the error has no status", help);
        Some(self.syntax.entry("status", span, Value::Integer(400)))
    }
}
