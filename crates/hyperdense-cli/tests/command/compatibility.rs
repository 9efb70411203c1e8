//! Files that the first release wrote. Later versions must pass these tests with the files unchanged.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has};

const RESULTS: [(&str, &str); 5] = [
    ("densest sets.txt -k 4 --have hub --exclude p --explain", include_str!("format-1/densest.json")),
    ("min-union sets.txt -p 50%", include_str!("format-1/min-union.json")),
    ("min-expansion sets.txt", include_str!("format-1/min-expansion.json")),
    ("frontier sets.txt --max-k 3", include_str!("format-1/frontier.json")),
    ("order sets.txt --max-k 3", include_str!("format-1/order.json")),
];

/// Asserts that `now` has every key that `stored` has, at every depth, with a value of the same type.
fn assert_same_shape(stored: &Value, now: &Value, place: &str) {
    assert_eq!(std::mem::discriminant(stored), std::mem::discriminant(now), "{place}");
    match (stored, stored.get(0).zip(now.get(0))) {
        (Value::Object(keys), _) => keys.iter().for_each(|(key, value)| {
            assert_same_shape(value, now.get(key).unwrap_or_else(|| panic!("{place} has no {key}")), key);
        }),
        (_, Some((stored, now))) => assert_same_shape(stored, now, place),
        _ => {}
    }
}

#[test]
fn results_keep_their_keys() {
    let folder = Folder::new();
    for (arguments, stored) in RESULTS.into_iter().chain([("info sets.txt", include_str!("format-1/info.json"))]) {
        assert_same_shape(&serde_json::from_str(stored).unwrap(), &folder.json(arguments), arguments);
    }
}

#[test]
fn stored_results_and_certificates_are_accepted() {
    let folder = Folder::new().with("certificate.json", include_str!("format-1/certificate.json"));
    assert_has(&folder.json("verify sets.txt certificate.json"), json!({"valid": true, "status": "optimal"}));
    for (_, stored) in RESULTS {
        folder.write("result.json", stored);
        assert_has(&folder.json("verify sets.txt result.json"), json!({"valid": true}));
    }
}
