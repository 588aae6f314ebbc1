//! Random grammars with steps, strata and directions, and their derivations by listing candidates.

use std::collections::BTreeSet;

use fastrand::Rng;

/// The most changes in a derivation.
pub const MAX_STEPS: usize = 5;

/// `a` or `b`; in capitals where its kept value is `hi`.
pub type Form = String;
/// The input and the output of each position.
type Candidate = Vec<(Option<char>, Option<char>)>;
/// The constraints of a stratum by their numbers, highest first.
pub type Ranking = Vec<usize>;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Max,
    Dep,
    Ident,
    Low,
    Clash,
    Sequence(char, char),
    Before(char, char),
    Final(char),
    Far(char, char),
    PairsBefore(char, char),
    PairsAfter(char, char),
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Delete(char),
    Insert(char),
    /// To the other segment, before this one.
    Change(char),
    Raise,
}

pub struct Constraint {
    kind: Kind,
    /// As a ranking has it.
    pub name: String,
}

pub struct Case {
    pub constraints: Vec<Constraint>,
    operations: Vec<Operation>,
    has_tier: bool,
    pub strata: usize,
}

fn is(segment: Option<char>, wanted: char) -> bool {
    segment.is_some_and(|own| own.eq_ignore_ascii_case(&wanted))
}

fn other(segment: char) -> char {
    "baBA".chars().nth("abAB".find(segment).unwrap()).unwrap()
}

impl Kind {
    fn text(self) -> String {
        match self {
            Self::Max => "seg:0".to_owned(),
            Self::Dep => "0:seg".to_owned(),
            Self::Ident => "[seg:seg !same]".to_owned(),
            Self::Low => "lo".to_owned(),
            Self::Clash => "hi hi".to_owned(),
            Self::Sequence(x, y) => format!("{x} {y}"),
            Self::Before(x, y) => format!("{x} / _ {y}"),
            Self::Final(x) => format!("{x} / _ #"),
            Self::Far(x, y) => format!("{x} / _ seg* {y}"),
            Self::PairsBefore(x, y) => format!("{x} before each {y}"),
            Self::PairsAfter(x, y) => format!("{x} after each {y}"),
        }
    }

    fn marks(self, candidate: &Candidate, at: usize) -> usize {
        let (input, output) = candidate[at];
        let earlier = || candidate[..at].iter().filter_map(|own| own.1);
        let later = || candidate[at + 1..].iter().filter_map(|own| own.1);
        let is_high = |own: Option<char>| own.is_some_and(char::is_uppercase);
        match self {
            Self::PairsBefore(x, y) if is(output, x) => {
                return later().filter(|&own| is(Some(own), y)).count();
            }
            Self::PairsAfter(x, y) if is(output, x) => {
                return earlier().filter(|&own| is(Some(own), y)).count();
            }
            Self::PairsBefore(..) | Self::PairsAfter(..) => false,
            Self::Max => output.is_none(),
            Self::Dep => input.is_none(),
            Self::Ident => input.is_some() && output.is_some_and(|own| !is(input, own)),
            Self::Low => output.is_some_and(char::is_lowercase),
            Self::Clash => is_high(output) && is_high(earlier().next_back()),
            Self::Sequence(x, y) => is(output, y) && is(earlier().next_back(), x),
            Self::Before(x, y) => is(output, x) && is(later().next(), y),
            Self::Final(x) => is(output, x) && later().next().is_none(),
            Self::Far(x, y) => is(output, x) && later().any(|own| is(Some(own), y)),
        }
        .into()
    }
}

impl Constraint {
    /// Its marks as they compare.
    fn score(&self, candidate: &Candidate) -> Vec<usize> {
        let mut places = vec![0];
        for at in 0..candidate.len() {
            *places.last_mut().unwrap() += self.kind.marks(candidate, at);
            places.extend(candidate[at].0.map(|_| 0));
        }
        match &self.name[..1] {
            "r" => places,
            "l" => places.into_iter().rev().collect(),
            _ => vec![places.iter().sum()],
        }
    }
}

impl Case {
    pub fn new(
        random: &mut Rng,
        (is_serial, strata, has_directions): (bool, usize, bool),
        count: usize,
    ) -> Self {
        let (has_tier, mut segment) = (is_serial && random.bool(), {
            let mut own = random.fork();
            move || if own.bool() { 'a' } else { 'b' }
        });
        let mut operations = vec![
            Operation::Delete(segment()),
            Operation::Insert(segment()),
            Operation::Change(segment()),
        ];
        operations.extend(has_tier.then_some(Operation::Raise));
        random.shuffle(&mut operations);
        operations.truncate(if is_serial { random.usize(1..=3) } else { 0 });
        let mut kinds = vec![Kind::Dep];
        while kinds.len() < count {
            let (x, y) = (segment(), segment());
            let all = [
                Kind::Low,
                Kind::Clash,
                Kind::Max,
                Kind::Max,
                Kind::Ident,
                Kind::Ident,
                Kind::Sequence(x, y),
                Kind::Before(x, y),
                Kind::Final(x),
                Kind::Far(x, y),
                Kind::PairsBefore(x, y),
                Kind::PairsAfter(x, y),
            ];
            let kind = all[random.usize(if has_tier { 0 } else { 2 }..all.len())];
            kinds.extend((!kinds.contains(&kind)).then_some(kind));
        }
        let constraint = |(number, kind)| match random.usize(if has_directions { 0 } else { 2 }..4)
        {
            0 => Constraint { kind, name: format!("rightward(C{number})") },
            1 => Constraint { kind, name: format!("leftward(C{number})") },
            _ => Constraint { kind, name: format!("C{number}") },
        };
        Self {
            constraints: kinds.into_iter().enumerate().map(constraint).collect(),
            operations,
            has_tier,
            strata,
        }
    }

    /// The grammar with each stratum's ranking or weights, as it is written.
    pub fn text(&self, levels: &[String]) -> String {
        let mut text = "segments a b\n".to_owned();
        if self.has_tier {
            text += "tier height = lo hi\nkeep height\nshow capitals for hi\n";
        }
        if self.operations.is_empty() {
            text += "gen = seg:any* 0:a? seg:any*\n";
        }
        for (number, operation) in self.operations.iter().enumerate() {
            let kept = if self.has_tier { " kept" } else { "" };
            let pattern = match *operation {
                Operation::Delete(x) => format!("{x}:0"),
                Operation::Insert(x) => format!("[0:{x}{kept}]"),
                Operation::Change(x) => format!("[[a:b | b:a]{kept}] / _ {x}"),
                Operation::Raise => "[same lo:hi]".to_owned(),
            };
            text += &format!("step S{number} = {pattern}\n");
        }
        for (number, Constraint { kind, .. }) in self.constraints.iter().enumerate() {
            let is_faithful = [Kind::Max, Kind::Dep, Kind::Ident].contains(kind);
            text += &format!(
                "{} C{number} = {}\n",
                if is_faithful { "faithfulness" } else { "markedness" },
                kind.text()
            );
        }
        match levels {
            [only] if only.starts_with("weights") => text + only,
            [only] => text + "ranking " + only,
            _ => {
                text + &String::from_iter(
                    levels.iter().zip(1..).map(|(own, at)| format!("stratum L{at} = {own}\n")),
                )
            }
        }
    }

    pub fn is_serial(&self) -> bool {
        !self.operations.is_empty()
    }

    fn candidates(&self, input: &str) -> Vec<Candidate> {
        let unchanged = Vec::from_iter(input.chars().map(|own| (Some(own), Some(own))));
        if !self.is_serial() {
            let mut all = vec![Vec::new()];
            for segment in input.chars() {
                let longer = |own: &Candidate| {
                    [Some('a'), Some('b'), None]
                        .map(|out| [&own[..], &[(Some(segment), out)]].concat())
                };
                all = all.iter().flat_map(longer).collect();
            }
            let inserted = |own: &Candidate| {
                Vec::from_iter(
                    (0..=own.len())
                        .map(|at| [&own[..at], &[(None, Some('a'))], &own[at..]].concat()),
                )
            };
            return all.iter().flat_map(inserted).chain(all.clone()).collect();
        }
        let mut all = vec![unchanged.clone()];
        for (operation, at) in
            self.operations.iter().flat_map(|own| (0..=unchanged.len()).map(move |at| (own, at)))
        {
            let (mut candidate, segment) =
                (unchanged.clone(), |at: usize| unchanged.get(at).and_then(|own| own.0));
            match (*operation, segment(at)) {
                (Operation::Insert(x), _) => candidate.insert(at, (None, Some(x))),
                (Operation::Delete(x), own) if is(own, x) => candidate[at].1 = None,
                (Operation::Change(x), Some(own)) if is(segment(at + 1), x) => {
                    candidate[at].1 = Some(other(own))
                }
                (Operation::Raise, Some(own)) => candidate[at].1 = Some(own.to_ascii_uppercase()),
                _ => continue,
            }
            all.push(candidate);
        }
        all
    }

    /// Each candidate's form, with the score of each constraint.
    pub fn tableau(&self, input: &str) -> Vec<(Form, Vec<Vec<usize>>)> {
        let row = |own: &Candidate| {
            (
                own.iter().filter_map(|own| own.1).collect(),
                self.constraints.iter().map(|c| c.score(own)).collect(),
            )
        };
        self.candidates(input).iter().map(row).collect()
    }

    /// The final forms, given the `winners` of one evaluation at a stratum. None if the input fails.
    pub fn derive(
        &self,
        input: &str,
        mut winners: impl FnMut(usize, &str) -> BTreeSet<Form>,
    ) -> Option<BTreeSet<Form>> {
        let start = (0, input.to_owned());
        let (mut seen, mut queue, mut finals) =
            (BTreeSet::from([start.clone()]), BTreeSet::from([(0, 0, start.1)]), BTreeSet::new());
        while let Some((level, changes, form)) = queue.pop_first() {
            for next in winners(level, &form) {
                let is_last = !self.is_serial() || next == form;
                let (place, changes) =
                    if is_last { ((level + 1, next), 0) } else { ((level, next), changes + 1) };
                if place.0 == self.strata {
                    finals.insert(place.1);
                } else if seen.insert(place.clone()) {
                    (changes <= MAX_STEPS).then(|| queue.insert((place.0, changes, place.1)))?;
                }
            }
        }
        Some(finals).filter(|finals| !finals.is_empty())
    }
}

/// The forms of the rows with the least `cost`.
pub fn best<C: Ord>(
    rows: &[(Form, Vec<Vec<usize>>)],
    cost: impl Fn(&[Vec<usize>]) -> C,
) -> BTreeSet<Form> {
    let least = rows.iter().map(|row| cost(&row.1)).min();
    rows.iter().filter(|row| Some(cost(&row.1)) == least).map(|row| row.0.clone()).collect()
}

pub fn all_rankings(count: usize) -> Vec<Ranking> {
    let insert = |shorter: Ranking| {
        (0..count).map(move |at| [&shorter[..at], &[count - 1], &shorter[at..]].concat())
    };
    if count == 0 {
        vec![Vec::new()]
    } else {
        all_rankings(count - 1).into_iter().flat_map(insert).collect()
    }
}
