//! Exact numbers as text.

use std::fmt;
use std::str::FromStr;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::decimal::Decimal;
use super::exact::Number;
use crate::model::limits::MAX_DIGITS;

/// Why a text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseNumberError {
    /// It has none of the accepted forms.
    #[error("is not a number such as 7, -0.1, 1.13E-4 or 2/3")]
    Malformed,
    /// It is a fraction over zero.
    #[error("divides by zero")]
    ZeroDenominator,
    /// It is beyond [`MAX_DIGITS`].
    #[error("has more than {MAX_DIGITS} digits, or an exponent beyond that")]
    TooLarge,
}

impl Number {
    /// Reads a number of up to `max_digits` digits. An answer needs more of them than its problem.
    pub(crate) fn parse(text: &str, max_digits: usize) -> Result<Number, ParseNumberError> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        if let Some(short) = Decimal::parse(text.as_bytes()) {
            return Ok(Number::from_decimal(short));
        }
        match text.split_once('/') {
            None => decimal(text, max_digits),
            Some((above, below)) => decimal(above, max_digits)?
                .checked_div(&decimal(below, max_digits)?)
                .ok_or(ParseNumberError::ZeroDenominator),
        }
    }

    /// Whether it is what `exact` becomes when rounded to its own last decimal place, or to the digits
    /// that a spreadsheet keeps.
    pub(crate) fn is_rounded_from(&self, exact: &Number) -> bool {
        let error = (self - exact).abs();
        let half_a_place = decimal_places(self.to_ratio().denominator()).map(|places| {
            Number::from_ratio(RBig::from_parts(IBig::ONE, UBig::from(10_u8).pow(places) << 1))
        });
        half_a_place.is_some_and(|half| error <= half)
            || &error * &100_000_000_000_000_i64.into() <= exact.abs()
    }

    /// The number for a message: a float as it was typed, and any other as it is, unless that is very long.
    pub(crate) fn brief(&self) -> String {
        let (text, nearest) = (self.to_string(), self.to_f64());
        if text.len() <= 20 || !nearest.is_finite() || nearest == 0.0 {
            return text;
        }
        let is_float = Number::from_binary(nearest).as_ref() == Some(self);
        if is_float && f64::from(nearest as f32) == nearest {
            return format!("{:?}", nearest as f32);
        }
        // With more than fifteen digits, it was worked out and not typed.
        let is_short = format!("{nearest:.14e}").parse() == Ok(nearest);
        if (is_float && is_short) || Number::try_from(nearest).as_ref() == Ok(self) {
            return format!("{nearest:?}");
        }
        // A sum of huge floats is whole, with many zeros for its last bits.
        let is_of_floats = is_float || self.to_ratio().numerator().trailing_zeros() > Some(16);
        if is_of_floats || self.is_long() { format!("about {nearest:?}") } else { text }
    }

    /// Whether it is spelled with too many digits to take in. The binary fraction of a float has about fifty, of
    /// which seventeen mean something.
    pub(crate) fn is_long(&self) -> bool {
        let (text, (_, denominator)) = (self.to_string(), self.to_ratio().into_parts());
        let is_dyadic = denominator.trailing_zeros() == Some(denominator.bit_len() - 1);
        text.len() > 60 || (text.len() > 24 && text.contains('.') && is_dyadic)
    }

    /// Whether it prints as a decimal, and not as a fraction.
    pub(crate) fn is_decimal(&self) -> bool {
        self.to_i64().is_some() || decimal_places(self.to_ratio().denominator()).is_some()
    }
}

/// A float means the shortest decimal that rounds to it, which is how Rust prints it. So `0.1` is
/// exactly one tenth, and not the binary fraction that is stored for it. The rounding of earlier
/// arithmetic is kept: `0.1 + 0.2` is 0.30000000000000004. Infinity and NaN are errors.
///
/// ```
/// use clusterflow::Number;
///
/// assert_eq!(Number::try_from(0.1)? + Number::try_from(0.2)?, Number::try_from(0.3)?);
/// assert!(Number::try_from(f64::NAN).is_err());
/// # Ok::<(), clusterflow::ParseNumberError>(())
/// ```
impl TryFrom<f64> for Number {
    type Error = ParseNumberError;

    fn try_from(value: f64) -> Result<Number, ParseNumberError> {
        format!("{value:e}").parse()
    }
}

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Number, ParseNumberError> {
        Number::parse(text, MAX_DIGITS)
    }
}

fn decimal(text: &str, max_digits: usize) -> Result<Number, ParseNumberError> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (negative, mantissa) = signed(mantissa);
    let (shrinks, exponent) = signed(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if ![&digits, exponent].iter().all(|s| !s.is_empty() && s.bytes().all(|b| b.is_ascii_digit())) {
        return Err(ParseNumberError::Malformed);
    }
    let exponent = exponent.parse::<usize>().ok();
    let exponent =
        exponent.filter(|&exponent| exponent <= MAX_DIGITS && digits.len() <= max_digits);
    let exponent = exponent.ok_or(ParseNumberError::TooLarge)?;
    let digits = IBig::from_str(&digits).map_err(|_| ParseNumberError::Malformed)?;
    let (up, down) = if shrinks { (0, exponent) } else { (exponent, 0) };
    let ten = UBig::from(10_u8);
    let value = RBig::from_parts(digits * ten.pow(up), ten.pow(down + fraction.len()));
    Ok(Number::from_ratio(if negative { -value } else { value }))
}

/// Whether the sign is a minus, and the rest.
fn signed(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(small) = self.to_i64() {
            return small.fmt(f);
        }
        let (numerator, denominator) = self.to_ratio().into_parts();
        let (_, magnitude) = numerator.into_parts();
        let text = match decimal_places(&denominator) {
            None => format!("{magnitude}/{denominator}"),
            Some(0) => magnitude.to_string(),
            Some(places) => {
                let digits = (magnitude * UBig::from(10_u8).pow(places) / denominator).to_string();
                let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
                let (whole, fraction) = digits.split_at(digits.len() - places);
                format!("{whole}.{fraction}")
            }
        };
        f.pad_integral(*self > 0, "", &text)
    }
}

/// The places that a fraction in lowest terms needs, if its decimal ends.
fn decimal_places(denominator: &UBig) -> Option<usize> {
    let twos = denominator.trailing_zeros()?;
    let mut rest = denominator >> twos;
    let fives = rest.remove(&UBig::from(5_u8))?;
    (rest.bit_len() == 1).then_some(twos.max(fives))
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
