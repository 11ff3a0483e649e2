//! Every method against the exact determinant.

use polydet::basis::Nodes;
use polydet::compare::{Accuracy, Comparison};
use polydet::{Method, Options, PolyMatrix};

fn compare(matrix: &str, nodes: &[Nodes]) -> Comparison {
    Comparison::new(&matrix.parse::<PolyMatrix>().unwrap(), nodes, &Options::new()).unwrap()
}

fn accuracy<'a>(comparison: &'a Comparison, method: Method, nodes: &Nodes) -> &'a Accuracy {
    let run = comparison.runs().iter().find(|run| run.method == method && run.nodes.as_ref() == Some(nodes));
    run.unwrap().outcome.as_ref().unwrap()
}

#[test]
fn every_method_runs_and_every_bound_holds() {
    for matrix in
        ["[s + 0.1, k; 1/3, s^2 - 2i*k]", "[s, s; 0.1*s, 0.1*s]", "[0.7]", "[0]", "[1e400*s + 1, 1; 2, s]"]
    {
        let comparison = compare(matrix, &Nodes::families());
        for &method in Method::ALL {
            assert!(
                comparison.runs().iter().any(|run| run.method == method && run.outcome.is_ok()),
                "{method}"
            );
        }
        for run in comparison.runs().iter().filter_map(|run| run.outcome.as_ref().ok()) {
            assert!(run.error() <= run.bound(), "{matrix}: {run:?}");
        }
        assert!(comparison.advice().starts_with("Use the default"));
        #[cfg(feature = "plot")]
        for draw in [polydet::plot::Plot::comparison, polydet::plot::Plot::errors_by_term] {
            assert!(draw(&comparison).to_svg().contains("reported bound"));
        }
    }
}

#[test]
fn integer_nodes_lose_what_roots_of_unity_keep() {
    let (integer, unity) = (Nodes::integer(), Nodes::unity());
    let comparison = compare("[(s + 0.9)^13, 1; 2, (s + 1.1)^13]", &[integer.clone(), unity.clone()]);
    let lost = accuracy(&comparison, Method::Lagrange, &integer);
    assert!(lost.error().to_f64() > 1.0);
    approx::assert_relative_eq!(lost.condition().unwrap().to_f64(), 1.2726e44, max_relative = 1e-4);
    assert!(accuracy(&comparison, Method::Lagrange, &unity).error().to_f64() < 1e-6);
    assert_eq!(comparison.best().unwrap().nodes, Some(unity));
}

#[test]
fn a_refusal_is_a_row() {
    let comparison = compare("[s^5 + 1]", &["0,1".parse().unwrap()]);
    let newton = comparison.runs().iter().find(|run| run.method == Method::Newton).unwrap();
    assert!(newton.outcome.as_ref().unwrap_err().to_string().contains("nodes are needed"));
}
