//! Families, lists and intervals.

use std::f64::consts::PI;

use approx::assert_abs_diff_eq;
use polydet::ErrorKind;
use polydet::basis::Nodes;
use polydet::num_complex::Complex64;

fn real(text: &str, count: usize) -> Vec<f64> {
    text.parse::<Nodes>().unwrap().points(count).unwrap().iter().map(|z| z.re).collect()
}

#[test]
fn families_follow_their_formulas() {
    assert_eq!(real("integer", 3), [0.0, 1.0, 2.0]);
    assert_eq!(real("centered", 4), [-1.0, 0.0, 1.0, 2.0]);
    assert_eq!(real("equispaced on 0:0.3", 4), [0.0, 0.1, 0.2, 0.3]);
    assert_eq!(real("leja on 2:6", 3), [6.0, 2.0, 4.0]);
    assert_eq!(real("[1/4, -2, 9]", 2), [0.25, -2.0]);
    for n in 2..20 {
        let (first, second, unity) =
            (real("chebyshev", n), real("lobatto", n), Nodes::unity().points(n).unwrap());
        for k in 0..n {
            let (at, count) = (k as f64, n as f64);
            assert_abs_diff_eq!(first[k], -(PI * (at + 0.5) / count).cos(), epsilon = 4.0 * f64::EPSILON);
            assert_abs_diff_eq!(second[k], -(PI * at / (count - 1.0)).cos(), epsilon = 4.0 * f64::EPSILON);
            assert!((unity[k] - Complex64::cis(2.0 * PI * at / count)).norm() < 8.0 * f64::EPSILON);
        }
    }
}

#[test]
fn text_reads_back() {
    for text in ["unity", "chebyshev on -0.5:1/3", "0,0.1,1/3,sqrt(2),1 + 2i"] {
        assert_eq!(text.parse::<Nodes>().unwrap().to_string(), text);
    }
}

#[test]
fn bad_nodes_are_named() {
    let message = |text: &str| text.parse::<Nodes>().unwrap_err().to_string();
    assert!(message("0,0.5,1,1/2").contains("0.5 is repeated, at places 2 and 4"));
    assert!(message("chebychev").contains("choose from integer"));
    assert!(message("0,x,2").contains("`x`, at place 2"));
    assert!(message("leja on 1:0").contains("start below"));
    let kind = |text: &str, count| text.parse::<Nodes>().unwrap().points(count).unwrap_err().kind();
    assert_eq!(kind("0,1", 3), ErrorKind::Input);
    assert_eq!(kind("1,1.00000000000000000001", 2), ErrorKind::Input);
    assert_eq!(kind("leja", usize::MAX), ErrorKind::Limit);
}
