use std::path::PathBuf;

use clap::{Args, ValueEnum};
use fsot::formats::Stage;
use fsot::{Error, ErrorKind, Result};

use crate::options::GrammarOptions;
use crate::terminal::Terminal;

/// Draw GEN, a constraint, a stage of a derivation, or the compiled grammar
#[derive(Args)]
#[command(after_help = "Examples:
  fsot draw examples/arabic.ot gen -o gen.svg
  fsot draw examples/arabic.ot constraint Ons -o ons.svg
  fsot draw examples/arabic.ot surface alqalamu --format dot")]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// What to draw
    #[arg(value_enum)]
    stage: StageName,
    /// The constraint's name, or the input
    #[arg(value_name = "NAME|WORD")]
    subject: Option<String>,
    /// The kind of picture [default: dot for a .dot or .gv file, otherwise svg]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StageName {
    /// GEN with the inviolable constraints
    Gen,
    /// One constraint's transducer
    Constraint,
    /// All the constraints as one transducer
    Hierarchy,
    /// An input's candidates
    Candidates,
    /// Their product with the constraints
    Product,
    /// That product with its node labels
    Surface,
    /// The winners that pruning leaves
    Pruned,
    /// The transducer from every input to its forms, as from `fsot compile`
    Compiled,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Svg,
    Dot,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let misuse =
            |message: &str, hint: &str| Err(Error::new(ErrorKind::Usage, message).with_hint(hint));
        let stage = match (self.stage, self.subject.as_deref()) {
            (StageName::Gen, None) => Stage::Gen,
            (StageName::Hierarchy, None) => Stage::Hierarchy,
            (StageName::Compiled, None) => Stage::Compiled,
            (StageName::Gen | StageName::Hierarchy | StageName::Compiled, Some(_)) => {
                return misuse(
                    "this stage is the same for all inputs",
                    "leave out the last argument",
                );
            }
            (StageName::Constraint, Some(name)) => Stage::Constraint(name),
            (StageName::Constraint, None) => {
                return misuse("which constraint?", "put its name after `constraint`");
            }
            (StageName::Candidates, Some(input)) => Stage::Candidates(input),
            (StageName::Product, Some(input)) => Stage::Product(input),
            (StageName::Surface, Some(input)) => Stage::Surface(input),
            (StageName::Pruned, Some(input)) => Stage::Pruned(input),
            (_, None) => {
                return misuse("this stage belongs to one input", "put a word after the stage");
            }
        };
        let extension = self.output.as_ref().and_then(|file| file.extension()?.to_str());
        let format = match (self.format, extension) {
            (Some(format), _) => format,
            (None, Some("dot" | "gv")) => Format::Dot,
            (None, Some("png" | "pdf" | "jpg")) => {
                return misuse(
                    "pictures are SVG or DOT",
                    "name an .svg file, which browsers and Word open",
                );
            }
            (None, _) => Format::Svg,
        };
        let graph = self.grammar.load_one_step(terminal)?.draw(stage)?;
        terminal.save(
            self.output.as_deref(),
            if format == Format::Dot { graph.to_dot() } else { graph.to_svg()? },
        )
    }
}
