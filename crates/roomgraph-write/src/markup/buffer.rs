//! The output buffer, and how literals and numbers are appended to it.

use std::io::Write;

/// Appends each argument to a [`Markup`].
macro_rules! put {
    ($out:expr, $($part:expr),+ $(,)?) => {{ $($crate::markup::Part::put($part, $out);)+ }};
}
pub(crate) use put;

/// Finished markup, in UTF-8. Only string literals are appended unchanged: other text needs a
/// [`Part`] that escapes it, such as `Text` or `Json`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Markup(pub(super) Vec<u8>);

impl Markup {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        self.0.extend_from_slice(text.as_bytes());
    }
}

/// A value that can be appended to markup.
pub(crate) trait Part {
    fn put(self, out: &mut Markup);
}

impl Part for &Markup {
    #[inline]
    fn put(self, out: &mut Markup) {
        out.0.extend_from_slice(&self.0);
    }
}

impl Part for &'static str {
    #[inline]
    fn put(self, out: &mut Markup) {
        out.push(self);
    }
}

/// `None` appends nothing.
impl<P: Part> Part for Option<P> {
    #[inline]
    fn put(self, out: &mut Markup) {
        if let Some(part) = self {
            part.put(out);
        }
    }
}

impl<A: Part, B: Part> Part for (A, B) {
    #[inline]
    fn put(self, out: &mut Markup) {
        put!(out, self.0, self.1);
    }
}

impl Part for bool {
    fn put(self, out: &mut Markup) {
        out.push(if self { "true" } else { "false" });
    }
}

macro_rules! integer_parts {
    ($($integer:ty),+) => {$(
        impl Part for $integer {
            #[inline]
            fn put(self, out: &mut Markup) {
                out.push(itoa::Buffer::new().format(self));
            }
        }
    )+};
}
integer_parts!(u64, usize, i64);

/// Rounded to four decimals, a tenth of a millimetre, without trailing zeros.
impl Part for f64 {
    #[inline]
    fn put(self, out: &mut Markup) {
        let scaled = (self.abs() * 1e4 + 0.5) as u64;
        let (whole, fraction) = (scaled / 10_000, scaled % 10_000);
        put!(out, (self < 0.0 && scaled > 0).then_some("-"), whole);
        if fraction > 0 {
            out.push(".");
            // The added digit keeps the fraction's leading zeros.
            out.push(itoa::Buffer::new().format(10_000 + fraction)[1..].trim_end_matches('0'));
        }
    }
}

/// A number with a fixed count of decimals, or for `None` in full and with at least one decimal.
pub(crate) struct Decimals(pub f64, pub Option<usize>);

impl Part for Decimals {
    fn put(self, out: &mut Markup) {
        let _ = match self {
            Self(number, Some(count)) => write!(out.0, "{number:.count$}"),
            Self(number, None) => write!(out.0, "{number:?}"),
        };
    }
}

/// Formats one part as a string.
pub(crate) fn text_of(part: impl Part) -> String {
    let mut out = Markup::new();
    part.put(&mut out);
    String::from_utf8_lossy(&out.0).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let out = &mut Markup::new();
        put!(out, 5.0, " ", -0.00004, " ", -1.05, " ", 5438351.20006, " ", 0.99996, " ", 0.007);
        assert_eq!(out.as_bytes(), b"5 0 -1.05 5438351.2001 1 0.007");
    }

    #[test]
    fn integers_keep_their_zeros() {
        for number in [0, 7, 10, 999, 1000, 10_000, 10_001, 100_000_200, -40, i64::MIN, i64::MAX] {
            assert_eq!(text_of(number), number.to_string());
        }
    }

    #[test]
    fn a_real_column_keeps_its_decimal_point() {
        assert_eq!(text_of(Decimals(3.0, None)), "3.0");
        assert_eq!(text_of(Decimals(8.4, Some(3))), "8.400");
    }
}
