//! What reading and writing must agree on.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;

use crate::formats::fields;
use crate::model::Number;
use crate::model::limits::MAX_ANSWER_DIGITS;

pub const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct StoredBasis {
    pub nodes: usize,
    /// A letter for each arc: T, L or U.
    pub arcs: String,
    /// Positions among the nodes, from 1.
    pub roots: Vec<std::num::NonZeroU32>,
    /// Sixteen hexadecimal digits.
    pub fingerprint: String,
}

/// An exact number, which is written as a string, and read from a string or a JSON number.
#[derive(Clone, PartialEq)]
pub struct Text(pub Number);

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Text, D::Error> {
        // The raw text, so that a JSON number is not rounded on the way.
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        let text =
            serde_json::from_str::<String>(raw.get()).unwrap_or_else(|_| raw.get().to_owned());
        fields::number(text.as_bytes(), "the value", MAX_ANSWER_DIGITS)
            .map(Text)
            .map_err(de::Error::custom)
    }
}
