//! Plots of awkward data, and their files.

use polydet::basis::{Basis, ConditionSweep, Nodes, Norm};
use polydet::plot::Plot;
use polydet::{BoundedPolynomial, ErrorKind, Polynomial};

fn coefficients(text: &str) -> Plot {
    Plot::coefficients(&BoundedPolynomial::from(text.parse::<Polynomial>().unwrap()))
}

/// The words of an SVG, after checking that every point is inside the picture.
fn words(plot: &Plot) -> Vec<String> {
    let svg = plot.to_svg();
    let values = |name: &'static str| svg.split(name).skip(1).map(|rest| rest.split('"').next().unwrap());
    let numbers = |text: &str| text.split([' ', ',']).filter_map(|x| x.parse().ok()).collect::<Vec<i64>>();
    let view = numbers(values("viewBox=\"").next().unwrap());
    for point in values("points=\"").flat_map(numbers).collect::<Vec<_>>().chunks(2) {
        assert!((0..=view[2]).contains(&point[0]) && (0..=view[3]).contains(&point[1]), "{point:?}");
    }
    svg.split("<text").skip(1).map(|text| text.lines().nth(1).unwrap().into()).collect()
}

#[test]
fn awkward_polynomials_are_drawn() {
    for (text, word) in [
        ("0", "Every coefficient is zero"),
        ("7", "total degree"),
        ("1e900*s^2 + 1e-900", "−800"),
        ("s^4000000000 + s", "power of s"),
        ("(s + 1e400*k)^3", "no term"),
        ("x^100000*y + 1", "total degree"),
        ("(x + y + z)^4", "total degree"),
    ] {
        assert!(words(&coefficients(text)).iter().any(|found| found == word), "{text}");
    }
    assert_eq!(coefficients("1e900*s - 2").to_csv(), "s,size,bound\n1,1.00000e900,0\n0,2,0\n");
}

#[test]
fn conditions_have_a_legend_and_the_line_at_one_over_epsilon() {
    for last in [1, 8] {
        let sweep =
            ConditionSweep::new(&[Basis::Monomial, Basis::Newton], &Nodes::families(), 1..=last, Norm::One)
                .unwrap();
        let plot = Plot::conditions(&sweep);
        let words = words(&plot);
        for word in ["1/ε", "leja", "newton basis", "number of points", "condition number (1-norm)"] {
            assert!(words.iter().any(|found| found == word), "{word}");
        }
        assert_eq!(plot.to_csv().lines().count(), 1 + 2 * 7 * last);
    }
}

#[test]
fn names_stay_text() {
    let svg = coefficients("s + 1").title("<script>a & b\0").to_svg();
    assert!(svg.contains("&lt;script&gt;a &amp; b\u{fffd}") && !svg.contains("<script"));
}

#[test]
fn files_follow_their_endings() {
    let (folder, plot) = (tempfile::tempdir().unwrap(), coefficients("s + 1"));
    for (name, start) in [("a.svg", &b"<svg"[..]), ("a.PNG", b"\x89PNG"), ("a.csv", b"s,size")] {
        plot.save(folder.path().join(name)).unwrap();
        assert!(std::fs::read(folder.path().join(name)).unwrap().starts_with(start));
    }
    assert_eq!(plot.save(folder.path().join("a.pdf")).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(plot.save(folder.path().join("no/a.svg")).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}
