//! The name, category and address of a venue, which IMDF requires.

use crate::Error;
use crate::answers::imdf_categories::{VENUE, has};
use language_tags::{LanguageTag, ValidationError};
use serde::Deserialize;

/// The table `[imdf]` of the config file. What it leaves out is taken from an input that states it.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Venue {
    /// What the venue is called.
    pub name: Option<String>,
    /// One of IMDF's, such as `university`.
    pub category: Option<String>,
    /// The street and the number.
    pub address: Option<String>,
    /// The town.
    pub locality: Option<String>,
    /// Its code in ISO 3166-2, such as `DE-BW`; empty in a country that has none.
    pub province: Option<String>,
    /// Its two letters in ISO 3166-1.
    pub country: Option<String>,
    /// The postal code.
    pub postal_code: Option<String>,
    /// The language of the names. By default `en`.
    pub language: Option<String>,
    /// The time in the manifest, such as `2026-03-02T09:30:00Z`. The clock is never read.
    pub created: Option<String>,
    /// Any text, which keeps the UUIDs apart from those of other venues with the same keys.
    pub id_seed: Option<String>,
    #[doc(hidden)]
    #[serde(skip)]
    pub features: Vec<crate::answers::imdf::StatedFeature>,
}

/// Whether a text is allowed.
pub type Test<'a> = &'a dyn Fn(&str) -> bool;

pub fn is_country(code: &str) -> bool {
    rust_iso3166::from_alpha2(code).is_some()
}

/// The country of a subdivision in ISO 3166-2.
pub fn country_of(province: &str) -> Option<&'static str> {
    rust_iso3166::iso3166_2::from_code(province).map(|subdivision| subdivision.country_code)
}

/// The code of one of the country's subdivisions, if it has any.
pub fn first_province(country: &str) -> Option<&'static str> {
    Some(rust_iso3166::from_alpha2(country)?.subdivisions()?.first()?.code)
}

/// Whether it has the form of a subdivision of the country.
fn is_province(code: &str, country: &str) -> bool {
    let subdivision = code.strip_prefix(country).and_then(|rest| rest.strip_prefix('-'));
    subdivision.is_some_and(|subdivision| {
        (1..=3).contains(&subdivision.len())
            && subdivision.bytes().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit())
    })
}

/// Whether it is a valid tag of RFC 5646: well-formed, and with registered or private-use subtags.
pub fn is_language(tag: &str) -> bool {
    // The RFC only recommends the prefixes of a variant.
    LanguageTag::parse(tag).is_ok_and(|tag| {
        matches!(tag.validate(), Ok(()) | Err(ValidationError::WrongVariantPrefix))
    })
}

/// Whether it is a UUID of version 4.
pub fn is_uuid(text: &str) -> bool {
    let fits = |(i, c): (usize, u8)| match i {
        8 | 13 | 18 | 23 => c == b'-',
        14 => c == b'4',
        19 => b"89abAB".contains(&c),
        _ => c.is_ascii_hexdigit(),
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}

#[doc(hidden)]
impl Venue {
    /// Fills its unset values from another.
    pub fn or(self, other: Self) -> Self {
        Self {
            name: self.name.or(other.name),
            category: self.category.or(other.category),
            address: self.address.or(other.address),
            locality: self.locality.or(other.locality),
            province: self.province.or(other.province),
            country: self.country.or(other.country),
            postal_code: self.postal_code.or(other.postal_code),
            language: self.language.or(other.language),
            created: self.created.or(other.created),
            id_seed: self.id_seed.or(other.id_seed),
            features: [self.features, other.features].concat(),
        }
    }

    pub fn validate(&self) -> Result<(), Error> {
        let country =
            |code: &str| self.country.clone().unwrap_or_else(|| code.chars().take(2).collect());
        let is_said = |text: &str| !text.trim().is_empty();
        let tests: [(_, _, Test, _); 9] = [
            ("name", &self.name, &is_said, "some text".to_owned()),
            ("address", &self.address, &is_said, "some text".to_owned()),
            ("locality", &self.locality, &is_said, "some text".to_owned()),
            ("postal-code", &self.postal_code, &is_said, "some text".to_owned()),
            (
                "category",
                &self.category,
                &|text| has(VENUE, text),
                format!("one of {}", VENUE.replace(' ', ", ")),
            ),
            (
                "country",
                &self.country,
                &is_country,
                "two capitals of ISO 3166-1, such as DE".to_owned(),
            ),
            (
                "province",
                &self.province,
                &|text| text.is_empty() || is_province(text, &country(text)),
                "a code of ISO 3166-2 in that country, such as DE-BW".to_owned(),
            ),
            ("language", &self.language, &is_language, "a tag such as en or pt-BR".to_owned()),
            (
                "created",
                &self.created,
                &|text| chrono::DateTime::parse_from_rfc3339(text).is_ok(),
                "like 2026-03-02T09:30:00Z".to_owned(),
            ),
        ];
        for (key, value, is_good, wanted) in tests {
            if let Some(value) = value.as_deref().filter(|value| !is_good(value)) {
                return Err(Error::new(format!(
                    "{key} of [imdf] is {value:?}, but must be {wanted}"
                )));
            }
        }
        Ok(())
    }

    /// The lines that the config file lacks, each with an example.
    pub fn missing(&self) -> Vec<String> {
        let country =
            self.country.as_deref().or(self.province.as_deref().and_then(|text| text.get(..2)));
        let province = format!(
            "province = \"{}\"  # ISO 3166-2, or \"\" in a country with none",
            country.map_or("DE-BW", |country| first_province(country).unwrap_or_default())
        );
        let lines = [
            (&self.name, "name = \"Name of the venue\"".to_owned()),
            (&self.category, "category = \"businesscampus\"  # or university, healthcarefacility, shoppingcenter, trainstation, ...".to_owned()),
            (&self.address, "address = \"Street 1\"".to_owned()),
            (&self.locality, "locality = \"Town\"".to_owned()),
            (&self.province, province),
            (&self.country, format!("country = \"{}\"  # ISO 3166-1", country.unwrap_or("DE"))),
        ];
        lines.into_iter().filter(|(value, _)| value.is_none()).map(|(_, line)| line).collect()
    }
}
