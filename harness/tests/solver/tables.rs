//! The seeds of the fuzz target `tables` must get as far as an answer, or it would explore only refusals.

use clusterflow_harness::properties::posed_tables_survive;

#[test]
fn each_named_seed_is_solved() {
    for name in
        ["depot", "pipes", "canals", "roads", "pairs", "bare", "tableau", "calipers", "xlsx", "ods"]
    {
        let path = format!("{}/../fuzz/seeds/tables/{name}", env!("CARGO_MANIFEST_DIR"));
        assert!(posed_tables_survive(&std::fs::read(path).unwrap()), "{name}");
    }
}
