//! Writes the rustdoc of status variants, enums and constants.

use status_registry::markdown::{fenced, table};
use status_registry::model::Status;
use status_registry::{builtin, facts};

use super::{Docs, Page};

impl Docs<'_> {
    fn label(&self, status: &Status) -> String {
        format!("**{} {}**", status.code, self.literal(&status.phrase))
    }

    pub fn variant(&self, status: &Status) -> String {
        let mut page = self.page(&self.label(status), &status.docs);
        self.comparisons(status, |other| format!("Status::{}", other.name), &mut page);
        page.section("Facts", facts::list(&facts::of_status(status, self.flavor)));
        page.finish()
    }

    pub fn constant(&self, status: &Status) -> String {
        self.label(status) + &self.summary_suffix(status)
    }

    /// Returns `": "` and the status's summary, or an empty string if there is no summary.
    fn summary_suffix(&self, status: &Status) -> String {
        status.docs.brief().map(|summary| format!(": {}", self.line(&summary))).unwrap_or_default()
    }

    pub fn status_enum(&self, name: &str, summary: &str, statuses: &[&Status]) -> String {
        let row = |status: &&Status| {
            let link = format!("[{}](Self::{})", self.literal(&status.phrase), status.name);
            vec![status.code.to_string(), link, self.line(&status.docs.brief().unwrap_or_default())]
        };
        let Status { name: first, code, .. } = statuses[0];
        let example = format!(
            "assert_eq!({name}::{first}.as_u16(), {code});\nassert_eq!({name}::try_from({code}), Ok({name}::{first}));"
        );
        format!(
            "{summary}\n\n{}\n\n{}",
            fenced("text", &example),
            table(&["Code", "Phrase", "Meaning"], statuses.iter().map(row))
        )
    }

    /// Adds a section for the `see_also` codes. A code is linked if the same expansion has an item for it.
    pub(super) fn comparisons(&self, status: &Status, path: impl Fn(&Status) -> String, page: &mut Page) {
        let item = |&code: &u16| match (self.registry.status(code), builtin::standard_code(code)) {
            (Some(other), _) => {
                let summary = self.summary_suffix(other);
                match path(other).as_str() {
                    "" => format!("- {code} {}{summary}", self.literal(&other.phrase)),
                    path => format!("- [{code} {}]({path}){summary}", self.literal(&other.phrase)),
                }
            }
            (None, standard) => format!("- {code} {}", standard.map_or("", |standard| standard.phrase)),
        };
        let items: Vec<String> = status.see_also.iter().map(item).collect();
        page.section("Not to be confused with", items.join("\n"));
    }
}
