//! An unweighted transducer from AT&T text, as foma, HFST and OpenFst write it.

use std::ops::Range;
use std::path::Path;

use crate::analysis::Transducer;
use crate::automata::net::Effort;
use crate::automata::relation::Relation;
use crate::base::text::{clean, excerpt};
use crate::base::{IndexSet, files};
use crate::formats::write::att::EPSILON;
use crate::formats::write::transducer::SPACE;
use crate::{Error, ErrorKind, Limits, Place, Result};

/// foma and HFST's names for any symbol that the file does not name: as itself, and as another.
const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";
const LAYOUT: &str = "write an arc as `0⇥1⇥a⇥b` with tabs, and a final state as its number alone";

/// A field's text, and its bytes in the file.
type Field<'a> = (&'a str, Range<usize>);

struct Reader<'a> {
    name: &'a str,
    text: &'a str,
    states: IndexSet<u64>,
    symbols: IndexSet<&'a str>,
    /// The source, the two symbols and the target.
    arcs: Vec<(usize, (u32, u32), usize)>,
    finals: IndexSet<usize>,
    /// Whether the arcs have one symbol each, once there is one.
    is_acceptor: Option<bool>,
    limits: &'a Limits,
}

impl Transducer {
    /// Reads a file as [`from_att`](Self::from_att) reads its text.
    pub fn load(
        path: impl AsRef<Path>,
        encoding: Option<&str>,
        segments: &[&str],
        limits: &Limits,
    ) -> Result<Self> {
        let path = path.as_ref();
        Self::from_att(
            &files::read_text(path, encoding)?,
            &path.to_string_lossy(),
            segments,
            limits,
        )
    }

    /// Reads AT&T text without weights. The first line's state is the start, and `name` is for
    /// messages. What foma and HFST write for `?` stands for those `segments` that the text lacks.
    ///
    /// ```
    /// use fsot::analysis::Transducer;
    ///
    /// let text = "0\t0\ta\ta\n0\t1\td\tt\n1\n";
    /// let transducer = Transducer::from_att(text, "final.att", &[], &Default::default())?;
    /// assert_eq!(transducer.forms("aad", 10)?.items, ["aat"]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn from_att(text: &str, name: &str, segments: &[&str], limits: &Limits) -> Result<Self> {
        let text = clean(text);
        let mut reader = Reader {
            name,
            text: &text,
            states: IndexSet::default(),
            symbols: IndexSet::from_iter([""]),
            arcs: Vec::new(),
            finals: IndexSet::default(),
            is_acceptor: None,
            limits,
        };
        let mut start = 0;
        for line in text.split('\n') {
            reader.line(&fields(line, start))?;
            start += line.len() + 1;
        }
        if reader.finals.is_empty() {
            let lacking = if reader.states.is_empty() { "states" } else { "final state" };
            return Err(Error::new(ErrorKind::File, format!("{name} has no {lacking}"))
                .with_hint(format!("see whether it was cut short; {LAYOUT}")));
        }
        reader.finish(segments)
    }
}

/// The fields of a line that begins at `start`: between tabs if it has any, and otherwise spaces.
fn fields(line: &str, mut start: usize) -> Vec<Field<'_>> {
    let has_tabs = line.trim_matches([' ', '\t']).contains('\t');
    let mut fields = Vec::new();
    for field in line.split(|c| c == '\t' || (c == ' ' && !has_tabs)) {
        let is_symbol = has_tabs && (2..4).contains(&fields.len());
        let text = if is_symbol && field == " " { field } else { field.trim_matches(' ') };
        fields.extend((has_tabs || !text.is_empty()).then_some((text, start..start + field.len())));
        start += field.len() + 1;
    }
    while fields.last().is_some_and(|(text, _)| text.is_empty()) {
        fields.pop();
    }
    fields
}

impl<'a> Reader<'a> {
    fn fault<T>(&self, (_, bytes): &Field<'_>, cause: impl Into<String>, hint: &str) -> Result<T> {
        let place = Place::new(self.name, self.text, bytes.clone());
        Err(Error::new(ErrorKind::File, cause).with_hint(hint).at(place))
    }

    fn line(&mut self, fields: &[Field<'a>]) -> Result<()> {
        match fields {
            [] => {}
            [field @ ("--", _)] => {
                return self.fault(
                    field,
                    "a second transducer begins here",
                    "keep one in the file",
                );
            }
            [state, weight @ ..] if weight.len() <= 1 => {
                let state = self.state(state)?;
                self.finals.insert(state);
                weight.iter().try_for_each(|weight| self.no_weight(weight))?;
            }
            [source, target, input, rest @ ..] if rest.len() <= 2 => {
                let (source, target) = (self.state(source)?, self.state(target)?);
                if *self.is_acceptor.get_or_insert(rest.is_empty()) != rest.is_empty() {
                    let hint = "give each arc both symbols; if one was a space that an editor removed, write `@_SPACE_@`";
                    return self.fault(input, "some arcs have one symbol and others two", hint);
                }
                let output = rest.first().unwrap_or(input);
                if output.0 == UNKNOWN || (input.0 == IDENTITY) != (output.0 == IDENTITY) {
                    let hint = "have the transducer name each symbol that it writes";
                    return self.fault(output, "this arc can write any symbol at all", hint);
                }
                if matches!(input.0, " " | SPACE) {
                    let hint =
                        "have it read one symbol for each segment, with nothing between them";
                    return self.fault(input, "this arc reads a space", hint);
                }
                let pair = (self.symbol(input)?, self.symbol(output)?);
                self.arcs.push((source, pair, target));
                rest.iter().skip(1).try_for_each(|weight| self.no_weight(weight))?;
            }
            [.., last] => {
                self.state(&fields[0])?;
                return self.fault(last, format!("this line has {} fields", fields.len()), LAYOUT);
            }
        }
        self.limits.check(self.states.len(), 32 * self.arcs.len())
    }

    fn state(&mut self, field: &Field<'_>) -> Result<usize> {
        match field.0.parse() {
            Ok(number) => Ok(self.states.insert_full(number).0),
            Err(_) if field.0.is_empty() => self.fault(field, "a state is missing here", LAYOUT),
            Err(_) => {
                self.fault(field, format!("`{}` is not a state's number", excerpt(field.0)), LAYOUT)
            }
        }
    }

    fn symbol(&mut self, field: &Field<'a>) -> Result<u32> {
        let is_flag = |text: &str| {
            matches!(
                text.as_bytes(),
                [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
            )
        };
        let text = match field.0 {
            "" => {
                return self.fault(field, "a symbol is missing here", "write `@0@` for no symbol");
            }
            EPSILON | "@_EPSILON_SYMBOL_@" | "<eps>" => "",
            SPACE => " ",
            "@_COLON_@" => ":",
            text if is_flag(text) => {
                let hint = "remove the flags first, as with foma's `eliminate flags`";
                return self.fault(field, "this is a flag diacritic", hint);
            }
            text if text.contains(char::is_control) || (text.contains(' ') && text != " ") => {
                let cause = "a symbol cannot have a space or a control character in it";
                return self.fault(field, cause, LAYOUT);
            }
            text => text,
        };
        Ok(self.symbols.insert_full(text).0 as u32)
    }

    fn no_weight(&self, field: &Field<'_>) -> Result<()> {
        match field.0.parse::<f64>() {
            Ok(0.0) => Ok(()),
            Ok(_) => self.fault(
                field,
                format!("this is a weight of {}, and only 0 can be read", excerpt(field.0)),
                "use a transducer without weights, as from `fsot compile`; an arc needs a symbol",
            ),
            Err(_) => self.fault(field, format!("`{}` is not a weight", excerpt(field.0)), LAYOUT),
        }
    }

    fn finish(self, segments: &[&'a str]) -> Result<Transducer> {
        let Self { mut symbols, mut arcs, finals, limits, .. } = self;
        let [identity, unknown] =
            [IDENTITY, UNKNOWN].map(|name| symbols.get_index_of(name).map(|at| at as u32));
        let named = symbols.len() as u32;
        symbols.extend(segments);
        arcs.sort_unstable();
        let effort = &Effort::unbounded(limits);
        let relation = Relation::build(0, effort, |&state, exits| {
            let own = arcs[arcs.partition_point(|arc| arc.0 < state)..].iter();
            for &(_, (input, output), target) in own.take_while(|arc| arc.0 == state) {
                let is_open = [identity, unknown].contains(&Some(input));
                let inputs = if is_open { named..symbols.len() as u32 } else { input..input + 1 };
                let pair = |input| (input, if Some(output) == identity { input } else { output });
                exits.extend(inputs.map(|input| (pair(input), target)));
            }
            Ok(finals.contains(&state))
        })?;
        let texts = symbols.into_iter().map(str::to_owned).collect();
        Transducer::new(&relation.trim(effort)?, texts, limits)
    }
}
