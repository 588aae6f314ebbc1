//! The `fsot` command.

fn main() -> std::process::ExitCode {
    fsot_cli::run(std::env::args_os()).into()
}
