//! Files that NumPy and SciPy wrote; see make_fixtures.py.

use std::io::Write;
use std::path::PathBuf;

use polydet::ndarray::array;
use polydet::num_complex::Complex64;
use polydet::read::{Document, Reader};
use polydet::{ErrorKind, Result};

use crate::{assert_reads, assert_refuses, read};

mod workspaces;

pub fn fixtures() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/formats/fixtures")
}

fn open(name: &str) -> Result<Document> {
    Reader::new().file(fixtures().join(name))
}

#[test]
fn every_layout_gives_the_same_matrix() {
    let cases = [
        (
            "wide.npy wide-fortran.npy wide-big-endian.npy wide-single.npy wide.txt wide.mat wide-sparse.mat wide.mtx wide-sparse.mtx",
            "[0.1 2 0; -4.5 0 6e-7]",
        ),
        (
            "stack.npy stack-fortran.npy stack.npz stack.mat stack-pages.mat stack-cells.mat",
            "[s^2+1 2+s/2; 3 s^2+4]",
        ),
        (
            "wide-v4.mat wide-csr.npz wide-csc.npz wide-coo.npz wide-dia.npz wide-bsr.npz",
            "[0.1 2 0; -4.5 0 6e-7]",
        ),
        ("complex.npy complex.mat complex-sparse.mat", "[1+2i 0; 0.5i 3]"),
        ("integers.npy", "[2^62+1 -1; 0 -2^63]"),
        ("computed.npy", "[3602879701896397/2^55 1351079888211149/2^52]"),
        ("symmetric.mtx", "[1 2 3; 2 4 5; 3 5 6]"),
        ("skew.mtx", "[0 2 3; -2 0 5; -3 -5 0]"),
        ("hermitian.mtx", "[1 2+1i; 2-1i 3]"),
    ];
    for (names, plain) in cases {
        for name in names.split(' ') {
            assert_eq!(open(name).unwrap().matrix(), read(plain), "{name}");
        }
    }
}

#[test]
fn a_plant_has_its_matrices_by_name() {
    for name in ["plant.npz", "plant.mat", "plant-struct.mat", "plant-flat.npz"] {
        let mut plant = open(name).unwrap();
        for (part, plain) in [("A", "[0 1; -2 -0.3]"), ("B", "[0; 1]"), ("C", "[1 0]"), ("D", "0")] {
            assert_eq!(plant.named(part).unwrap(), read(plain).ok(), "{name}");
        }
        assert!(plant.matrix().unwrap_err().to_string().contains("A (2×2), B (2×1)"));
        plant.select("B").unwrap();
        assert_eq!(plant.matrix(), read("[0; 1]"));
    }
}

#[test]
fn unreadable_files_say_what_to_do() {
    for (name, words) in [("nan.npy", "(2, 1) is NaN"), ("strings.npy", "astype")] {
        let error = open(name).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(words), "{error}");
    }
    let hdf5 = [format!("{:124}", "MATLAB 7.3 MAT-file").as_bytes(), b"\x00\x02IM"].concat();
    assert!(Reader::new().stream(&hdf5[..]).unwrap_err().to_string().contains("'-v7'"));
    assert_eq!(open("absent.npy").unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_file_cut_short_is_refused() {
    for name in ["wide.npy", "stack.npz", "wide-sparse.mat", "complex.mat"] {
        let bytes = std::fs::read(fixtures().join(name)).unwrap();
        for length in 16..bytes.len() - 8 {
            assert!(Reader::new().stream(&bytes[..length]).is_err(), "{name} cut at {length}");
        }
    }
}

#[test]
fn lying_headers_and_bombs_are_past_the_limits() {
    let header = b"{'descr': '<f8', 'fortran_order': True, 'shape': (99999999999, 99999999999), }\n";
    let liar = [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header].concat();
    assert_eq!(Reader::new().stream(&liar[..]).unwrap_err().kind(), ErrorKind::Limit);

    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    (0..129).for_each(|_| packer.write_all(&vec![0; 1 << 20]).unwrap());
    let packed = packer.finish().unwrap();
    let start = std::fs::read(fixtures().join("wide.mat")).unwrap();
    let bomb = [&start[..128], &15u32.to_le_bytes(), &(packed.len() as u32).to_le_bytes(), &packed].concat();
    assert_eq!(Reader::new().stream(&bomb[..]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn matrix_market_is_held_to_its_header() {
    let file = |kind: &str, body: &str| format!("%%MatrixMarket matrix coordinate {kind}\n{body}");
    assert_reads(&[(&file("pattern symmetric", "2 2 1\n2 1"), "[0 1; 1 0]")]);
    assert_refuses(ErrorKind::Limit, &[(&file("real general", "999999 999999 0"), "entries")]);
    assert_refuses(
        ErrorKind::Input,
        &[
            (&file("real general", "2 2 2\n1 1 1"), "ends after 1"),
            (&file("real general", "2 2 1\n0 1 1"), "index"),
            (&file("real symmetric", "2 2 2\n1 2 1\n2 1 1"), "both"),
        ],
    );
}

/// Doubles cannot hold these entries: a sum of two decimals, and an integer past 2⁵³.
#[test]
fn values_that_are_no_doubles_stay_exact() {
    let file = |kind: &str, body: &str| format!("%%MatrixMarket matrix coordinate {kind} general\n{body}");
    assert_reads(&[
        (&file("real", "2 2 3\n1 1 0.1\n2 2 1\n1 1 0.2"), "[3/10 0; 0 1]"),
        (&file("integer", "2 2 1\n1 2 9007199254740993"), "[0 2^53+1; 0 0]"),
    ]);
}

#[test]
fn matrix_market_as_people_and_fortran_write_it() {
    let body = "matrix coordinate real general\n2 2 2\n1 1 0.3-100\n2 2 5D+0";
    for start in ["%MatrixMarket", "%% Matrix Market", "% by a program\n%%matrixmarket", "MatrixMarket"] {
        assert_reads(&[(&format!("{start} {body}"), "[3e-101 0; 0 5]")]);
    }
    assert_reads(&[("% Matrix Market has more\n[1 2; 3 4]", "[1 2; 3 4]")]);
    assert_refuses(ErrorKind::Input, &[("%%MatrixMarket matrix array real general\n1 1\n3-1", "a number")]);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bare.mtx"), "2 2 2\n1 1 3\n2 2 5").unwrap();
    assert!(
        Reader::new()
            .file(folder.path().join("bare.mtx"))
            .unwrap_err()
            .to_string()
            .contains("%%MatrixMarket")
    );
}

#[test]
fn npy_is_written_as_numpy_writes_it() {
    let (mut real, mut complex) = (Vec::new(), Vec::new());
    polydet::write::npy(&mut real, &array![[0.1, -4.5], [2.0, 0.0], [0.0, 6e-7]].t()).unwrap();
    polydet::write::npy(&mut complex, &array![[Complex64::new(1.0, 2.0)]]).unwrap();
    assert_eq!(real[128..], std::fs::read(fixtures().join("wide.npy")).unwrap()[128..]);
    assert_eq!(Reader::new().stream(&real[..]).unwrap().matrix(), open("wide.npy").unwrap().matrix());
    assert_eq!(Reader::new().stream(&complex[..]).unwrap().matrix(), read("1 + 2i"));
}
