//! Runs every command that the README and docs/ show, and compares what it prints.
//!
//! In a `console` block, a line after `$ ` is a command, and the lines up to the next are its
//! output. A line `...` stands for any lines. Where no output is shown, the command must succeed.
#![cfg(all(unix, feature = "cli"))]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const FROM_A_CLONE: &str = "cargo run --release --quiet --";

/// (command, shown output) for each command of a page.
fn commands(page: &str) -> Vec<(String, Vec<String>)> {
    let mut commands = Vec::<(String, Vec<String>)>::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| !line.starts_with("```")) {
            match (line.strip_prefix("$ "), commands.last_mut()) {
                (Some(command), _) => commands.push((command.replace(FROM_A_CLONE, "polydet"), Vec::new())),
                (None, Some((command, _)))
                    if command.ends_with('\\') || command.matches('\'').count() % 2 == 1 =>
                {
                    *command += &format!("\n{line}")
                }
                (None, Some((_, output))) => output.push(line.trim_end().into()),
                (None, None) => panic!("a console block starts with `{line}`, which is no command"),
            }
        }
    }
    commands
}

fn matches(shown: &[String], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => printed.first() == Some(&line.as_str()) && matches(rest, &printed[1..]),
    }
}

fn paths_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Runs a command in a scratch folder, and gives (success, standard output and error).
fn run(command: &str, folder: &Path) -> (bool, String) {
    let programs = Path::new(env!("CARGO_BIN_EXE_polydet")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let script = format!("exec 2>&1\n{command}");
    let output =
        Command::new("sh").args(["-c", &script]).env("PATH", path).current_dir(folder).output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

fn scratch_folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("examples/data");
    fs::create_dir_all(&data).unwrap();
    for path in paths_in("examples/data") {
        fs::copy(&path, data.join(path.file_name().unwrap())).unwrap();
    }
    folder
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let (mut faults, mut count) = (Vec::new(), 0);
    for page in paths_in("docs").into_iter().chain([Path::new(ROOT).join("README.md")]) {
        let folder = scratch_folder();
        for (command, shown) in commands(&fs::read_to_string(&page).unwrap()) {
            let (succeeded, printed) = run(&command, folder.path());
            let lines: Vec<&str> = printed.lines().map(str::trim_end).collect();
            let expects_error = shown.iter().any(|line| line.starts_with("error:"));
            if succeeded == expects_error || !shown.is_empty() && !matches(&shown, &lines) {
                faults.push(format!("{}: $ {command}\n{printed}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 10 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_command_has_an_example_that_runs() {
    let folder = scratch_folder();
    let help = run("polydet --help", folder.path()).1;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(names.len() > 15, "{help}");
    for name in names {
        let help = run(&format!("polydet {name} --help"), folder.path()).1;
        let mut examples =
            help.lines().map(str::trim).filter(|line| line.starts_with(&format!("polydet {name} ")));
        let first = examples.next().unwrap_or_else(|| panic!("{name} has no example"));
        // An example that installs something is run without its last step.
        let (succeeded, printed) = run(first.split(" > ").next().unwrap(), folder.path());
        assert!(succeeded, "{first}\n{printed}");
    }
}

fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let within = |path: PathBuf| if path.is_dir() { sources_in(&path) } else { vec![path] };
    paths_in(folder).into_iter().flat_map(within).collect()
}

#[test]
fn folders_depend_in_the_order_of_the_architecture_page() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let folders: Vec<&str> = page
        .lines()
        .filter_map(|line| line.strip_prefix("| ")?.split(" |").next()?.strip_suffix('/'))
        .collect();
    assert_eq!(folders.len(), paths_in("src").iter().filter(|path| path.is_dir()).count());
    for (index, folder) in folders.iter().enumerate() {
        for path in sources_in(&Path::new("src").join(folder)) {
            let source = fs::read_to_string(&path).unwrap();
            for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let below =
                    folders[index + 1..].iter().find(|later| line.contains(&format!("crate::{later}::")));
                assert_eq!(below, None, "{}: {line}", path.display());
            }
        }
    }
}
