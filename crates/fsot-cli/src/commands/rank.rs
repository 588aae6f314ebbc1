use std::path::PathBuf;

use clap::Args;
use fsot::analysis::{Inference, Source};
use fsot::formats::DataFile;
use fsot::{ErrorKind, Result};

use crate::output::{OutputOptions, draw};
use crate::progress::watch;
use crate::source::SourceOptions;
use crate::terminal::Terminal;

const FORMATS: [&str; 4] = ["text", "json", "svg", "dot"];

/// Find a ranking under which the attested forms beat all rivals, or the data in conflict
#[derive(Args)]
#[command(after_help = "Examples:
  fsot rank examples/cv.ot data.tsv
  fsot rank tableaux.txt --algorithm bcd --fixed \"Max-stem >> Max\"
  fsot rank examples/cv.ot data.tsv -o hasse.svg")]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// A table of inputs and their forms [default: the winners of a tableau file]
    #[arg(value_name = "DATA-FILE")]
    data: Option<PathBuf>,
    /// Recursive, Biased or Low-Faithfulness Constraint Demotion
    #[arg(long, value_parser = ["rcd", "bcd", "lfcd"], default_value = "rcd", ignore_case = true)]
    algorithm: String,
    /// A faithfulness constraint, for bcd and lfcd; repeat it to name them all
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    faithfulness: Vec<String>,
    /// A report, or the Hasse diagram [default: text]
    #[arg(long, value_parser = FORMATS)]
    format: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let format = self.output.format(self.format.as_deref(), &FORMATS)?;
        let (mut source, file) = self.source.load_with_data(self.data.as_deref(), terminal)?;
        if !self.faithfulness.is_empty() {
            source = source.with_faithfulness(&self.faithfulness)?;
        }
        let inference =
            watch(&[&source.limits().monitor], None, || self.rank(&source, file.as_ref()))?;
        terminal.fail_if(inference.conflict.is_some());
        let content = match format.as_str() {
            "text" => inference.to_text(),
            "json" => format!("{}\n", inference.to_json()),
            picture => {
                if inference.conflict.is_some() {
                    terminal.note(inference.to_text().trim_end());
                }
                let Some(graph) = inference.to_graph() else { return Ok(()) };
                draw(&graph, picture)?
            }
        };
        self.output.save(content, terminal)
    }

    fn rank(&self, source: &Source, file: Option<&DataFile>) -> Result<Inference> {
        let algorithm = self.algorithm.parse()?;
        let (Some(file), Some(path), Some(grammar)) = (file, &self.data, source.grammar()) else {
            return source.rank(&source.data(), algorithm);
        };
        source.rank(&file.data, algorithm).map_err(|error| {
            let mut lines =
                file.data.iter().zip(&file.lines).filter(|_| error.kind() == ErrorKind::Input);
            let bad = lines
                .find_map(|(datum, line)| Some((grammar.candidates(&datum.input).err()?, line)));
            bad.map_or(error, |(error, line)| {
                error.with_context(format!("{}, line {line}", path.display()))
            })
        })
    }
}
