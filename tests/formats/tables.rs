//! CSV and TSV.

use polydet::ErrorKind;
use polydet::read::Reader;

use crate::{assert_reads, assert_refuses, notes, read};

const M: &str = "[s+1, -2.5; 1200, k]";
const N: &str = "[1 2; 3 4]";

pub const SHEETS: &[(&str, &str)] = &[
    ("s+1,-2.5\n1200,k\n", M),
    ("\u{feff}s + 1 , -2.5,,\r\n,,\r\n\r\n1200,k,,\r\n", M),
    ("s+1;-2,5\r1.200,0;k\r;;\r", M),
    ("sep=;\ns+1;-2,5\n1200;k", M),
    ("\"s+1\",\"-2,5\"\n\"1200\",\"k\"", M),
    ("s+1,'-2.5\n\"1,200.0\",=k", M),
    ("s+1\t-2.5\n1.2E+03\tk", M),
    ("Stiffness [N/m];;\n;s+1;-2,5\n;1200;k", M),
    ("\"Plant, second run\"\n\ns+1,-2.5\n1200,k", M),
    ("# a remark, with a comma\n1,2\n3,4", N),
    ("```csv\n1,2\n3,4\n```\n", N),
    ("x1,x2\n1,2\n3,4", N),
    (",0,1\n0,1,2\n1,3,4", N),
    (",in,out\na,1,2\nb,3,4", N),
    ("state name,first input,second input\na,1,2\nb,3,4", N),
    ("a,b\nc,d", "[a b; c d]"),
    ("Rational(1,2),1\n2,3", "[0.5 1; 2 3]"),
    ("0\n1\n-2", "[0; 1; -2]"),
];

#[test]
fn spreadsheets_read_as_clean_tables() {
    assert_reads(SHEETS);
}

#[test]
fn doubtful_tables_are_refused() {
    assert_refuses(
        ErrorKind::Input,
        &[
            ("1,,3\n4,5,6\n7,8,9", "empty"),
            ("1,2\n3", "row 2"),
            ("s+1\n1,2\n3,4", "row 2"),
            ("1,234\t2\n3\t4", "--decimal"),
            ("1.234;2,5\n3;4", "--decimal"),
            ("1.5;2,5\n3;4", "one decimal mark"),
            ("N/A,1\n2,3", "missing"),
            ("2-Jan,1\n2,3", "date"),
            ("(2.5),1\n2,3", "negative"),
            ("#DIV/0!,1\n2,3\n4,5", "expected"),
            ("5%,1\n2,3", "expected"),
            ("u1,u2\n1,2\n3,4\n5,6", "--header"),
            ("\"1,2\n3,4", "quote"),
        ],
    );
}

#[test]
fn options_settle_doubts_and_notes_tell_of_guesses() {
    let with = |reader: Reader, text: &str| reader.text(text).unwrap().matrix();
    assert_eq!(with(Reader::new().decimal_comma(true), "1,234\t2"), read("[1.234 2]"));
    assert_eq!(with(Reader::new().decimal_comma(false), "1,234\t2"), read("[1234 2]"));
    assert_eq!(with(Reader::new().header(true), "a,b\n1,2"), read("[1 2]"));
    assert_eq!(with(Reader::new().header(false), "a,b\n1,2\n3,4"), read("[a b; 1 2; 3 4]"));
    assert!(notes("a,b\n1,2").contains("--header") && notes("a,b\n1,2\n3,4").contains("skipped"));
}

#[test]
fn unicode_encodings() {
    let (text, expected) = ("λ\t1\r\n2\t−3\r\n", read("[λ 1; 2 -3]"));
    for mark in ["\u{feff}", ""] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = (mark.to_string() + text).encode_utf16().flat_map(order).collect();
            assert_eq!(Reader::new().stream(&bytes[..]).unwrap().matrix(), expected);
        }
    }
}

#[cfg(feature = "files")]
#[test]
fn legacy_code_pages() {
    let western = b"Gr\xf6\xdfe der Matrix\ns\xb2;\x961\n2\xb7\xb5;3";
    assert_eq!(Reader::new().stream(&western[..]).unwrap().matrix(), read("[s^2 -1; 2*μ 3]"));
    let greek = &b"\xeb,1\n2,3"[..];
    assert!(Reader::new().stream(greek).unwrap_err().to_string().contains("--encoding"));
    assert_eq!(Reader::new().encoding("windows-1253").stream(greek).unwrap().matrix(), read("[λ 1; 2 3]"));
}

#[test]
fn the_labels_of_pandas_are_skipped_or_noted() {
    let headed = [
        ("0,1\n1.0,2.0\n3.0,4.0", N),
        ("0,1,2\n1,0,0\n0,2,0\n0,0,3", "[1 0 0; 0 2 0; 0 0 3]"),
        ("0,1\n0.0,1.0\n1.5,0.0\n2.0,0.0", "[0 1; 1.5 0; 2 0]"),
        ("state,x1,x2\nx1,1,2\nx2,3,4", N),
        ("state,0,1\nx1,1,2\nx2,3,4", N),
        ("state,u\nx1,0\nx2,1", "[0; 1]"),
        ("Unnamed: 0,a,b\n0,1,2\n1,3,4", N),
    ];
    let doubtful = [
        ("0,1\n1,0\n0,0", "[0 1; 1 0; 0 0]"),
        ("0,1\n-2.0,-3.0", "[0 1; -2 -3]"),
        ("0,1.0,2.0\n1,3.0,4.0", "[0 1 2; 1 3 4]"),
        ("alpha,b,c\nb,1,2\nc,3,4", "[alpha b c; b 1 2; c 3 4]"),
    ];
    for (cases, words) in [(&headed[..], "skipped"), (&doubtful, "read as entries")] {
        assert_reads(cases);
        cases.iter().for_each(|(text, _)| assert!(notes(text).contains(words), "{text}"));
    }
    assert_eq!(notes("0,1\n-2,-0.3"), "");
}

#[test]
fn what_a_spreadsheet_made_of_a_cell_is_refused() {
    for date in ["01. Feb", "2. Mär", "3-févr.", "4-ene", "5-янв", "Okt 12", "01.02", "3/04", "1月2日"]
    {
        assert_refuses(ErrorKind::Input, &[(&format!("1;{date}\n2;3"), "date")]);
    }
    assert_reads(&[
        ("1 - mar,2*dec\n0.01,1e-05", "[1-mar 2*dec; 0.01 1e-5]"),
        ("####\n# plant\n1,2\n3,4", N),
    ]);
    assert_refuses(
        ErrorKind::Input,
        &[
            ("1,0\n####,1\n0,1", "narrow"),
            ("1\t0\n####\t1\n0\t1", "narrow"),
            ("0.3000-100,1\n2,3", "Fortran"),
        ],
    );
    let column = Reader::new().format(polydet::read::Format::Csv).text("1\n####\n2");
    assert!(column.unwrap_err().to_string().contains("narrow"));
}
