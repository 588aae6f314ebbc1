//! What an editor of grammars needs: the keywords, and a grammar's text with a change.

use super::Grammar;
use crate::Result;
use crate::syntax::{KEYWORDS, Statement, StatementKind, quote};

/// A `ranking` statement is broken into lines of at most this many characters, where it can be.
const LINE_WIDTH: usize = 100;

impl Grammar {
    /// The words that can start a statement.
    pub const KEYWORDS: &[&str] = &KEYWORDS;

    /// The text of the grammar's own file with `ranking` in its `ranking` statement, which is
    /// added if there is none. Comments from within the old statement move above the new one.
    ///
    /// `ranking` is as for [`with_ranking`](Self::with_ranking).
    ///
    /// ```
    /// let text = "segments a\ngen = any*\nuse faithfulness\nranking Max >> Dep // why\n";
    /// let changed = fsot::Grammar::new(text)?.text_with_ranking("Dep >> ...")?;
    /// assert!(changed.ends_with("\nranking Dep >> Max // why\n"));
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn text_with_ranking(&self, ranking: &str) -> Result<String> {
        let statement = wrapped(&self.with_ranking(ranking)?.brief_ranking()?);
        let text = self.sources().iter().next().map_or("", |own| &own.text);
        let mut own = self.compiled.program.statements.iter().filter(|old| old.span.source == 0);
        let old = own.find(|old| matches!(old.kind, StatementKind::Ranking(..)));
        let Some(span) = old.map(|old| old.span) else {
            return Ok(format!("{}\n\n{statement}\n", text.trim_end()));
        };
        let lines = text[span.start..span.end].split_inclusive('\n');
        let comments = String::from_iter(lines.filter_map(|line| Some(&line[line.find("//")?..])));
        Ok([&text[..span.start], &comments, &statement, &text[span.end..]].concat())
    }

    /// The text of the grammar's own file with these segments declared too.
    pub fn text_with_segments(&self, segments: &[impl AsRef<str>]) -> String {
        let spelled = |segment: &str| format!(" {}", quote(segment));
        let added = String::from_iter(segments.iter().map(|segment| spelled(segment.as_ref())));
        let text = self.sources().iter().next().map_or("", |own| &own.text);
        let lists = |old: &&Statement| matches!(old.kind, StatementKind::Segments(_));
        let mut lists = self.compiled.program.statements.iter().filter(lists).peekable();
        // A table of features declares its rows only while no statement declares any.
        let tabled = if lists.peek().is_none() { self.segments() } else { Vec::new() };
        match lists.rfind(|old| old.span.source == 0) {
            Some(last) => [&text[..last.span.end], &added, &text[last.span.end..]].concat(),
            None => {
                let tabled = String::from_iter(tabled.into_iter().map(spelled));
                format!("{}\n\nsegments{tabled}{added}\n", text.trim_end())
            }
        }
    }

    /// The ranking as text, with a scale's name in place of its levels where that says the same.
    fn brief_ranking(&self) -> Result<String> {
        let mut text = self.ranking().to_string();
        for (name, family) in self.compiled.families.iter().filter(|(_, f)| f.rules.len() > 1) {
            let levels = Vec::from_iter(family.rules.iter().map(|rule| &*rule.name));
            for joint in [" >> ", " + "] {
                let brief = text.replace(&levels.join(joint), name);
                let is_same = |other: Self| other.ranking() == self.ranking();
                if brief != text && self.with_ranking(&brief).is_ok_and(is_same) {
                    text = brief;
                }
            }
        }
        self.limits.monitor.check()?;
        Ok(text)
    }
}

fn wrapped(ranking: &str) -> String {
    let mut strata = ranking.split(" >> ");
    let mut statement = format!("ranking {}", strata.next().unwrap_or_default());
    for stratum in strata {
        let line = statement.rsplit('\n').next().unwrap_or_default();
        let fits = line.chars().count() + " >> ".len() + stratum.chars().count() <= LINE_WIDTH;
        statement.extend([if fits { " >> " } else { "\n     >> " }, stratum]);
    }
    statement
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEAD: &str = "segments a t\nuse syllables\nuse faithfulness\ngen = (same | seg:0)*\n";

    /// What follows `HEAD` after reranking, once the new text is shown to have that ranking.
    fn reranked(tail: &str, ranking: &str) -> String {
        let grammar = Grammar::new(&format!("{HEAD}{tail}")).unwrap();
        let text = grammar.text_with_ranking(ranking).unwrap();
        let expected = grammar.with_ranking(ranking).unwrap();
        assert_eq!(Grammar::new(&text).unwrap().ranking(), expected.ranking());
        text.strip_prefix(HEAD).unwrap().to_owned()
    }

    #[test]
    fn comments_and_other_statements_stay() {
        let old = "ranking // é\n  Max // high\n// alone\n  >> Onset // low\n\nhide \".\"";
        let new = "// é\n// high\n// alone\nranking Onset >> Max // low\n\nhide \".\"";
        assert_eq!(reranked(old, "Onset >> ..."), new);
    }

    #[test]
    fn a_missing_statement_is_added() {
        let new = "markedness *a = a // end\n\nranking Max, *a\n";
        assert_eq!(reranked("markedness *a = a // end", "Max, *a"), new);
    }

    #[test]
    fn partial_rankings_pools_and_scales_keep_their_spelling() {
        for ranking in [
            "Onset + NoCoda >> Max",
            "Onset >> Max; NoCoda >> Dep",
            "*Margin >> Onset",
            "Onset + *Margin >> Max",
        ] {
            assert_eq!(reranked("ranking Onset >> *Margin", ranking), format!("ranking {ranking}"));
        }
    }

    #[test]
    fn a_long_ranking_is_broken_into_lines() {
        let text = reranked("ranking Onset >> *Margin", "*Margin/nonhigh >> Onset >> ...");
        assert!(text.lines().count() > 1 && text.lines().all(|line| line.len() <= LINE_WIDTH));
    }
}
