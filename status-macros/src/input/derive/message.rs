//! Reads `message = "…"`, which may name any field and use format specifiers.

use proc_macro2::Span;
use status_registry::field_type::MessageAndHelp;
use status_registry::tree::{Entry, Value};
use status_registry::{suggest, template};

use super::super::InputSyntax;
use super::fields::VariantField;

pub(super) enum Message {
    /// A message that a registry file could have too. It is rendered at compile time as far as possible.
    Template(Entry),
    Format(FormatString),
}

/// A string for `format_args!`, whose arguments are called `arg0`, `arg1` and so on.
pub struct FormatString {
    pub text: String,
    pub span: Span,
    /// The position of each argument's field, and how the string uses it.
    pub arguments: Vec<(usize, Usage)>,
}

pub enum Usage {
    /// A public field without a specifier, which is shown as in a declared error's message.
    Public,
    /// Formatted by the trait of `core::fmt` that has this name.
    Formatted(&'static str),
    /// A width or a precision.
    Count,
}

/// Literal text, and the placeholder after the text: a field's position and the format specifier.
type Piece<'a> = (String, Option<(usize, Option<&'a str>)>);

/// `is_declared` says whether the variant has a fixed status, and `is_hidden` whether its message is not sent.
pub(super) fn read(
    mut entry: Entry,
    fields: &mut [VariantField],
    is_declared: bool,
    is_hidden: bool,
    syntax: &mut InputSyntax,
) -> Option<Message> {
    let span = syntax.span(entry.node.span);
    let mut refuse = |(message, help): MessageAndHelp| syntax.refuse(span, &message, &help);
    let Value::Text(text) = &entry.node.value else {
        refuse(("`message` takes a string".into(), "write `message = \"no user with id {id}\"`".into()));
        return None;
    };
    let pieces = parse(text, fields).map_err(&mut refuse).ok()?;
    // A hidden template may name private fields. It then stays hidden even after `exposed(true)`.
    let mut placeholders = pieces.iter().filter_map(|(_, placeholder)| *placeholder);
    let is_template = is_declared
        && placeholders
            .all(|(position, specifier)| specifier.is_none() && (is_hidden || fields[position].is_public()));
    if !is_template {
        return format_string(&pieces, fields, span).map(Message::Format).map_err(refuse).ok();
    }
    let mut template = String::new();
    for (text, placeholder) in &pieces {
        template += text;
        if let Some((position, _)) = *placeholder {
            fields[position].is_in_template = true;
            template += &format!("{{{}}}", fields[position].key());
        }
    }
    entry.node.value = Value::Text(template);
    Some(Message::Template(entry))
}

/// Splits a message into pieces. Literal braces stay doubled, as both a template and `format_args!` need them.
fn parse<'a>(message: &'a str, fields: &[VariantField]) -> Result<Vec<Piece<'a>>, MessageAndHelp> {
    let mut pieces = Vec::new();
    for (text, placeholder) in template::split(message)? {
        let placeholder = match placeholder.map(|inside| (inside, inside.split_once(':'))) {
            Some((_, Some((name, specifier)))) => Some((find_field(name.trim(), fields)?, Some(specifier))),
            Some((name, None)) => Some((find_field(name, fields)?, None)),
            None => None,
        };
        pieces.push((text.replace('{', "{{").replace('}', "}}"), placeholder));
    }
    Ok(pieces)
}

fn find_field(written: &str, fields: &[VariantField]) -> Result<usize, MessageAndHelp> {
    let name = written.strip_prefix("r#").unwrap_or(written);
    let is_other_name = |field: &VariantField| {
        field.is_public() && (field.key() == name || field.sent_name.as_deref() == Some(name))
    };
    let position = fields.iter().position(|field| field.name() == name);
    position.or_else(|| fields.iter().position(is_other_name)).ok_or_else(|| {
        let names: Vec<String> = fields.iter().map(VariantField::name).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let help = match names[..] {
            [] => "this variant has no fields: write `{{` and `}}` for braces".to_owned(),
            [first, ..] if name.is_empty() => format!("name the field, as in `{{{first}}}`"),
            // Every position of a tuple is one edit away from any other, so no position is suggested.
            _ if name.parse::<usize>().is_ok() => format!("the fields are `{}`", names.join("`, `")),
            _ => suggest::help(name, &names, "the fields are"),
        };
        (format!("unknown placeholder `{{{written}}}` in the message"), help)
    })
}

fn format_string(
    pieces: &[Piece<'_>],
    fields: &[VariantField],
    span: Span,
) -> Result<FormatString, MessageAndHelp> {
    let mut format = FormatString { text: String::new(), span, arguments: Vec::new() };
    for (text, placeholder) in pieces {
        format.text += text;
        let Some((position, specifier)) = *placeholder else { continue };
        let usage = match specifier {
            None if fields[position].is_public() => Usage::Public,
            _ => Usage::Formatted(format_trait(specifier.unwrap_or_default())),
        };
        format.text.push('{');
        format.push_argument(position, usage);
        format.text.push(':');
        format.push_specifier(specifier.unwrap_or_default(), fields)?;
        format.text.push('}');
    }
    Ok(format)
}

impl FormatString {
    fn push_argument(&mut self, position: usize, usage: Usage) {
        self.text += &format!("arg{}", self.arguments.len());
        self.arguments.push((position, usage));
    }

    /// Copies a specifier, and makes an argument of each field that it names, as `>width$` does.
    fn push_specifier(&mut self, specifier: &str, fields: &[VariantField]) -> Result<(), MessageAndHelp> {
        if specifier.contains(".*") {
            let help = "name the field that holds the precision, as in `{price:.digits$}`";
            return Err(("a message cannot use the precision `.*`".into(), help.into()));
        }
        let mut rest = specifier;
        while let Some((before, after)) = rest.split_once('$') {
            let flags =
                before.trim_end_matches(|character: char| character.is_alphanumeric() || character == '_');
            let word = &before[flags.len()..];
            // In `0width$`, the zero is a flag.
            let name = word.strip_prefix('0').filter(|name| !name.is_empty()).unwrap_or(word);
            self.text += &before[..before.len() - name.len()];
            // Without a name, the `$` is the fill character.
            if !name.is_empty() {
                self.push_argument(find_field(name, fields)?, Usage::Count);
            }
            self.text.push('$');
            rest = after;
        }
        self.text += rest;
        Ok(())
    }
}

fn format_trait(specifier: &str) -> &'static str {
    match specifier.chars().last() {
        Some('?') => "Debug",
        Some('b') => "Binary",
        Some('o') => "Octal",
        Some('x') => "LowerHex",
        Some('X') => "UpperHex",
        Some('e') => "LowerExp",
        Some('E') => "UpperExp",
        Some('p') => "Pointer",
        _ => "Display",
    }
}
