//! A seeded mutation fuzzer: no input may panic or hang, and what is read must print and read back.

use std::time::{Duration, Instant};

use polydet::read::Reader;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::{read, scripts, systems, tables, text};

const PIECES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "|",
    ",",
    ";",
    ":",
    "\n",
    "\t",
    " ",
    "  ",
    "'",
    "\"",
    "^",
    "**",
    "*",
    "/",
    "//",
    ".",
    "...",
    "-",
    "+",
    "=",
    "%",
    "#",
    "&",
    "\\",
    "\\\\",
    "_",
    "@",
    "0",
    "1",
    "99",
    "1e400",
    "2i",
    "s",
    "I",
    "A",
    "pi",
    "λ",
    "²",
    "⁻",
    "⋅",
    "√",
    "−",
    ".T",
    "[]",
    "()",
    "eye(3)",
    "zeros(0, 2)",
    "sqrt(2)",
    "diag",
    "det",
    "kron",
    "Matrix",
    "sym('",
    "\\frac",
    "\\sqrt",
    ">> ",
    "Columns 1 through 2\n",
    "^-1",
    "^99",
];
/// Pieces of scripts, parted by bars.
const STATEMENTS: &str = "end|\nend\n|if |else|for k = 1:3\n|while 1\n|break|return|function |def f():\n  |try\n|(end)|(:, 1)|[-1]|{1}\
    |A = |A(3, 3) = s\n|.A| += |==|&&|@(x) |lambda x: |tf(|ss(|zpk([], |feedback(|c2d(|inv(|exp(-s)|cos(|0.1|import |load x\n|clear\n|\"\"\"";

fn seeds() -> Vec<Vec<u8>> {
    #[allow(unused_mut)]
    let mut seeds: Vec<Vec<u8>> =
        [text::PASTED, tables::SHEETS, scripts::EVALUATED, scripts::SPOILED, systems::CONNECTED]
            .concat()
            .iter()
            .map(|case| case.0.into())
            .collect();
    #[cfg(feature = "files")]
    {
        let mut paths: Vec<_> =
            crate::files::fixtures().read_dir().unwrap().map(|file| file.unwrap().path()).collect();
        paths.sort();
        seeds.extend(paths.iter().map(|path| std::fs::read(path).unwrap()));
    }
    seeds
}

fn mutant(seeds: &[Vec<u8>], random: &mut TestRng) -> Vec<u8> {
    let mut below = |end: usize| random.next_u32() as usize % end.max(1);
    let mut bytes = seeds[below(seeds.len())].clone();
    for _ in 0..=below(4) {
        let start = below(bytes.len() + 1);
        let mut end = (start + below(3) * below(6)).min(bytes.len());
        let other = &seeds[below(seeds.len())];
        let piece = match below(8) {
            0 => Vec::new(),
            1 => other.iter().skip(below(other.len())).take(below(40)).copied().collect(),
            2 => bytes[start..end].repeat(below(300)),
            3 | 4 => {
                end = (start + 1).min(bytes.len());
                vec![[0, 1, 255, below(256) as u8][below(4)]]
            }
            5 => STATEMENTS.split('|').nth(below(STATEMENTS.split('|').count())).unwrap().into(),
            _ => PIECES[below(PIECES.len())].into(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// Tries mutants while `more` says so, given their count. Returns the count and the longest read.
fn fuzz(seed: u8, skipped: &[&str], more: impl Fn(usize) -> bool) -> (usize, Duration) {
    let (seeds, mut random) = (seeds(), TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]));
    let (mut count, mut longest) = (0, Duration::ZERO);
    while more(count) {
        let (bytes, start) = (mutant(&seeds, &mut random), Instant::now());
        let shown = String::from_utf8_lossy(&bytes);
        if skipped.iter().any(|word| shown.contains(word)) {
            continue;
        }
        let result = std::panic::catch_unwind(|| {
            let document = Reader::new().stream(&bytes[..])?;
            let _ = (
                document.model(None, None),
                document.state_matrix(),
                document.names().last().map(|name| document.named(name)),
            );
            document.matrix()
        });
        if start.elapsed() > longest.max(Duration::from_secs(2)) {
            println!("{:?} for {shown:.300?}", start.elapsed());
        }
        (count, longest) = (count + 1, longest.max(start.elapsed()));
        if let Ok(matrix) = result.unwrap_or_else(|_| panic!("a panic on {shown:?}"))
            && matrix.as_polynomial().is_some()
            && matrix.shape().0 * matrix.shape().1 < 1000
        {
            match read(&matrix.to_string()) {
                Err(error) if error.kind() == polydet::ErrorKind::Limit => {}
                again => assert!(
                    again.as_ref() == Ok(&matrix),
                    "{shown:?} printed as {matrix}, which gave {again:?}"
                ),
            }
        }
    }
    (count, longest)
}

#[test]
fn mutants_are_read_or_refused() {
    // An endless loop takes seconds to reach the limit in a debug build.
    fuzz(1, &["while"], |count| count < 5000);
}

#[test]
#[ignore = "runs for ten minutes: cargo test --release --test formats -- --ignored --nocapture"]
fn ten_minutes_of_mutants() {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (start, seconds) = (Instant::now(), number("POLYDET_SECONDS", 600));
    let (count, longest) =
        fuzz(number("POLYDET_SEED", 2) as u8, &[], |_| start.elapsed() < Duration::from_secs(seconds));
    println!("{count} inputs; the longest took {longest:?}");
}
