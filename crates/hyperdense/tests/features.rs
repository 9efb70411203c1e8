//! What the crate does with and without its optional solver.

use hyperdense::{Algorithm, Hypergraph, Options, min_expansion};

#[test]
fn lp_answers_or_names_the_feature_that_it_needs() {
    let triangle = Hypergraph::from_sets([["a", "b"], ["b", "c"], ["a", "c"]]).unwrap();
    let mut options = Options::default();
    assert_eq!(min_expansion(&triangle, &options).unwrap().density, 1.0);
    options.algorithm = Algorithm::Lp;
    let by_lp = min_expansion(&triangle, &options);
    if cfg!(feature = "clarabel") {
        assert_eq!(by_lp.unwrap().density, 1.0);
    } else {
        let message = by_lp.unwrap_err().to_string();
        assert!(message.contains("the feature \"clarabel\""), "{message}");
    }
}
