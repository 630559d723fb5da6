//! Numbers for the plot formats that are text. A plot has millions, so `format!` is too slow.

pub fn push_integer(out: &mut String, value: i64) {
    out.push_str(itoa::Buffer::new().format(value));
}

/// To three places, without trailing zeros or an exponent.
pub fn push_decimal(out: &mut String, value: f64) {
    let thousandths = (value * 1000.0).round() as i64;
    if thousandths < 0 {
        out.push('-');
    }
    push_integer(out, (thousandths / 1000).abs());
    let mut fraction = thousandths.unsigned_abs() % 1000;
    if fraction != 0 {
        out.push('.');
    }
    while fraction != 0 {
        out.push(char::from(b'0' + (fraction / 100) as u8));
        fraction = fraction % 100 * 10;
    }
}

pub fn decimal(value: f64) -> String {
    let mut spelt = String::new();
    push_decimal(&mut spelt, value);
    spelt
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_short_and_keep_their_sign() {
        let spelt = [12.0, -0.05, 0.9996, -1e-9, 210.007].map(decimal);
        assert_eq!(spelt, ["12", "-0.05", "1", "0", "210.007"]);
    }
}
