//! Lets proptest, quickcheck and `arbitrary` drive any [`Decode`] type.

use std::fmt::{self, Debug};
use std::marker::PhantomData;

use arbitrary::Unstructured;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The most bytes that the property tests draw for one input.
const MOST_BYTES: usize = 1500;

/// An input that any bytes decode to. Fewer or smaller bytes give a simpler one.
pub trait Decode: Debug + Sized + 'static {
    /// Decodes. Missing bytes count as zeros.
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Self>;

    /// The input that libFuzzer's bytes stand for.
    fn from_bytes(bytes: &[u8]) -> Self {
        Self::decode(&mut Unstructured::new(bytes)).expect("all bytes decode")
    }
}

/// The bytes of a `T`. It prints as the `T`.
pub struct Input<T>(Vec<u8>, PhantomData<T>);

impl<T: Decode> Input<T> {
    /// Random bytes from a seed.
    pub fn seeded(seed: u64) -> Input<T> {
        let mut rng = fastrand::Rng::with_seed(seed);
        Input((0..rng.usize(..MOST_BYTES)).map(|_| rng.u8(..)).collect(), PhantomData)
    }

    /// The decoded input.
    pub fn get(&self) -> T {
        T::from_bytes(&self.0)
    }
}

impl<T> Clone for Input<T> {
    fn clone(&self) -> Input<T> {
        Input(self.0.clone(), PhantomData)
    }
}

impl<T: Decode> Debug for Input<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl<T: Decode> quickcheck::Arbitrary for Input<T> {
    fn arbitrary(source: &mut quickcheck::Gen) -> Input<T> {
        Input(Vec::arbitrary(source), PhantomData)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Input<T>>> {
        Box::new(self.0.shrink().map(|bytes| Input(bytes, PhantomData)))
    }
}

/// Runs a property on seeded inputs under proptest, and panics with the smallest that fails.
pub fn with_proptest<T: Decode>(cases: u32, property: fn(&T)) {
    let config = Config {
        cases,
        max_shrink_time: 60_000,
        rng_seed: RngSeed::Fixed(1993),
        failure_persistence: None,
        ..Config::default()
    };
    let inputs = proptest::collection::vec(any::<u8>(), 0..MOST_BYTES)
        .prop_map(|bytes| Input::<T>(bytes, PhantomData));
    let result = TestRunner::new(config).run(&inputs, |input| {
        property(&input.get());
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// The same under quickcheck.
pub fn with_quickcheck<T: Decode>(cases: u64, property: fn(Input<T>)) {
    let source = quickcheck::Gen::from_size_and_seed(MOST_BYTES, 1993);
    quickcheck::QuickCheck::new().rng(source).tests(cases).max_tests(cases).quickcheck(property);
}
