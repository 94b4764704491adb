use std::collections::BTreeMap;

use clusterflow_invariants::Property::{self, *};
use clusterflow_invariants::clustering::{
    self as plain, Clustering, Edge, Level, Role, Vertex, check, expands,
};
use clusterflow_invariants::{Exact, Place};

use super::{bases, fails};

/// The tree is the path 0 – 1 – 2 – 3 – 4 – 5 with the branch 2 – 6 – 7. These are each vertex's
/// parent and distance from vertex 0.
const TREE: [(usize, i64); 8] = [(0, 0), (0, 3), (1, 1), (2, 8), (3, 12), (4, 7), (2, -4), (6, 20)];
/// From, to and length. The first two tie between their basic clusters.
const OPEN: [(usize, usize, i64); 4] = [(0, 3, 9), (1, 4, 10), (7, 6, 2), (5, 0, -1)];

type Members<'a> = &'a [&'a [usize]];
const BASIC: Members = &[&[0, 1], &[2], &[3, 4, 5], &[6, 7]];
const ABOVE: [Members; 3] = [&[&[0, 1], &[2], &[3]], &[&[1, 0], &[2]], &[&[0, 1]]];

/// A clustering with the given members, and everything else filled in to match them.
fn build(order: usize, basic: Members, above: &[Members]) -> Clustering {
    let between = |from: usize, to: usize| TREE[to].1 - TREE[from].1;
    let edge = |from, to, length: i64, arc, role| Edge {
        from,
        to,
        length: length.into(),
        arc: Some(arc),
        role,
    };
    let tree = (1..8).map(|to| edge(TREE[to].0, to, between(TREE[to].0, to), 10 + to, Role::Tree));
    let open = OPEN
        .iter()
        .enumerate()
        .map(|(arc, &(from, to, length))| edge(from, to, length, arc, Role::Open));
    let edges: Vec<Edge> = tree.chain(open).chain([edge(5, 7, -99, 4, Role::Closed)]).collect();

    let (mut owner, mut references): (Vec<usize>, Vec<usize>) =
        ((0..8).collect(), (0..8).collect());
    let (mut levels, mut vertices) = (Vec::<Level>::new(), Vec::new());
    for members in [basic].iter().chain(above) {
        let cluster_of =
            |member: usize| members.iter().position(|cluster| cluster.contains(&member)).unwrap();
        owner = owner.into_iter().map(cluster_of).collect();
        references = members.iter().map(|cluster| references[cluster[0]]).collect();
        let from_reference =
            |vertex: usize| Exact::from(between(references[owner[vertex]], vertex));
        match levels.last_mut() {
            None => {
                vertices =
                    (0..8).map(|node| Vertex { node, distance: from_reference(node) }).collect()
            }
            Some(below) => (below.clusters.iter_mut()).for_each(|child| {
                child.parent = Some((owner[child.reference], from_reference(child.reference)))
            }),
        }
        let cluster = |(index, members): (usize, &&[usize])| {
            let crossing =
                (1..8).flat_map(|vertex| [(vertex, TREE[vertex].0), (TREE[vertex].0, vertex)]);
            let crossing =
                crossing.filter(|&(inner, outer)| owner[inner] == index && owner[outer] != index);
            let boundary = crossing.map(|(inner, outer)| {
                let distance = between(references[index], references[owner[outer]]).into();
                plain::Boundary { inner, outer, neighbour: owner[outer], distance }
            });
            plain::Cluster {
                members: members.to_vec(),
                parent: None,
                reference: references[index],
                boundary: boundary.collect(),
            }
        };
        let mut best = BTreeMap::new();
        for (arc, &(from, to, length)) in OPEN.iter().enumerate() {
            let path = (
                between(references[owner[from]], from)
                    + length
                    + between(to, references[owner[to]]),
                arc,
            );
            best.entry((owner[from], owner[to]))
                .and_modify(|best| *best = path.min(*best))
                .or_insert(path);
        }
        let pairs = best.into_iter().map(|((from, to), (length, arc))| plain::Pair {
            from,
            to,
            arc,
            length: length.into(),
        });
        levels.push(Level {
            clusters: members.iter().enumerate().map(cluster).collect(),
            pairs: Some(pairs.collect()),
        });
    }
    Clustering { order, vertices, edges, levels }
}

/// With order 3, vertex 2 could join a neighbour of two vertices. So it has joined 0 and 1 here.
fn valid() -> Clustering {
    build(3, &[&[1, 0, 2], &[3, 4, 5], &[6, 7]], &[&[&[1, 0], &[2]], &[&[0, 1]]])
}

#[track_caller]
fn corrupt(change: impl FnOnce(&mut Clustering), property: Property, place: Place) {
    let mut clustering = valid();
    change(&mut clustering);
    fails(check(&clustering), property, place);
}

fn bump(value: &mut Exact) {
    *value = &*value + &1.into();
}

#[test]
fn valid_clusterings_pass() {
    assert_eq!(check(&valid()), Ok(()));
    // A branch vertex on its own, which is too large for order 2 to join any neighbour of two.
    let basic: Members = &[&[0, 1], &[2], &[3, 4], &[5], &[6, 7]];
    assert_eq!(check(&build(2, basic, &[&[&[0, 1], &[2, 3], &[4]], ABOVE[1], ABOVE[2]])), Ok(()));
    // It is small enough to join vertex 3, but together they would have three boundary edges.
    let basic: Members = &[&[0, 1], &[2], &[3], &[4, 5], &[6, 7]];
    assert_eq!(check(&build(2, basic, &[&[&[0, 1], &[2, 3], &[4]], ABOVE[1], ABOVE[2]])), Ok(()));
    // Order 1, where every vertex is a cluster.
    let singles: Members = &[&[0], &[1], &[2], &[3], &[4], &[5], &[6], &[7]];
    let above: [Members; 4] =
        [&[&[0, 1], &[2], &[3, 4], &[5], &[6, 7]], &[&[0, 1], &[2, 3], &[4]], ABOVE[1], ABOVE[2]];
    assert_eq!(check(&build(1, singles, &above)), Ok(()));
}

#[test]
fn the_expanded_tree() {
    corrupt(|c| c.edges[7].to = 8, Shape, Place::Vertex(8));
    corrupt(|c| c.edges[7].to = 2, Expansion, Place::Vertex(2));
    corrupt(|c| c.edges[0].role = Role::Closed, Spanning, Place::Whole);
}

#[test]
fn each_condition_of_definition_1() {
    corrupt(|c| c.levels[0].clusters[1].members.push(0), Partition, Place::Cluster(0, 1));
    corrupt(|c| c.levels[0].clusters[1].members.push(8), Partition, Place::Cluster(0, 1));
    corrupt(|c| c.levels[0].clusters[2].members.clear(), Partition, Place::Cluster(0, 2));
    corrupt(|c| c.levels[0].clusters[2].members.truncate(1), Partition, Place::Whole);
    corrupt(|c| c.order = 2, ClusterSize, Place::Cluster(0, 0));
    fails(
        check(&build(3, &[&[0, 1], &[2], &[3, 4, 7], &[5, 6]], &ABOVE)),
        ClusterConnected,
        Place::Cluster(0, 2),
    );
    fails(
        check(&build(3, &[&[0], &[1, 2], &[3, 4, 5], &[6, 7]], &ABOVE)),
        ClusterDegree,
        Place::Cluster(0, 1),
    );
    fails(check(&build(3, BASIC, &ABOVE)), ClusterMaximal, Place::Pair(0, 0, 1));
    // Two clusters of two boundary edges each, whose sizes sum to just the order.
    let basic: Members = &[&[0, 1, 2], &[3], &[4], &[5], &[6, 7]];
    fails(check(&build(3, basic, &[&[&[0, 1, 2, 3, 4]]])), ClusterMaximal, Place::Pair(0, 1, 2));
    fails(check(&build(4, basic, &[&[&[0, 1, 2, 3, 4]]])), ClusterMaximal, Place::Pair(0, 0, 1));
}

#[test]
fn a_single_level() {
    let path = [[0, 1], [1, 2], [2, 3]];
    assert_eq!(plain::restricted_partition(&path, &[vec![0, 1], vec![2, 3]], 2), Ok(()));
    fails(
        plain::restricted_partition(&path, &[vec![0, 1], vec![2, 3]], 4),
        ClusterMaximal,
        Place::Pair(0, 0, 1),
    );
    fails(
        plain::restricted_partition(&[[0, 1], [1, 0]], &[vec![0, 1, 2]], 4),
        Spanning,
        Place::Node(2),
    );
    fails(plain::restricted_partition(&[[0, 2]], &[vec![0, 1]], 4), Shape, Place::Whole);
}

#[test]
fn each_condition_of_definition_2() {
    let basic: Members = &[&[0, 1, 2], &[3, 4, 5], &[6, 7]];
    fails(check(&build(3, basic, &[&[&[0, 1, 2]]])), ClusterSize, Place::Cluster(1, 0));
    fails(
        check(&build(3, basic, &[&[&[0], &[1, 2]], ABOVE[2]])),
        ClusterConnected,
        Place::Cluster(1, 1),
    );
    fails(
        check(&build(3, basic, &[&[&[0], &[1], &[2]], ABOVE[1], ABOVE[2]])),
        ClusterMaximal,
        Place::Pair(1, 0, 1),
    );
    let basic: Members = &[&[0, 1], &[2], &[3, 4], &[5], &[6, 7]];
    fails(
        check(&build(2, basic, &[&[&[0], &[1, 2], &[3], &[4]]])),
        ClusterDegree,
        Place::Cluster(1, 1),
    );
    corrupt(|c| drop(c.levels.pop()), SingleTop, Place::Whole);
    corrupt(|c| c.levels.clear(), SingleTop, Place::Whole);
}

#[test]
fn the_topology_tree() {
    corrupt(
        |c| c.levels[0].clusters[2].parent.as_mut().unwrap().0 = 0,
        Parent,
        Place::Cluster(0, 2),
    );
    corrupt(|c| c.levels[1].clusters[1].parent = None, Parent, Place::Cluster(1, 1));
    corrupt(|c| c.levels[2].clusters[0].parent = Some((0, 0.into())), Parent, Place::Cluster(2, 0));
    corrupt(|c| drop(c.levels[0].clusters[0].boundary.pop()), Boundary, Place::Cluster(0, 0));
    corrupt(|c| c.levels[1].clusters[1].boundary[0].inner = 7, Boundary, Place::Cluster(1, 1));
    corrupt(|c| c.levels[0].clusters[1].boundary[0].neighbour = 2, Boundary, Place::Cluster(0, 1));
    corrupt(|c| c.levels[1].clusters[1].reference = 0, Distance, Place::Cluster(1, 1));
    corrupt(|c| bump(&mut c.vertices[4].distance), Distance, Place::Vertex(4));
    corrupt(
        |c| bump(&mut c.levels[1].clusters[1].parent.as_mut().unwrap().1),
        Distance,
        Place::Cluster(1, 1),
    );
    corrupt(
        |c| bump(&mut c.levels[0].clusters[2].boundary[0].distance),
        Distance,
        Place::Cluster(0, 2),
    );
}

#[test]
fn the_2_dimensional_tree() {
    fn pairs(clustering: &mut Clustering, level: usize) -> &mut Vec<plain::Pair> {
        clustering.levels[level].pairs.as_mut().unwrap()
    }
    // Arc 1 ties with arc 0, and the first of them belongs there.
    corrupt(|c| pairs(c, 0)[0].arc = 1, Pair, Place::Pair(0, 0, 1));
    corrupt(|c| bump(&mut pairs(c, 2)[0].length), Pair, Place::Pair(2, 0, 0));
    corrupt(|c| drop(pairs(c, 0).remove(1)), Pair, Place::Pair(0, 1, 0));
    corrupt(
        |c| pairs(c, 0).push(plain::Pair { from: 1, to: 2, arc: 4, length: 0.into() }),
        Pair,
        Place::Pair(0, 1, 2),
    );
    corrupt(|c| c.levels[1].pairs = None, Pair, Place::Whole);
    corrupt(|c| c.levels.iter_mut().for_each(|level| level.pairs = None), Pair, Place::Whole);
    let mut high = valid();
    high.levels[..2].iter_mut().for_each(|level| level.pairs = None);
    assert_eq!(check(&high), Ok(()));
}

#[test]
fn the_expansion_stands_for_the_basis() {
    let basis = bases::primal(&bases::ROWS, bases::STATES, &bases::FLOW).unwrap();
    let expanded = || {
        let roles = [
            Role::Tree,
            Role::Tree,
            Role::Tree,
            Role::Open,
            Role::Open,
            Role::Closed,
            Role::Open,
            Role::Closed,
        ];
        let arcs = bases::ROWS.iter().zip(roles).enumerate().map(
            |(arc, (&(from, to, .., cost), role))| {
                // Arc 4 is at its capacity, so it would enter backward.
                let (from, to, length) =
                    if arc == 4 { (to, from, -cost) } else { (from, to, cost) };
                Edge { from, to, length: length.into(), arc: Some(arc), role }
            },
        );
        let path_edge = Edge { from: 3, to: 4, length: 0.into(), arc: None, role: Role::Tree };
        let vertices = [0, 1, 2, 3, 3].map(|node| Vertex { node, distance: 0.into() }).to_vec();
        Clustering {
            order: 1,
            vertices,
            edges: arcs.chain([path_edge]).collect(),
            levels: Vec::new(),
        }
    };
    assert_eq!(expands(&expanded(), &basis), Ok(()));
    type Change = fn(&mut Vec<Edge>);
    let changes: [(Change, Place); 10] = [
        (|edges| edges[8].to = 2, Place::Vertex(3)),
        (|edges| edges[8].length = 1.into(), Place::Vertex(3)),
        (|edges| edges[8].role = Role::Closed, Place::Vertex(3)),
        (|edges| edges[6].arc = Some(3), Place::Arc(3)),
        (|edges| edges[6].arc = Some(8), Place::Arc(8)),
        (|edges| drop(edges.remove(6)), Place::Arc(6)),
        (|edges| edges[3].role = Role::Closed, Place::Arc(3)),
        (|edges| edges[7].role = Role::Open, Place::Arc(7)),
        (|edges| edges[4].length = 5.into(), Place::Arc(4)),
        (|edges| edges[1].to = 3, Place::Arc(1)),
    ];
    for (change, place) in changes {
        let mut clustering = expanded();
        change(&mut clustering.edges);
        fails(expands(&clustering, &basis), Expansion, place);
    }
}

#[test]
fn two_halves_that_fit_in_one_cluster_are_not_maximal() {
    let halves = |order| check(&build(order, &[&[0, 1, 2, 6, 7], &[3, 4, 5]], &[&[&[0, 1]]]));
    assert_eq!(halves(7), Ok(()));
    fails(halves(8), ClusterMaximal, Place::Pair(0, 0, 1));
}
