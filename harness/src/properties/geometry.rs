//! The hulls against brute force. Coordinates come from a few values, so that duplicate, collinear and
//! coplanar points are the rule.

use arbitrary::Unstructured;
use clusterflow::Number;
use clusterflow::internals::{Envelope, Hull, Real};

use crate::Decode;

/// Points and queries.
#[derive(Debug)]
pub struct Cloud {
    points: Vec<[i64; 3]>,
    queries: Vec<[i64; 2]>,
}

impl Decode for Cloud {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Cloud> {
        let (most, shape, count) = (
            *bytes.choose(&[1, 2, 4, 12, 120])?,
            bytes.int_in_range(0..=6)?,
            bytes.int_in_range(1..=60)?,
        );
        let mut points = Vec::new();
        for _ in 0..count {
            let [x, y, z]: [i64; 3] = [
                bytes.int_in_range(-most..=most)?,
                bytes.int_in_range(-most..=most)?,
                bytes.int_in_range(-most..=most)?,
            ];
            points.push(match shape {
                0 => [x, y, x * x + y * y],
                1 => [x, y, 2 * x - y],
                2 => [x, 3 - 2 * x, x * x + z / 4],
                3 => [1, y, z],
                4 => [x, y, x * x],
                _ => [x, y, z],
            });
        }
        let mut queries = vec![[0, 0]];
        while !bytes.is_empty() && queries.len() < 60 {
            queries.push([
                bytes.int_in_range(-2 * most..=2 * most)?,
                bytes.int_in_range(-2 * most..=2 * most)?,
            ]);
        }
        Ok(Cloud { points, queries })
    }
}

/// A hull's answer is a least point, in exact numbers and in floating point, which holds these exactly.
pub fn hulls_match_brute_force(cloud: &Cloud) {
    fn check<F: Real>(Cloud { points, queries }: &Cloud) {
        let real = |value: i64| F::nearest(&value.into());
        let hull = Hull::new(points.iter().map(|point| point.map(real)), &mut 0);
        for &[s, t] in queries {
            let values: Vec<i64> = points.iter().map(|[x, y, z]| x * s + y * t + z).collect();
            let (index, value) = hull.least(&real(s), &real(t), &mut 0);
            assert_eq!(
                (Some(&values[index]), value),
                (values.iter().min(), real(values[index])),
                "at {s}, {t}"
            );
        }
    }
    check::<Number>(cloud);
    check::<f64>(cloud);
    // Numbers that floating point cannot hold give some answer, and no panic.
    let wild = [0.0, 1.0, 0.1, -1e300, 1e-320, f64::NAN, f64::INFINITY, 1e59, 1e-59, -3.0];
    let points = cloud
        .points
        .iter()
        .map(|point| point.map(|value| wild[value.unsigned_abs() as usize % wild.len()]));
    assert!(Hull::new(points, &mut 0).least(&1.0, &f64::NAN, &mut 0).0 < cloud.points.len());
}

/// An envelope's answer is a least item, for every limit and for none.
pub fn envelopes_match_brute_force(Cloud { points, queries }: &Cloud) {
    let items: Vec<(i64, i64)> = points.iter().map(|&[x, _, z]| (z, x.abs())).collect();
    let mut envelope = Envelope::new(points.iter().map(|&[_, y, z]| (z, y.abs())), &mut 0);
    envelope.set_residuals(|index| items[index].1, &mut 0);
    assert_eq!(Some(*envelope.least_cost()), items.iter().map(|item| item.0).min());
    for (x, y) in queries.iter().flat_map(|&[s, t]| [(s * s.abs(), Some(t.abs())), (s * t, None)]) {
        let values: Vec<i64> =
            items.iter().map(|&(c, r)| (c + x) * r.min(y.unwrap_or(r))).collect();
        let (value, index) = envelope.least(&x, y.as_ref(), &mut 0);
        assert_eq!((Some(&value), value), (values.iter().min(), values[index]), "at {x}, {y:?}");
    }
}
