//! Where a generator's choices come from.

pub enum Choices<'a> {
    /// SplitMix64. It is spelled out so that a seed means the same instance in every version.
    Seeded(u64),
    /// Bytes, then zeros for ever.
    Tape(&'a [u8]),
}

impl Choices<'_> {
    /// A number below `count`, which is positive. Zero is the simplest choice.
    pub fn below(&mut self, count: usize) -> usize {
        let word = match self {
            Choices::Seeded(state) => {
                *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                let steps = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)];
                steps.iter().fold(*state, |word, &(shift, factor)| {
                    (word ^ word >> shift).wrapping_mul(factor)
                })
            }
            Choices::Tape(bytes) => {
                let taken;
                (taken, *bytes) = bytes.split_at(bytes.len().min(if count <= 256 { 1 } else { 4 }));
                taken.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))
            }
        };
        (word % count as u64) as usize
    }

    /// True one time in `count`, and false for the simplest choice.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    /// A number from `−most` to `most`, with those near zero as the simplest.
    pub fn signed(&mut self, most: usize) -> i64 {
        let choice = self.below(2 * most + 1) as i64;
        if choice % 2 == 1 { (choice + 1) / 2 } else { -choice / 2 }
    }
}
