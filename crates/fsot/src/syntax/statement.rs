//! Statements.

use super::cursor::Cursor;
use super::{
    ConstraintBody, Environment, Expr, ExprKind, Extension, FeatureSource, Locus, LocusKind, Name,
    Setting, Show, Source, Span, Statement, StatementKind, Stratum, Vocabulary, Whole,
};
use crate::base::text::{did_you_mean, excerpt};
use crate::{Error, Limits, Result};

pub(crate) const KEYWORDS: [&str; 35] = [
    "use",
    "segments",
    "autosegments",
    "tier",
    "morphemes",
    "phrases",
    "correspondence",
    "reduplication",
    "paradigms",
    "features",
    "feature",
    "node",
    "class",
    "let",
    "gen",
    "require",
    "forbid",
    "markedness",
    "faithfulness",
    "transducer",
    "scale",
    "stringency",
    "conjunction",
    "surplus",
    "ranking",
    "theory",
    "weights",
    "noise",
    "step",
    "keep",
    "stratum",
    "read",
    "show",
    "annotate",
    "hide",
];

/// More errors than this help nobody, and mean that the file is no grammar.
const MAX_ERRORS: usize = 50;

/// The statements of a file, and the errors in those that could not be read.
pub(crate) fn parse(
    source: &Source,
    vocabulary: &Vocabulary,
    limits: &Limits,
) -> (Vec<Statement>, Vec<Error>) {
    let (mut statements, mut errors) = (Vec::new(), Vec::new());
    for span in statement_spans(source) {
        let mut cursor = Cursor::new(source, span, vocabulary, limits);
        let start = cursor.here();
        match cursor.statement(&mut errors) {
            Ok(kind) => statements.push(Statement { kind, span: cursor.since(start) }),
            Err(error) => errors.push(error),
        }
        if errors.len() >= MAX_ERRORS {
            break;
        }
    }
    (statements, errors)
}

/// A text that is one pattern.
pub(crate) fn parse_pattern(
    source: &Source,
    vocabulary: &Vocabulary,
    limits: &Limits,
) -> Result<Expr> {
    let span = Span { source: source.id, start: 0, end: source.text.len() };
    Cursor::new(source, span, vocabulary, limits).up_to_end(Cursor::pattern)
}

/// A locus that is a text of its own.
pub(crate) fn parse_locus(
    source: &Source,
    vocabulary: &Vocabulary,
    limits: &Limits,
) -> Result<Locus> {
    let span = Span { source: source.id, start: 0, end: source.text.len() };
    Cursor::new(source, span, vocabulary, limits).up_to_end(Cursor::locus)
}

/// The arguments of a name such as `Ident(voice)`; `span` starts at the parenthesis.
pub(crate) fn parse_constraint_name(
    source: &Source,
    span: Span,
    vocabulary: &Vocabulary,
    limits: &Limits,
) -> Result<Vec<Expr>> {
    Cursor::new(source, span, vocabulary, limits).up_to_end(Cursor::arguments)
}

/// A statement runs from an unindented line to the next.
fn statement_spans(source: &Source) -> Vec<Span> {
    let (mut starts, mut at) = (Vec::new(), 0);
    for line in source.text.split_inclusive('\n') {
        let content = line.trim_start();
        if !content.is_empty()
            && !content.starts_with("//")
            && (content.len() == line.len() || starts.is_empty())
        {
            starts.push(at);
        }
        at += line.len();
    }
    let ends = starts.iter().skip(1).copied().chain([at]);
    starts.iter().zip(ends).map(|(&start, end)| Span { source: source.id, start, end }).collect()
}

impl Cursor<'_> {
    fn up_to_end<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let value = read(self)?;
        if self.is_done() {
            return Ok(value);
        }
        let line_start =
            self.source.text[..self.here().start].rsplit('\n').next().unwrap_or_default();
        let hint = match self.rest().chars().next() {
            _ if line_start
                .split_whitespace()
                .chain([self.peek_word()])
                .take(1)
                .any(|word| KEYWORDS.contains(&word))
                && line_start.starts_with(char::is_whitespace) =>
            {
                "an indented line continues the statement above: start a new one at the margin"
            }
            Some(')' | ']') => "this bracket closes nothing: remove it",
            Some('/') => "only a locus has a context, and only one `/`; a `let` is a bare pattern",
            Some('_') => "a context comes after `/` or `unless`, and has one `_`",
            _ => "a segment that looks like an operator goes in quotes, as in \"?\"",
        };
        Err(self.unexpected("the end of the statement", hint))
    }

    /// `= BODY`. An error in it is only noted, since the name before it is good.
    fn body<T>(
        &mut self,
        errors: &mut Vec<Error>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        let body = self
            .expect("=", "a name has no spaces, and `=` follows it")
            .and_then(|()| self.up_to_end(read));
        body.map_err(|error| errors.push(error)).ok()
    }

    fn statement(&mut self, errors: &mut Vec<Error>) -> Result<StatementKind> {
        let keyword = self.peek_identifier();
        if !KEYWORDS.contains(&keyword) {
            let fallback = "start with a keyword such as `segments` or `markedness`; indent a line to continue the one above, and start a comment with `//`";
            let hint = did_you_mean(keyword, KEYWORDS).unwrap_or_else(|| fallback.to_owned());
            let word = self.take(self.peek_raw().len());
            return Err(self.source.error(
                word.span,
                format!("no statement starts with `{}`", excerpt(&word.text)),
                hint,
            ));
        }
        self.take(keyword.len());
        self.stop_words = match keyword {
            "scale" | "stringency" => &["unless", "over", "as"],
            "surplus" => &["less", "within"],
            _ => &["unless", "over"],
        };
        Ok(match keyword {
            "class" => StatementKind::Class {
                name: self.identifier()?,
                members: self.body(errors, Self::pattern),
            },
            "feature" => StatementKind::Feature {
                name: self.identifier()?,
                plus: self.body(errors, Self::pattern),
            },
            "let" => {
                let (name, parameters) = (self.identifier()?, self.parameters()?);
                StatementKind::Let { name, parameters, body: self.body(errors, Self::pattern) }
            }
            "markedness" | "faithfulness" | "transducer" | "scale" | "stringency"
            | "conjunction" | "surplus" => {
                let (name, parameters) = (self.constraint_name()?, self.parameters()?);
                StatementKind::Constraint {
                    name,
                    parameters,
                    body: self.body(errors, |c| c.constraint_body(keyword)),
                }
            }
            "step" => StatementKind::Step {
                name: self.step_name()?,
                body: self.body(errors, Self::locus),
            },
            _ => self.up_to_end(|cursor| cursor.nameless(keyword))?,
        })
    }

    fn nameless(&mut self, keyword: &str) -> Result<StatementKind> {
        Ok(match keyword {
            "use" if self.is_at_quote() => StatementKind::Use(self.quoted("")?),
            "use" => {
                StatementKind::Use(self.symbol("the name of a library, or a file name in quotes")?)
            }
            "segments" => {
                self.eat("= ");
                StatementKind::Segments(self.list(|cursor| cursor.symbol("a segment"))?)
            }
            "autosegments" => self.autosegments()?,
            "tier" | "node" => {
                let name = self.identifier()?;
                self.expect("=", "put `=` between the name and the list")?;
                let values = self.list(Self::identifier)?;
                match keyword {
                    "tier" => StatementKind::Tier { name, values },
                    _ => StatementKind::Node { name, features: values },
                }
            }
            "morphemes" => StatementKind::Enable(Extension::Morphemes),
            "phrases" => StatementKind::Enable(Extension::Phrases),
            "correspondence" => StatementKind::Enable(Extension::Correspondence),
            "reduplication" => StatementKind::Enable(Extension::Reduplication),
            "paradigms" => StatementKind::Enable(Extension::Paradigms),

            "features" => StatementKind::Features(self.feature_source()?),
            "gen" => {
                self.expect("=", "write `gen = PATTERN`")?;
                StatementKind::Gen(Whole { pattern: self.pattern()?, over: self.over()? })
            }
            "require" | "forbid" | "ranking" | "theory" | "weights" | "noise"
                if self.rest().starts_with("= ") =>
            {
                return Err(self
                    .unexpected("the statement's content", &format!("`{keyword}` takes no `=`")));
            }
            "require" => {
                StatementKind::Require(Whole { pattern: self.pattern()?, over: self.over()? })
            }
            "forbid" => StatementKind::Forbid(self.locus()?),
            "ranking" => self.rest_as(StatementKind::Ranking),
            "theory" => self.setting(Setting::Theory),
            "weights" => self.setting(Setting::Weights),
            "noise" => self.setting(Setting::Noise),
            "keep" => self.keep()?,
            "stratum" => self.stratum()?,
            "read" => self.read()?,
            "show" | "annotate" => StatementKind::Show(self.show(keyword == "annotate")?),
            _ => StatementKind::Hide(self.list(Self::hidden)?),
        })
    }

    fn hidden(&mut self) -> Result<(Option<String>, Span)> {
        if self.peek_word() == "capitals" {
            return Ok((None, self.take("capitals".len()).span));
        }
        let Name { text, span, .. } = self.quoted("write `hide \".\"` or `hide capitals`")?;
        Ok((Some(text), span))
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while !self.is_done() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn identifier(&mut self) -> Result<Name> {
        match self.peek_identifier() {
            "" | "_" | "0" => Err(self
                .unexpected("a name", "names have no operators in them, and spaces separate them")),
            name => Ok(self.take(name.len())),
        }
    }

    /// Any text without spaces, or text in quotes.
    fn symbol(&mut self, wanted: &str) -> Result<Name> {
        match self.peek_raw().len() {
            _ if self.is_at_quote() => self.quoted(""),
            0 => Err(self.unexpected(wanted, "add it")),
            length => Ok(self.take(length)),
        }
    }

    fn constraint_name(&mut self) -> Result<Name> {
        let raw = self.peek_raw();
        let is_before_equals = self.rest()[raw.len()..].trim_start().starts_with('=');
        let end = raw.find("($").or_else(|| raw.find('=').filter(|_| !is_before_equals));
        match end.unwrap_or(raw.len()) {
            length if length > 0 && raw != "=" => Ok(self.take(length)),
            _ => Err(self.unexpected(
                "the constraint's name",
                "write, for example, `markedness NoCoda = coda`",
            )),
        }
    }

    fn parameters(&mut self) -> Result<Vec<Name>> {
        let mut parameters: Vec<Name> = Vec::new();
        let hint = "parameters start with `$` and differ, as in `let twice($X) = $X $X`";
        while self.eat(if parameters.is_empty() { "(" } else { "," }) {
            let next = self.peek_word();
            if !next.starts_with('$') || parameters.iter().any(|earlier| earlier.text == next) {
                return Err(self.unexpected("a new parameter", hint));
            }
            parameters.push(self.take(next.len()));
        }
        if !parameters.is_empty() {
            self.expect(")", hint)?;
        }
        Ok(parameters)
    }

    fn constraint_body(&mut self, keyword: &str) -> Result<ConstraintBody> {
        Ok(match keyword {
            "markedness" => ConstraintBody::Markedness(self.locus()?),
            "faithfulness" => ConstraintBody::Faithfulness(self.locus()?),
            "transducer" => ConstraintBody::Transducer(self.pattern()?),
            "conjunction" => {
                let first = self.symbol("a constraint")?;
                self.expect(
                    "&",
                    "write `conjunction NAME = A & B in DOMAIN`, with spaces around `&`",
                )?;
                let conjuncts = [first, self.symbol("a constraint")?];
                let has_domain = self.peek_word() == "in" && self.eat("in");
                ConstraintBody::Conjunction {
                    conjuncts,
                    domain: has_domain.then(|| self.pattern()).transpose()?,
                }
            }
            "surplus" => {
                let hint = "write `surplus NAME = A, B less C, D within POSITION`";
                let counted = self.patterns()?;
                self.expect("less", hint)?;
                let offset = self.patterns()?;
                self.expect("within", hint)?;
                ConstraintBody::Surplus { counted, offset, run: self.pattern()? }
            }
            _ => ConstraintBody::Scale {
                levels: self.levels()?,
                is_stringent: keyword == "stringency",
            },
        })
    }

    fn levels(&mut self) -> Result<Vec<(String, Locus)>> {
        let mut levels: Vec<(String, Locus)> = Vec::new();
        while levels.is_empty() || self.eat(">>") {
            let locus = self.locus()?;
            let label = match &locus.kind {
                _ if self.eat_keyword("as") => self.identifier()?.text,
                LocusKind::Match(Expr { kind: ExprKind::Name(name), .. }, _) => name.text.clone(),
                _ => (levels.len() + 1).to_string(),
            };
            if levels.iter().any(|(earlier, _)| *earlier == label) {
                let message = format!("two levels are called `{label}`");
                return Err(self.source.error(locus.span, message, "name this one with `as NAME`"));
            }
            levels.push((label, locus));
        }
        Ok(levels)
    }

    fn autosegments(&mut self) -> Result<StatementKind> {
        let hint = "write, for example, `autosegments tone = H L on vowel`";
        let name = self.identifier()?;
        self.expect("=", hint)?;
        let mut symbols = vec![self.symbol("an autosegment")?];
        while !self.is_done() && self.peek_raw() != "on" {
            symbols.push(self.symbol("an autosegment")?);
        }
        self.expect("on", hint)?;
        Ok(StatementKind::Autosegments { name, symbols, bearer: self.pattern()? })
    }

    fn feature_source(&mut self) -> Result<FeatureSource> {
        if self.is_at_quote() {
            return Ok(FeatureSource::File(self.quoted("")?));
        }
        let mut rows =
            vec![vec![self.symbol("`textbook`, `ipa`, a file name in quotes, or a table")?]];
        while !self.is_done() {
            if self.is_on_new_line() {
                rows.push(Vec::new());
            }
            let cell = self.symbol("a value")?;
            rows.last_mut().into_iter().for_each(|row| row.push(cell.clone()));
        }
        Ok(match &rows[..] {
            [row] if row.len() == 1 && row[0].text == "ipa" => FeatureSource::Ipa,
            [row] if row.len() == 1 && row[0].text == "textbook" => {
                FeatureSource::Textbook(row[0].clone())
            }
            _ => FeatureSource::Table(rows),
        })
    }

    fn step_name(&mut self) -> Result<Name> {
        let hint = "write, for example, `step Delete = seg:0`";
        self.constraint_name().map_err(|_| self.unexpected("the operation's name", hint))
    }

    fn keep(&mut self) -> Result<StatementKind> {
        let mut tiers = vec![self.identifier()?];
        while !self.is_done() && !self.is_at_keyword("over") {
            tiers.push(self.identifier()?);
        }
        Ok(StatementKind::Keep { tiers, over: self.over()? })
    }

    fn stratum(&mut self) -> Result<StatementKind> {
        let name = self.identifier()?;
        self.expect("=", "write, for example, `stratum Stem = Onset >> Max`")?;
        // A constraint of that name would have an operator after it, or nothing.
        let after = self.rest().strip_prefix("weights").unwrap_or_default();
        let is_name = |c: char| !">≫»,+;/".contains(c);
        let has_weights = after.starts_with(char::is_whitespace)
            && after.trim_start().starts_with(is_name)
            && self.eat("weights");
        let stratum = |text, span| Stratum { name, text, span, has_weights };
        Ok(self.rest_as(|text, span| StatementKind::Stratum(stratum(text, span))))
    }

    fn setting(&mut self, setting: Setting) -> StatementKind {
        self.rest_as(|text, span| StatementKind::Setting(setting, text, span))
    }

    /// The rest of the statement as text, with its comments blanked out.
    fn rest_as(&mut self, kind: impl FnOnce(String, Span) -> StatementKind) -> StatementKind {
        let (start, mut text) = (self.here(), String::new());
        while !self.is_done() {
            let word = self.take(self.peek_raw().len());
            text.extend(std::iter::repeat_n(' ', word.span.start - start.start - text.len()));
            text.push_str(&word.text);
        }
        kind(text, self.since(start))
    }

    fn read(&mut self) -> Result<StatementKind> {
        let hint = "write, for example, `read \"ˈ\" as primary before vowel`";
        let text = self.quoted(hint)?;
        self.expect("as", hint)?;
        let mut values = vec![self.symbol("a tier value or an autosegment")?];
        while !self.is_done() && !self.is_at_keyword("before") {
            values.push(self.symbol("a tier value or an autosegment")?);
        }
        let before = self.eat_keyword("before").then(|| self.pattern()).transpose()?;
        Ok(StatementKind::Read { text, values, before })
    }

    fn show(&mut self, is_annotation: bool) -> Result<Show> {
        let hint = "write `show \"TEXT\" / LEFT _ RIGHT` or `show \"TEXT\" for POSITION`";
        let text = if self.eat("capitals") { None } else { Some(self.quoted(hint)?.text) };
        let has_target = self.peek_word() == "for" && self.eat("for");
        let target = has_target.then(|| self.pattern()).transpose()?;
        let environment: Environment = self.environment()?;
        if target.is_none()
            && (text.is_none() || environment.within.len() + environment.unless.len() == 0)
        {
            return Err(
                self.unexpected(if text.is_some() { "`/` or `for`" } else { "`for`" }, hint)
            );
        }
        Ok(Show { is_annotation, text, target, environment, over: self.over()? })
    }
}
