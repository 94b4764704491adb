//! Dates and times as Excel's serial numbers, which count days in its 1900 system.

use calamine::Data;
use calamine::ExcelDateTimeType::DateTime;
use rust_xlsxwriter::ExcelDateTime;

/// The days from the start of the 1900 system to that of the 1904 one.
const DAYS_TO_1904: f64 = 1462.0;

/// The serial number of a cell that is a date or a time, and a format for it in case it has none.
pub fn serial(value: &Data) -> Option<(f64, &'static str)> {
    match value {
        Data::DateTime(moment) => {
            let as_of_1900 = calamine::ExcelDateTime::new(moment.as_f64(), DateTime, false);
            let is_as_of_1900 = as_of_1900.to_ymd_hms_milli() == moment.to_ymd_hms_milli();
            let is_a_time = moment.is_duration() || moment.as_f64() < 1.0;
            let shift = if is_as_of_1900 || is_a_time { 0.0 } else { DAYS_TO_1904 };
            Some((moment.as_f64() + shift, "yyyy-mm-dd"))
        }
        Data::DateTimeIso(text) => {
            let (date, time) = text.split_once('T').unwrap_or((text, ""));
            let mut parts = date.split('-');
            let (year, month, day) = (parts.next()?, parts.next()?, parts.next()?);
            let date =
                ExcelDateTime::from_ymd(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?);
            let format = if time.is_empty() { "yyyy-mm-dd" } else { "yyyy-mm-dd hh:mm:ss" };
            Some((
                date.ok()?.to_excel() + days(time.trim_end_matches('Z').split_terminator(':'))?,
                format,
            ))
        }
        Data::DurationIso(text) => {
            Some((days(text.strip_prefix("PT")?.split_terminator(['H', 'M', 'S']))?, "[h]:mm:ss"))
        }
        _ => None,
    }
}

/// From hours, minutes and seconds, or from nothing.
fn days<'a>(parts: impl Iterator<Item = &'a str>) -> Option<f64> {
    match parts.map(|part| part.parse().ok()).collect::<Option<Vec<f64>>>()?[..] {
        [] => Some(0.0),
        [hours, minutes, seconds] => Some((3600.0 * hours + 60.0 * minutes + seconds) / 86400.0),
        _ => None,
    }
}
