//! Systems with planted poles, zeros and hidden modes, in disguise.

use polydet::control::{Model, Reading, Roots, StateSpace, Subject, Sweep, Time};
use polydet::{Options, PolyMatrix, Polynomial};
use proptest::prelude::*;

use crate::{equation, exact, matrix, seeded};

/// Adds this multiple of one row to another.
type Step = (usize, usize, i32);

fn steps() -> impl Strategy<Value = Vec<Step>> {
    prop::collection::vec((0..12usize, 0..12usize, -2..3i32), 3..9)
}

fn places(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<i32>> {
    prop::collection::vec(-4..3i32, count)
}

/// A product of row operations and its inverse. Every third operation is multiplied by `factor`.
fn unimodular(size: usize, steps: &[Step], factor: &Polynomial) -> [PolyMatrix; 2] {
    let (mut product, mut inverse) = (PolyMatrix::identity(size), PolyMatrix::identity(size));
    for (at, &(i, j, times)) in steps.iter().enumerate().filter(|(_, step)| step.0 % size != step.1 % size) {
        let times = if at % 3 == 0 { factor * times } else { times.into() };
        let off = PolyMatrix::from_fn(size, size, |r, c| &times * i32::from((r, c) == (i % size, j % size)));
        product = (PolyMatrix::identity(size) + &off) * product;
        inverse = inverse * (PolyMatrix::identity(size) - off);
    }
    [product, inverse]
}

fn with_roots(roots: &[i32]) -> Polynomial {
    roots.iter().fold(1.into(), |product, &root| product * (Polynomial::variable("s") - root))
}

fn sorted(parts: &[&[i32]]) -> Vec<String> {
    let mut all = parts.concat();
    all.sort_by(|a, b| b.cmp(a));
    all.iter().map(i32::to_string).collect()
}

fn listed(roots: &Roots) -> Vec<String> {
    roots.into_iter().map(ToString::to_string).collect()
}

/// [A, B, C] of ∏(s − zero) / ∏(s − pole) in companion form, beside modes that the input does not
/// reach and modes that the output does not see.
fn realise(zeros: &[i32], poles: &[i32], unreached: &[i32], unseen: &[i32]) -> [PolyMatrix; 3] {
    let coefficient = |roots: &[i32], power: usize| {
        let polynomial = with_roots(roots);
        let mut terms = polynomial.terms().filter(|term| term.0.iter().sum::<u32>() as usize == power);
        terms.next().map_or_else(Polynomial::default, |term| term.1.clone().into())
    };
    let (n, hidden) = (poles.len(), [unreached, unseen].concat());
    let (order, is_unseen) = (n + hidden.len(), |i: usize| i >= n + unreached.len());
    let a = PolyMatrix::from_fn(order, order, |i, j| match (i, j) {
        _ if i >= n && i == j => hidden[i - n].into(),
        _ if i >= n => i32::from(is_unseen(i) && j == 0).into(),
        _ if j >= n => i32::from(!is_unseen(j)).into(),
        _ if i + 1 == n => -coefficient(poles, j),
        _ => i32::from(j == i + 1).into(),
    });
    let b = PolyMatrix::from_fn(order, 1, |i, _| i32::from(i + 1 == n || is_unseen(i)).into());
    let c = PolyMatrix::from_fn(1, order, |_, j| {
        if j < n { coefficient(zeros, j) } else { i32::from(!is_unseen(j)).into() }
    });
    [a, b, c]
}

fn text(matrix: &PolyMatrix) -> String {
    let (rows, columns) = matrix.shape();
    let row = |i| (0..columns).map(|j| matrix[(i, j)].to_string()).collect::<Vec<_>>().join(", ");
    format!("[{}]", (0..rows).map(row).collect::<Vec<_>>().join("; "))
}

/// U·diag(entries, 0, …)·V, of this shape.
fn disguised(entries: &[String], (rows, columns): (usize, usize), left: &[Step], right: &[Step]) -> Model {
    let s = Polynomial::variable("s");
    let entry = |i: usize, j: usize| entries.get(i).filter(|_| i == j).map_or("0", String::as_str);
    let row = |i| (0..columns).map(|j| entry(i, j)).collect::<Vec<_>>().join(", ");
    let middle = (0..rows).map(row).collect::<Vec<_>>().join("; ");
    let [u, v] = [(rows, left), (columns, right)].map(|(size, steps)| text(&unimodular(size, steps, &s)[0]));
    Model::new(matrix(&format!("{u}*[{middle}]*{v}"))).variable("s")
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_state_space_gives_back_what_was_planted(
        mut zeros in places(0..3), poles in places(1..5), unreached in places(0..2), unseen in places(0..2),
        left in steps(), right in steps(),
    ) {
        zeros.retain(|zero| !poles.contains(zero));
        zeros.truncate(poles.len() - 1);
        let ([a, b, c], options) = (realise(&zeros, &poles, &unreached, &unseen), Options::new());
        let [t, inverse] = unimodular(a.shape().0, &left, &3.into());
        let [q, _] = unimodular(a.shape().0, &right, &2.into());
        let similar = StateSpace::new(&t * &a * &inverse, &t * &b, &c * &inverse).unwrap();
        let descriptor = StateSpace::new(&t * &a * &q, &t * &b, &c * &q).unwrap().descriptor(&t * &q).unwrap();
        for system in [similar, descriptor].map(Model::from) {
            prop_assert_eq!(listed(&system.poles(&options).unwrap()), sorted(&[&poles, &unreached, &unseen]));
            prop_assert_eq!(listed(&system.zeros(&options).unwrap()), sorted(&[&zeros, &unreached, &unseen]));
            let minimal = system.minimal_transfer_function(&options).unwrap();
            prop_assert_eq!(exact(minimal.denominator()), with_roots(&poles));
            prop_assert_eq!(exact(&minimal.numerators()[(0, 0)]), with_roots(&zeros));
            prop_assert_eq!(minimal.cancelled_modes().map(listed).unwrap_or_default(), sorted(&[&unreached, &unseen]));
        }
    }

    #[test]
    fn each_form_of_a_system_gets_the_same_verdict(
        mut zeros in places(0..3), poles in places(1..4), left in steps(), discrete in any::<bool>(),
    ) {
        zeros.retain(|zero| !poles.contains(zero));
        zeros.truncate(poles.len() - 1);
        let [a, b, c] = realise(&zeros, &poles, &[], &[]);
        let ([t, inverse], options) = (unimodular(a.shape().0, &left, &3.into()), Options::new());
        let (a, denominator) = (&t * &a * &inverse, with_roots(&poles));
        let plant = StateSpace::new(&a, &t * &b, &c * &inverse).unwrap();
        let printed = plant.transfer_function("s", &options).unwrap().to_string();
        let forms = [
            Model::from(plant),
            Model::new(&a),
            Model::new(Polynomial::variable("s") * PolyMatrix::identity(poles.len()) - &a),
            Model::new(&denominator),
            Model::new(matrix(&printed)),
            Model::new(matrix(&format!("({})/({denominator})", with_roots(&zeros)))),
        ];
        let time = if discrete { Time::Discrete } else { Time::Continuous };
        let expected = Some(poles.iter().all(|&pole| if discrete { pole == 0 } else { pole < 0 }));
        for model in forms.map(|model| model.time(time)) {
            prop_assert_eq!(model.roots(&options).unwrap().is_stable(), expected);
            prop_assert_eq!(model.poles(&options).unwrap().is_stable(), expected);
        }
    }

    #[test]
    fn a_transfer_matrix_gives_back_its_mcmillan_form(
        mut channels in prop::collection::vec((places(0..3), places(1..3)), 1..4),
        spare in (0..2usize, 0..3usize), left in steps(), right in steps(),
    ) {
        // A pole and a zero may share a place, but not a channel.
        channels.iter_mut().for_each(|(zeros, poles)| zeros.retain(|zero| !poles.contains(zero)));
        let entries: Vec<_> = channels.iter().map(|(z, p)| format!("({})/({})", with_roots(z), with_roots(p))).collect();
        let shape = (entries.len() + spare.0, entries.len() + spare.1);
        let (system, options) = (disguised(&entries, shape, &left, &right).read_as(Reading::System), Options::new());
        let (zeros, poles): (Vec<&[i32]>, Vec<&[i32]>) = channels.iter().map(|(z, p)| (&z[..], &p[..])).unzip();
        prop_assert_eq!(listed(&system.poles(&options).unwrap()), sorted(&poles));
        prop_assert_eq!(listed(&system.zeros(&options).unwrap()), sorted(&zeros));
    }

    #[test]
    fn a_polynomial_matrix_of_any_shape_gives_back_its_smith_form(
        zeros in prop::collection::vec(places(1..3), 1..7), spare in (0..5usize, 0..5usize), left in steps(), right in steps(),
    ) {
        let entries: Vec<_> = zeros.iter().map(|roots| with_roots(roots).to_string()).collect();
        let model = disguised(&entries, (zeros.len() + spare.0, zeros.len() + spare.1), &left, &right);
        let found = model.zeros(&Options::new()).unwrap();
        prop_assert_eq!(listed(&found), sorted(&[&zeros.concat()]));
        prop_assert!(found.remarks().is_probabilistic() || spare.0.min(spare.1) == 0);
    }
}

#[test]
fn the_contents_settle_the_reading() {
    for (text, subject, stable, has_note) in [
        ("s^2 + 3*s + 2", Subject::Roots, true, false),
        ("[s + 1/3, 1; 0, s - 1]", Subject::Roots, false, false),
        ("(s + 1)/(s^2 - 4)", Subject::Poles, false, false),
        ("[(s + 3)/(s - 1), 1]", Subject::Poles, false, false),
        ("[1, 1; 1, s/(s - 2)]", Subject::Poles, false, false),
        ("(s + 3)/(s - 1)", Subject::Roots, true, true),
        ("[0 1; 2 -1]", Subject::Poles, false, true),
        ("[1 2 1]", Subject::Roots, true, true),
        ("[1 1 2 8]", Subject::Roots, false, true),
        ("z + 2", Subject::Roots, true, true),
    ] {
        let found = Model::new(matrix(text)).characteristic(&[], &Options::new()).unwrap().roots().unwrap();
        let remarks = found.remarks();
        assert_eq!(
            (remarks.subject(), found.is_stable(), !remarks.notes().is_empty()),
            (subject, Some(stable), has_note),
            "{text}"
        );
    }
}

#[test]
fn a_mode_that_a_determinant_loses_is_named() {
    // I + L has a pole and a zero at 3, in different directions.
    let roots =
        Model::new(matrix("[1, 1/(s - 3); 0, 1]")).read_as(Reading::Equation).roots(&Options::new()).unwrap();
    assert!(roots.remarks().hides_unstable_mode() && roots.remarks().notes()[0].contains("s = 3"));
    let series = Model::new(matrix("1/(s + 2)")).modes(with_roots(&[1, -2, -5]));
    let poles = series.poles(&Options::new()).unwrap();
    assert!(
        poles.to_string().contains("from input to output only")
            && poles.remarks().notes()[0].contains("s = 1;")
    );
}

#[test]
fn a_singular_pencil_has_zeros_but_no_poles() {
    let plant = StateSpace::new(matrix("[-2 0; 0 0]"), matrix("[0; 1]"), matrix("[0 1]")).unwrap();
    let system = Model::from(plant.descriptor(matrix("[1 0; 0 0]")).unwrap());
    assert!(system.poles(&Options::new()).unwrap_err().to_string().contains("singular"));
    assert_eq!(listed(&system.zeros(&Options::new()).unwrap()), ["-2"]);
}

#[test]
fn only_a_stable_loss_of_degree_joins_two_intervals() {
    let (root, infinity) = (std::f64::consts::SQRT_2, f64::INFINITY);
    for (text, expected) in [
        ("(7*k - 1)^2*s^2 + s + 1", &[-infinity, infinity][..]),
        ("(k^2 - 2)^2*(s^3 + 3*s^2) + 2*s + 1", &[-infinity, infinity]),
        ("(k^2 - 2)^2*(s^2 + 1) + s", &[-infinity, -root, -root, root, root, infinity]),
        ("(k^2 - 2)^2*(s^3 + 2*s) + s^2 + 1", &[-infinity, -root, -root, root, root, infinity]),
        ("(k - pi)^2*s + 1", &[-infinity, infinity]),
        ("s + k - 1e30", &[1e30, infinity]),
    ] {
        let found = equation(text).stable_intervals(&"k=-inf:inf".parse().unwrap()).unwrap();
        assert_eq!(
            found.iter().flat_map(|part| [part.start, part.end]).collect::<Vec<_>>(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_locus_knows_its_open_loop_and_its_crossings() {
    let sweep = Sweep::unbounded("k", 0.0..=f64::INFINITY).unwrap();
    let locus = Model::new(matrix("s*(s + 1)*(s + 2) + k*(s + 9)")).locus(&sweep, &Options::new()).unwrap();
    let ends = [locus.open_loop_poles(), locus.open_loop_zeros()];
    assert_eq!(
        ends.map(|roots| roots.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")),
        ["0 -1 -2", "-9"]
    );
    // By Routh, 3·(2 + k) = 9·k on the axis, where ω² = 2 + k.
    assert_eq!(locus.crossings().len(), 2);
    for crossing in locus.crossings() {
        assert!(crossing.value() == 1.0 && crossing.destabilises());
        approx::assert_relative_eq!(crossing.point().im.abs(), 3f64.sqrt(), max_relative = 1e-8);
    }
}

#[test]
fn a_transfer_function_names_only_its_own_variables() {
    let script = polydet::read::Reader::new().text("a = 2; G = tf(k, [1 a], 0.1)").unwrap();
    let g = script.system(None).unwrap().transfer_function(&Options::new()).unwrap();
    assert_eq!((g.denominator().variables(), g.sample_time()), (&["k".into(), "z".into()][..], Some(0.1)));
}
