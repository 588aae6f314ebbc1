//! The syntax tree.

use super::Span;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: String,
    /// Quoted text can only be a segment.
    pub(crate) is_quoted: bool,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    pub(crate) span: Span,
}

/// A body of `None` had an error. Its name stays declared, so that no more errors follow from it.
#[derive(Debug)]
pub(crate) enum StatementKind {
    Use(Name),
    Segments(Vec<Name>),
    Autosegments {
        name: Name,
        symbols: Vec<Name>,
        bearer: Expr,
    },
    Tier {
        name: Name,
        values: Vec<Name>,
    },
    Enable(Extension),
    Features(FeatureSource),
    Feature {
        name: Name,
        plus: Option<Expr>,
    },
    Node {
        name: Name,
        features: Vec<Name>,
    },
    Class {
        name: Name,
        members: Option<Expr>,
    },
    Let {
        name: Name,
        parameters: Vec<Name>,
        body: Option<Expr>,
    },
    Gen(Whole),
    Require(Whole),
    Forbid(Locus),
    Constraint {
        name: Name,
        parameters: Vec<Name>,
        body: Option<ConstraintBody>,
    },
    /// The text, with its comments blanked out.
    Ranking(String, Span),
    Setting(Setting, String, Span),
    Step {
        name: Name,
        body: Option<Locus>,
    },
    Keep {
        tiers: Vec<Name>,
        over: Option<Expr>,
    },
    Stratum(Stratum),
    Read {
        text: Name,
        values: Vec<Name>,
        before: Option<Expr>,
    },
    Show(Show),
    /// The texts; `None` for `capitals`.
    Hide(Vec<(Option<String>, Span)>),
}

/// A level of Stratal OT.
#[derive(Debug)]
pub(crate) struct Stratum {
    pub(crate) name: Name,
    /// Its ranking or its weights, with the comments blanked out.
    pub(crate) text: String,
    pub(crate) span: Span,
    pub(crate) has_weights: bool,
}

/// A parameter of the theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Theory,
    Weights,
    Noise,
}

/// What a bare keyword lets inputs and candidates have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    Morphemes,
    Phrases,
    Correspondence,
    Reduplication,
    Paradigms,
}

#[derive(Debug)]
pub(crate) enum FeatureSource {
    Ipa,
    Textbook(Name),
    File(Name),
    /// The header, then a row for each segment.
    Table(Vec<Vec<Name>>),
}

/// The value of a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
    Zero,
}

impl Sign {
    pub(crate) fn parse(cell: &str) -> Option<Self> {
        match cell {
            "+" => Some(Self::Plus),
            "-" | "−" | "–" => Some(Self::Minus),
            "0" | "" => Some(Self::Zero),
            _ => None,
        }
    }

    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Plus => '+',
            Self::Minus => '-',
            Self::Zero => '0',
        }
    }
}

/// A pattern for a whole string.
#[derive(Debug)]
pub(crate) struct Whole {
    pub(crate) pattern: Expr,
    pub(crate) over: Option<Expr>,
}

#[derive(Debug)]
pub(crate) enum ConstraintBody {
    Markedness(Locus),
    Faithfulness(Locus),
    Transducer(Expr),
    /// Levels with their labels, worst first. A stringent level includes those before it.
    Scale {
        levels: Vec<(String, Locus)>,
        is_stringent: bool,
    },
    Conjunction {
        conjuncts: [Name; 2],
        domain: Option<Expr>,
    },
    /// The matches of `counted` that no match of `offset` makes up for, in each `run`.
    Surplus {
        counted: Vec<Expr>,
        offset: Vec<Expr>,
        run: Expr,
    },
}

#[derive(Debug)]
pub(crate) struct Locus {
    pub(crate) kind: LocusKind,
    pub(crate) over: Option<Expr>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum LocusKind {
    Match(Expr, Environment),
    /// `counted before each anchor`, or `after each`.
    Pairs {
        counted: Expr,
        anchor: Expr,
        is_before: bool,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Environment {
    pub(crate) within: Vec<Context>,
    pub(crate) unless: Vec<Context>,
}

#[derive(Debug)]
pub(crate) struct Context {
    pub(crate) left: Option<Expr>,
    pub(crate) right: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Show {
    /// Whether it is an `annotate` statement, which only tableaux print.
    pub(crate) is_annotation: bool,
    /// `None` for `capitals`.
    pub(crate) text: Option<String>,
    /// What is spelled anew; without it, the text goes between positions.
    pub(crate) target: Option<Expr>,
    pub(crate) environment: Environment,
    pub(crate) over: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Name(Name),
    /// `+voice`, `-voice` or `-αvoice`.
    Signed {
        is_plus: bool,
        name: Name,
    },
    Call(Name, Vec<Expr>),
    Edge,
    Pair(Box<[Expr; 2]>),
    /// `[A B]`.
    Both(Vec<Expr>),
    /// `[A | B]`.
    Either(Vec<Expr>),
    /// `[!A]`.
    Not(Box<Expr>),
    Sequence(Vec<Expr>),
    Union(Vec<Expr>),
    /// `A & B - C`: the first operand, then each further one with whether it is subtracted.
    Filtered(Box<Expr>, Vec<(bool, Expr)>),
    Complement(Box<Expr>),
    Repeated(Box<Expr>, Vec<Suffix>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Suffix {
    Times(usize, Option<usize>),
    Marks(u64),
}
