//! Draws the pictures of conditioning, accuracy and a stiff model in plots/.
//!
//! Run with `cargo run --release --example gallery`, and add `-- png csv` for those forms too.

use polydet::basis::{Basis, ConditionSweep, Interval, Nodes, Norm};
use polydet::compare::Comparison;
use polydet::control::{Characteristic, Sweep};
use polydet::plot::Plot;
use polydet::{Method, Options, PolyMatrix, RationalMatrix, Result};

/// M s² + C s + K for a chain of unequal masses, joined by dampers and by springs of stiffness `k`.
fn chain(masses: usize, k: &str) -> Result<PolyMatrix> {
    let entry = |i: usize, j: usize| match i.abs_diff(j) {
        0 => format!("(1 + {i}/7)*s^2 + 2*(0.13*s + {k})"),
        1 => format!("-(0.13*s + {k})"),
        _ => "0".into(),
    };
    let row = |i| (0..masses).map(|j| entry(i, j)).collect::<Vec<_>>().join(", ");
    format!("[{}]", (0..masses).map(row).collect::<Vec<_>>().join("; ")).parse()
}

fn main() -> Result<()> {
    let endings: Vec<String> = std::iter::once("svg".into()).chain(std::env::args().skip(1)).collect();
    let save = |name: &str, plot: Plot| {
        endings.iter().try_for_each(|ending| plot.save(format!("plots/{name}.{ending}")))
    };
    let conditions = |bases: &[Basis], nodes: &[Nodes], most: usize| {
        ConditionSweep::new(bases, nodes, 2..=most, Norm::Two).map(|sweep| Plot::conditions(&sweep))
    };
    save("condition-by-nodes", conditions(&[Basis::Monomial], &Nodes::every_family(), 50)?)?;
    let symmetric = Nodes::chebyshev().on(Interval::new(-1, 1)?);
    save("condition-by-basis", conditions(Basis::EVERY, &[symmetric], 70)?)?;

    let nodes = [
        Nodes::equispaced(),
        Nodes::chebyshev(),
        Nodes::lobatto(),
        Nodes::gauss(),
        Nodes::leja(),
        Nodes::unity(),
    ];
    let sweep = ConditionSweep::new(&[Basis::Lagrange], &nodes, 2..=40, Norm::Two)?.with_lebesgue()?;
    save("lebesgue", Plot::lebesgue(&sweep))?;

    let options = Options::new();
    let nodes = [Nodes::integer(), Nodes::equispaced(), Nodes::chebyshev(), Nodes::unity()];
    let chains = (1..=16).map(|masses| Comparison::new(&chain(masses, "1.7")?, &nodes, &options));
    let plot = Plot::errors_by_degree(&chains.collect::<Result<Vec<_>>>()?);
    save("error-by-degree", plot.title("Worst coefficient of the determinant for chains of 1 to 16 masses"))?;

    let six_masses: PolyMatrix = include_str!("data/chain.m").parse()?;
    let comparison = Comparison::new(&six_masses, &Nodes::every_family(), &options)?;
    println!("{}", comparison.advice());
    save("compare", Plot::comparison(&comparison).title("Every method on the six masses of chain.m"))?;

    let comparison = Comparison::new(&chain(20, "17")?, &[Nodes::chebyshev()], &options)?;
    let plot = Plot::correct_digits(&comparison).size(760, 380)?;
    save(
        "accuracy",
        plot.title("det(Ms² + Cs + K) for a chain of 20 masses: each coefficient against the exact one"),
    )?;

    let servo: RationalMatrix = "1 + k*(s + 3)/(s*(s + 1)*(s + 2)^2*(s/400 + 1)*(s/5000 + 1))".parse()?;
    let locus = Characteristic::new(servo, &options)?.locus(&Sweep::new("k", 0.0..=40.0)?)?;
    save("stiff-locus", Plot::root_locus(&locus).title("A servo with a fast amplifier and sensor"))?;

    let one_circle = options.clone().method(Method::Fourier).raw(true);
    let plot = Plot::coefficients(chain(12, "170")?.det_with(&one_circle)?.polynomial());
    save("coefficients", plot.title("One circle cannot resolve a stiff chain's small coefficients"))?;
    let plot = Plot::coefficients(chain(8, "k")?.det_with(&options.method(Method::Lagrange))?.polynomial());
    save("coefficient-map", plot.title("A chain of 8 masses with stiffness k, by the lagrange method"))
}
