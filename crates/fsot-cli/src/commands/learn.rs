use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::PossibleValuesParser;
use fsot::analysis::{Datum, Learner, Source, UpdateRule};
use fsot::formats::PriorFile;
use fsot::{Result, files};

use crate::output::OutputOptions;
use crate::progress::watch;
use crate::source::SourceOptions;
use crate::terminal::Terminal;

const FORMATS: [&str; 5] = ["text", "json", "tsv", "csv", "svg"];
const MAXENT: &str = "MaxEnt";
const GRADUAL: &str = "The Gradual Learning Algorithm, for noisy-hg and stochastic-ot";

/// Learn weights from attested forms and their frequencies, and judge how well they fit
#[derive(Args)]
#[command(after_help = "Examples:
  fsot learn tableaux.txt --theory maxent --sigma 10
  fsot learn examples/devoicing.ot examples/devoicing.tsv --theory stochastic-ot -o fit.svg
  fsot learn grammar.ot data.tsv --theory maxent --leave-out NoCoda --test new.tsv -o fit.json")]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// A table of inputs, forms and frequencies [default: the frequencies in a tableau file]
    #[arg(value_name = "DATA-FILE")]
    data: Option<PathBuf>,
    /// Also predict these data, which are not learned from. Beside tableaux, they may be more tableaux
    #[arg(long, value_name = "FILE")]
    test: Option<PathBuf>,
    /// Cross-validate: deal the inputs into N folds, and predict each from the others
    #[arg(long, value_name = "N")]
    folds: Option<usize>,
    /// A report, JSON, the predictions as a table, or their plot [default: text]
    #[arg(long, value_parser = FORMATS)]
    format: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
    /// The standard deviation of a Gaussian prior on each weight [default: no prior]
    #[arg(long, help_heading = MAXENT, value_name = "S", allow_negative_numbers = true)]
    sigma: Option<f64>,
    /// The mean of that prior
    #[arg(long, help_heading = MAXENT, value_name = "M", allow_negative_numbers = true, default_value_t = 0.0)]
    mu: f64,
    /// Priors for single constraints: a table of constraint, mu and sigma, or the MaxEnt Grammar Tool's constraint file
    #[arg(long, help_heading = MAXENT, value_name = "FILE")]
    priors_file: Option<PathBuf>,
    /// Test the fit against one without these constraints. May repeat; "..." tests each by itself
    #[arg(long, help_heading = MAXENT, value_name = "NAMES", allow_hyphen_values = true)]
    leave_out: Vec<String>,
    /// With hidden structure, how many more starts to try [default: until a better fit is unlikely]
    #[arg(long, help_heading = MAXENT, value_name = "N")]
    restarts: Option<usize>,
    /// The most iterations from one start
    #[arg(long, help_heading = MAXENT, value_name = "N", default_value_t = Learner::default().max_iterations)]
    max_iterations: usize,
    /// What an error changes
    #[arg(long, help_heading = GRADUAL, value_name = "RULE", ignore_case = true, default_value = UpdateRule::default().name(),
        value_parser = PossibleValuesParser::new(UpdateRule::ALL.iter().map(|rule| rule.name())))]
    update: String,
    /// The size of a change, in each stage
    #[arg(long, help_heading = GRADUAL, value_name = "X,…", value_delimiter = ',', allow_negative_numbers = true,
        default_values_t = Learner::default().plasticities)]
    plasticity: Vec<f64>,
    /// The standard deviation of that size, as a share of it
    #[arg(long, help_heading = GRADUAL, value_name = "X", allow_negative_numbers = true,
        default_value_t = Learner::default().plasticity_noise)]
    plasticity_noise: f64,
    /// How many data are drawn in each stage
    #[arg(long, help_heading = GRADUAL, value_name = "N", default_value_t = Learner::default().tokens)]
    tokens: usize,
}

impl Arguments {
    pub(super) fn run(mut self, terminal: &mut Terminal) -> Result<()> {
        let format = self.output.format(self.format.as_deref(), &FORMATS)?;
        self.source.expects_frequencies = true;
        let (source, data) = self.load(self.data.as_deref(), terminal)?;
        let test = self.test.as_deref().map(|path| self.load_test(path, &source, terminal));
        let (test, learner) = (test.transpose()?, self.learner(terminal)?);
        let fit = watch(&[&source.limits().monitor], None, || {
            let fit = source.learn(&data, &learner)?;
            test.iter().try_fold(fit, |fit, (other, data)| {
                fit.with_test(&other.with_limits(source.limits().clone()), data)
            })
        })?;
        terminal.fail_if(fit.has_failed());
        let content = match format.as_str() {
            "text" => fit.to_text(),
            "json" => format!("{}\n", fit.to_json()),
            _ if fit.conflict.is_some() => {
                terminal.note(fit.to_text().trim_end());
                return Ok(());
            }
            "tsv" => fit.to_tsv(),
            "csv" => fit.to_csv(),
            _ => fit.to_svg(),
        };
        self.output.save(content, terminal)?;
        terminal.report(&fit.warnings);
        Ok(())
    }

    fn load(&self, data: Option<&Path>, terminal: &mut Terminal) -> Result<(Source, Vec<Datum>)> {
        let (source, file) = self.source.load_with_data(data, terminal)?;
        let data = file.map_or_else(|| source.frequencies(), |file| file.data);
        Ok((source, data))
    }

    fn load_test(
        &self,
        path: &Path,
        source: &Source,
        terminal: &mut Terminal,
    ) -> Result<(Source, Vec<Datum>)> {
        if source.tableaux().is_none() || !self.source.has_tableaux_like(path, source) {
            return self.load(Some(path), terminal);
        }
        let other = self.source.open(path, self.source.settings.ranking.as_deref(), terminal)?;
        let data = other.frequencies();
        Ok((other, data))
    }

    fn learner(&self, terminal: &mut Terminal) -> Result<Learner> {
        let mut learner = Learner::default();
        if let Some(path) = &self.priors_file {
            let encoding = self.source.settings.encoding.as_deref();
            let file = PriorFile::new(&path.to_string_lossy(), &files::read(path)?, encoding)?;
            terminal.report(&file.warnings);
            learner.priors = file.priors;
        }
        (learner.sigma, learner.mu, learner.folds) = (self.sigma, self.mu, self.folds);
        (learner.restarts, learner.max_iterations) = (self.restarts, self.max_iterations);
        (learner.leave_out, learner.update) = (self.leave_out.clone(), self.update.parse()?);
        (learner.plasticities, learner.tokens) = (self.plasticity.clone(), self.tokens);
        learner.plasticity_noise = self.plasticity_noise;
        Ok(learner)
    }
}
