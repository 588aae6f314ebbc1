//! The oracle's syntax tree as the text of a grammar.

use std::fmt::{Display, Formatter, Result};

use super::{Analysis, Constraint, Counted, Locus, Pattern, SEGMENTS, Side, TIER, Test};

impl Display for Side {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&match self {
            Self::Zero => "0".into(),
            Self::Seg => "seg".into(),
            Self::Segment(segment) => SEGMENTS[*segment].into(),
            Self::Stop => "stop".into(),
            Self::Voice(plus) => format!("[{}voice]", if *plus { '+' } else { '-' }),
            Self::Alpha(agrees) => format!("[{}αvoi]", if *agrees { "" } else { "-" }),
            Self::Value(value) => TIER[*value].into(),
            Self::Not(inner) => format!("[seg !{inner}]"),
        })
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&match self {
            Self::Output(side) => side.to_string(),
            Self::Pair(from, to) => format!("{from}:{to}").replace("[seg !", "[!"),
            Self::Any => "any".into(),
            Self::Same => "same".into(),
            Self::ChangeVoice => "change(voice)".into(),
            Self::Root => "root".into(),
            Self::Not(inner) => format!("[!{inner}]"),
            Self::Both(parts) => format!("[{} {}]", parts[0], parts[1]),
            Self::Either(parts) => format!("[{} | {}]", parts[0], parts[1]),
        })
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&match self {
            Self::One(test) => test.to_string(),
            Self::Edge => "#".into(),
            Self::Sequence(parts) if parts.is_empty() => String::new(),
            Self::Sequence(parts) => {
                format!("({})", Vec::from_iter(parts.iter().map(Self::to_string)).join(" "))
            }
            Self::Union(parts) => format!("({} | {})", parts[0], parts[1]),
            Self::And(parts) => format!("({} & {})", parts[0], parts[1]),
            Self::Minus(parts) => format!("({} - {})", parts[0], parts[1]),
            Self::Complement(inner) => format!("(~{inner})"),
            Self::Repeat(inner, 0, None) => format!("{inner}*"),
            Self::Repeat(inner, 1, None) => format!("{inner}+"),
            Self::Repeat(inner, 0, Some(1)) => format!("{inner}?"),
            Self::Repeat(inner, least, most) => format!(
                "{inner}{{{least},{}}}",
                most.map_or(String::new(), |most| most.to_string())
            ),
            Self::Twice(inner) => format!("twice({inner})"),
            Self::Marked(inner, marks) => format!("{inner}<{marks}>"),
        })
    }
}

fn contexts(lead: &str, contexts: &[[Pattern; 2]]) -> String {
    let listed = Vec::from_iter(contexts.iter().map(|[left, right]| format!("{left} _ {right}")));
    if listed.is_empty() { String::new() } else { format!(" {lead} {}", listed.join(", ")) }
}

impl Display for Locus {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.counted {
            Counted::Matches { pattern, within, unless } => {
                write!(f, "{pattern}{}{}", contexts("/", within), contexts("unless", unless))?
            }
            Counted::Pairs { x, y, is_before } => {
                write!(f, "{x} {} each {y}", if *is_before { "before" } else { "after" })?
            }
        }
        self.over.iter().try_for_each(|over| write!(f, " over {over}"))
    }
}

impl Display for Analysis {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "segments p b a\nclass stop = p b\ntier t = x y\nlet twice($X) = $X $X")?;
        writeln!(f, "gen = (same | {})*", self.changes)?;
        if self.insertions_are_bounded {
            writeln!(f, "gen = seg:any* 0:seg? seg:any*")?;
        }
        if self.has_rich_inputs {
            writeln!(f, "morphemes\nread \"'\" as x")?;
        }
        self.require.iter().try_for_each(|pattern| writeln!(f, "require {pattern}"))?;
        self.forbid.iter().try_for_each(|locus| writeln!(f, "forbid {locus}"))?;
        let define = |name: &str, locus: &Locus| {
            format!(
                "{} {name} = {locus}\n",
                if locus.sees_deletions { "faithfulness" } else { "markedness" }
            )
        };
        let mut ranking = Vec::new();
        for (index, constraint) in self.constraints.iter().enumerate() {
            let [name, first, second] = ["C", "A", "B"].map(|letter| format!("{letter}{index}"));
            f.write_str(&match constraint {
                Constraint::Locus(locus) => define(&name, locus),
                Constraint::Transducer(pattern) => format!("transducer {name} = {pattern}\n"),
                Constraint::Scale([worse, better], is_stringent) => {
                    format!(
                        "{} {name} = {worse} as w >> {better} as v\n",
                        if *is_stringent { "stringency" } else { "scale" }
                    )
                }
                Constraint::Pool(loci) => define(&first, &loci[0]) + &define(&second, &loci[1]),
                Constraint::Conjunction(one, other, domain) => {
                    let parts = define(&first, one)
                        + &other.as_ref().map_or(String::new(), |other| define(&second, other));
                    let domain =
                        domain.as_ref().map_or(String::new(), |domain| format!(" in {domain}"));
                    format!(
                        "{parts}conjunction {name} = {first} & {}{domain}\n",
                        if other.is_some() { &second } else { &first }
                    )
                }
            })?;
            ranking.push(if matches!(constraint, Constraint::Pool(_)) {
                format!("{first} + {second}")
            } else {
                name
            });
        }
        writeln!(f, "ranking {}", ranking.join(" >> "))?;
        for (text, target, context) in &self.shows {
            let context = contexts("/", std::slice::from_ref(context));
            match target {
                Some(target) => writeln!(f, "show \"◌{text}\" for {target}{context}")?,
                None => writeln!(f, "show \"{text}\"{context}")?,
            }
        }
        Ok(())
    }
}
