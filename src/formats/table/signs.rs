//! Currency and percent signs beside a number.

use std::borrow::Cow;

use super::source::Source;
use crate::formats::fields::quoted;
use crate::model::Error;

/// Each line is one currency in its spellings. One that ends with another comes before that.
const CURRENCIES: &[&[&str]] = &[
    &["R$", "BRL"],
    &["CA$", "C$", "CAD"],
    &["AU$", "A$", "AUD"],
    &["NZ$", "NZD"],
    &["HK$", "HKD"],
    &["MX$", "MXN"],
    &["US$", "$", "＄", "USD"],
    &["€", "EUR"],
    &["£", "GBP"],
    &["¥", "￥", "円", "元", "JPY", "CNY", "RMB"],
    &["₹", "Rs.", "Rs", "INR"],
    &["CHF", "Fr."],
    &["kr.", "kr", "SEK", "NOK", "DKK"],
    &["zł", "PLN"],
    &["Kč", "CZK"],
    &["Ft", "HUF"],
    &["₩", "KRW"],
    &["₽", "RUB"],
    &["₺", "TRY"],
    &["₪"],
    &["₴"],
    &["₦"],
    &["₱"],
    &["₫"],
    &["฿"],
];

/// A cell taken apart. One that is not a number with such a sign is all numeral.
pub struct Signed<'a> {
    pub numeral: Cow<'a, str>,
    /// Its line of the table above, and its spelling.
    pub currency: Option<(usize, &'static str)>,
    pub is_percent: bool,
}

impl<'a> Signed<'a> {
    #[inline]
    pub fn of(cell: &'a str) -> Signed<'a> {
        let plain = Signed { numeral: cell.into(), currency: None, is_percent: false };
        if cell.bytes().all(|byte| matches!(byte, b'+'..=b'9')) {
            return plain;
        }
        let is_numeral = |text: &str| {
            text.trim_start_matches(['-', '−', '+', '.', ','])
                .starts_with(|c: char| c.is_ascii_digit())
        };
        match cell.strip_suffix(['%', '％']).map(str::trim_end) {
            Some(rest) if is_numeral(rest) => {
                Signed { numeral: rest.into(), is_percent: true, ..plain }
            }
            _ => Signed::money(cell).filter(|money| is_numeral(&money.numeral)).unwrap_or(plain),
        }
    }

    /// Accountants put a negative amount in brackets.
    fn money(cell: &'a str) -> Option<Signed<'a>> {
        let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let negative = bracketed.or_else(|| cell.strip_prefix(['-', '−']));
        let amount = negative.unwrap_or(cell).trim();
        let mut spellings =
            (0..).zip(CURRENCIES).flat_map(|(line, all)| all.iter().map(move |&sign| (line, sign)));
        spellings.find_map(|(line, sign)| {
            let rest = amount.strip_prefix(sign).or_else(|| amount.strip_suffix(sign))?.trim();
            let numeral = if negative.is_some() { format!("-{rest}").into() } else { rest.into() };
            Some(Signed { numeral, currency: Some((line, sign)), is_percent: false })
        })
    }
}

/// The currency of some cells.
#[derive(Clone, Default)]
pub struct Currency(Option<Amount>);

/// The first cell that has a currency.
#[derive(Clone)]
struct Amount {
    currency: usize,
    line: usize,
    text: String,
    /// Its row in words.
    place: String,
}

impl Currency {
    #[inline]
    pub fn admit(&mut self, line: usize, cell: &str, signed: &Signed) -> Result<(), Error> {
        match (signed.currency, &self.0) {
            (None, _) => Ok(()),
            (Some((currency, _)), Some(first)) if currency == first.currency => Ok(()),
            (Some((currency, _)), _) => self.take(Amount {
                currency,
                line,
                text: quoted(cell),
                place: format!("line {line}"),
            }),
        }
    }

    /// Admits the cells of another table.
    pub fn join(&mut self, other: &Currency, source: &Source) -> Result<(), Error> {
        let Some(amount) = &other.0 else { return Ok(()) };
        self.take(Amount { place: source.row(amount.line), ..amount.clone() })
    }

    fn take(&mut self, amount: Amount) -> Result<(), Error> {
        let first = self.0.get_or_insert_with(|| amount.clone());
        if first.currency == amount.currency {
            return Ok(());
        }
        let cause = format!(
            "{} is in another currency than {} on {}; convert them to one",
            amount.text, first.text, first.place
        );
        Err(Error::Syntax { line: amount.line, cause })
    }
}
