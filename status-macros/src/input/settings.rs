//! Parses the settings of a whole macro call or derived type, such as `#![envelope = "openai"]`.

use proc_macro2::{TokenStream, TokenTree};
use status_registry::tree::{Entry, Value};

use super::attributes::key_and_value;
use super::{Written, is_punct};

/// Returns the leading inner attributes as a `[registry]` table, and the rest of the input.
pub fn leading(input: TokenStream, keys: &[&str], written: &mut Written) -> (Value, Vec<TokenTree>) {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let (mut rest, mut settings) = (&tokens[..], Vec::new());
    while let [pound, bang, TokenTree::Group(group), after @ ..] = rest
        && is_punct(pound, '#')
        && is_punct(bang, '!')
    {
        settings.extend(key_and_value(group.stream().into_iter().collect(), written));
        rest = after;
    }
    settings.retain(|setting| {
        let is_known = keys.contains(&setting.key.as_str());
        if !is_known {
            let help = format!("the settings are `{}`, as in `#![envelope = \"openai\"]`", keys.join("`, `"));
            written.refuse(
                written.span(setting.key_span),
                &format!("unknown setting `{}`", setting.key),
                &help,
            );
        }
        is_known
    });
    (without_file(settings, written), rest.to_vec())
}

/// Removes the setting `registry`, which only macros have, and stores its path in `written`.
pub fn without_file(mut settings: Vec<Entry>, written: &mut Written) -> Value {
    for setting in settings.extract_if(.., |setting| setting.key == "registry") {
        let span = written.span(setting.node.span);
        match setting.node.value {
            Value::Text(path) if written.registry_file.is_none() => {
                written.registry_file = Some((path, span))
            }
            _ => written.refuse(
                span,
                "`registry` takes the path of one file",
                "write `registry = \"errors.toml\"`",
            ),
        }
    }
    Value::Table(settings)
}
