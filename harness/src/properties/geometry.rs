//! The hulls against brute force. Coordinates come from a few values, so that duplicate, collinear and
//! coplanar points are the rule.

use arbitrary::Unstructured;
use clusterflow::Number;
use clusterflow::internals::{Envelope, Hull, Query, Real, ShiftingEnvelope, Terms};

use crate::Decode;

/// The greatest x or y.
const MOST: i64 = 120;

/// Points and queries.
#[derive(Debug)]
pub struct Cloud {
    points: Vec<[i64; 3]>,
    queries: Vec<[i64; 2]>,
}

impl Decode for Cloud {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Cloud> {
        let (most, shape, count) = (
            *bytes.choose(&[1, 2, 4, 12, MOST])?,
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

/// Both kinds of envelope answer with a least item.
pub fn envelopes_match_brute_force(cloud: &Cloud) {
    let items: Vec<(i64, i64)> = cloud.points.iter().map(|&[x, _, z]| (z, x.abs())).collect();
    let envelope = Envelope::new(items.iter().copied(), &mut 0);
    for (x, y) in cloud.queries.iter().flat_map(|&[s, t]| [(s * s.abs(), t.abs()), (s * t, 1000)]) {
        let values: Vec<i64> = items.iter().map(|&(c, r)| (c + x) * r.min(y)).collect();
        let (value, index) = envelope.least(&x, &y, &mut 0);
        assert_eq!((Some(&value), value), (values.iter().min(), values[index]), "at {x}, {y}");
    }
    // Terms that follow no pattern, and terms that rise with the cost, so that no item beats another.
    shifting_envelope_matches(cloud, |[x, y, z]| Terms {
        cost: x + y,
        fixed: z.abs(),
        shifting: [x, y].map(|term| (term % 5 != 0).then_some(term + MOST)),
    });
    shifting_envelope_matches(cloud, |[x, y, z]| Terms {
        cost: 3 * x + z % 3,
        fixed: 4 * MOST + y,
        shifting: [Some(2 * MOST + 2 * x + y % 2), Some(3 * MOST + x)],
    });
}

fn shifting_envelope_matches(Cloud { points, queries }: &Cloud, item: fn([i64; 3]) -> Terms<i64>) {
    let items: Vec<Terms<i64>> = points.iter().copied().map(item).collect();
    let mut envelope = ShiftingEnvelope::new(items.clone(), &mut 0);
    // The least shifts that leave no term negative.
    let floors =
        [0, 1].map(|at| -items.iter().flat_map(|item| item.shifting[at]).min().unwrap_or(0));
    for (&[s, t], &[u, v]) in queries.iter().zip(queries.iter().cycle().skip(1)) {
        for (added_cost, limit) in [(2 * u, v.abs()), (u - v.abs(), 20 * MOST)] {
            let shifts = [floors[0] + s.abs(), floors[1] + t.abs()];
            let value = |Terms { cost, fixed, shifting }: &Terms<i64>| {
                let shifted = [0, 1].map(|at| shifting[at].map_or(limit, |term| term + shifts[at]));
                (cost + added_cost) * limit.min(*fixed).min(shifted[0]).min(shifted[1])
            };
            let least = items.iter().map(value).min().filter(|&least| least < 0);
            let query = Query { added_cost, limit, shifts };
            let found = envelope.least(&query, &mut 0);
            let found = found.map(|(claimed, index)| [claimed, value(&items[index])]);
            assert_eq!(found, least.map(|least| [least; 2]), "{query:?}");
        }
    }
}
