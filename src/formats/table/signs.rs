//! Currency and percent signs beside a number.

use std::borrow::Cow;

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

/// The currency of some cells, with the line and the text of the first that has it.
#[derive(Clone, Default)]
pub struct Currency(Option<(usize, usize, String)>);

impl Currency {
    pub fn admit(&mut self, line: usize, cell: &str, signed: &Signed) -> Result<(), Error> {
        let Some((currency, _)) = signed.currency else { return Ok(()) };
        let (known, first_line, first) =
            self.0.get_or_insert_with(|| (currency, line, quoted(cell)));
        if *known == currency {
            return Ok(());
        }
        let cause = format!(
            "{} is in another currency than {first} on line {first_line}; convert them to one",
            quoted(cell)
        );
        Err(Error::Syntax { line, cause })
    }
}
