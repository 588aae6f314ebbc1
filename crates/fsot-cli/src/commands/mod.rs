//! The subcommands.

mod candidates;
mod check;
mod compare;
mod compile;
mod completions;
mod contenders;
mod derive;
mod draw;
mod export;
mod features;
mod inputs;
mod inspect;
mod learn;
mod library;
mod marks;
mod outputs;
mod rank;
mod serve;
mod tableau;
mod typology;

use clap::Subcommand;
use fsot::Result;

use crate::terminal::Terminal;

#[derive(Subcommand)]
pub(crate) enum Command {
    Derive(derive::Arguments),
    Serve(serve::Arguments),
    Candidates(candidates::Arguments),
    Marks(marks::Arguments),
    Contenders(contenders::Arguments),
    Tableau(tableau::Arguments),
    Check(check::Arguments),
    Rank(rank::Arguments),
    Learn(learn::Arguments),
    Typology(typology::Arguments),
    Compare(compare::Arguments),
    Inputs(inputs::Arguments),
    Outputs(outputs::Arguments),
    Compile(compile::Arguments),
    Inspect(inspect::Arguments),
    Draw(draw::Arguments),
    Features(features::Arguments),
    Library(library::Arguments),
    Export(export::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    pub(crate) fn run(self, terminal: &mut Terminal) -> Result<()> {
        match self {
            Self::Derive(arguments) => arguments.run(terminal),
            Self::Serve(arguments) => arguments.run(terminal),
            Self::Candidates(arguments) => arguments.run(terminal),
            Self::Marks(arguments) => arguments.run(terminal),
            Self::Contenders(arguments) => arguments.run(terminal),
            Self::Tableau(arguments) => arguments.run(terminal),
            Self::Check(arguments) => arguments.run(terminal),
            Self::Rank(arguments) => arguments.run(terminal),
            Self::Learn(arguments) => arguments.run(terminal),
            Self::Typology(arguments) => arguments.run(terminal),
            Self::Compare(arguments) => arguments.run(terminal),
            Self::Inputs(arguments) => arguments.run(terminal),
            Self::Outputs(arguments) => arguments.run(terminal),
            Self::Compile(arguments) => arguments.run(terminal),
            Self::Inspect(arguments) => arguments.run(terminal),
            Self::Draw(arguments) => arguments.run(terminal),
            Self::Features(arguments) => arguments.run(terminal),
            Self::Library(arguments) => arguments.run(terminal),
            Self::Export(arguments) => arguments.run(terminal),
            Self::Completions(arguments) => arguments.run(terminal),
        }
    }
}
