//! Splits a string into the values that filled a template.

use alloc::vec::Vec;

/// Returns the value between each pair of neighbouring `literals`, or `None` if `text` does not fit them.
///
/// A value is `None` if two ways of splitting disagree about it. For the template `{a}: {b}/{c}`, the literals
/// are `["", ": ", "/", ""]`, and the text `1: 2/3/4` gives `[Some("1"), None, None]`.
pub(super) fn split<'a>(literals: &[impl AsRef<str>], text: &'a str) -> Option<Vec<Option<&'a str>>> {
    let [first, inner @ .., last] = literals else {
        return literals.first().filter(|only| only.as_ref() == text).map(|_| Vec::new());
    };
    let text = text.strip_prefix(first.as_ref())?.strip_suffix(last.as_ref())?;

    // Every way of splitting lies between two extremes: each literal as early as possible, or as late.
    let (mut earliest, mut start) = (Vec::new(), 0);
    for literal in inner.iter().map(AsRef::as_ref) {
        let end = start + text[start..].find(literal)?;
        earliest.push(start..end);
        start = end + literal.len();
    }
    earliest.push(start..text.len());

    let (mut latest, mut end) = (Vec::new(), text.len());
    for literal in inner.iter().rev().map(AsRef::as_ref) {
        let at = text[..end].rfind(literal)?;
        latest.push(at + literal.len()..end);
        end = at;
    }
    latest.push(0..end);

    let pairs = earliest.into_iter().zip(latest.into_iter().rev());
    Some(pairs.map(|(early, late)| (early == late).then(|| &text[early])).collect())
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use alloc::vec::Vec;

    fn all_splits<'a>(literals: &[&str], text: &'a str) -> Vec<Vec<&'a str>> {
        let Some(rest) = text.strip_prefix(literals[0]) else { return Vec::new() };
        if literals.len() == 1 {
            return Vec::from_iter(rest.is_empty().then(Vec::new));
        }
        let with_first = |end| {
            let tails = all_splits(&literals[1..], &rest[end..]);
            tails.into_iter().map(move |tail| [&[&rest[..end]], &tail[..]].concat())
        };
        (0..=rest.len()).flat_map(with_first).collect()
    }

    #[test]
    fn a_value_is_given_only_if_every_way_of_splitting_agrees() {
        let words = ["", "a", "b", "ab", "aa"];
        for number in 0..words.len().pow(4) {
            let literals = [0, 1, 2, 3].map(|digit| words[number / words.len().pow(digit) % words.len()]);
            for bits in 1..128_u8 {
                let text: String =
                    (0..bits.ilog2()).map(|at| if bits >> at & 1 == 1 { 'a' } else { 'b' }).collect();
                let (all, found) = (all_splits(&literals, &text), super::split(&literals, &text));
                assert_eq!(found.is_some(), !all.is_empty(), "{literals:?} {text}");
                for (index, value) in found.unwrap_or_default().into_iter().enumerate() {
                    assert!(value.is_some() || all.len() > 1, "{literals:?} {text}");
                    assert!(all.iter().all(|one| value.is_none_or(|value| value == one[index])));
                }
            }
        }
    }
}
