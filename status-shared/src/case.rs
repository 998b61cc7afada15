//! Converts names between the cases that Rust, URIs and people use.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

/// Splits a name at separators and changes of case. `HTTPVersion` and `http_version` both have two words.
fn words(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.chars().filter(|&character| character != '\'').collect();
    let mut words = vec![String::new()];
    for (index, &character) in characters.iter().enumerate() {
        let previous = index.checked_sub(1).map(|before| characters[before]);
        let before_lowercase = characters.get(index + 1).is_some_and(char::is_ascii_lowercase);
        let starts_word = character.is_ascii_uppercase()
            && previous.is_some_and(|previous| previous.is_ascii_lowercase() || before_lowercase);
        if starts_word || !character.is_ascii_alphanumeric() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| character.is_ascii_alphanumeric()) {
            word.push(character);
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

pub fn pascal(name: &str) -> String {
    words(name).iter().map(|word| word[..1].to_ascii_uppercase() + &word[1..].to_ascii_lowercase()).collect()
}

/// Returns the name of a type. A name in PascalCase is kept, so that `TLSRequired` keeps its acronym.
pub fn type_name(name: &str) -> String {
    let is_pascal = name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.bytes().any(|byte| byte.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if is_pascal { name.to_owned() } else { pascal(name) }
}

pub fn snake(name: &str) -> String {
    words(name).join("_").to_ascii_lowercase()
}

pub fn screaming(name: &str) -> String {
    words(name).join("_").to_ascii_uppercase()
}

pub fn kebab(name: &str) -> String {
    words(name).join("-").to_ascii_lowercase()
}

pub fn spaced(name: &str) -> String {
    words(name).join(" ")
}

/// Returns the name without case and separators. Two names collide if their keys are equal.
pub fn key(name: &str) -> String {
    name.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Returns whether the word is a keyword in any edition of Rust.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue" | "do" | "dyn"
            | "else" | "enum" | "extern" | "false" | "final" | "fn" | "for" | "gen" | "if" | "impl" | "in" | "let"
            | "loop" | "macro" | "match" | "mod" | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return"
            | "static" | "struct" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe" | "unsized" | "use"
            | "virtual" | "where" | "while" | "yield"
    )
}

/// Returns whether the word is a keyword that cannot be a raw identifier.
pub fn is_path_keyword(word: &str) -> bool {
    matches!(word, "crate" | "self" | "Self" | "super")
}

/// The names of the types that `status_registry!` puts in scope beside a file's errors.
pub const RESERVED: [&str; 8] = [
    "Status",
    "Informational",
    "Success",
    "Redirection",
    "ClientError",
    "ServerError",
    "ErrorStatus",
    "HttpError",
];
