//! Lists the entries of a dense matrix the other way: by columns if they were by rows, or back.

use multiversion::multiversion;

/// The lines of the `entries` have this `length`.
pub fn turned_entries<T: Copy + Into<f64>>(entries: &[T], length: usize) -> Vec<f64> {
    let mut turned = vec![0.0; entries.len()];
    turn(entries, length, &mut turned, entries.len() / length);
    turned
}

/// Lists the other way some `entries` whose lines have this `length`. The `turned` lines start `stride` apart. It reads a few
/// lines at a time, so that it reads in order and writes in vectors.
#[multiversion(targets("x86_64+avx2"))]
pub fn turn<T: Copy + Into<f64>>(entries: &[T], length: usize, turned: &mut [f64], stride: usize) {
    const FEW: usize = 4;
    let mut blocks = entries.chunks_exact(FEW * length);
    for (first, block) in (0..).step_by(FEW).zip(&mut blocks) {
        let line = |line: usize| &block[line * length..][..length];
        let (a, b, c, d) = (line(0), line(1), line(2), line(3));
        for place in 0..length {
            let few = [a[place].into(), b[place].into(), c[place].into(), d[place].into()];
            turned[place * stride + first..][..FEW].copy_from_slice(&few);
        }
    }
    let done = entries.len() / length / FEW * FEW;
    for (line, entries) in (done..).zip(blocks.remainder().chunks_exact(length)) {
        (line..)
            .step_by(stride)
            .zip(entries)
            .for_each(|(index, &entry)| turned[index] = entry.into());
    }
}
