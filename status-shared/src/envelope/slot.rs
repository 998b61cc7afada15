//! The slots of an envelope, such as `{message}`, and the facts about each slot.
//!
//! To add a slot, add a row to the table. Other code either asks for a fact of the table, or has a `match` that
//! names every slot. So the compiler reports each place that must handle the new slot.

use alloc::format;
use alloc::string::String;

use super::Text;

/// Which template a string belongs to. The template of an issue has other slots than a body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Error,
    Issue,
}

/// The type of a slot's value, before `:text` or `:number` converts the value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SlotType {
    /// A string that is never a number.
    String,
    /// A string that a person reads. If a client cannot split a longer string, the whole string is used.
    Prose,
    /// A string that may be a number in quotes, such as an app code.
    Id,
    Number,
    /// The wait as a number. For an error without a wait, the field that has the slot's name.
    Wait,
    Any,
    Object,
    List,
}

/// Declares `Slot`. A row has the variant, the word between the braces, the templates that may use the slot, the
/// type of the value, and whether every error has a value.
macro_rules! slots {
    (
        fixed { $($fixed:ident $word:literal [$($scope:ident),+] $ty:ident $always:literal;)* }
        named { $($named:ident $prefix:literal;)* }
    ) => {
        /// A placeholder for a value of the error, such as `{message}` or `{fields.id}`.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum Slot { $($fixed,)* $($named(Text),)* }

        impl Slot {
            const FIXED: &[(Slot, &[Scope])] = &[$((Slot::$fixed, &[$(Scope::$scope),+])),*];

            /// The slots that take a name, as a diagnostic lists them.
            pub const NAMED_WORDS: &[&str] = &[$(concat!($prefix, ".NAME")),*];

            /// Parses the word between the braces, without its modifiers.
            pub fn parse(word: &str, scope: Scope) -> Option<Slot> {
                match word.split_once('.') {
                    $(Some(($prefix, name)) if !name.is_empty() => Some(Slot::$named(String::from(name).into())),)*
                    _ => scope.slots().find(|slot| slot.keyword() == word).cloned(),
                }
            }

            /// Returns the slot's word without a name: `fields` for both `{fields}` and `{fields.id}`.
            pub fn keyword(&self) -> &'static str {
                match self { $(Slot::$fixed => $word,)* $(Slot::$named(_) => $prefix,)* }
            }

            /// Returns the name after the dot: `id` for `{fields.id}`.
            pub fn name(&self) -> Option<&str> {
                match self { $(Slot::$fixed => None,)* $(Slot::$named(name) => Some(name),)* }
            }

            #[inline]
            pub fn value_type(&self) -> SlotType {
                match self { $(Slot::$fixed => SlotType::$ty,)* $(Slot::$named(_) => SlotType::Any,)* }
            }

            pub fn always_has_value(&self) -> bool {
                match self { $(Slot::$fixed => $always,)* $(Slot::$named(_) => false,)* }
            }
        }
    };
}

slots! {
    fixed {
        IssueDetail   "detail"          [Issue]        Prose  true;
        IssueCode     "code"            [Issue]        Id     false;
        Pointer       "pointer"         [Issue]        String false;
        Path          "path"            [Issue]        String false;
        Fragment      "fragment"        [Issue]        String false;
        Status        "status"          [Error, Issue] Number true;
        Title         "title"           [Error, Issue] String true;
        Name          "name"            [Error, Issue] String true;
        Type          "type"            [Error, Issue] String false;
        Code          "code"            [Error]        Id     false;
        ErrorId       "error_id"        [Error, Issue] Id     false;
        Instance      "instance"        [Error, Issue] String false;
        Message       "message"         [Error, Issue] Prose  true;
        Detail        "detail"          [Error]        Prose  false;
        RetryAfter    "retry_after"     [Error, Issue] Wait   false;
        RetryAfterMs  "retry_after_ms"  [Error, Issue] Wait   false;
        Grpc          "grpc"            [Error, Issue] String true;
        Domain        "domain"          [Error, Issue] String false;
        Fields        "fields"          [Error, Issue] Object false;
        Issues        "issues"          [Error]        List   false;
        IssuesByField "issues_by_field" [Error]        Object false;
    }
    named {
        Field "fields";
        Constant "constants";
    }
}

impl Scope {
    /// Returns the slots without a name that a template of this scope may use.
    pub fn slots(self) -> impl Iterator<Item = &'static Slot> {
        Slot::FIXED.iter().filter(move |(_, scopes)| scopes.contains(&self)).map(|(slot, _)| slot)
    }
}

impl Slot {
    /// Returns the whole word between the braces, such as `fields.id`.
    pub fn word(&self) -> String {
        self.name().map_or(self.keyword().into(), |name| format!("{}.{name}", self.keyword()))
    }

    pub fn is_collection(&self) -> bool {
        matches!(self.value_type(), SlotType::Object | SlotType::List)
    }

    /// Returns whether this slot holds all the issues. The template of an issue cannot have such a slot.
    pub fn holds_issues(&self) -> bool {
        self.is_collection() && Scope::Issue.slots().all(|slot| slot != self)
    }

    /// Returns whether this slot sends the public field with this name.
    pub fn sends_field(&self, name: &str) -> bool {
        use Slot::*;
        match self {
            Fields => true,
            Field(field) => field == name,
            RetryAfter | RetryAfterMs => self.keyword() == name,
            Status | Title | Name | Type | Code | ErrorId | Instance | Message | Detail | Grpc | Domain => {
                false
            }
            Constant(_) | Issues | IssuesByField | IssueDetail | IssueCode | Pointer | Path | Fragment => {
                false
            }
        }
    }
}
