//! Finds out which values of an error an envelope sends, and in which part of the response.

use status_registry::json;
use status_registry::model::{Cast, Envelope, SPREAD, Shape, Slot};

/// The part of a response that holds a value. An empty path means the whole body.
#[derive(PartialEq)]
pub enum ResponsePart {
    Member(String),
    /// A member that holds the value as a string, or as part of a string.
    Text(String),
    Header(String),
}

/// Returns the path of a member, such as `error.code`.
pub fn member_path(parent: &str, key: &str) -> String {
    let is_plain = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_-@$".contains(c));
    let key = if is_plain { key.to_owned() } else { json::string(key) };
    if parent.is_empty() { key } else { format!("{parent}.{key}") }
}

/// Returns the path and the shape of each value in a template that has no members or items.
pub fn leaves(shape: &Shape, path: String) -> Vec<(String, &Shape)> {
    match shape {
        Shape::Object(members) if !members.is_empty() => {
            members.iter().flat_map(|member| leaves(&member.shape, member_path(&path, &member.key))).collect()
        }
        Shape::List(items) if !items.is_empty() => (0..)
            .zip(items.iter())
            .flat_map(|(index, item)| leaves(item, format!("{path}[{index}]")))
            .collect(),
        leaf => vec![(path, leaf)],
    }
}

/// Returns the leaves of the body templates. The leaves of `issue` are included only where a body has `{issues}`.
fn body_leaves(envelope: &Envelope) -> Vec<(String, &Shape)> {
    let mut all: Vec<_> =
        envelope.bodies().into_iter().flat_map(|body| leaves(body, String::new())).collect();
    let lists = all.iter().filter(|(_, leaf)| leaf.slots().contains(&&Slot::Issues));
    let of_issues: Vec<_> =
        lists.flat_map(|(path, _)| leaves(&envelope.issue, format!("{path}[]"))).collect();
    all.extend(of_issues);
    all
}

/// Returns the parts of the response that hold the field `name`. The list is empty if the envelope omits the field.
pub fn parts_with_field(envelope: &Envelope, name: &str) -> Vec<ResponsePart> {
    let holds_field = |shape: &Shape| shape.has(&|slot| slot.sends_field(name));
    let spread = member_path("", SPREAD);
    let mut parts = Vec::new();
    for (path, leaf) in body_leaves(envelope).into_iter().filter(|(_, leaf)| holds_field(leaf)) {
        let object = path.strip_suffix(&spread).map_or(&*path, |parent| parent.trim_end_matches('.'));
        let path =
            if matches!(leaf, Shape::Slot(Slot::Fields, ..)) { member_path(object, name) } else { path };
        let is_text = matches!(leaf, Shape::Text(_) | Shape::Slot(_, Cast::Text, _));
        let part = if is_text { ResponsePart::Text(path) } else { ResponsePart::Member(path) };
        if !parts.contains(&part) {
            parts.push(part);
        }
    }
    let headers = envelope.headers.iter().filter(|(_, shape)| holds_field(shape));
    parts.extend(headers.map(|(name, _)| ResponsePart::Header(name.to_string())));
    parts
}
