//! The options that choose a theory and its parameters.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fsot::analysis::Source;
use fsot::formats::WeightsFile;
use fsot::{Error, ErrorKind, Result, Theory, files};

use crate::terminal::Terminal;

#[derive(Args)]
pub(crate) struct TheoryOptions {
    /// The theory [default: the grammar's own; hg where there are only weights; otherwise ot]
    #[arg(long, help_heading = "Theory", value_name = "NAME", ignore_case = true, value_parser = theories())]
    pub(crate) theory: Option<Theory>,
    /// Replace the file's weights: "Onset 3, NoCoda 1.5". Other constraints are not used
    #[arg(
        long,
        help_heading = "Theory",
        value_name = "WEIGHTS",
        allow_hyphen_values = true,
        conflicts_with = "ranking"
    )]
    weights: Option<String>,
    /// The same from a table of names and numbers, or from the JSON of `learn`
    #[arg(long, help_heading = "Theory", value_name = "FILE", conflicts_with_all = ["ranking", "weights"])]
    weights_file: Option<PathBuf>,
    /// The standard deviation of the noise in noisy-hg and stochastic-ot [default: 2]
    #[arg(long, help_heading = "Theory", value_name = "X", allow_negative_numbers = true)]
    noise: Option<f64>,
    /// The samples for each input in those theories [default: 10000]
    #[arg(long, help_heading = "Theory", value_name = "N")]
    samples: Option<usize>,
    /// The seed for sampling and learning [default: 0]
    #[arg(long, help_heading = "Theory", value_name = "N")]
    seed: Option<u64>,
}

fn theories() -> impl TypedValueParser<Value = Theory> {
    PossibleValuesParser::new(Theory::ALL.iter().map(|theory| theory.name()))
        .try_map(|name| name.parse::<Theory>().map_err(|error| error.to_string()))
}

impl TheoryOptions {
    /// The theory that these options ask for, as far as they tell.
    pub(crate) fn asked(&self) -> Theory {
        self.theory.unwrap_or(if self.has_weights() { Theory::Hg } else { Theory::Ot })
    }

    fn has_weights(&self) -> bool {
        self.weights.is_some() || self.weights_file.is_some()
    }

    pub(crate) fn apply(
        &self,
        mut source: Source,
        encoding: Option<&str>,
        terminal: &mut Terminal,
    ) -> Result<Source> {
        if self.theory == Some(Theory::Ot) && self.has_weights() {
            return Err(Error::new(ErrorKind::Usage, "Optimality Theory has no weights")
                .with_hint("choose another theory, or write --ranking"));
        }
        if let Some(theory) = self.theory {
            source = source.with_theory(theory)?;
        }
        if let Some(weights) = &self.weights {
            source = source.with_weights(weights)?;
        }
        if let Some(path) = &self.weights_file {
            let file = WeightsFile::new(&path.to_string_lossy(), &files::read(path)?, encoding)?;
            terminal.report(&file.warnings);
            if let (None, Some(theory)) = (self.theory, file.theory) {
                source = source.with_theory(theory)?;
            }
            let weighed = source.with_weights(&file.weights.to_string());
            source = weighed.map_err(|error| error.with_context(path.display()))?;
        }
        if let Some(noise) = self.noise {
            source = source.with_noise(noise)?;
        }
        if let Some(samples) = self.samples {
            source = source.with_samples(samples)?;
        }
        self.seed.map_or(Ok(source.clone()), |seed| source.with_seed(seed))
    }
}
