//! One conversion of C's `printf`, such as `%-8.3f`.

use crate::float_text::{self, Form};
use crate::heap::Heap;
use crate::trap::{Result, Trap};
use crate::value::Value;

pub fn convert(heap: &Heap, format: &str, value: Value) -> Result<String> {
    let letter = format.chars().next_back().ok_or(Trap::IllTyped)?;
    let inner = format.trim_start_matches('%').trim_end_matches(char::is_alphabetic);
    let sizes = inner.trim_start_matches(['#', ' ', '0', '+', '-']);
    let has = |flag| inner[..inner.len() - sizes.len()].contains(flag);
    let (width, precision) = sizes.split_once('.').map_or((sizes, None), |it| (it.0, Some(it.1)));
    let width = width.parse().unwrap_or(0);
    let precision = precision.filter(|it| !it.starts_with('-')).map(|it| it.parse().unwrap_or(0));
    heap.check_size(precision.unwrap_or(0).max(width))?;

    let sign = |is_negative| match (is_negative, has('+'), has(' ')) {
        (true, ..) => "-",
        (_, true, _) => "+",
        (_, _, true) => " ",
        _ => "",
    };
    let (prefix, body, may_fill) = match value {
        Value::Float(value) => {
            let form = if has('#') { Form::Alternate } else { Form::Plain };
            let lower = letter.to_ascii_lowercase();
            let digits = float_text::printf(value.abs(), lower, precision.unwrap_or(6), form);
            (sign(value.is_sign_negative()), digits, value.is_finite())
        }
        Value::String(_) => {
            ("", heap.string(value)?.chars().take(precision.unwrap_or(usize::MAX)).collect(), false)
        }
        _ => {
            let bits = value.bits()?;
            let (prefix, digits) = match letter {
                'd' | 'i' => (sign(bits < 0), bits.unsigned_abs().to_string()),
                'o' => ("", format!("{bits:o}")),
                'x' | 'X' => (if has('#') && bits != 0 { "0x" } else { "" }, format!("{bits:x}")),
                'p' => ("0x", format!("{bits:x}")),
                _ => ("", (bits as u64).to_string()),
            };
            let digits = digits.trim_start_matches('0');
            let least = usize::from(letter == 'o' && has('#'));
            let zeros = precision.unwrap_or(1).saturating_sub(digits.len()).max(least);
            (prefix, "0".repeat(zeros) + digits, precision.is_none())
        }
    };
    let gap = width.saturating_sub(prefix.len() + body.chars().count());
    let text = match (has('-'), has('0') && may_fill) {
        (true, _) => [prefix, &body, &" ".repeat(gap)].concat(),
        (_, true) => [prefix, &"0".repeat(gap), &body].concat(),
        _ => [&" ".repeat(gap), prefix, &body].concat(),
    };
    Ok(if letter.is_ascii_uppercase() { text.to_ascii_uppercase() } else { text })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversions_are_those_of_c() {
        use Value::{Float, Int, Uint};
        for (format, value, text) in [
            ("%ld", Int(0), "0"),
            ("%.0ld", Int(0), ""),
            ("%+06ld", Int(42), "+00042"),
            ("%06.3ld", Int(-7), "  -007"),
            ("%-5ld", Int(12), "12   "),
            ("%#lo", Int(8), "010"),
            ("%#lX", Int(255), "0XFF"),
            ("%lx", Int(-1), "ffffffffffffffff"),
            ("%lu", Uint(u64::MAX), "18446744073709551615"),
            ("% 09.2f", Float(1.005), " 00001.00"),
            ("%.1E", Float(-250.0), "-2.5E+02"),
        ] {
            assert_eq!(convert(&Heap::new(1 << 20), format, value).unwrap(), text, "{format}");
        }
    }
}
