//! The field `sensitivity` of an answer.

use serde::{Deserialize, Serialize};

use super::parts::Text;
use crate::analysis::Sensitivity;
use crate::model::Number;

type List = Option<Vec<Option<Text>>>;

/// Another solver's may leave any part out.
#[derive(Serialize, Deserialize)]
pub struct StoredSensitivity {
    cost_min: List,
    cost_max: List,
    capacity_value: List,
    node_capacity_value: List,
    price_up: List,
    price_down: List,
    unique: Option<bool>,
}

impl StoredSensitivity {
    pub fn of(values: &Sensitivity) -> StoredSensitivity {
        let texts =
            |list: &[Option<Number>]| Some(list.iter().map(|x| x.clone().map(Text)).collect());
        let savings = values.capacity_value.iter().map(|value| Some(Text(value.clone())));
        StoredSensitivity {
            cost_min: texts(&values.cost_min),
            cost_max: texts(&values.cost_max),
            capacity_value: Some(savings.collect()),
            node_capacity_value: texts(&values.node_capacity_value),
            price_up: texts(&values.price_up),
            price_down: texts(&values.price_down),
            unique: Some(values.unique),
        }
    }

    /// Names the first value that is not the `right` one, within a share of that.
    pub fn check(&self, right: &Sensitivity, tolerance: &Number) -> Result<(), String> {
        let agree = |stated: &Option<Text>, right: &Option<Text>| match (stated, right) {
            (Some(Text(stated)), Some(Text(right))) => {
                (stated - right).abs() <= tolerance * &right.abs()
            }
            _ => stated == right,
        };
        let right = StoredSensitivity::of(right);
        for ((field, stated), (_, right)) in self.lists().into_iter().zip(right.lists()) {
            let Some((stated, right)) = stated.as_ref().zip(right.as_ref()) else { continue };
            if stated.len() != right.len() {
                return Err(format!("`{field}` has {} entries, not {}", stated.len(), right.len()));
            }
            if let Some(at) = stated.iter().zip(right).position(|(one, other)| !agree(one, other)) {
                let value = right[at].as_ref().map_or("null".to_owned(), |text| text.0.brief());
                return Err(format!("entry {} of `{field}` should be {value}", at + 1));
            }
        }
        match self.unique.zip(right.unique).filter(|(stated, right)| stated != right) {
            Some((_, right)) => Err(format!("`unique` should be {right}")),
            None => Ok(()),
        }
    }

    fn lists(&self) -> [(&'static str, &List); 6] {
        [
            ("cost_min", &self.cost_min),
            ("cost_max", &self.cost_max),
            ("capacity_value", &self.capacity_value),
            ("node_capacity_value", &self.node_capacity_value),
            ("price_up", &self.price_up),
            ("price_down", &self.price_down),
        ]
    }
}
