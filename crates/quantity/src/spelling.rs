//! Units as they are written in other systems' files. The API takes only the table's own spellings.

use crate::{UNITS, Unit};

/// Codes, each with further spellings in lower case.
const SPELLINGS: &[(&str, &str)] = &[
    ("EA", "unit units un"),
    ("H87", "pce st stk stck stück pz pza ks szt шт штук штука штуки 个 件"),
    ("PR", "prs paar пар пара"),
    ("DZN", "dz"),
    ("KGM", "kgs kilo kilos кг 千克 公斤"),
    ("GRM", "gr г гр 克"),
    ("MGM", "мг"),
    ("TNE", "т"),
    ("LBR", "lbs"),
    ("MTR", "м 米"),
    ("MMT", "мм"),
    ("CMT", "см"),
    ("KMT", "км"),
    ("INH", "inches"),
    ("FOT", "feet"),
    ("MTK", "sqm м2 м²"),
    ("MTQ", "cbm м3 м³"),
    ("LTR", "lt л 升"),
    ("MLT", "мл 毫升"),
    ("HUR", "hr hrs ч"),
    ("MIN", "мин"),
];

/// In any other case than the table's, these could be mega- or milli-, or another unit altogether.
const NEED_THEIR_CASE: [&str; 5] = ["mpa", "pa", "nm", "k", "mil"];

impl Unit {
    /// Like [`Unit::find`], but in any case, by name, in the plural, and in some other languages.
    pub fn guess(spelling: &str) -> Option<&'static Unit> {
        if let Ok(unit) = Unit::find(spelling.trim()) {
            return Some(unit);
        }
        let word = spelling
            .trim()
            .trim_end_matches('.')
            .to_lowercase()
            .replace("meter", "metre")
            .replace("liter", "litre");
        let other = SPELLINGS.iter().find(|(_, spellings)| spellings.split(' ').any(|known| known == word));
        let mut alike = UNITS.iter().filter(|unit| {
            let name = unit.name.to_lowercase();
            name == word
                || word.strip_suffix('s') == Some(&name)
                || unit.spellings().any(|known| known.to_lowercase() == word)
        });
        let only =
            alike.next().filter(|_| alike.next().is_none() && !NEED_THEIR_CASE.contains(&word.as_str()));
        Unit::find(other.map(|(code, _)| *code).or(only.map(|unit| unit.code))?).ok()
    }
}
