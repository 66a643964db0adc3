//! The way from an instance to a value, much as the standards' mapping clauses give it.

use crate::schema::Name;

/// In a condition: the name of a mark, the place of a list's member, and any text when reading.
pub const ROLE: &str = "$";
pub const POSITION: &str = "#";
pub const ANY: &str = "*";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    /// On the instance that it starts from.
    pub conditions: Vec<Condition>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub attribute: Name,
    /// Whether it leads to the instances whose attribute names this one.
    pub inverse: bool,
    /// What it leads to, if that is narrower than the attribute's type. The first is written.
    pub entities: Vec<Name>,
    pub conditions: Vec<Condition>,
}

/// A path that leads to one of some texts, the first of which is written. With no texts it only has
/// to lead somewhere.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub path: Path,
    pub texts: Vec<Name>,
}

impl Path {
    /// Reads steps such as `attribute`, `attribute:entity` and `<entity.attribute`, each followed by
    /// any conditions such as `{role name=text|other text}`.
    pub fn parse(mut text: Name) -> Self {
        let mut path = Self::default();
        loop {
            text = text.trim_start();
            if let Some((inner, rest)) = text.strip_prefix('{').and_then(|text| text.split_once('}')) {
                let (way, texts) = inner.split_once('=').unwrap_or((inner, ""));
                let condition =
                    Condition { path: Self::parse(way), texts: texts.split_terminator('|').collect() };
                path.steps
                    .last_mut()
                    .map_or(&mut path.conditions, |step| &mut step.conditions)
                    .push(condition);
                text = rest;
                continue;
            }
            let word;
            (word, text) = text.split_once(' ').unwrap_or((text, ""));
            let inverse = word.strip_prefix('<').and_then(|word| word.split_once('.'));
            let (entities, attribute) =
                inverse.or(word.split_once(':').map(|(a, b)| (b, a))).unwrap_or(("", word));
            if attribute.is_empty() {
                return path;
            }
            let entities = entities.split_terminator('|').collect();
            path.steps.push(Step { attribute, inverse: inverse.is_some(), entities, conditions: Vec::new() });
        }
    }

    /// Whether it always writes a text that tells its instance from others.
    pub fn has_constant(&self) -> bool {
        let mut all = self.conditions.iter().chain(self.steps.iter().flat_map(|step| &step.conditions));
        all.any(|condition| !condition.texts.is_empty() && !condition.texts.contains(&ANY))
    }
}
