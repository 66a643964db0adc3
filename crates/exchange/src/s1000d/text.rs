//! The words of an element, with its cross-references resolved.

use std::collections::HashMap;

use muster_api::limits;
use roxmltree::{Document, Node};

/// Real paragraphs nest a few levels. This keeps a hostile one within the stack.
const MAX_DEPTH: usize = 64;

pub fn children<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

pub fn below<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.descendants().find(|child| child.has_tag_name(name))
}

/// A module's code, such as `S1000DBIKE-AAA-DA0-10-10-00AA-921A-A`.
pub fn code(node: Node<'_, '_>) -> Option<String> {
    let code = below(node, "dmCode")?;
    let groups = [
        &["modelIdentCode"][..],
        &["systemDiffCode"],
        &["systemCode"],
        &["subSystemCode", "subSubSystemCode"],
        &["assyCode"],
        &["disassyCode", "disassyCodeVariant"],
        &["infoCode", "infoCodeVariant"],
        &["itemLocationCode"],
    ];
    let groups =
        groups.map(|names| names.iter().map(|name| code.attribute(*name)).collect::<Option<String>>());
    Some(groups.into_iter().collect::<Option<Vec<_>>>()?.join("-"))
}

/// Text as a key: itself, with room for a suffix, or its start and a digest.
pub fn key(text: &str) -> String {
    let text: String =
        muster_api::reference::key(text).unwrap_or_else(|_| text.replace(char::is_control, " "));
    if text.len() <= limits::KEY_BYTES - 40 {
        text
    } else {
        format!("{} {}", &text[..text.floor_char_boundary(100)], crate::remote::digest(&[&text]))
    }
}

fn plain(node: Node<'_, '_>) -> String {
    let texts = node.descendants().filter(Node::is_text).filter_map(|text| text.text());
    texts.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What stands before and after an element's words, where its markup is part of their meaning.
fn marks(node: Node<'_, '_>) -> (String, String) {
    let unit = || {
        let unit = node.ancestors().take(2).find_map(|within| within.attribute("quantityUnitOfMeasure"));
        unit.map(|unit| format!(" {unit}")).unwrap_or_default()
    };
    let gap = if node.prev_sibling_element().is_some() { " " } else { "" };
    match node.tag_name().name() {
        "superScript" => ("^".into(), String::new()),
        "subScript" => ("_".into(), String::new()),
        "quantityGroup" => match node.attribute("quantityGroupType") {
            Some(bound @ ("minimum" | "maximum")) => (format!("{gap}{bound} "), String::new()),
            _ => (gap.into(), String::new()),
        },
        "quantityValue" => (gap.into(), unit()),
        "quantityTolerance" => match node.attribute("quantityToleranceType") {
            Some("plus") => (" +".into(), unit()),
            Some("minus") => (" -".into(), unit()),
            _ => (" ± ".into(), unit()),
        },
        _ => Default::default(),
    }
}

pub struct Words<'a, 'i>(HashMap<&'a str, Node<'a, 'i>>);

impl<'a, 'i> Words<'a, 'i> {
    pub fn new(document: &'a Document<'i>) -> Self {
        Self(document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect())
    }

    pub fn target(&self, id: &str) -> Option<Node<'a, 'i>> {
        self.0.get(id).copied()
    }

    /// A line for each paragraph or list item.
    pub fn of(&self, node: Node<'_, '_>) -> String {
        let mut out = String::new();
        self.write(node, &mut out, 0);
        let lines = out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n").replace("•\n", "• ")
    }

    pub fn of_child(&self, node: Node<'_, '_>, name: &'static str) -> Option<String> {
        children(node, name).next().map(|child| self.of(child)).filter(|text| !text.is_empty())
    }

    /// "Applies to ...", if an element says so of itself.
    pub fn applicability(&self, node: Node<'_, '_>) -> Option<String> {
        let id = node.attribute("applicRefId")?;
        let text = self.target(id).and_then(|applic| children(applic, "displayText").next()).map(plain);
        Some(format!("Applies to {}", text.as_deref().filter(|text| !text.is_empty()).unwrap_or(id)))
    }

    /// What a cross-reference stands for: a name, a title or a step's number.
    fn label(&self, target: Node<'_, '_>) -> Option<String> {
        if target.has_tag_name("proceduralStep") {
            let place = |step: Node<'_, '_>| {
                step.prev_siblings()
                    .filter(|other| other.tag_name().name().starts_with("proceduralStep"))
                    .count()
                    .to_string()
            };
            let mut places: Vec<_> = target
                .ancestors()
                .filter(|step| step.tag_name().name().starts_with("proceduralStep"))
                .map(place)
                .collect();
            places.reverse();
            return Some(format!("step {}", places.join(".")));
        }
        let named = ["name", "title", "shortName"]
            .into_iter()
            .find_map(|name| children(target, name).next())
            .map(plain);
        let named = named
            .or_else(|| Some(below(target, "materialSetRef")?.attribute("materialSetIdent")?.to_owned()))?;
        Some(if ["figure", "table"].contains(&target.tag_name().name()) {
            format!("{} \"{named}\"", target.tag_name().name())
        } else {
            named
        })
    }

    fn write(&self, node: Node<'_, '_>, out: &mut String, depth: usize) {
        let name = node.tag_name().name();
        match name {
            _ if node.is_text() => *out += &node.text().unwrap_or_default().replace(['\n', '\r'], " "),
            "internalRef" if !node.has_children() => {
                let id = node.attribute("internalRefId").unwrap_or_default();
                *out +=
                    &self.target(id).and_then(|target| self.label(target)).unwrap_or_else(|| id.to_owned());
            }
            "dmRef" => {
                let title: Vec<_> = ["techName", "infoName"]
                    .into_iter()
                    .filter_map(|part| below(node, part)?.text())
                    .collect();
                let code = code(node).unwrap_or_default();
                *out += &if title.is_empty() { code } else { format!("{} ({code})", title.join(" - ")) }
                    .replace('\n', " ");
            }
            _ if depth < MAX_DEPTH => {
                let is_block = name.to_lowercase().ends_with("para")
                    || ["listItem", "row", "title", "definitionListItem"].contains(&name);
                *out += if name == "listItem" {
                    "\n•"
                } else if is_block {
                    "\n"
                } else if name == "entry" {
                    " "
                } else {
                    ""
                };
                out.extend(self.applicability(node).filter(|_| is_block).map(|text| format!(" {text}: ")));
                let (before, after) = marks(node);
                *out += &before;
                node.children().for_each(|child| self.write(child, out, depth + 1));
                *out += &after;
                *out += if is_block { "\n" } else { "" };
            }
            _ => out.extend(node.descendants().filter(Node::is_text).filter_map(|text| text.text())),
        }
    }
}
