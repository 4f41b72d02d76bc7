//! Any module reads back equal from both forms.

use ctgc_hlds::{Float, validate};
use proptest::prop_assert_eq;

use crate::{assert_round_trips, environment, for_all, generate};

#[test]
fn generated_modules() {
    for_all(1500, generate::module(), |module| {
        let modules = [module];
        assert_round_trips(&modules);
        // Few of these are valid, but the validator must come through them all.
        validate(&modules[0], &environment(&modules));
        Ok(())
    });
}

#[test]
fn floats_keep_every_bit_in_json() {
    for_all(5000, generate::float(), |float| {
        prop_assert_eq!(serde_json::from_str::<Float>(&serde_json::to_string(&float)?)?, float);
        Ok(())
    });
}

#[test]
fn no_modules() {
    assert_round_trips(&[]);
}
