//! Loops over a row that are done in vectors. They are inlined into callers that choose the instructions.

/// The floats that are dealt with in one step.
pub const LANES: usize = 16;

/// Unlike `f64::min`, it is one instruction. A NaN `other` is passed over.
#[inline(always)]
pub fn lesser(least: f64, other: f64) -> f64 {
    if other < least { other } else { least }
}

/// The least of every `LANES`th float, from each start.
#[inline(always)]
pub fn minima(floats: &[f64]) -> [f64; LANES] {
    let (chunks, rest) = floats.as_chunks::<LANES>();
    let mut minima = [f64::INFINITY; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            minima[lane] = lesser(minima[lane], chunk[lane]);
        }
    }
    minima.iter_mut().zip(rest).for_each(|(least, &float)| *least = lesser(*least, float));
    minima
}

/// Infinity if there is none.
#[inline(always)]
pub fn least(floats: &[f64]) -> f64 {
    least_lane(minima(floats))
}

/// By halves, so that no step waits for many others.
#[inline(always)]
pub fn least_lane(mut lanes: [f64; LANES]) -> f64 {
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            lanes[lane] = lesser(lanes[lane], lanes[lane + half]);
        }
    }
    lanes[0]
}

/// The first place from `start` on whose float is at most `bar`.
#[inline(always)]
pub fn first_at_most(floats: &[f64], start: usize, bar: f64) -> Option<usize> {
    let is_above = |chunk: &&[f64; LANES]| !chunk.iter().fold(false, |any, &x| any | (x <= bar));
    let passed = floats[start..].as_chunks::<LANES>().0.iter().take_while(is_above).count();
    let start = start + LANES * passed;
    floats[start..].iter().position(|&float| float <= bar).map(|place| start + place)
}
