//! Each way to hold a number, against plain rationals.

use clusterflow_invariants::Exact;
use dashu_ratio::RBig;

/// Numbers at the edges of each form, many of them equal or less than a float apart.
fn samples() -> Vec<(Exact, RBig)> {
    let mut samples = Vec::new();
    for whole in [0, 1, 3, 1 << 53, (1 << 53) + 1, i64::MAX] {
        samples.extend([whole, -whole].map(|whole| (whole.into(), whole.into())));
    }
    for float in [0.0, 5e-324, 1e-63, 0.1, 0.3, 1.0, 3.0, 2_f64.powi(53), 1e19, f64::MAX] {
        let both = |float: f64| (Exact::binary(float).unwrap(), RBig::try_from(float).unwrap());
        samples.extend([float, -float].map(both));
    }
    for digits in [0, 1, 3, 30, (1 << 57) - 1, 1 << 57] {
        for exponent in [1, 0, -1, -2, -19, -20, -63, -64] {
            let unit = RBig::from(10).pow(exponent.into());
            let both = |digits| (Exact::decimal(digits, exponent), RBig::from(digits) * &unit);
            samples.extend([digits, -digits].map(both));
        }
    }
    samples
}

#[test]
fn every_form_has_its_value_and_its_negative() {
    for (number, ratio) in samples() {
        assert_eq!(number.to_string(), ratio.to_string());
        assert_eq!((-&number).to_string(), (-ratio).to_string());
    }
    for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(Exact::binary(float), None);
    }
}

#[test]
fn any_two_forms_compare_and_divide_as_their_values_do() {
    let samples = samples();
    for (a, ratio_a) in &samples {
        for (b, ratio_b) in &samples {
            assert_eq!(a.cmp(b), ratio_a.cmp(ratio_b), "{a} and {b}");
            if !ratio_b.is_zero() {
                assert_eq!(a / b, (ratio_a / ratio_b).into(), "{a} over {b}");
            }
        }
    }
}

/// Their floats are rounded a different number of times, and so may differ, even in the wrong order.
#[test]
fn decimals_that_floats_cannot_tell_apart_are_in_order() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let (digits, exponent) = (rng.i64(1 << 52..1 << 53), rng.i16(-62..=0));
        let (sign, offset) = ([1, -1][rng.usize(..2)], rng.i64(-1..=1));
        let short = Exact::decimal(sign * digits, exponent);
        let long = Exact::decimal(sign * digits * 10 + offset, exponent - 1);
        assert_eq!(long.cmp(&short), offset.cmp(&0), "{long} and {short}");
    }
}
