//! The standard library: files in the grammar language, built into the program.

use std::borrow::Cow;
use std::sync::LazyLock;

use crate::base::text::clean;
use crate::syntax::Source;

/// A later part's definitions replace an earlier one's, in whichever order a grammar uses them.
const FILES: [(&str, &str); 14] = [
    ("faithfulness", include_str!("library/faithfulness.ot")),
    ("segmental", include_str!("library/segmental.ot")),
    ("syllables", include_str!("library/syllables.ot")),
    ("stress", include_str!("library/stress.ot")),
    ("feet", include_str!("library/feet.ot")),
    ("morphemes", include_str!("library/morphemes.ot")),
    ("association", include_str!("library/association.ot")),
    ("textbook", include_str!("library/textbook.ot")),
    ("moras", include_str!("library/moras.ot")),
    ("phrases", include_str!("library/phrases.ot")),
    ("correspondence", include_str!("library/correspondence.ot")),
    ("reduplication", include_str!("library/reduplication.ot")),
    ("paradigms", include_str!("library/paradigms.ot")),
    ("steps", include_str!("library/steps.ot")),
];

/// The parts with plain line ends, whichever the files had when the program was built.
static TEXTS: LazyLock<Vec<Cow<'static, str>>> = LazyLock::new(|| cleaned(&FILES));

fn cleaned<'a>(files: &[(&str, &'a str)]) -> Vec<Cow<'a, str>> {
    files
        .iter()
        .map(|(_, text)| if text.contains('\r') { clean(text) } else { (*text).into() })
        .collect()
}

/// The names that `use` accepts.
pub fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|&(name, _)| name)
}

/// The text of one library.
pub fn text(name: &str) -> Option<&'static str> {
    names().position(|known| known == name).map(|part| &*TEXTS[part])
}

/// The number of the part that a source is, if it is the library's.
pub(super) fn part_of(source: &Source) -> Option<usize> {
    let name = source.name.trim_matches(['<', '>']);
    names().position(|known| source.is_library && known == name)
}

/// Whether a definition replaces those in a user's file that is used before its part. Only those
/// of release 0.1.0 do, so that no addition to the library can change a grammar.
pub(super) fn replaces_earlier_files(part: usize, name: &str, parameters: usize) -> bool {
    let listed = include_str!("library/replacing.txt").lines().nth(part).unwrap_or_default();
    let wanted = if parameters == 0 { name.to_owned() } else { format!("{name}/{parameters}") };
    listed.split(' ').skip(1).any(|known| known == wanted)
}

/// The remedy for a `use` of something that is in a part of another name.
pub(super) fn part_for(topic: &str) -> Option<String> {
    let part = match topic {
        "truncation" | "output-output" | "cyclicity" | "OO" => "paradigms",
        "coalescence" | "fusion" | "splitting" | "metathesis" => "correspondence",
        "allomorphs" | "allomorphy" | "infixes" => "morphemes",
        "weight" | "geminates" => "moras",
        "tone" | "autosegments" => "association",
        "serial" | "serialism" | "operations" => "steps",
        "words" | "sandhi" => "phrases",
        _ => return None,
    };
    Some(format!("write `use {part}`"))
}

/// A definition of a constraint, class or pattern.
pub(in crate::grammar) struct Definition<'a> {
    pub(in crate::grammar) part: &'static str,
    pub(in crate::grammar) keyword: &'a str,
    /// Its name, with any parameters.
    pub(in crate::grammar) head: &'a str,
    pub(in crate::grammar) line: &'a str,
    /// Its text, with the comment above it.
    pub(in crate::grammar) text: &'a str,
}

impl Definition<'_> {
    fn name(&self) -> &str {
        self.head.split('(').next().unwrap_or_default()
    }
}

fn definitions_in<'a>(texts: &'a [Cow<'_, str>]) -> impl Iterator<Item = Definition<'a>> {
    names().zip(texts).flat_map(|(part, text)| {
        text.split("\n\n").flat_map(move |paragraph| {
            paragraph.lines().filter_map(move |line| {
                let (keyword, rest) = line.split_once(' ')?;
                let (head, text) = (rest.split_once(" = ")?.0.trim(), paragraph.trim_end());
                (!["", "//"].contains(&keyword)).then_some(Definition {
                    part,
                    keyword,
                    head,
                    line,
                    text,
                })
            })
        })
    })
}

pub(in crate::grammar) fn definitions() -> impl Iterator<Item = Definition<'static>> {
    definitions_in(&TEXTS)
}

/// The text of the library called `name`, or else of all the definitions of that name.
pub fn describe(name: &str) -> crate::Result<String> {
    if let Some(text) = text(name) {
        return Ok(text.to_owned());
    }
    let bare = name.split('(').next().unwrap_or_default();
    let found = definitions().filter(|definition| definition.name() == bare);
    let quoted = |Definition { part, text, .. }| format!("// From `use {part}`:\n{text}\n");
    let mut texts = Vec::from_iter(found.map(quoted));
    texts.dedup();
    if texts.is_empty() {
        let known = definitions().map(|definition| definition.name().to_owned());
        let near = super::stock::suggestion(name, |_| false, |_| true).or_else(|| {
            crate::base::text::did_you_mean(bare, known.chain(names().map(str::to_owned)))
        });
        let hint = near
            .unwrap_or_else(|| format!("the libraries are {}", Vec::from_iter(names()).join(", ")));
        let message = format!("the standard library has no `{name}`");
        return Err(crate::Error::new(crate::ErrorKind::Usage, message).with_hint(hint));
    }
    Ok(texts.join("\n"))
}

/// The remedy for a name that a library defines.
pub(in crate::grammar) fn hint_for(name: &str) -> Option<String> {
    let has_value = |definition: &Definition<'_>| {
        let mut words = definition.line.split(' ').skip(3);
        definition.keyword == "tier" && words.any(|value| value == name)
    };
    let named = definitions().find(|definition| definition.name() == name);
    let part = named.or_else(|| definitions().filter(has_value).last())?.part;
    Some(format!("define it, or add `use {part}`"))
}

/// The same for a name with its parentheses.
pub(in crate::grammar) fn hint_for_head(head: &str) -> Option<String> {
    Some(format!("add `use {}`", definitions().find(|definition| definition.head == head)?.part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkout_with_other_line_ends_has_the_same_texts_and_definitions() {
        let converted = Vec::from_iter(TEXTS.iter().map(|text| text.replace('\n', "\r\n")));
        let texts = cleaned(&Vec::from_iter(names().zip(converted.iter().map(String::as_str))));
        assert_eq!(texts, *TEXTS);
        let foot_bin = definitions_in(&texts).find(|found| found.head == "FootBin").unwrap();
        assert_eq!(foot_bin.text.lines().count(), 2);
        assert!(!TEXTS.iter().any(|text| text.contains('\r')));
    }
}
