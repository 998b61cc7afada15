//! An error's name in each case that an envelope may ask for.

use alloc::string::String;

/// `Spec::cased` for the name of a type that is known only at run time.
pub(crate) fn cased(name: &str) -> String {
    let (bytes, mut snake) = (name.as_bytes(), String::new());
    for (index, &byte) in bytes.iter().enumerate().filter(|(_, byte)| byte.is_ascii_alphanumeric()) {
        let before = if index == 0 { b' ' } else { bytes[index - 1] };
        let is_before_lowercase = bytes.get(index + 1).is_some_and(u8::is_ascii_lowercase);
        let starts_word = byte.is_ascii_uppercase() && (before.is_ascii_lowercase() || is_before_lowercase);
        if !snake.is_empty() && (starts_word || !before.is_ascii_alphanumeric()) {
            snake.push('_');
        }
        snake.push(char::from(byte.to_ascii_lowercase()));
    }
    [&*snake, &snake.to_ascii_uppercase(), &snake.replace('_', "-"), name].join(" ")
}
