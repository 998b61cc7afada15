//! Converts a field that is marked `#[http(issues)]` into issues.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Deref;

use crate::Issue;

/// A type that describes what is wrong with a request, and converts into a list of [`Issue`]s.
///
/// A field that is marked `#[http(issues)]` must implement this trait. A string becomes an issue without
/// a pointer. A map or a pair puts each value's issues under its key. A list gives the issues of all its items.
///
/// ```
/// use std::collections::BTreeMap;
/// use status_core::{Issue, ToIssues};
///
/// let by_field = BTreeMap::from([("email", vec!["is taken"])]);
/// assert_eq!(by_field.to_issues(), [Issue::new("is taken").at(["email"])]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of issues",
    note = "use `Vec<Issue>` or a map from fields to texts, or implement `ToIssues`"
)]
pub trait ToIssues {
    /// Returns the issues in the order in which they are sent.
    ///
    /// ```
    /// use status_core::{Issue, ToIssues};
    ///
    /// struct MissingColumns(Vec<&'static str>);
    ///
    /// impl ToIssues for MissingColumns {
    ///     fn to_issues(&self) -> Vec<Issue> {
    ///         self.0.iter().map(|column| Issue::new("is missing").at([column])).collect()
    ///     }
    /// }
    ///
    /// assert_eq!(MissingColumns(vec!["price"]).to_issues()[0].pointer(), Some("#/price"));
    /// ```
    fn to_issues(&self) -> Vec<Issue>;

    /// Returns the `Display` and `Debug` texts that quote rejected values, so that they can be cut from a message.
    #[doc(hidden)]
    fn __secret_texts(&self) -> Vec<String> {
        Vec::new()
    }
}

impl ToIssues for Issue {
    fn to_issues(&self) -> Vec<Issue> {
        [self.clone()].into()
    }
}

impl ToIssues for str {
    fn to_issues(&self) -> Vec<Issue> {
        [Issue::new(self)].into()
    }
}

impl<T: ToIssues> ToIssues for [T] {
    fn to_issues(&self) -> Vec<Issue> {
        self.iter().flat_map(T::to_issues).collect()
    }

    fn __secret_texts(&self) -> Vec<String> {
        self.iter().flat_map(T::__secret_texts).collect()
    }
}

/// Implements the trait for types that only hold another type. `$inner` borrows the inner value.
macro_rules! forward {
    ($([$($generics:tt)*] $ty:ty => $inner:path;)*) => {$(
        impl<$($generics)*> ToIssues for $ty {
            fn to_issues(&self) -> Vec<Issue> {
                ToIssues::to_issues($inner(self))
            }

            fn __secret_texts(&self) -> Vec<String> {
                ToIssues::__secret_texts($inner(self))
            }
        }
    )*};
}

forward! {
    [] String => Deref::deref;
    [] Cow<'_, str> => Deref::deref;
    [T: ToIssues] Vec<T> => Deref::deref;
    [T: ToIssues + ?Sized] &T => Deref::deref;
    [T: ToIssues + ?Sized] Box<T> => Deref::deref;
    [T: ToIssues] Option<T> => Option::as_slice;
}

impl<K: Display, V: ToIssues> ToIssues for (K, V) {
    fn to_issues(&self) -> Vec<Issue> {
        let under_key = |issue: Issue| {
            let path = issue.path();
            issue.at([self.0.to_string()].into_iter().chain(path))
        };
        self.1.to_issues().into_iter().map(under_key).collect()
    }

    fn __secret_texts(&self) -> Vec<String> {
        self.1.__secret_texts()
    }
}

impl<K: Display, V: ToIssues> ToIssues for BTreeMap<K, V> {
    fn to_issues(&self) -> Vec<Issue> {
        self.iter().flat_map(|entry| entry.to_issues()).collect()
    }

    fn __secret_texts(&self) -> Vec<String> {
        self.values().flat_map(V::__secret_texts).collect()
    }
}

/// Sorts the keys as strings, so that the same error always gives the same bytes.
#[cfg(feature = "std")]
impl<K: Display, V: ToIssues, S> ToIssues for std::collections::HashMap<K, V, S> {
    fn to_issues(&self) -> Vec<Issue> {
        let mut entries: Vec<(String, &V)> =
            self.iter().map(|(key, value)| (key.to_string(), value)).collect();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.to_issues()
    }

    fn __secret_texts(&self) -> Vec<String> {
        self.values().flat_map(V::__secret_texts).collect()
    }
}
