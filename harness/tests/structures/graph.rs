//! The plain parts that the naive model takes on trust.

use clusterflow::internals::{Dart, Rooted, single_level_order, two_thirds_power};

#[test]
fn a_dart_is_an_edge_with_a_direction() {
    let (ends, lengths) = ([[0, 0], [7, 8]], [0, 5_i64]);
    let facts = |dart: Dart| {
        (dart.edge(), dart.is_backward(), dart.tail(&ends), dart.head(&ends), dart.length(&lengths))
    };
    assert_eq!(facts(Dart::new(1, false)), (1, false, 7, 8, 5));
    assert_eq!(facts(Dart::new(1, false).reversed()), (1, true, 8, 7, -5));
}

#[test]
fn a_forest_is_walked_from_its_roots() {
    let ends = [[1, 0], [1, 2], [3, 4], [0, 2]];
    let rooted = Rooted::new(6, &ends, 0..3, [0, 2, 4]);
    assert_eq!(rooted.order, [0, 1, 2, 4, 3]);
    let ups: Vec<_> = rooted.descending().collect();
    assert_eq!(ups, [(1, Dart::new(0, false)), (2, Dart::new(1, true)), (3, Dart::new(2, false))]);
    assert_eq!(rooted.distances(&ends, &[3, 10, 7, 99_i64]), [0, -3, 7, -7, 0, 0]);
}

#[test]
fn single_level_orders() {
    assert_eq!([0, 1, 8, 9, 1000].map(two_thirds_power), [1, 1, 4, 9, 100]);
    assert_eq!(
        [None, Some(1), Some(77)].map(|order| single_level_order(8000, order)),
        [800, 15, 77]
    );
}
