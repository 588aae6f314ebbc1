use clap::Args;
use fsot::analysis::{Rivals, Source};
use fsot::{ErrorKind, Result};
use serde_json::json;

use crate::output::{OutputOptions, export, note_cut, with_tableau_formats};
use crate::progress::watch;
use crate::source::{InputOptions, Inputs, SourceOptions};
use crate::terminal::Terminal;

const OWN_FORMATS: [&str; 3] = ["text", "tsv", "json"];
/// How many inputs are worked on between two prints.
const BATCH: usize = 256;

/// List every candidate that wins under some ranking or weights, and when it does
#[derive(Args)]
#[command(after_help = "Examples:
  fsot contenders examples/cv.ot CVC VC
  fsot contenders examples/devoicing.ot bed --free \"NoCoda, Ident(voice)\"
  fsot contenders examples/cv.ot CVCC --theory hg
  fsot contenders examples/cv.ot --up-to 3 --format otsoft -o cv.txt")]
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
    /// A report, or a tableau file for another tool [default: text]
    #[arg(long, value_parser = with_tableau_formats(OWN_FORMATS))]
    format: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
}

#[derive(Args)]
pub(super) struct FreeOptions {
    /// Let only these constraints move: "A, B, C". The others keep their order or weights
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    pub(super) free: Option<String>,
}

impl FreeOptions {
    pub(super) fn apply(&self, source: Source) -> Result<Source> {
        self.free.as_ref().map_or(Ok(source.clone()), |names| source.with_free(names))
    }
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let offered = [&OWN_FORMATS[..], &["praat", "pair-distribution"]].concat();
        let format = self.output.format(self.format.as_deref(), &offered)?;
        let source = self.free.apply(self.source.load(terminal)?)?;
        self.inputs.warn(&source, terminal);
        let inputs = self.inputs.read(&self.words, &source, &self.source.settings)?;
        if OWN_FORMATS.contains(&format.as_str()) {
            return self.report(&source, &inputs, &format, terminal);
        }
        let source = self.source.for_export(source);
        let select = || source.select(&inputs.all, Rivals::Contenders, &[] as &[&str]);
        let selection = watch(&[&source.limits().monitor], Some(inputs.all.len()), select)?;
        inputs.report(&selection.skipped, terminal);
        note_cut(selection.cut.first(), terminal);
        self.output.save(export(&selection, &format, terminal)?, terminal)
    }

    fn report(
        &self,
        source: &Source,
        inputs: &Inputs,
        format: &str,
        terminal: &mut Terminal,
    ) -> Result<()> {
        let (mut text, mut skipped, mut cut, mut is_first) =
            (String::new(), Vec::new(), None, true);
        for batch in inputs.all.chunks(BATCH) {
            let find = || source.contenders_of_each(batch);
            for (input, found) in
                batch.iter().zip(watch(&[&source.limits().monitor], Some(inputs.all.len()), find))
            {
                let found = match found {
                    Ok(found) => found,
                    Err(error) if error.kind() == ErrorKind::Input => {
                        if format == "json" {
                            text += &format!(
                                "{}\n",
                                json!({"input": input, "error": error.to_string()})
                            );
                        }
                        skipped.push((input.clone(), error));
                        continue;
                    }
                    Err(error) => return Err(error),
                };
                text += &match format {
                    "json" => format!("{}\n", found.to_json()),
                    "tsv" => found.to_tsv(is_first),
                    _ => format!("{}{}", if is_first { "" } else { "\n" }, found.to_text()),
                };
                is_first = false;
                cut = cut.or(found
                    .contenders
                    .iter()
                    .any(|contender| contender.is_cut)
                    .then_some(input));
            }
            if !self.output.is_file()
                && terminal.write(std::mem::take(&mut text).as_bytes()).is_break()
            {
                break;
            }
        }
        inputs.report(&skipped, terminal);
        note_cut(cut, terminal);
        self.output.save(text, terminal)
    }
}
