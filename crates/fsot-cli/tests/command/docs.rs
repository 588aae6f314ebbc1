//! Runs the examples in the README, the docs and `--help`.
//!
//! In a `console` block, each `$ fsot …` must print the lines after it, where a line `...` stands
//! for any lines. An `ot` block must compile. A block with `file=NAME` is saved for later commands.

use std::path::PathBuf;

use crate::{Folder, repository};

fn pages() -> Vec<PathBuf> {
    let listed = ["docs", "."]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(repository().join(folder)).unwrap());
    listed
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [first, rest @ ..] => {
            actual.first().is_some_and(|line| line.trim_end() == first.trim_end())
                && matches(rest, &actual[1..])
        }
    }
}

#[test]
fn the_examples_in_the_docs_print_what_they_say() {
    let (mut commands, mut failures) = (0, Vec::new());
    for page in pages() {
        let (folder, text) = (Folder::new(), fsot::files::read_text(&page, None).unwrap());
        for block in text.split("\n```").skip(1).step_by(2) {
            let (info, body) = block.split_once('\n').unwrap();
            let name = info.split_once("file=").map_or("block.ot", |(_, name)| name);
            folder.write(name, format!("{body}\n"));
            if info.split(' ').next() == Some("ot") {
                failures.extend(
                    fsot::Grammar::load(folder.path(name))
                        .err()
                        .map(|error| format!("{page:?}: {error}")),
                );
            }
            for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
                let lines = Vec::from_iter(example.lines());
                let arguments = ["fsot ", "cargo run -- "]
                    .iter()
                    .find_map(|start| lines[0].strip_prefix(start));
                let run =
                    folder.run(arguments.unwrap_or_else(|| panic!("{page:?} runs {}", lines[0])));
                let printed = run.stdout + &run.stderr;
                if !matches(&lines[1..], &Vec::from_iter(printed.lines())) {
                    failures.push(format!("{page:?}: $ {}\n{printed}", lines[0]));
                }
                commands += 1;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(commands > 30);
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        heading
            .trim_start_matches(['#', ' '])
            .to_lowercase()
            .replace(' ', "-")
            .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.contains("://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                target.exists() && (heading.is_empty() || has_heading()),
                "{page:?} links to {link}"
            );
        }
    }
}

#[test]
fn each_command_has_examples_that_work_and_is_in_the_docs() {
    let (folder, page) =
        (Folder::new(), std::fs::read_to_string(repository().join("docs/commands.md")).unwrap());
    let overview = folder.run("--help").stdout;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    for name in listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
    {
        let help = folder.run(&format!("{name} --help")).stdout;
        let examples = Vec::from_iter(help.lines().filter_map(|line| line.strip_prefix("  fsot ")));
        assert!(!examples.is_empty() && page.contains(&format!("`{name}`")), "{name}");
        for example in examples
            .iter()
            .filter(|_| name != "serve")
            .filter_map(|example| example.split(" > ").next())
        {
            let run = folder.run(example);
            assert!(
                run.status < 2
                    || (run.stderr.contains("cannot read") && !run.stderr.contains("examples/")),
                "{example}: {}",
                run.stderr
            );
        }
    }
}
