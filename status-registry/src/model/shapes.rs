//! The templates that an envelope is made of.

/// The key of the member that is spread into its object.
pub const SPREAD: &str = "...";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// JSON text.
    Literal(String),
    Slot(Slot, Cast, Absent),
    /// Text with at least one slot in it.
    Text(Vec<Part>),
    Object(Vec<(String, Shape)>),
    List(Vec<Shape>),
}

/// Text, then perhaps a slot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub text: String,
    pub slot: Option<Slot>,
}

/// status-core has an enum with the same variants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    Status,
    Title,
    Name,
    Type,
    Code,
    ErrorId,
    Instance,
    Message,
    Detail,
    RetryAfter,
    RetryAfterMs,
    Grpc,
    Domain,
    Fields,
    Field(String),
    Constant(String),
    Issues,
    IssuesByField,
    IssueDetail,
    IssueCode,
    Pointer,
    Path,
    Fragment,
}

/// What a slot's value is sent as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cast {
    AsItIs,
    Text,
    Number,
}

/// What is sent for a slot that has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absent {
    Nothing,
    Null,
    Empty,
}

impl Slot {
    pub const OF_ERROR: [(&str, Slot); 16] = [
        ("status", Slot::Status),
        ("title", Slot::Title),
        ("name", Slot::Name),
        ("type", Slot::Type),
        ("code", Slot::Code),
        ("error_id", Slot::ErrorId),
        ("instance", Slot::Instance),
        ("message", Slot::Message),
        ("detail", Slot::Detail),
        ("retry_after", Slot::RetryAfter),
        ("retry_after_ms", Slot::RetryAfterMs),
        ("grpc", Slot::Grpc),
        ("domain", Slot::Domain),
        ("fields", Slot::Fields),
        ("issues", Slot::Issues),
        ("issues_by_field", Slot::IssuesByField),
    ];

    /// In the template of an issue, they outrank the error's of the same name.
    pub const OF_ISSUE: [(&str, Slot); 5] = [
        ("detail", Slot::IssueDetail),
        ("code", Slot::IssueCode),
        ("pointer", Slot::Pointer),
        ("path", Slot::Path),
        ("fragment", Slot::Fragment),
    ];

    /// As it stands between the braces.
    pub fn word(&self) -> String {
        match self {
            Slot::Field(name) => format!("fields.{name}"),
            Slot::Constant(name) => format!("constants.{name}"),
            slot => {
                let known = Slot::OF_ERROR.into_iter().chain(Slot::OF_ISSUE).find(|(_, known)| known == slot);
                known.map(|(word, _)| word.to_owned()).unwrap_or_default()
            }
        }
    }
}

impl Shape {
    /// This shape, and every one inside it.
    pub fn all(&self) -> Vec<&Shape> {
        let inside: Vec<&Shape> = match self {
            Shape::Object(members) => members.iter().flat_map(|(_, shape)| shape.all()).collect(),
            Shape::List(items) => items.iter().flat_map(Shape::all).collect(),
            _ => Vec::new(),
        };
        [&[self], &inside[..]].concat()
    }

    /// Every slot in it, at any depth.
    pub fn slots(&self) -> Vec<&Slot> {
        let mut slots = Vec::new();
        for shape in self.all() {
            match shape {
                Shape::Slot(slot, ..) => slots.push(slot),
                Shape::Text(parts) => slots.extend(parts.iter().filter_map(|part| part.slot.as_ref())),
                _ => {}
            }
        }
        slots
    }
}
