//! What an editor of grammars needs: the keywords, and a grammar's text with a change.

use super::Grammar;
use crate::syntax::{KEYWORDS, Setting, Span, Statement, StatementKind, Stratum, quote};
use crate::{Error, ErrorKind, Result, Theory};

/// A statement is broken into lines of at most this many characters, where it can be.
const LINE_WIDTH: usize = 100;

impl Grammar {
    /// The words that can start a statement.
    pub const KEYWORDS: &[&str] = &KEYWORDS;

    /// The text of the grammar's own file with `ranking` in its `ranking` statement, which is
    /// added if there is none. Comments from within the old statement move above the new one.
    ///
    /// `ranking` is as for [`with_ranking`](Self::with_ranking). With strata, its names must
    /// say their strata, whose statements are then rewritten.
    ///
    /// ```
    /// let text = "segments a\ngen = any*\nuse faithfulness\nranking Max >> Dep // why\n";
    /// let changed = fsot::Grammar::new(text)?.text_with_ranking("Dep >> ...")?;
    /// assert!(changed.ends_with("\nranking Dep >> Max // why\n"));
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn text_with_ranking(&self, ranking: &str) -> Result<String> {
        let reranked = self.with_ranking(ranking)?;
        if self.strata().is_empty() {
            return Ok(self.text_with(vec![(None, reranked.ranking_statement("ranking")?)]));
        }
        let mut replaced = Vec::new();
        for old in self.compiled.program.statements.iter().filter(|old| old.span.source == 0) {
            let StatementKind::Stratum(Stratum { name, .. }) = &old.kind else { continue };
            let new = reranked.stratum(&name.text).map_err(|_| unfit_for_strata())?;
            let is_changed = new.ranking() != self.stratum(&name.text)?.ranking();
            let statement = new.ranking_statement(&format!("stratum {} =", name.text))?;
            replaced.push(is_changed.then_some((old.span, statement)));
        }
        if replaced.is_empty() {
            return Err(unfit_for_strata());
        }
        Ok(self.text_replacing(replaced.into_iter().flatten().collect()))
    }

    /// The text of the grammar's own file with `theory` in its `theory` statement, and any
    /// `weights` in its `weights` statement. They are added if need be. For Optimality Theory, a
    /// grammar that has weights and no ranking gets one, with the heavier above the lighter.
    ///
    /// `weights` are as for [`with_weights`](Self::with_weights).
    ///
    /// ```
    /// let text = "segments a\ngen = any*\nuse faithfulness\nweights Max 1, Dep 2 // why\n";
    /// let grammar = fsot::Grammar::new(text)?;
    /// let changed = grammar.text_with_theory(fsot::Theory::MaxEnt, Some("Max 1.50, Dep 2"))?;
    /// assert!(changed.ends_with("\nweights Max 1.5, Dep 2 // why\n\ntheory maxent\n"));
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn text_with_theory(&self, theory: Theory, weights: Option<&str>) -> Result<String> {
        let mut new = vec![(Some(Setting::Theory), format!("theory {theory}"))];
        let changed = self.with_theory(theory)?;
        if !self.strata().is_empty() {
            return weights.map_or_else(|| Ok(self.text_with(new)), |_| Err(unfit_for_strata()));
        }
        let changed = weights.map_or(Ok(changed.clone()), |own| changed.with_weights(own))?;
        if let Some(weights) = changed.weighing().weights.as_ref() {
            if self.weighing().weights.as_ref() != Some(weights) {
                let items = Vec::from_iter(weights.items());
                new.push((
                    Some(Setting::Weights),
                    wrapped("weights", &items, [", ", ",\n        "]),
                ));
            }
            let mut statements = self.compiled.program.statements.iter();
            if theory == Theory::Ot && !statements.any(|old| is_statement(old, None)) {
                let ranked = changed.with_ranking(&weights.ranking(true)?.to_string())?;
                new.push((None, ranked.ranking_statement("ranking")?));
            }
        }
        Ok(self.text_with(new))
    }

    /// The text of the grammar's own file with each new statement in place of its like.
    fn text_with(&self, new: Vec<(Option<Setting>, String)>) -> String {
        let own = || self.compiled.program.statements.iter().filter(|old| old.span.source == 0);
        let (mut replaced, mut added) = (Vec::new(), Vec::new());
        for (setting, statement) in new {
            match own().find(|old| is_statement(old, setting)) {
                Some(old) => replaced.push((old.span, statement)),
                None => added.push(statement),
            }
        }
        let text = self.text_replacing(replaced);
        if added.is_empty() {
            text
        } else {
            format!("{}\n\n{}\n", text.trim_end(), added.join("\n"))
        }
    }

    /// The text of the grammar's own file with other statements at these places.
    fn text_replacing(&self, mut replaced: Vec<(Span, String)>) -> String {
        let mut text = self.sources().iter().next().map_or(String::new(), |own| own.text.clone());
        replaced.sort();
        for (span, statement) in replaced.into_iter().rev() {
            let lines = text[span.start..span.end].split_inclusive('\n');
            let comments =
                String::from_iter(lines.filter_map(|line| Some(&line[line.find("//")?..])));
            text.replace_range(span.start..span.end, &(comments + &statement));
        }
        text
    }

    fn ranking_statement(&self, head: &str) -> Result<String> {
        let ranking = self.brief_ranking()?;
        Ok(wrapped(head, &Vec::from_iter(ranking.split(" >> ")), [" >> ", "\n     >> "]))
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

fn unfit_for_strata() -> Error {
    Error::new(ErrorKind::Usage, "this grammar has strata, and that cannot be written into them")
        .with_hint("edit the `stratum` statements, or in a ranking put a stratum before each name, as in `Word:Max`")
}

/// Whether it is the statement of a setting, or without one of the ranking.
fn is_statement(statement: &Statement, setting: Option<Setting>) -> bool {
    match statement.kind {
        StatementKind::Setting(own, ..) => setting == Some(own),
        StatementKind::Ranking(..) => setting.is_none(),
        _ => false,
    }
}

/// A statement whose items are joined by `joint`, or where a line is full by `fold`.
fn wrapped(keyword: &str, items: &[impl AsRef<str>], [joint, fold]: [&str; 2]) -> String {
    let mut items = items.iter().map(AsRef::as_ref);
    let mut statement = format!("{keyword} {}", items.next().unwrap_or_default());
    for item in items {
        let line = statement.rsplit('\n').next().unwrap_or_default();
        let fits = line.chars().count() + joint.len() + item.chars().count() <= LINE_WIDTH;
        statement.extend([if fits { joint } else { fold }, item]);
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
    fn a_theory_and_its_weights_replace_the_old_ones_in_any_order() {
        let change = |tail: &str, theory, weights| {
            let old = Grammar::new(&format!("{HEAD}{tail}")).unwrap();
            let text = old.text_with_theory(theory, weights).unwrap();
            assert_eq!(Grammar::new(&text).unwrap().theory(), theory);
            text.strip_prefix(HEAD).unwrap().to_owned()
        };
        let old = "weights Max 1, // é\n  Onset 2.0\ntheory hg // why\n";
        let new = "// é\nweights Onset -3\ntheory stochastic-ot // why\n";
        assert_eq!(change(old, Theory::StochasticOt, Some("Onset -3")), new);
        let same_weights = change(old, Theory::MaxEnt, Some("Max 1, Onset 2"));
        assert_eq!(same_weights, old.replace("hg", "maxent"));
        let ranked = old.replace("hg", "ot") + "\nranking Onset >> Max\n";
        assert_eq!(change(old, Theory::Ot, None), ranked);
        let weighted = "ranking Max\n\ntheory hg\nweights Max 2\n";
        assert_eq!(change("ranking Max", Theory::Hg, Some("Max 2")), weighted);
        assert_eq!(change(weighted, Theory::Ot, None), weighted.replace("hg", "ot"));
    }

    #[test]
    fn a_long_ranking_is_broken_into_lines() {
        let text = reranked("ranking Onset >> *Margin", "*Margin/nonhigh >> Onset >> ...");
        assert!(text.lines().count() > 1 && text.lines().all(|line| line.len() <= LINE_WIDTH));
    }
}
