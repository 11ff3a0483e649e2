//! Systems as toolboxes print them, turned into the script that makes them.

/// The first words of the lines that python-control prints above a system.
const HEADINGS: &[&str] =
    &["<StateSpace>", "<LinearIOSystem>", "<LinearICSystem>", "Inputs (", "Outputs (", "States ("];
const PROMPTS: &[&str] = &[">>", "julia>", "-->", "octave:", "In ["];

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start))
}

/// What stands before the bar of a fraction, where a line is one: a delay such as `exp(-2*s) *`, or nothing.
fn before_bar(line: &str) -> Option<&str> {
    let before = line.strip_suffix('-')?.trim_end_matches('-').trim_end();
    if before.ends_with('*') { Some(before) } else { (before.is_empty() || before == "y1:").then_some("") }
}

/// The script for a printed system, or `None` for any other text. It keeps what was typed in a session.
pub(super) fn as_script(source: &str) -> Option<String> {
    const MOST_BYTES: usize = 1 << 20;
    if source.len() > MOST_BYTES || !source.contains("-\n") && !source.contains("States (") {
        return None;
    }
    let lines: Vec<_> = source.lines().map(str::trim).collect();
    let is_typed = |line: &&str| starts_with_any(line, PROMPTS);
    let is_printed = lines.iter().any(|line| line.starts_with("States (") || before_bar(line).is_some());
    let assigns = |line: &str| {
        line.split_once('=').is_some_and(|(name, value)| name.trim() != "dt" && !value.trim().is_empty())
    };
    if is_printed && lines.iter().any(|line| is_typed(line) && assigns(line)) {
        return Some(
            lines.iter().map(|line| if is_typed(line) { *line } else { "" }).collect::<Vec<_>>().join("\n"),
        );
    }
    let time = sample_time(&lines).map(|time| format!(", {time}")).unwrap_or_default();
    if lines.iter().any(|line| line.starts_with("States (")) {
        let is_kept =
            |line: &&&str| !starts_with_any(line, HEADINGS) && !is_typed(line) && !line.starts_with("dt =");
        let kept: Vec<_> =
            lines.iter().map(|line| Some(line).filter(is_kept).copied().unwrap_or_default()).collect();
        return Some(format!("{}\nss(A, B, C, D{time})", kept.join("\n")));
    }
    let entries = fractions(&lines).filter(|_| !lines.iter().any(|line| assigns(line)))?;
    let variable =
        if entries.contains('z') || !time.is_empty() && !entries.contains('s') { "z" } else { "s" };
    Some(format!("{variable} = tf('{variable}'{time}); tf({entries})"))
}

fn sample_time<'a>(lines: &[&'a str]) -> Option<&'a str> {
    let labels = ["dt =", "Sample time:", "Sampling time:", "Sample Time:"];
    let rest = lines.iter().find_map(|line| labels.iter().find_map(|label| line.strip_prefix(label)))?;
    rest.split_whitespace().next().map(|time| if time == "unspecified" { "-1" } else { time })
}

/// One fraction, or a matrix of those under python-control's `Input 1 to output 2:`.
fn fractions(lines: &[&str]) -> Option<String> {
    let place = |line: &str| {
        let (input, output) = line.strip_prefix("Input ")?.strip_suffix(':')?.split_once(" to output ")?;
        output.parse::<usize>().ok().zip(input.parse::<usize>().ok())
    };
    // A line just above or below a fraction could hold its powers.
    let is_apart = |line: Option<&&str>| {
        line.is_none_or(|line| {
            line.is_empty() || line.ends_with([':', '=', '}']) || starts_with_any(line, PROMPTS)
        })
    };
    let (mut entries, mut label) = (Vec::new(), (1, 1));
    for (index, line) in lines.iter().enumerate() {
        label = place(line).unwrap_or(label);
        if let Some(before) = before_bar(line) {
            let (above, below) = (lines.get(index.checked_sub(1)?)?, lines.get(index + 1)?);
            let is_whole =
                is_apart(index.checked_sub(2).map(|at| &lines[at])) && is_apart(lines.get(index + 2));
            (is_whole && !above.is_empty() && !below.is_empty()).then_some(())?;
            entries.push((label, format!("({before}({above})/({below}))")));
        }
    }
    entries.sort();
    let (rows, columns) = entries.last()?.0;
    let is_other_channel =
        |line: &&str| line.starts_with("From input") || line.starts_with("y2:") || line.contains("'u2'");
    let is_full = entries
        .iter()
        .enumerate()
        .all(|(at, entry)| columns > 0 && entry.0 == (at / columns + 1, at % columns + 1));
    let labels = lines.iter().filter_map(|line| place(line)).count();
    (is_full && labels.max(1) == rows * columns && !lines.iter().any(is_other_channel)).then_some(())?;
    let row = |row: &[(_, String)]| row.iter().map(|entry| &*entry.1).collect::<Vec<_>>().join(", ");
    let text = entries.chunks(columns).map(row).collect::<Vec<_>>().join("; ");
    Some(if entries.len() == 1 { text } else { format!("[{text}]") })
}
