//! The third stage: from patterns in the syntax tree to regular expressions over positions.

mod builtin;
mod doubts;
mod kept;
mod names;
mod pairs;
mod signs;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::automata::Label;
use crate::automata::bits::Bits;
use crate::automata::regex::{Marker, Regex};
use crate::base::limits::within;
use crate::grammar::alphabet::{Alphabet, Declarations, INPUT, OUTPUT};
use crate::grammar::sources::{Program, Report};
use crate::syntax::{Expr, ExprKind, Name, Sign, Sources, Span, Suffix};
use crate::{Error, ErrorKind, Limits};
pub(super) use doubts::Doubt;
use doubts::Doubts;
pub(crate) use kept::Kept;
use pairs::Mode;

/// Why resolving stopped.
pub(super) enum Halt {
    Error(Error),
    /// It rests on something whose error has been told.
    Follows,
    /// A variable needs a value. Whoever owns its scope tries each of these.
    Unbound {
        scope: usize,
        variable: char,
        values: Vec<String>,
        span: Span,
    },
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub(super) type Outcome<T> = Result<T, Halt>;

/// What a bare name describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// A whole position, outside any pair; segments and tier values then mean the output's.
    Whole,
    Input,
    Output,
    /// The left of a pair in `BR`, `BT` or `OO`.
    Base,
}

/// The arguments and variables of one statement or one call.
#[derive(Default)]
pub(super) struct Scope<'a> {
    /// Arguments are passed unevaluated, since one may be a feature, a class or a pattern.
    pub(super) arguments: Vec<(&'a Name, &'a Expr, &'a Scope<'a>)>,
    pub(super) variables: RefCell<Vec<(char, String)>>,
}

impl<'a> Scope<'a> {
    pub(super) fn of_call(
        parameters: &'a [Name],
        arguments: &'a [Expr],
        caller: &'a Scope<'a>,
    ) -> Self {
        let arguments =
            parameters.iter().zip(arguments).map(|(name, argument)| (name, argument, caller));
        Self { arguments: arguments.collect(), ..Self::default() }
    }

    pub(super) fn id(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    pub(super) fn argument(&self, name: &str) -> Option<(&'a Expr, &'a Scope<'a>)> {
        self.arguments
            .iter()
            .find(|(parameter, ..)| parameter.text == name)
            .map(|&(_, argument, scope)| (argument, scope))
    }
}

/// What the patterns of a statement have referred to.
#[derive(Clone, Default)]
pub(super) struct Usage {
    /// The first mention of the input.
    pub(super) input: Option<Span>,
    pub(super) edge: Option<Span>,
    pub(super) names_autosegment: bool,
    /// Whether they speak of a base, a copy or a truncated form.
    pub(super) names_base: bool,
    pub(super) names_boundary: bool,
    /// Whether they speak of association lines.
    pub(super) names_line: bool,
    /// The numbers of the [`Doubt`]s that they raise.
    doubts: Bits,
}

impl Usage {
    /// Adds what a definition uses; `at` is where it is named.
    pub(super) fn include(&mut self, inner: Self, at: Span) {
        self.input = self.input.or(inner.input.map(|_| at));
        self.edge = self.edge.or(inner.edge.map(|_| at));
        self.names_autosegment |= inner.names_autosegment;
        self.names_base |= inner.names_base;
        self.names_boundary |= inner.names_boundary;
        self.names_line |= inner.names_line;
        self.doubts.insert_all(&inner.doubts);
    }
}

pub(super) struct Resolver<'a> {
    pub(super) program: &'a Program,
    /// The program's sources, and any argument being resolved against it.
    pub(super) sources: &'a Sources,
    pub(super) declared: &'a Declarations,
    pub(super) alphabet: &'a Alphabet,
    pub(super) limits: &'a Limits,
    pub(super) report: Report,
    pub(super) usage: Usage,
    /// The meanings of definitions without parameters, by statement.
    known: FxHashMap<(usize, Side, Mode), (Regex, Usage)>,
    known_features: FxHashMap<String, Vec<Sign>>,
    known_same: Option<Label>,
    /// The definitions being resolved, to find those that depend on themselves.
    open: Vec<usize>,
    mode: Mode,
    doubts: Doubts,
    depth: usize,
    steps: usize,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(
        program: &'a Program,
        sources: &'a Sources,
        declared: &'a Declarations,
        limits: &'a Limits,
    ) -> Self {
        Self {
            program,
            sources,
            declared,
            alphabet: &declared.alphabet,
            limits,
            report: Report::default(),
            usage: Usage::default(),
            known: FxHashMap::default(),
            known_features: FxHashMap::default(),
            known_same: None,
            open: Vec::new(),
            mode: Mode::default(),
            doubts: Doubts::default(),
            depth: 0,
            steps: 0,
        }
    }

    /// Resolves one statement. If that fails, the error goes into the report.
    pub(super) fn attempt<T>(
        &mut self,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Option<T> {
        if self.report.is_full() {
            return None;
        }
        (self.usage, self.steps) = (Usage::default(), 0);
        let error = match resolve(self) {
            Ok(value) => return Some(value),
            Err(Halt::Follows) => return None,
            Err(Halt::Error(error))
                if error.kind() == ErrorKind::Limit && is_copying(self.sources.text(span)) =>
            {
                let hint = "to copy segments, add `use reduplication` and write RED in the input; or raise --max-pattern-states";
                error.with_hint(hint).at(self.sources.place(span))
            }
            Err(Halt::Error(error)) => error.at(self.sources.place(span)),
            Err(Halt::Unbound { span, .. }) => {
                self.sources.error(span, "a variable cannot stand here", "write `+` or `-`")
            }
        };
        self.report.error(error);
        None
    }

    pub(super) fn fault<T>(
        &self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Outcome<T> {
        Err(self.sources.error(span, message, hint).into())
    }

    /// Warns, unless the text is the library's.
    pub(super) fn warn(&mut self, span: Span, message: &str, hint: &str) {
        let source = self.sources.of(span);
        if !source.is_library {
            self.report.warn(source.warning(span, message, hint));
        }
    }

    /// The place in a symbol of the segment on this side.
    fn place(&self, side: Side) -> usize {
        match (side, self.alphabet.roles) {
            (Side::Input, _) => INPUT,
            (Side::Base, Some(roles)) => roles + 1,
            _ => OUTPUT,
        }
    }

    pub(super) fn any(&self) -> Regex {
        Regex::set(self.alphabet.all.clone())
    }

    /// What `resolve` gives for each way to give values to the variables that it meets in `scope`.
    pub(super) fn each_binding<T>(
        &mut self,
        scope: &Scope<'_>,
        mut resolve: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let (outer, edge) = (scope.variables.borrow().clone(), self.usage.edge);
        let (mut untried, mut results) = (vec![outer.clone()], Vec::new());
        while let Some(binding) = untried.pop() {
            scope.variables.replace(binding.clone());
            self.usage.edge = edge;
            match resolve(self) {
                Ok(result) => results.push(result),
                Err(Halt::Unbound { scope: owner, variable, values, .. })
                    if owner == scope.id() =>
                {
                    untried.extend(
                        values
                            .into_iter()
                            .rev()
                            .map(|value| [&binding[..], &[(variable, value)]].concat()),
                    );
                }
                Err(halt) => return Err(halt),
            }
        }
        scope.variables.replace(outer);
        Ok(results)
    }

    /// A pattern that is the whole scope of its variables.
    pub(super) fn closed(&mut self, expr: &Expr, scope: &Scope<'_>, side: Side) -> Outcome<Regex> {
        Ok(Regex::union(self.each_binding(scope, |resolver| resolver.pattern(expr, scope, side))?))
    }

    pub(super) fn pattern(&mut self, expr: &Expr, scope: &Scope<'_>, side: Side) -> Outcome<Regex> {
        // One level of brackets is a few levels of the tree.
        const NODES_FOR_A_LEVEL: usize = 8;
        let too_deep = |resolver: &Self, depth: usize| {
            let levels = within(
                depth / NODES_FOR_A_LEVEL,
                resolver.limits.depth(),
                "levels of nesting",
                "nesting",
            );
            levels.map_err(|error| error.at(resolver.sources.place(expr.span)))
        };
        too_deep(self, self.depth)?;
        self.steps += 1;
        self.limits.check_pattern(self.steps)?;
        self.depth += 1;
        let regex = self.translate(expr, scope, side);
        self.depth -= 1;
        too_deep(self, regex.as_ref().map_or(0, Regex::depth))?;
        regex
    }

    fn translate(&mut self, expr: &Expr, scope: &Scope<'_>, side: Side) -> Outcome<Regex> {
        let patterns = |resolver: &mut Self, parts: &[Expr]| -> Outcome<Vec<_>> {
            parts.iter().map(|part| resolver.pattern(part, scope, side)).collect()
        };
        Ok(match &expr.kind {
            ExprKind::Name(name) => self.name(name, scope, side)?,
            ExprKind::Call(name, arguments) => self.call(name, arguments, scope, side)?,
            ExprKind::Signed { is_plus, name } => {
                Regex::set(self.signed(*is_plus, name, scope, side)?)
            }
            ExprKind::Edge => {
                self.usage.edge.get_or_insert(expr.span);
                Regex::marker(Marker::Edge)
            }
            ExprKind::Pair(sides) => self.pair(sides, expr.span, scope, side)?,
            ExprKind::Both(parts) => {
                let segment = |part: &Expr| matches!(&part.kind, ExprKind::Name(name) if self.declared.segment(&name.text).is_some());
                if parts.len() > 1 && parts.iter().all(segment) {
                    self.warn(
                        expr.span,
                        "no position is several segments at once",
                        "in brackets a space means \"and\"; for \"or\", write `[p | t | k]`",
                    );
                }
                Regex::set(self.all_of(parts, scope, side)?)
            }
            ExprKind::Either(parts) => {
                let labels = parts.iter().map(|part| self.position(part, scope, side));
                Regex::set(Label::union_of(&labels.collect::<Outcome<Vec<_>>>()?))
            }
            ExprKind::Not(inner) => {
                let excluded = self.position(inner, scope, side)?;
                let whole = match side {
                    Side::Whole => self.alphabet.all.clone(),
                    _ => self.alphabet.select(self.place(side), 1..self.alphabet.segments.len()),
                };
                Regex::set(whole.difference(&excluded))
            }
            ExprKind::Sequence(parts) => Regex::sequence(patterns(self, parts)?),
            ExprKind::Union(parts) => Regex::union(patterns(self, parts)?),
            ExprKind::Filtered(first, filters) => {
                let mut regex = self.unmarked(first, scope, side)?;
                for (is_difference, filter) in filters {
                    let filter = self.unmarked(filter, scope, side)?;
                    regex = if *is_difference {
                        regex.difference(filter)
                    } else {
                        regex.intersection(filter)
                    };
                    within(regex.depth() / 8, self.limits.depth(), "levels of nesting", "nesting")?;
                }
                regex
            }
            ExprKind::Complement(inner) => {
                self.any().star().difference(self.unmarked(inner, scope, side)?)
            }
            ExprKind::Repeated(inner, suffixes) => {
                suffixes.iter().fold(self.pattern(inner, scope, side)?, |regex, suffix| {
                    match *suffix {
                        Suffix::Times(least, most) => regex.repeat(least, most),
                        Suffix::Marks(marks) => regex.marked(marks),
                    }
                })
            }
        })
    }

    /// [`unmarked`](Self::unmarked) for a pattern whose every part must match. It stops at a part
    /// that the variables' values make impossible, and so spares trying those of later variables.
    pub(super) fn obligatory(&mut self, expr: &Expr, scope: &Scope<'_>) -> Outcome<Regex> {
        let (ExprKind::Sequence(parts), false) = (&expr.kind, scope.variables.borrow().is_empty())
        else {
            return self.unmarked(expr, scope, Side::Whole);
        };
        let mut resolved = Vec::new();
        for part in parts {
            let part = self.unmarked(part, scope, Side::Whole)?;
            if part.is_empty_set() {
                return Ok(part);
            }
            resolved.push(part);
        }
        Ok(Regex::sequence(resolved))
    }

    /// A pattern that has no `<n>` in it.
    pub(super) fn unmarked(
        &mut self,
        expr: &Expr,
        scope: &Scope<'_>,
        side: Side,
    ) -> Outcome<Regex> {
        let regex = self.pattern(expr, scope, side)?;
        if regex.has_marks() {
            let hint = "marks such as `<1>` belong in a `transducer`, outside `&`, `-` and `~`";
            return self.fault(expr.span, "this pattern cannot carry marks", hint);
        }
        Ok(regex)
    }

    /// A pattern that always matches one position.
    pub(super) fn position(
        &mut self,
        expr: &Expr,
        scope: &Scope<'_>,
        side: Side,
    ) -> Outcome<Label> {
        let regex = self.pattern(expr, scope, side)?;
        self.single(&regex, expr.span)
    }

    pub(super) fn single(&self, regex: &Regex, span: Span) -> Outcome<Label> {
        match regex.to_label(&self.alphabet.all, self.limits)? {
            Some(label) => Ok(label),
            None => {
                let message = format!(
                    "`{}` is not always a single position",
                    crate::base::text::excerpt(self.sources.text(span))
                );
                self.fault(
                    span,
                    message,
                    "only a segment, class, tier value, pair or bracket can stand here",
                )
            }
        }
    }
}

/// Whether a statement inserts a segment that a variable repeats.
fn is_copying(statement: &str) -> bool {
    statement.contains("0:")
        && ["αseg", "βseg", "γseg", "δseg"].iter().any(|name| statement.contains(name))
}
