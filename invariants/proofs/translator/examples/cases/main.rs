//! Prints random cases, each with the compiled kernel's verdicts. `Tools/Compare.lean` reads them.
//!
//! Usage: `cases COUNT SEED`. A case is one line, and the verdict of each entry point is a line after it.

mod case;
mod numbers;
mod plant;
mod spoil;
mod words;

use clusterflow_invariants::Exact;
use dashu_int::IBig;
use fastrand::Rng;

use numbers::Drawn;
use words::Words;

fn print_case<N: Drawn>(rng: &mut Rng) {
    let mut case = plant::plant::<N>(rng);
    for _ in 0..rng.usize(0..3) {
        spoil::spoil(&mut case, rng);
    }
    println!("{} {}\n{}", N::NAME, case.words(), case.verdicts().join("\n"));
}

fn main() {
    let argument = |place| std::env::args().nth(place).and_then(|text| text.parse().ok());
    let (count, seed) = argument(1).zip(argument(2)).expect("usage: cases COUNT SEED");
    let mut rng = Rng::with_seed(seed);
    for _ in 0..count {
        match rng.u8(0..6) {
            0 => print_case::<i64>(&mut rng),
            1 => print_case::<i128>(&mut rng),
            2 => print_case::<IBig>(&mut rng),
            _ => print_case::<Exact>(&mut rng),
        }
    }
}
