//! Floating-point numbers as text, in the forms of C's `printf`.

/// Every digit of a float from this place on is 0.
const EXACT_DIGITS: usize = 1100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// With the `#` flag: there is always a point, and `%g` keeps its trailing zeros.
    Alternate,
}

/// What Mercury prints: `%g` with the fewest digits, from 15 on, that read back as the same number,
/// and with `.0` added if it would look like an integer.
pub fn shortest(value: f64) -> String {
    if value.is_infinite() {
        return if value > 0.0 { "infinity" } else { "-infinity" }.to_owned();
    }
    let with_digits = |digits| printf(value, 'g', digits, Form::Plain);
    let mut text = ([15, 16].into_iter().map(with_digits))
        .find(|text| text.parse() == Ok(value))
        .unwrap_or_else(|| with_digits(17));
    if value.is_finite() && !text.contains(['.', 'e']) {
        text.push_str(".0");
    }
    text
}

/// `%.*e`, `%.*f` or `%.*g`, as `letter` says.
pub fn printf(value: f64, letter: char, precision: usize, form: Form) -> String {
    if !value.is_finite() {
        return value.to_string().to_lowercase();
    }
    let (mut digits, exponent) = match letter {
        'e' => scientific(value, precision),
        'f' => (fixed(value, precision), None),
        _ => {
            let decimals = precision.saturating_sub(1);
            match scientific(value, decimals) {
                (_, Some(exponent)) if (-4..=decimals as i64).contains(&exponent) => {
                    (fixed(value, (decimals as i64 - exponent) as usize), None)
                }
                far_from_one => far_from_one,
            }
        }
    };
    match (form, digits.contains('.')) {
        (Form::Alternate, false) => digits.push('.'),
        (Form::Plain, true) if !matches!(letter, 'e' | 'f') => {
            digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
        }
        _ => {}
    }
    match exponent {
        Some(exponent) => format!("{digits}e{exponent:+03}"),
        None => digits,
    }
}

fn fixed(value: f64, decimals: usize) -> String {
    let exact = decimals.min(EXACT_DIGITS);
    format!("{value:.exact$}{}", "0".repeat(decimals - exact))
}

/// The digits and the exponent.
fn scientific(value: f64, decimals: usize) -> (String, Option<i64>) {
    let exact = decimals.min(EXACT_DIGITS);
    let text = format!("{value:.exact$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, ""));
    (digits.to_owned() + &"0".repeat(decimals - exact), exponent.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_print_with_the_fewest_digits() {
        for (value, text) in [
            (0.0, "0.0"),
            (-0.0, "-0.0"),
            (100.0, "100.0"),
            (0.1 + 0.2, "0.30000000000000004"),
            (0.0001, "0.0001"),
            (0.00001, "1e-05"),
            (1e14, "100000000000000.0"),
            (1e15, "1e+15"),
            (f64::MAX, "1.7976931348623157e+308"),
            (f64::NEG_INFINITY, "-infinity"),
            (f64::NAN, "nan"),
        ] {
            assert_eq!(shortest(value), text);
        }
    }

    #[test]
    fn conversions_follow_printf() {
        use Form::{Alternate, Plain};
        for (value, letter, precision, form, text) in [
            (1234.5, 'e', 2, Plain, "1.23e+03"),
            (1.0, 'e', 0, Alternate, "1.e+00"),
            (2.5, 'f', 0, Plain, "2"),
            (-0.125, 'f', 5, Plain, "-0.12500"),
            (999999.5, 'g', 6, Plain, "1e+06"),
            (100.0, 'g', 6, Plain, "100"),
            (100.0, 'g', 6, Alternate, "100.000"),
            (15.0, 'g', 0, Plain, "2e+01"),
            (f64::NEG_INFINITY, 'f', 6, Plain, "-inf"),
        ] {
            assert_eq!(printf(value, letter, precision, form), text);
        }
        assert_eq!(printf(0.5, 'f', 70_000, Plain).trim_end_matches('0'), "0.5");
    }
}
