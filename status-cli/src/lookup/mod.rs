//! Looks up codes, words and headers, in the built-in registry and in the user's registries.

pub mod entry;
pub mod show;

use status_core::__private::{Pattern, Searchable, rank};
use status_core::Code;
use status_registry::model::EntryDocs;
use status_registry::{builtin, case, check_source, suggest};

use crate::arguments::LookupOptions;
use crate::outcome::{self, CommandFailure, Outcome};
use crate::screen::Screen;
use crate::{load, model_json};
use entry::LookupEntry;

pub fn codes(query: &[String], options: &LookupOptions) -> Outcome {
    let registries = load::registries(&options.registries)?;
    let entries = entry::with_codes(&registries);
    let name = query.join(" ");
    let patterns = query.iter().map(|word| Pattern::parse(word)).collect::<Result<Vec<_>, _>>();
    let fits =
        |entry: &LookupEntry<'_>| patterns.iter().flatten().any(|pattern| pattern.matches(entry.code()));
    // An app code may look like a status code. In that case, both matches are shown.
    let mut found: Vec<LookupEntry<'_>> =
        entries.iter().copied().filter(|entry| fits(entry) || entry.is_called(&name)).collect();
    let is_pattern = name.trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '[')
        || Pattern::parse(&name).is_ok();
    match patterns {
        Ok(_) => {
            let mut requested: Vec<Code> = query.iter().filter_map(|word| word.parse().ok()).collect();
            requested.sort_unstable();
            requested.dedup();
            requested.retain(|code| !code.is_standard());
            found.extend(requested.into_iter().map(LookupEntry::Unassigned));
        }
        Err(invalid) if is_pattern && found.is_empty() => return Err(CommandFailure::usage(invalid)),
        Err(_) => {}
    }
    found.sort_by_key(|entry| entry.code());
    present(&found, options, || {
        match suggest::nearest(&name, entries.iter().flat_map(|entry| entry.names())) {
            _ if name.ends_with(".toml") => {
                format!("nothing is called `{name}`; did you mean `check {name}`?")
            }
            _ if is_pattern => format!("no code matches `{name}`"),
            Some(near) => format!("nothing is called `{name}`; did you mean `{near}`?"),
            None => format!("nothing is called `{name}`; `http-status search` looks in the descriptions too"),
        }
    })
}

pub fn search(words: &str, options: &LookupOptions) -> Outcome {
    let registries = load::registries(&options.registries)?;
    let entries = entry::with_codes(&registries);
    let summaries: Vec<String> =
        entries.iter().map(|entry| entry.docs().and_then(EntryDocs::brief).unwrap_or_default()).collect();
    let searchable = entries.iter().zip(&summaries).map(|(entry, summary)| Searchable {
        code: entry.code(),
        names: entry.names(),
        summary,
        prose: entry.prose(),
    });
    let ranked = rank(words, &searchable.collect::<Vec<_>>());
    let found: Vec<LookupEntry<'_>> = ranked.into_iter().map(|index| entries[index]).collect();
    present(&found, options, || format!("no entry has every word of `{words}`"))
}

pub fn header(name: &str, options: &LookupOptions) -> Outcome {
    let mut registries = load::registries(&options.registries)?;
    registries.push(check_source(&builtin::headers_source()).registry);
    let headers = || registries.iter().flat_map(|registry| &registry.headers);
    let named = headers().filter(|header| case::key(&header.name) == case::key(name));
    let found: Vec<LookupEntry<'_>> = named.map(LookupEntry::Header).collect();
    present(&found, options, || match suggest::nearest(name, headers().map(|header| header.name.as_str())) {
        Some(near) => format!("no header is called `{name}`; did you mean `{near}`?"),
        None => format!("no header is called `{name}`"),
    })
}

fn present(found: &[LookupEntry<'_>], options: &LookupOptions, no_match: impl FnOnce() -> String) -> Outcome {
    if options.json {
        outcome::print_data(model_json::text(found.iter().map(|entry| entry.json()).collect()).as_bytes())?;
    } else {
        let mut screen = Screen::for_stdout();
        found.iter().for_each(|&entry| show::entry(entry, options.verbose, &mut screen));
        outcome::print(&screen.finish())?;
    }
    match found {
        [] => Err(CommandFailure::Negative(no_match())),
        _ if found.iter().all(|entry| matches!(entry, LookupEntry::Unassigned(_))) => {
            Err(CommandFailure::Reported(1))
        }
        _ => Ok(()),
    }
}
