//! Tells costs that are spread over many orders of magnitude from those of one scale, with or without a few huge penalties.

/// Costs that differ by this factor are of different scales.
const OTHER_SCALE: f64 = 30.0;

/// Whether they are spread so widely, on both sides of the median, that no one ε suits them. `quantile` gives their magnitudes.
pub fn are_many(quantile: impl Fn(f64) -> f64) -> bool {
    let [low, middle, high] = [0.2, 0.5, 0.8].map(quantile);
    middle > OTHER_SCALE * low && high > OTHER_SCALE * middle
}
