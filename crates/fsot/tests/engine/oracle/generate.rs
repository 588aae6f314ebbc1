//! Random grammars and inputs.

use fastrand::Rng;

use super::{Analysis, Constraint, Counted, In, Locus, Pattern, SEGMENTS, Side, TIER, Test};

/// What the patterns being made may refer to.
struct Maker<'a> {
    random: &'a mut Rng,
    is_rich: bool,
    sees_input: bool,
    has_variables: bool,
}

impl Maker<'_> {
    fn chance(&mut self, one_in: u8) -> bool {
        self.random.u8(..one_in) == 0
    }

    fn side(&mut self, has_values: bool) -> Side {
        match self.random.u8(..9) {
            0 => Side::Seg,
            1 => Side::Stop,
            2 => Side::Voice(self.random.bool()),
            3 if self.has_variables => Side::Alpha(self.random.bool()),
            4 => Side::Not(Box::new(self.side(has_values))),
            5 | 6 if has_values => Side::Value(self.random.usize(..2)),
            _ => Side::Segment(self.random.usize(..3)),
        }
    }

    fn test(&mut self) -> Test {
        match self.random.u8(..16) {
            0 => Test::Any,
            1 => Test::Not(Box::new(self.test())),
            2 => Test::Both(Box::new([self.test(), self.test()])),
            3 => Test::Either(Box::new([self.test(), self.test()])),
            4 if self.is_rich => Test::Root,
            5 if self.sees_input => [Test::Same, Test::ChangeVoice][self.random.usize(..2)].clone(),
            6..=10 if self.sees_input => self.pair(),
            _ => Test::Output(self.side(true)),
        }
    }

    fn pair(&mut self) -> Test {
        match self.random.u8(..3) {
            0 => Test::Pair(Side::Zero, self.side(true)),
            1 => Test::Pair(self.side(self.is_rich), Side::Zero),
            _ => Test::Pair(self.side(self.is_rich), self.side(true)),
        }
    }

    fn pattern(&mut self, depth: u8) -> Pattern {
        let choice = if depth == 0 { 0 } else { self.random.u8(..12) };
        let inner = |maker: &mut Self| maker.pattern(depth - 1);
        match choice {
            0..=3 => Pattern::One(self.test()),
            4 | 5 => Pattern::Sequence(vec![inner(self), inner(self)]),
            6 => Pattern::Union(Box::new([inner(self), inner(self)])),
            7 => [Pattern::And, Pattern::Minus][self.random.usize(..2)](Box::new([
                inner(self),
                inner(self),
            ])),
            8 => {
                [Pattern::Complement, Pattern::Twice][self.random.usize(..2)](Box::new(inner(self)))
            }
            _ => {
                let least = self.random.usize(..5) / 2;
                Pattern::Repeat(
                    Box::new(inner(self)),
                    least,
                    self.random.bool().then(|| least + self.random.usize(..3)),
                )
            }
        }
    }

    fn nonempty(&mut self) -> Pattern {
        loop {
            let pattern = self.pattern(2);
            if pattern.read(&[]).is_none() {
                return pattern;
            }
        }
    }

    fn context(&mut self) -> [Pattern; 2] {
        [false, true].map(|is_right| match self.random.u8(..7) {
            0 | 1 => Pattern::Sequence(Vec::new()),
            2 => Pattern::Edge,
            3 => Pattern::Union(Box::new([Pattern::Edge, self.pattern(1)])),
            4 if is_right => Pattern::Sequence(vec![self.pattern(1), Pattern::Edge]),
            4 => Pattern::Sequence(vec![Pattern::Edge, self.pattern(1)]),
            _ => self.pattern(2),
        })
    }

    fn locus(&mut self, sees_input: bool, may_count_pairs: bool) -> Locus {
        (self.sees_input, self.has_variables) = (sees_input, false);
        let over = self.chance(4).then(|| self.test());
        let counted = if may_count_pairs && self.chance(3) {
            Counted::Pairs { x: self.test(), y: self.test(), is_before: self.random.bool() }
        } else {
            self.has_variables = true;
            let [within, unless] =
                [(); 2].map(|()| (0..self.random.usize(..7) / 3).map(|_| self.context()).collect());
            Counted::Matches { pattern: self.nonempty(), within, unless }
        };
        Locus { counted, over, sees_deletions: sees_input }
    }

    fn any_locus(&mut self, may_count_pairs: bool) -> Locus {
        let sees_input = self.random.bool();
        self.locus(sees_input, may_count_pairs)
    }

    fn constraint(&mut self) -> Constraint {
        match self.random.u8(..10) {
            0 => {
                (self.sees_input, self.has_variables) = (true, false);
                // Any position has a reading, and the other patterns may give it a better one.
                let fallback =
                    Pattern::Marked(Box::new(Pattern::One(Test::Any)), self.random.u64(1..3));
                let others = [(); 2]
                    .map(|()| Pattern::Marked(Box::new(self.pattern(2)), self.random.u64(..3)));
                let readings =
                    Pattern::Union(Box::new([fallback, Pattern::Union(Box::new(others))]));
                Constraint::Transducer(Pattern::Repeat(Box::new(readings), 0, None))
            }
            1 => {
                let is_stringent = self.random.bool();
                Constraint::Scale([(); 2].map(|()| self.locus(false, !is_stringent)), is_stringent)
            }
            2 => {
                let (first, second) =
                    (self.any_locus(false), (!self.chance(3)).then(|| self.any_locus(false)));
                self.sees_input = false;
                Constraint::Conjunction(first, second, (!self.chance(3)).then(|| self.nonempty()))
            }
            3 => Constraint::Pool([(); 2].map(|()| self.any_locus(true))),
            _ => Constraint::Locus(self.any_locus(true)),
        }
    }
}

pub fn random_analysis(random: &mut Rng) -> Analysis {
    let is_rich = random.u8(..4) == 0;
    let mut maker = Maker { random, is_rich, sees_input: true, has_variables: false };
    let changes = Test::Either(Box::new([maker.pair(), maker.pair()]));
    maker.sees_input = false;
    let show = |maker: &mut Maker<'_>, text| {
        (text, maker.chance(3).then(|| maker.test()), maker.context())
    };
    let shows = ['.', '(']
        .into_iter()
        .take(maker.random.usize(..3))
        .map(|text| show(&mut maker, text))
        .collect();
    maker.has_variables = true;
    Analysis {
        changes,
        shows,
        insertions_are_bounded: maker.random.bool(),
        has_rich_inputs: is_rich,
        require: maker.chance(4).then(|| Pattern::Repeat(Box::new(maker.pattern(2)), 0, None)),
        forbid: maker.chance(4).then(|| maker.locus(false, true)),
        constraints: (0..maker.random.usize(1..5)).map(|_| maker.constraint()).collect(),
    }
}

/// An input as it is typed, and each order that its segments can have.
pub fn random_input(
    random: &mut Rng,
    analysis: &Analysis,
    longest: usize,
) -> (String, Vec<Vec<In>>) {
    let is_rich = analysis.has_rich_inputs;
    let mut morpheme = |length: std::ops::RangeInclusive<usize>, is_root| -> (String, Vec<_>) {
        let segment = |random: &mut Rng| In {
            segment: random.usize(..3),
            value: (is_rich && random.bool()).then(|| random.usize(..2)),
            is_root,
        };
        let segments: Vec<_> = (0..random.usize(length)).map(|_| segment(random)).collect();
        let mark = |value: Option<usize>| {
            value.map_or(String::new(), |value| {
                if value == 0 { "'".into() } else { format!("[{}]", TIER[value]) }
            })
        };
        (
            segments.iter().map(|at| SEGMENTS[at.segment].to_owned() + &mark(at.value)).collect(),
            segments,
        )
    };
    if !is_rich {
        let (text, segments) = morpheme(1..=longest, false);
        return (text, vec![segments]);
    }
    let ((stem, root), (typed, affix)) = (morpheme(1..=longest / 2, true), morpheme(1..=2, false));
    let at = |gap: usize| [&root[..gap], &affix, &root[gap..]].concat();
    match random.u8(..3) {
        0 => (format!("{stem}-{typed}"), vec![at(root.len())]),
        1 => (format!("{typed}-{{{stem}}}"), vec![at(0)]),
        _ => (format!("<{typed}>{stem}"), (0..=root.len()).map(at).collect()),
    }
}
