//! Parses the settings of a whole macro call or derived type, such as `#![envelope = "openai"]`.

use proc_macro2::{TokenStream, TokenTree};
use status_registry::tree::{Entry, Value};

use super::attributes::key_and_value;
use super::{InputSyntax, is_punct};

/// Returns the leading inner attributes as a `[registry]` table, and the rest of the input.
pub fn leading(input: TokenStream, keys: &[&str], syntax: &mut InputSyntax) -> (Value, Vec<TokenTree>) {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let (mut rest, mut settings) = (&tokens[..], Vec::new());
    while let [pound, bang, TokenTree::Group(group), after @ ..] = rest {
        if !is_punct(pound, '#') || !is_punct(bang, '!') {
            break;
        }
        settings.extend(key_and_value(group.stream().into_iter().collect(), keys, syntax));
        rest = after;
    }
    settings.retain(|setting| {
        let is_known = keys.contains(&setting.key.as_str());
        if !is_known {
            let help = format!("the settings are `{}`, as in `#![envelope = \"openai\"]`", keys.join("`, `"));
            syntax.refuse_at(setting.key_span, &format!("unknown setting `{}`", setting.key), &help);
        }
        is_known
    });
    (without_file(settings, syntax), rest.to_vec())
}

/// Removes the setting `registry`, which only macros have, and stores its path in `syntax`.
pub fn without_file(settings: Vec<Entry>, syntax: &mut InputSyntax) -> Value {
    let (files, settings): (Vec<_>, _) = settings.into_iter().partition(|setting| setting.key == "registry");
    for setting in files {
        let span = syntax.span(setting.node.span);
        let help = "write `registry = \"errors.toml\"`";
        match (setting.node.value, &syntax.registry_file) {
            (Value::Text(path), None) => syntax.registry_file = Some((path, span)),
            _ => syntax.refuse(span, "`registry` takes the path of one file", help),
        }
    }
    Value::Table(settings)
}
