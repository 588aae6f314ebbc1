//! A brute-force evaluator for the grammar language. It shares no code with the compiler: it has
//! its own syntax tree, lists every candidate, and tries every match.

mod generate;
mod print;

use std::collections::BTreeMap;

pub use generate::{random_analysis, random_input};

/// With `[+voice]` b and a, and `[+syllabic]` a.
pub const SEGMENTS: [&str; 3] = ["p", "b", "a"];
pub const TIER: [&str; 2] = ["x", "y"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct In {
    pub segment: usize,
    pub value: Option<usize>,
    pub is_root: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pos {
    pub input: Option<In>,
    /// The segment and the tier value.
    pub output: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub enum Side {
    Zero,
    Seg,
    Segment(usize),
    /// The class `stop = p b`.
    Stop,
    Voice(bool),
    /// `αvoice`, or `-αvoice`.
    Alpha(bool),
    Value(usize),
    Not(Box<Side>),
}

#[derive(Clone, Debug)]
pub enum Test {
    Output(Side),
    Pair(Side, Side),
    Any,
    Same,
    ChangeVoice,
    Root,
    Not(Box<Test>),
    Both(Box<[Test; 2]>),
    Either(Box<[Test; 2]>),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    One(Test),
    Edge,
    Sequence(Vec<Pattern>),
    Union(Box<[Pattern; 2]>),
    And(Box<[Pattern; 2]>),
    Minus(Box<[Pattern; 2]>),
    Complement(Box<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    /// A call of `let twice($X) = $X $X`.
    Twice(Box<Pattern>),
    Marked(Box<Pattern>, u64),
}

#[derive(Clone, Debug)]
pub enum Counted {
    Matches { pattern: Pattern, within: Vec<[Pattern; 2]>, unless: Vec<[Pattern; 2]> },
    Pairs { x: Test, y: Test, is_before: bool },
}

#[derive(Clone, Debug)]
pub struct Locus {
    pub counted: Counted,
    pub over: Option<Test>,
    pub sees_deletions: bool,
}

#[derive(Clone, Debug)]
pub enum Constraint {
    Locus(Locus),
    Transducer(Pattern),
    /// Two levels, which are two columns.
    Scale([Locus; 2], bool),
    /// With no second locus, the first is conjoined with itself.
    Conjunction(Locus, Option<Locus>, Option<Pattern>),
    Pool([Locus; 2]),
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// What GEN allows besides `same`.
    pub changes: Test,
    pub insertions_are_bounded: bool,
    pub has_rich_inputs: bool,
    pub require: Option<Pattern>,
    pub forbid: Option<Locus>,
    pub constraints: Vec<Constraint>,
    /// Each text, the position that it replaces if any, and its context.
    pub shows: Vec<(char, Option<Test>, [Pattern; 2])>,
}

/// A word edge is `None`.
type Item = Option<Pos>;

impl Side {
    fn holds(&self, segment: Option<usize>, value: Option<usize>, alpha: bool) -> bool {
        let Some(own) = segment else { return matches!(self, Self::Zero) };
        match self {
            Self::Zero => false,
            Self::Seg => true,
            Self::Segment(wanted) => own == *wanted,
            Self::Stop => own < 2,
            Self::Voice(plus) => (own > 0) == *plus,
            Self::Alpha(agrees) => ((own > 0) == alpha) == *agrees,
            Self::Value(wanted) => value == Some(*wanted),
            Self::Not(inner) => !inner.holds(segment, value, alpha),
        }
    }
}

impl Test {
    fn holds(&self, at: &Pos, alpha: bool) -> bool {
        let (input, output) =
            (at.input.map(|input| input.segment), at.output.map(|output| output.0));
        let of_output = |side: &Side| side.holds(output, at.output.map(|output| output.1), alpha);
        match self {
            Self::Output(side) => of_output(side),
            Self::Pair(from, to) => {
                from.holds(input, at.input.and_then(|input| input.value), alpha) && of_output(to)
            }
            Self::Any => true,
            Self::Same => input == output,
            Self::ChangeVoice => matches!((input, output), (Some(0), Some(1)) | (Some(1), Some(0))),
            Self::Root => at.input.is_some_and(|input| input.is_root),
            Self::Not(inner) => !inner.holds(at, alpha),
            Self::Both(parts) => parts.iter().all(|part| part.holds(at, alpha)),
            Self::Either(parts) => parts.iter().any(|part| part.holds(at, alpha)),
        }
    }
}

/// Each place where a match can end, with its fewest marks.
type Ends = BTreeMap<usize, u64>;

fn keep_best(ends: &mut Ends, more: impl IntoIterator<Item = (usize, u64)>) {
    for (end, marks) in more {
        ends.entry(end).and_modify(|best| *best = marks.min(*best)).or_insert(marks);
    }
}

impl Pattern {
    fn ends(&self, items: &[Item], start: usize, alpha: bool) -> Ends {
        let ends = |pattern: &Self| pattern.ends(items, start, alpha);
        let then = |so_far: &Ends, next: &Self| {
            let mut all = Ends::new();
            for (&at, marks) in so_far {
                keep_best(
                    &mut all,
                    next.ends(items, at, alpha).into_iter().map(|(end, more)| (end, marks + more)),
                );
            }
            all
        };
        let step = |matches: bool| Ends::from_iter(matches.then_some((start + 1, 0)));
        let nothing = Ends::from([(start, 0)]);
        match self {
            Self::One(test) => {
                step(matches!(items.get(start), Some(Some(at)) if test.holds(at, alpha)))
            }
            Self::Edge => step(items.get(start) == Some(&None)),
            Self::Sequence(parts) => parts.iter().fold(nothing, |so_far, part| then(&so_far, part)),
            Self::Twice(inner) => then(&ends(inner), inner),
            Self::Union(parts) => {
                let mut all = ends(&parts[0]);
                keep_best(&mut all, ends(&parts[1]));
                all
            }
            Self::And(parts) | Self::Minus(parts) => {
                let other = ends(&parts[1]);
                ends(&parts[0])
                    .into_iter()
                    .filter(|(end, _)| other.contains_key(end) == matches!(self, Self::And(_)))
                    .collect()
            }
            Self::Complement(inner) => {
                let (last, excluded) = (
                    start + items[start..].iter().take_while(|item| item.is_some()).count(),
                    ends(inner),
                );
                (start..=last)
                    .filter(|end| !excluded.contains_key(end))
                    .map(|end| (end, 0))
                    .collect()
            }
            Self::Repeat(inner, least, most) => {
                let mut current = (0..*least).fold(nothing, |so_far, _| then(&so_far, inner));
                let mut all = current.clone();
                for _ in *least..most.unwrap_or(least + items.len() - start) {
                    current = then(&current, inner);
                    keep_best(&mut all, current.clone());
                }
                all
            }
            Self::Marked(inner, marks) => {
                ends(inner).into_iter().map(|(end, own)| (end, own + marks)).collect()
            }
        }
    }

    /// The marks of its best reading of a whole string.
    fn read(&self, string: &[Pos]) -> Option<u64> {
        let items: Vec<_> = string.iter().copied().map(Some).collect();
        [true, false]
            .into_iter()
            .filter_map(|alpha| self.ends(&items, 0, alpha).get(&items.len()).copied())
            .min()
    }
}

/// The indices of the positions in sight, and those positions between two edges.
fn view(candidate: &[Pos], is_visible: impl Fn(&Pos) -> bool) -> (Vec<usize>, Vec<Item>) {
    let indices: Vec<_> = (0..candidate.len()).filter(|&at| is_visible(&candidate[at])).collect();
    let items = [None]
        .into_iter()
        .chain(indices.iter().map(|&at| Some(candidate[at])))
        .chain([None])
        .collect();
    (indices, items)
}

fn stands_in(
    [left, right]: &[Pattern; 2],
    items: &[Item],
    start: usize,
    end: usize,
    alpha: bool,
) -> bool {
    (0..=start).any(|from| left.ends(items, from, alpha).contains_key(&start))
        && !right.ends(items, end, alpha).is_empty()
}

impl Locus {
    /// The marks on each position.
    fn marks(&self, candidate: &[Pos]) -> Vec<u64> {
        let in_sight = |at: &Pos| {
            (self.sees_deletions || at.output.is_some())
                && self.over.as_ref().is_none_or(|over| over.holds(at, true))
        };
        let (indices, items) = view(candidate, in_sight);
        let mut marks = vec![0; candidate.len()];
        match &self.counted {
            Counted::Pairs { x, y, is_before } => {
                for &at in indices.iter().filter(|&&at| x.holds(&candidate[at], true)) {
                    let anchors = indices
                        .iter()
                        .filter(|&&other| if *is_before { at < other } else { at > other });
                    marks[at] =
                        anchors.filter(|&&other| y.holds(&candidate[other], true)).count() as u64;
                }
            }
            Counted::Matches { pattern, within, unless } => {
                let binds = format!("{pattern:?}{within:?}").contains("Alpha");
                for (alpha, start) in [true, false]
                    .into_iter()
                    .flat_map(|alpha| (1..items.len()).map(move |start| (alpha, start)))
                {
                    for end in pattern.ends(&items, start, alpha).into_keys() {
                        let is_in = |contexts: &[[Pattern; 2]], alpha| {
                            contexts.iter().any(|c| stands_in(c, &items, start, end, alpha))
                        };
                        let is_blocked = is_in(unless, alpha) || (!binds && is_in(unless, !alpha));
                        if (within.is_empty() || is_in(within, alpha)) && !is_blocked {
                            marks[indices[end - 2]] = 1;
                        }
                    }
                }
            }
        }
        marks
    }
}

/// The first and last positions of each match in the output that no longer match encloses.
fn domains(domain: Option<&Pattern>, candidate: &[Pos]) -> Vec<(usize, usize)> {
    let Some(domain) = domain else { return (0..candidate.len()).map(|at| (at, at)).collect() };
    let (indices, items) = view(candidate, |at| at.output.is_some());
    let mut all = Vec::new();
    for (alpha, start) in [true, false]
        .into_iter()
        .flat_map(|alpha| (1..items.len()).map(move |start| (alpha, start)))
    {
        all.extend(
            domain
                .ends(&items, start, alpha)
                .into_keys()
                .map(|end| (indices[start - 1], indices[end - 2])),
        );
    }
    let is_enclosed = |own: &(usize, usize)| {
        all.iter().any(|other| other != own && other.0 <= own.0 && own.1 <= other.1)
    };
    all.iter().copied().filter(|own| !is_enclosed(own)).collect()
}

impl Constraint {
    /// For each of its columns, the marks on each position; a transducer's only as a total.
    pub fn marks(&self, candidate: &[Pos]) -> Vec<Vec<u64>> {
        let merged = |loci: &[Locus; 2], merge: fn(u64, u64) -> u64| {
            loci[0]
                .marks(candidate)
                .into_iter()
                .zip(loci[1].marks(candidate))
                .map(|(a, b)| merge(a, b))
                .collect()
        };
        match self {
            Self::Locus(locus) => vec![locus.marks(candidate)],
            Self::Transducer(pattern) => vec![vec![pattern.read(candidate).unwrap()]],
            Self::Scale(levels, false) => {
                levels.iter().map(|level| level.marks(candidate)).collect()
            }
            Self::Scale(levels, true) => vec![levels[0].marks(candidate), merged(levels, u64::max)],
            Self::Pool(loci) => vec![merged(loci, |a, b| a + b)],
            Self::Conjunction(first, second, domain) => {
                let mut marks = vec![0; candidate.len()];
                for (start, end) in domains(domain.as_ref(), candidate) {
                    let count =
                        |locus: &Locus| locus.marks(candidate)[start..=end].iter().sum::<u64>();
                    marks[end] = second
                        .as_ref()
                        .map_or(count(first) > 1, |second| count(first) > 0 && count(second) > 0)
                        .into();
                }
                vec![marks]
            }
        }
    }
}

impl Analysis {
    fn allows(&self, at: &Pos) -> bool {
        Test::Same.holds(at, true) || self.changes.holds(at, true)
    }

    pub fn is_candidate(&self, string: &[Pos]) -> bool {
        let output: Vec<_> = string.iter().copied().filter(|at| at.output.is_some()).collect();
        string.iter().all(|at| self.allows(at))
            && self.require.as_ref().is_none_or(|pattern| pattern.read(&output).is_some())
            && self
                .forbid
                .as_ref()
                .is_none_or(|locus| locus.marks(string).iter().all(|&marks| marks == 0))
    }

    /// The candidates with at most one insertion, for each order that the input can have. None if
    /// there would be too many to try.
    pub fn candidates(&self, orders: &[Vec<In>]) -> Option<Vec<Vec<Pos>>> {
        let outputs = || {
            (0..SEGMENTS.len())
                .flat_map(|segment| (0..TIER.len()).map(move |value| Some((segment, value))))
        };
        let positions = |input: Option<In>| -> Vec<_> {
            let all = outputs().chain(input.map(|_| None)).map(|output| Pos { input, output });
            all.filter(|at| self.allows(at)).collect()
        };
        let mut all = Vec::new();
        for order in orders {
            let mut strings = vec![Vec::new()];
            for choices in order.iter().map(|&input| positions(Some(input))) {
                strings = strings
                    .iter()
                    .flat_map(|string| choices.iter().map(move |&at| [&string[..], &[at]].concat()))
                    .collect();
            }
            for string in strings {
                for (gap, inserted) in (0..=string.len())
                    .flat_map(|gap| positions(None).into_iter().map(move |at| (gap, at)))
                {
                    all.push([&string[..gap], &[inserted], &string[gap..]].concat());
                }
                all.push(string);
                if all.len() > 400 {
                    return None;
                }
            }
        }
        all.retain(|string| self.is_candidate(string));
        all.sort();
        all.dedup();
        Some(all)
    }

    pub fn violations(&self, candidate: &[Pos]) -> Vec<u64> {
        self.constraints
            .iter()
            .flat_map(|constraint| constraint.marks(candidate))
            .map(|marks| marks.iter().sum())
            .collect()
    }

    pub fn form(&self, candidate: &[Pos]) -> String {
        let (_, items) = view(candidate, |at| at.output.is_some());
        let mut form = String::new();
        for gap in 1..items.len() {
            let between = self.shows.iter().filter(|(_, target, context)| {
                target.is_none() && stands_in(context, &items, gap, gap, true)
            });
            form.extend(between.map(|show| show.0));
            let Some(at) = items[gap] else { continue };
            let is_for = |target: &Option<Test>| {
                target.as_ref().is_some_and(|target| target.holds(&at, true))
            };
            let attached = self.shows.iter().filter(|(_, target, context)| {
                is_for(target) && stands_in(context, &items, gap, gap + 1, true)
            });
            form.push_str(SEGMENTS[at.output.unwrap().0]);
            form.extend(attached.map(|show| show.0));
        }
        form
    }
}
