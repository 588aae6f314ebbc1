//! The names that a grammar can use, each with its definition, for an editor to offer.

use super::Grammar;
use super::alphabet::Namespace;
use super::sources::library;
use crate::Result;
use crate::base::IndexSet;
use crate::syntax::{Statement, StatementKind};

/// A name and its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// With any parameters, as `Ident($F)`.
    pub name: String,
    /// The keyword of its statement, such as `markedness`, `class` or `feature`; or `value` for a
    /// tier's value.
    pub kind: String,
    /// Its statement. For a feature, the segments that have each value.
    pub text: String,
    /// The comment above that statement.
    pub comment: String,
    /// The part of the standard library that the grammar must first `use`.
    pub needs: Option<String>,
}

/// The comment at the top of the last paragraph of `text`.
fn comment(text: &str) -> String {
    let lines = text.rsplit("\n\n").next().unwrap_or_default().lines().rev();
    let above = lines.skip_while(|line| !line.starts_with("//"));
    let mut lines = Vec::from_iter(above.map_while(|line| line.strip_prefix("//")).map(str::trim));
    lines.reverse();
    lines.join(" ")
}

impl Grammar {
    /// Its constraints, classes, patterns, tiers and features, whether ranked or not; then those of
    /// the standard library that it does not use yet.
    pub fn definitions(&self) -> Result<Vec<Definition>> {
        let (program, declared) = (&self.compiled.program, &self.compiled.declared);
        let spaces =
            [Namespace::Constraint, Namespace::Pattern, Namespace::Tier, Namespace::Feature];
        let own = spaces.into_iter().flat_map(|space| declared.all(space));
        let mut all = Vec::from_iter(
            own.flat_map(|(name, _, at)| self.defined(name, &program.statements[at])),
        );
        all.retain(|definition| definition.kind != "feature");
        all.extend(self.feature_definitions()?);
        let mut known = IndexSet::from_iter(all.iter().map(|own| own.name.replace(' ', "")));
        for found in library::definitions().filter(|one| known.insert(one.head.replace(' ', ""))) {
            let (above, below) = found.text.split_once(found.line).unwrap_or_default();
            let further = below.lines().skip(1).take_while(|line| line.starts_with(' '));
            all.push(Definition {
                name: found.head.to_owned(),
                kind: found.keyword.to_owned(),
                text: Vec::from_iter([found.line].into_iter().chain(further)).join("\n"),
                comment: comment(above),
                needs: Some(found.part.to_owned()),
            });
        }
        Ok(all)
    }

    /// The definition of a statement's name, and of a tier's values.
    fn defined(&self, name: &str, Statement { kind, span }: &Statement) -> Vec<Definition> {
        let (source, text) = (self.sources().of(*span), self.sources().text(*span));
        let (keyword, rest) = text.split_once(char::is_whitespace).unwrap_or_default();
        let definition = |name: &str, kind: &str| Definition {
            name: name.to_owned(),
            kind: kind.to_owned(),
            text: text.to_owned(),
            comment: comment(&source.text[..span.start]),
            needs: None,
        };
        let head = rest.split_once('=').map(|(head, _)| head.trim());
        let mut all = vec![definition(head.filter(|h| h.contains('$')).unwrap_or(name), keyword)];
        if let StatementKind::Tier { values, .. } = kind {
            all.extend(values.iter().map(|value| definition(&value.text, "value")));
        }
        all
    }

    fn feature_definitions(&self) -> Result<Vec<Definition>> {
        let chart = self.features("seg")?;
        let definition = |(at, name): (usize, &String)| {
            let line = |sign: char| {
                let having = chart.segments.iter().filter(|(_, values)| values[at] == sign);
                let having = Vec::from_iter(having.map(|(segment, _)| &**segment));
                (!having.is_empty()).then(|| format!("[{sign}{name}] {}", having.join(" ")))
            };
            Definition {
                name: name.clone(),
                kind: "feature".to_owned(),
                text: Vec::from_iter(['+', '-', '0'].into_iter().filter_map(line)).join("\n"),
                comment: String::new(),
                needs: None,
            }
        };
        Ok(chart.features.iter().enumerate().map(definition).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn own_names_come_before_the_librarys_and_say_what_they_need() {
        let text = "segments t d a\nuse syllables\n\n// No d.\n// At all.\nmarkedness Max = d\n";
        let all = Grammar::new(text).unwrap().definitions().unwrap();
        let only = |name: &str| {
            let found = Vec::from_iter(all.iter().filter(|one| one.name == name));
            assert_eq!(found.len(), 1, "{name}");
            let Definition { kind, text, comment, needs, .. } = found[0];
            format!("{kind}|{text}|{comment}|{}", needs.as_deref().unwrap_or(""))
        };
        assert_eq!(only("Max"), "markedness|markedness Max = d|No d. At all.|");
        assert_eq!(only("voice"), "feature|[+voice] d a\n[-voice] t||");
        assert!(only("coda").starts_with("value|tier slot = onset"));
        assert!(only("Agree($F, $X)").starts_with("markedness|markedness Agree($F, $X) = [$X"));
        assert!(only("Dep($X)").ends_with("for each inserted $X.|faithfulness"));
    }
}
