//! Finds the first digit at which a printed number leaves the computed one.

/// A number's text, cut around one digit.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Marked<'a> {
    pub(crate) before: &'a str,
    /// Empty if nothing is marked.
    pub(crate) digit: &'a str,
    pub(crate) after: &'a str,
}

impl<'a> Marked<'a> {
    pub(crate) fn nowhere(text: &'a str) -> Self {
        Self { before: text, digit: "", after: "" }
    }

    fn at(text: &'a str, offset: usize) -> Self {
        let (before, rest) = text.split_at(offset);
        let (digit, after) = rest.split_at(1);
        Self { before, digit, after }
    }
}

/// A decimal, digit by digit, so that `6.5e-4` and `0.00068` can be compared place by place.
struct Numeral<'a> {
    text: &'a str,
    /// From the first digit that is not zero.
    digits: Vec<Digit>,
}

struct Digit {
    value: u8,
    /// The power of ten that it counts.
    place: i64,
    offset: usize,
}

impl<'a> Numeral<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        text.parse::<f64>().ok().filter(|value| value.is_finite())?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let whole = mantissa.split('.').next()?.bytes().filter(u8::is_ascii_digit).count();
        let highest = i64::from(exponent.parse::<i32>().ok()?) + whole as i64 - 1;
        let digits = mantissa.bytes().enumerate().filter(|(_, byte)| byte.is_ascii_digit());
        let digits = digits.zip(0..).map(|((offset, value), count)| Digit {
            value,
            place: highest - count,
            offset,
        });
        Some(Self { text, digits: digits.skip_while(|digit| digit.value == b'0').collect() })
    }

    fn digit(&self, place: i64) -> Option<&Digit> {
        self.digits.iter().find(|digit| digit.place == place)
    }

    fn marked(&self, place: i64) -> Marked<'a> {
        let smaller = self.digits.first().filter(|first| first.place < place);
        let digit = self.digit(place).or(smaller);
        digit.map_or(Marked::nowhere(self.text), |digit| Marked::at(self.text, digit.offset))
    }
}

/// Both texts with the highest place at which they differ marked, or the minus sign that only one
/// of them has. Nothing is marked unless both are decimals.
pub(crate) fn first_difference<'a>(texts: [&'a str; 2]) -> [Marked<'a>; 2] {
    let unmarked = texts.map(Marked::nowhere);
    let [Some(first), Some(second)] = texts.map(Numeral::parse) else { return unmarked };
    if texts[0].starts_with('-') != texts[1].starts_with('-') {
        return texts.map(|text| {
            if text.starts_with('-') { Marked::at(text, 0) } else { Marked::nowhere(text) }
        });
    }
    let value =
        |numeral: &Numeral<'_>, place| numeral.digit(place).map_or(b'0', |digit| digit.value);
    let places = first.digits.iter().chain(&second.digits).map(|digit| digit.place);
    let place = places.filter(|place| value(&first, *place) != value(&second, *place)).max();
    place.map_or(unmarked, |place| [first.marked(place), second.marked(place)])
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("2.0866", "2.0766389", "2.0[8]66 2.0[7]66389")]
    #[case("6.88e-4", "0.000648732", "6.[8]8e-4 0.0006[4]8732")]
    #[case("9.7086", "15.3639", "[9].7086 [1]5.3639")]
    #[case("0.503", "0.5", "0.50[3] 0.5[]")]
    #[case("-0.25", "0.25", "[-]0.25 0.25[]")]
    #[case("0", "1.5e-7", "0[] [1].5e-7")]
    #[case("1/3", "0.25", "1/3[] 0.25[]")]
    fn the_highest_differing_place_is_marked(
        #[case] printed: &str,
        #[case] computed: &str,
        #[case] expected: &str,
    ) {
        let marked = super::first_difference([printed, computed]);
        let shown = marked.map(|part| format!("{}[{}]{}", part.before, part.digit, part.after));
        assert_eq!(shown.join(" "), expected);
    }
}
