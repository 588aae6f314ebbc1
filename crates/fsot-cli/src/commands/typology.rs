use clap::Args;
use fsot::Result;
use fsot::analysis::Typology;

use super::contenders::FreeOptions;
use crate::output::{OutputOptions, draw, note_cut};
use crate::progress::watch;
use crate::source::{InputOptions, SourceOptions};
use crate::terminal::Terminal;

const FORMATS: [&str; 5] = ["text", "tsv", "json", "svg", "dot"];

/// List every language that the constraints predict, and the implicational universals
#[derive(Args)]
#[command(after_help = "Examples:
  fsot typology examples/cv.ot --up-to 5 --count
  fsot typology examples/cv.ot --up-to 3 --theory hg
  fsot typology examples/gordon.ot --matching \"σ{2,8}\" --fixed \"... >> Main-R\"
  fsot typology examples/devoicing.ot bed bede --free \"*VoicedCoda, NoCoda\"
  fsot typology tableaux.txt -o t-order.svg")]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// Inputs [default: those of a tableau file]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    #[command(flatten)]
    inputs: InputOptions,
    #[command(flatten)]
    free: FreeOptions,
    /// Print only the numbers of languages, rankings, inputs and contenders
    #[arg(long, conflicts_with = "format")]
    count: bool,
    /// A report, a table of the languages, or a picture of the universals [default: text]
    #[arg(long, value_parser = FORMATS)]
    format: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let format = self.output.format(self.format.as_deref(), &FORMATS)?;
        let source = self.free.apply(self.source.load(terminal)?)?;
        self.inputs.warn(&source, terminal);
        let inputs = self.inputs.read(&self.words, &source, &self.source.settings)?;
        let (typology, content) =
            watch(&[&source.limits().monitor], Some(2 * inputs.all.len()), || {
                let typology = source.typology(&inputs.all)?;
                self.render(&typology, &format).map(|content| (typology, content))
            })?;
        inputs.report(&typology.skipped, terminal);
        let mut cut =
            typology.inputs.iter().filter(|input| input.contenders.iter().any(|c| c.is_cut));
        note_cut(cut.next().filter(|_| !self.count).map(|input| &input.input), terminal);
        self.output.save(content, terminal)
    }

    fn render(&self, typology: &Typology, format: &str) -> Result<String> {
        Ok(match format {
            _ if self.count => typology.summary(),
            "tsv" => typology.to_tsv(),
            "text" => format!(
                "{}\nImplicational universals\n\n{}",
                typology.to_text(),
                typology.t_order()?.to_text(typology)
            ),
            "json" => {
                let mut json = typology.to_json();
                json["t_order"] = typology.t_order()?.to_json(typology);
                // `to_string` goes through a formatter, which is slow on megabytes.
                serde_json::to_string(&json).unwrap_or_default() + "\n"
            }
            picture => draw(&typology.t_order()?.to_graph(typology), picture)?,
        })
    }
}
