//! Writes JSON text. The macros need no more than this, which keeps serde_json out of their build.

pub use status_shared::json::{key, object, string};
use toml::Spanned;
use toml::de::DeValue;

/// Returns the string with JSON's escapes, but without quotes.
pub fn escape(text: &str) -> String {
    let quoted = string(text);
    quoted[1..quoted.len() - 1].to_owned()
}

/// Decodes a JSON string that [`string`] wrote. Any other JSON is returned unchanged.
pub fn text_of(json: &str) -> String {
    // TOML has every escape that `string` writes. Unlike JSON, it also needs an escape for DEL.
    let toml = json.starts_with('"').then(|| json.replace('\x7f', "\\u007f"));
    match toml.as_deref().and_then(|toml| DeValue::parse(toml).ok()).map(Spanned::into_inner) {
        Some(DeValue::String(text)) => text.into_owned(),
        _ => json.to_owned(),
    }
}

pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

#[cfg(feature = "openapi")]
pub(crate) fn strings<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    list(texts.into_iter().map(string))
}

/// An object that keeps its members in the order they were added.
#[derive(Default)]
pub(crate) struct Object(Vec<(String, String)>);

impl Object {
    /// Adds a member whose value is JSON text already.
    pub fn raw(&mut self, key: &str, json: &str) -> &mut Self {
        self.0.push((key.to_owned(), json.to_owned()));
        self
    }

    pub fn text(&mut self, key: &str, text: &str) -> &mut Self {
        self.raw(key, &string(text))
    }

    pub fn text_if(&mut self, key: &str, text: Option<&str>) -> &mut Self {
        self.0.extend(text.map(|text| (key.to_owned(), string(text))));
        self
    }

    pub fn finish(&self) -> String {
        object(self.0.iter().map(|(key, json)| (key, json)))
    }
}

/// Indents compact JSON. An object or list that does not fit on one line gets a line for each member.
pub(crate) fn for_reading(json: &str) -> String {
    indented(json, "")
}

fn indented(json: &str, indent: &str) -> String {
    const LINE: usize = 72;
    let Some(open) = json.find(['{', '[']).filter(|_| json.len() > LINE) else { return json.to_owned() };
    let (mut depth, mut is_in_string, mut is_escaped) = (0, false, false);
    let (mut head, mut start, mut lines) = (open, open, Vec::new());
    for (index, byte) in json.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'{' | b'[' if depth == 0 => (depth, head, start) = (1, index + 1, index + 1),
            b'{' | b'[' => depth += 1,
            b',' | b'}' | b']' if depth == 1 => {
                lines.push(indented(&json[start..index], &format!("{indent}  ")));
                start = index + 1;
            }
            b'}' | b']' => depth -= 1,
            _ => {}
        }
    }
    if lines.is_empty() {
        return json.to_owned();
    }
    let lines = lines.join(&format!(",\n{indent}  "));
    format!("{}\n{indent}  {lines}\n{indent}{}", &json[..head], &json[start - 1..])
}
