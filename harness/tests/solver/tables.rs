//! The seeds of the fuzz target `tables` must get as far as an answer, or it would explore only refusals.

use clusterflow_harness::properties::posed_tables_survive;
use clusterflow_harness::seeds_of;

#[test]
fn each_named_seed_is_solved() {
    let seeds = seeds_of("tables");
    for name in
        ["depot", "pipes", "canals", "roads", "pairs", "bare", "tableau", "calipers", "xlsx", "ods"]
    {
        assert!(posed_tables_survive(&seeds[name]), "{name}");
    }
}
