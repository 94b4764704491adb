use clusterflow::Options;
use clusterflow::petgraph::Mirror;
use petgraph::graphmap::DiGraphMap;

#[test]
fn an_id_that_a_graph_map_lacks_has_no_node_and_no_flow() {
    for length in [3, 5000] {
        let graph: DiGraphMap<i32, i64> = (0..length).map(|node| (node, node + 1, 1)).collect();
        let supply = |&node: &i32| i32::from(node == 0) - i32::from(node == length);
        let mirror = Mirror::new(&graph, supply, |arc, &cost| arc.cost(cost)).unwrap();
        let solution = mirror.solve(&Options::new()).unwrap();
        assert_eq!([mirror.node(2).is_some(), mirror.node(-1).is_some()], [true, false]);
        assert_eq!(
            [(1, 2), (2, 1)].map(|edge| mirror.flow(&solution, edge)),
            [Some(1.into()), None]
        );
    }
}
