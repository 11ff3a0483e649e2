//! Plots of awkward data, and their files.

use polydet::basis::{Basis, ConditionSweep, Interval, Nodes, Norm};
use polydet::compare::Comparison;
use polydet::control::{Characteristic, Sweep};
use polydet::plot::Plot;
use polydet::{BoundedPolynomial, ErrorKind, Options, PolyMatrix, Polynomial};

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

#[track_caller]
fn assert_shows(plot: &Plot, shown: &[&str], absent: &[&str]) {
    let words = words(plot);
    shown.iter().for_each(|word| assert!(words.contains(&word.to_string()), "no {word} in {words:?}"));
    absent.iter().for_each(|word| assert!(!words.contains(&word.to_string()), "{word} in {words:?}"));
}

fn equation(text: &str) -> Characteristic {
    Characteristic::new(text.parse::<PolyMatrix>().unwrap(), &Options::new()).unwrap()
}

#[test]
fn a_locus_has_its_landmarks_and_gains() {
    // By Routh's test s(s + 1)² + k(s + 4) is stable until 2(1 + k) = 4k.
    let sweep = Sweep::new("k", 0.0..=5.0).unwrap().steps(12).unwrap();
    let plot = Plot::root_locus(&equation("s*(s + 1)^2 + k*(s + 4)").locus(&sweep).unwrap());
    let shown =
        ["k = 1", "k = 5", "(2)", "open-loop pole", "open-loop zero", "k grows", "damping ζ, frequency ω"];
    assert_shows(&plot, &shown, &["near the origin"]);
}

#[test]
fn a_stiff_model_gets_a_closer_view_until_limits_replace_it() {
    let map = |text: &str| Plot::pole_map(&equation(text).roots().unwrap());
    let stiff = map("(s^2 + s + 1)^3*(s + 1e6)");
    assert_shows(&stiff, &["near the origin", "all, on logarithmic axes", "(3)"], &["zero"]);
    assert_shows(&stiff.x_limits(-4.0..=1.0).unwrap(), &["−4.0", "(3)"], &["near the origin"]);
    for awkward in
        ["1", "s", "s^2 + 1e-900", "(s + 1e400)*(s + 1e-400)", "(s + 1e-99)*(s + 1e99)", "s*(s - 1e-320)"]
    {
        assert_shows(&map(awkward), &["Roots"], &["NaN"]);
    }
}

#[test]
fn flattened_curves_are_magnified_and_intervals_named() {
    let conditions =
        |basis, nodes: &[Nodes]| ConditionSweep::new(&[basis], nodes, [4, 12], Norm::Two).unwrap();
    let sweep = conditions(Basis::Chebyshev, &[Nodes::integer(), Nodes::lobatto()]);
    assert_shows(&Plot::conditions(&sweep), &["the lowest, magnified", "1.55"], &["Lebesgue constant"]);
    assert_shows(&Plot::conditions(&sweep.with_lebesgue().unwrap()), &["Lebesgue constant"], &[]);
    let on = |high| Nodes::chebyshev().on(Interval::new(0, high).unwrap());
    let plot = Plot::conditions(&conditions(Basis::Monomial, &[on(1), on(100)]));
    assert_shows(
        &plot,
        &["Conditioning of the monomial basis at chebyshev nodes", "[0, 1]", "[0, 100]"],
        &[],
    );
}

#[test]
fn the_default_keeps_every_digit_where_one_circle_has_none() {
    let matrix: PolyMatrix = "(s + 1000)^8".parse().unwrap();
    let csv = Plot::correct_digits(&Comparison::new(&matrix, &[], &Options::new()).unwrap()).to_csv();
    assert!(csv.contains("polydet's default,8,16\n") && csv.contains("unit circle,8,0\n"), "{csv}");
}

#[test]
fn sizes_and_limits_are_kept_or_refused() {
    for (width, height) in [(336, 260), (2400, 300)] {
        let plot = coefficients("1e9*s + 1").title("").size(width, height).unwrap();
        assert!(plot.to_svg().contains(&format!(r#"width="{width}" height="{height}""#)));
        assert_shows(&plot.y_limits(2.0..=30.0).unwrap(), &["5", "20"], &["9"]);
    }
    let plot = || coefficients("s + 1");
    for refused in [plot().size(10, 400), plot().y_limits(0.0..=1.0), plot().x_limits(1.0..=f64::NAN)] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Input);
    }
}
