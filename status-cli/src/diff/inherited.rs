//! Compares the app codes and constants that errors inherit from their envelope.
//!
//! A change is listed once, for the envelope, and not for each error that inherits the value.

use std::collections::BTreeSet;

use status_registry::json;
use status_registry::model::{Constants, Envelope, Error, Rule, Slot, Word};

use super::errors::{Pair, Version};
use super::{Changes, change_of, some_errors};

/// Used in place of a rule's status for the values that the envelope sets for all statuses.
const ANY_STATUS: u16 = 0;

/// A value that an error can inherit from its envelope.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Setting<'a> {
    AppCode,
    Constant(&'a str),
}

impl<'a> Setting<'a> {
    pub fn all(constants: impl IntoIterator<Item = &'a Constants>) -> BTreeSet<Self> {
        let constants = constants.into_iter().flat_map(|constants| constants.iter());
        constants.map(|(name, _)| Setting::Constant(name)).chain([Setting::AppCode]).collect()
    }

    pub fn label(self) -> String {
        match self {
            Setting::AppCode => "app code".to_owned(),
            Setting::Constant(name) => format!("constant `{name}`"),
        }
    }

    /// Returns whether a client can see this setting. The app code always counts, because gRPC sends it too.
    pub fn matters(self, envelope: Option<&Envelope>) -> bool {
        let Setting::Constant(name) = self else { return true };
        envelope.is_some_and(|envelope| envelope.has_slot(&Slot::Constant(name.to_owned().into())))
    }

    fn value_in(self, app_code: Option<&str>, constants: &Constants) -> Option<String> {
        let Setting::Constant(wanted) = self else { return app_code.map(json::string) };
        constants.iter().find(|(name, _)| name == wanted).map(|(_, json)| json.to_string())
    }

    pub fn of_error(self, error: &Error) -> Option<String> {
        self.value_in(error.app_code.as_deref(), &error.constants)
    }

    /// Returns the value that the envelope declares for exactly this status or class.
    fn written(self, envelope: &Envelope, status: u16) -> Option<String> {
        match (self, status) {
            (Setting::AppCode, ANY_STATUS) => {
                envelope.app_codes.map(|case| format!("(the name in {})", case.word()))
            }
            (_, ANY_STATUS) => self.value_in(None, &envelope.constants),
            _ => {
                let rule = envelope.by_status.iter().find(|rule| rule.status == status)?;
                self.value_in(rule.app_code.as_deref(), &rule.constants)
            }
        }
    }

    /// Returns whether both versions of the error inherit the setting, so that any change comes from the envelopes.
    pub fn is_inherited(self, pair @ [old, new]: Pair) -> bool {
        let is_given = |Version { error, envelope, .. }: &Version| {
            let given = envelope.and_then(|envelope| {
                let app_code = envelope.app_code_for(error.code, &error.name);
                self.value_in(app_code.as_deref(), &envelope.constants_for(error.code, &Constants::default()))
            });
            given == self.of_error(error)
        };
        let is_same = old.error.code == new.error.code
            && (self != Setting::AppCode || old.error.name == new.error.name);
        is_same && pair.iter().all(is_given)
    }
}

/// Returns the keys of the rules that apply to a status or class, most specific first.
fn ranks(status: u16) -> [u16; 3] {
    [status, status / 100, ANY_STATUS]
}

pub(super) fn compare(subject: &str, envelopes: [&Envelope; 2], errors: &[Pair], changes: &mut Changes) {
    let rules = || envelopes.into_iter().flat_map(|envelope| envelope.by_status.iter());
    let statuses: BTreeSet<u16> = rules().map(|rule| rule.status).chain([ANY_STATUS]).collect();
    let constants = envelopes.map(|envelope| &envelope.constants);
    for setting in Setting::all(rules().map(|rule| &rule.constants).chain(constants)) {
        let is_written =
            |status: &u16| envelopes.iter().any(|envelope| setting.written(envelope, *status).is_some());
        for status in statuses.iter().copied().filter(is_written) {
            let values = envelopes
                .map(|envelope| ranks(status).into_iter().find_map(|rank| setting.written(envelope, rank)));
            let Some(change) = change_of(&values) else { continue };
            let is_affected = |pair @ [old, new]: &&Pair| {
                ranks(old.error.code).into_iter().find(is_written) == Some(status)
                    && setting.of_error(old.error) != setting.of_error(new.error)
                    && setting.is_inherited(**pair)
            };
            let affected: Vec<&str> =
                errors.iter().filter(is_affected).map(|[old, _]| &*old.error.name).collect();
            // The old envelope's values also apply to errors that no file lists, such as the errors of a layer.
            let was_relied_on = setting.written(envelopes[0], status).is_some()
                || (values[0].is_some() && !affected.is_empty());
            let rule = rules().find(|rule| rule.status == status).map(Rule::key);
            let scope = rule.map(|key| format!(" of {key}")).unwrap_or_default();
            let reach = if affected.is_empty() {
                String::new()
            } else {
                format!(", for the {}", some_errors(&affected))
            };
            let breaks = was_relied_on && setting.matters(Some(envelopes[0]));
            changes.add(breaks, subject, &format!("{}{scope} {change}{reach}", setting.label()));
        }
    }
}
