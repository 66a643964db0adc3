//! From one procedural module to a task document, and the records that it refers to.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use muster_api::Entity;
use muster_api::v1::*;
use roxmltree::{Document, Node};

use super::text::{Words, below, children, code, key};

/// Each level of steps may also have a level of alternatives.
const MAX_NESTING: usize = 20;

#[derive(Default)]
pub struct Module {
    pub file: String,
    pub document: TaskDocument,
    /// Items, conditions and qualifications.
    pub records: Vec<Entity>,
    pub people: Vec<TypeOfPersonDocument>,
    /// The codes of the modules that it refers to.
    pub referred: BTreeSet<String>,
    pub left_out: BTreeMap<String, usize>,
    pub step_count: usize,
}

struct Reader<'a, 'i> {
    words: Words<'a, 'i>,
    module: Module,
}

fn elements<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(Node::is_element)
}

impl Module {
    /// `None` if it is another kind of module.
    pub fn read(file: &str, xml: &Document<'_>) -> Result<Option<Self>> {
        let address = below(xml.root(), "dmAddress")
            .context("it has no dmAddress, so it is not of S1000D issue 4.x")?;
        let Some(content) =
            below(xml.root(), "content").filter(|content| children(*content, "procedure").next().is_some())
        else {
            return Ok(None);
        };
        let issue = below(address, "issueInfo")
            .and_then(|issue| issue.attribute("issueNumber").zip(issue.attribute("inWork")));
        let (task, (number, in_work)) =
            code(address).zip(issue).context("its dmCode or issueInfo is incomplete")?;
        let mut reader =
            Reader { words: Words::new(xml), module: Module { file: file.to_owned(), ..Module::default() } };
        let title: Vec<_> = ["techName", "infoName"]
            .into_iter()
            .filter_map(|part| below(address, part))
            .map(|part| reader.words.of(part))
            .collect();
        let (version, state) = if in_work == "00" {
            (number.to_owned(), VersionState::Released)
        } else {
            (format!("{number}-{in_work}"), VersionState::Draft)
        };
        reader.module.document = TaskDocument {
            task,
            version,
            name: title.join(" - "),
            state: state.into(),
            ..TaskDocument::default()
        };
        reader.module.referred =
            content.descendants().filter(|node| node.has_tag_name("dmRef")).filter_map(code).collect();
        for part in children(content, "procedure").flat_map(elements) {
            match part.tag_name().name() {
                "preliminaryRqmts" => elements(part).for_each(|group| reader.preliminary(group)),
                "mainProcedure" => reader.module.document.steps = reader.steps(part, 1)?,
                "closeRqmts" => reader.module.document.postconditions = reader.conditions(part),
                _ => reader.leave_out(part),
            }
        }
        Ok(Some(reader.module))
    }
}

impl Reader<'_, '_> {
    fn leave_out(&mut self, node: Node<'_, '_>) {
        *self.module.left_out.entry(node.tag_name().name().to_owned()).or_default() += 1;
    }

    fn condition(&mut self, text: String) -> String {
        let condition = Entity::from(Condition { key: key(&text), name: text, ..Default::default() });
        self.module.records.push(condition.clone());
        condition.reference()
    }

    fn conditions(&mut self, within: Node<'_, '_>) -> Vec<String> {
        let mut references = Vec::new();
        for stated in within.descendants().filter(|node| node.has_tag_name("reqCond")) {
            let whole = stated.parent().unwrap_or(stated);
            let outside = below(whole, "externalPubRef")
                .map(|publication| format!("see {}", self.words.of(publication)));
            let remarks: String = outside
                .into_iter()
                .chain(self.words.applicability(whole))
                .map(|remark| format!(" ({remark})"))
                .collect();
            let reference = self.condition(self.words.of(stated).replace('\n', " ") + &remarks);
            references.extend((!references.contains(&reference)).then_some(reference));
        }
        references
    }

    fn advice(&self, node: Node<'_, '_>) -> Option<Advice> {
        let severity = match node.tag_name().name() {
            "warning" => Severity::Warning,
            "caution" => Severity::Caution,
            "note" => Severity::Note,
            _ => return None,
        };
        let text = self
            .words
            .applicability(node)
            .into_iter()
            .chain([self.words.of(node)])
            .collect::<Vec<_>>()
            .join(": ");
        (!text.is_empty()).then(|| Advice { text, severity: severity.into() })
    }

    fn preliminary(&mut self, group: Node<'_, '_>) {
        let described =
            |suffix: &'static str| group.descendants().filter(move |node| node.has_tag_name(suffix));
        match group.tag_name().name() {
            "reqCondGroup" => self.module.document.preconditions = self.conditions(group),
            "reqPersons" => elements(group).for_each(|person| self.person(person)),
            "reqSupportEquips" => {
                described("supportEquipDescr").for_each(|one| self.material(one, "support equipment"))
            }
            "reqSupplies" => described("supplyDescr").for_each(|one| self.material(one, "supply")),
            "reqSpares" => described("spareDescr").for_each(|one| self.material(one, "spare")),
            "reqSafety" => self
                .module
                .document
                .notes
                .extend(group.descendants().filter_map(|node| self.advice(node)).collect::<Vec<_>>()),
            // Its references are kept as "refers to".
            "reqTechInfoGroup" => {}
            _ => self.leave_out(group),
        }
    }

    fn person(&mut self, node: Node<'_, '_>) {
        let attribute = |element, name| Some(below(node, element)?.attribute(name)?.to_owned());
        let parts = [
            attribute("personCategory", "personCategoryCode"),
            self.words.of_child(node, "trade"),
            attribute("personSkill", "skillLevelCode"),
        ];
        let name = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let mut definition = PersonDefinition::default();
        if !name.is_empty() {
            self.module
                .records
                .push(QualificationType { key: key(&name), name: name.clone(), ..Default::default() }.into());
            definition.qualifications.push(format!("qualification_type/{}", key(&name)));
        }
        let name = if name.is_empty() { "Anybody".to_owned() } else { name };
        self.module.people.push(TypeOfPersonDocument {
            key: key(&name),
            name: name.clone(),
            definitions: vec![definition],
            ..Default::default()
        });
        let time = children(node, "estimatedTime").next().map(|time| {
            format!(
                "estimated {} {}",
                self.words.of(time).replace(',', "."),
                time.attribute("unitOfMeasure").unwrap_or_default()
            )
        });
        let remarks = [
            node.attribute("man").map(|letter| format!("person {letter}")),
            time,
            self.words.applicability(node),
            node.parent().and_then(|group| self.words.applicability(group)),
        ];
        let count = node.attribute("numRequired").filter(|count| count.parse::<u32>().is_ok()).unwrap_or("1");
        self.module.document.requires.push(Need {
            item: format!("type_of_person/{}", key(&name)),
            quantity: Some(Quantity { value: count.to_owned(), unit: "EA".into() }),
            description: Some(remarks.into_iter().flatten().collect::<Vec<_>>().join("; "))
                .filter(|remarks| !remarks.is_empty()),
            reused: true,
            name,
        });
    }

    /// An item's reference and name, its quantity, and that quantity's words if it is not one.
    fn item(&mut self, node: Node<'_, '_>) -> (String, String, Option<Quantity>, Option<String>) {
        let ident = children(node, "identNumber").next();
        let number = |name| {
            ident
                .and_then(|ident| below(ident, name))
                .map(|found| self.words.of(found))
                .filter(|text| !text.is_empty())
        };
        let part = number("partNumber")
            .map(|part| number("manufacturerCode").map_or(part.clone(), |maker| format!("{maker}/{part}")));
        let set = children(node, "materialSetRef")
            .next()
            .and_then(|set| set.attribute("materialSetIdent"))
            .map(str::to_owned);
        let name = self
            .words
            .of_child(node, "name")
            .or(set.clone())
            .or(part.clone())
            .unwrap_or("Unnamed".into())
            .replace('\n', " ");
        let item = Entity::from(ResourceItem {
            key: key(&set.or(part).unwrap_or(name.clone())),
            name: name.clone(),
            ..Default::default()
        });
        self.module.records.push(item.clone());

        let stated = children(node, "reqQuantity")
            .next()
            .map(|found| (self.words.of(found), found.attribute("unitOfMeasure").unwrap_or("EA")));
        // S1000D writes a decimal comma, and no separator of thousands.
        let quantity = stated.as_ref().and_then(|(value, unit)| {
            Quantity { value: value.replace(',', "."), unit: (*unit).to_owned() }.canonical().ok()
        });
        let words = stated
            .filter(|(value, _)| quantity.is_none() && !value.eq_ignore_ascii_case("as required"))
            .map(|(value, unit)| format!("quantity: {value} {unit}"));
        if words.is_some() {
            *self.module.left_out.entry("a quantity that is kept only as words".into()).or_default() += 1;
        }
        (item.reference(), name, quantity, words)
    }

    fn material(&mut self, node: Node<'_, '_>, kind: &str) {
        let (item, name, quantity, words) = self.item(node);
        let mut remarks = vec![
            Some(kind.to_owned()),
            words,
            self.words.applicability(node),
            self.words.of_child(node, "remarks"),
        ];
        // The set is what is required. Requiring its contents too would count them twice.
        for member in elements(node).filter(|member| member.tag_name().name().starts_with("embedded")) {
            let (related, member_name, quantity, _) = self.item(member);
            remarks.push(Some(format!(
                "includes {member_name}{}",
                quantity.as_ref().map(|quantity| format!(", {quantity}")).unwrap_or_default()
            )));
            let key = key(&format!("{item} includes {related}"));
            self.module.records.push(
                ResourceGroupRelationship {
                    key,
                    name: "includes".into(),
                    relating: item.clone(),
                    related,
                    quantity,
                    ..Default::default()
                }
                .into(),
            );
        }
        let description = Some(remarks.into_iter().flatten().collect::<Vec<_>>().join("; "));
        self.module.document.requires.push(Need {
            item,
            quantity,
            reused: kind == "support equipment",
            name,
            description,
        });
    }

    fn steps(&mut self, within: Node<'_, '_>, depth: usize) -> Result<Vec<Step>> {
        if depth > MAX_NESTING {
            bail!("its steps are nested more than {MAX_NESTING} deep");
        }
        let mut steps = Vec::new();
        for node in elements(within) {
            match node.tag_name().name() {
                "proceduralStep" => steps.extend(self.step(node, depth)?),
                // Each alternative is done if it applies, and one at most does.
                "proceduralStepAlts" => {
                    let alternatives = self.steps(node, depth + 1)?;
                    steps.extend(
                        (!alternatives.is_empty()).then(|| Step { steps: alternatives, ..Step::default() }),
                    );
                }
                "para" | "title" | "warning" | "caution" | "note"
                    if within.has_tag_name("proceduralStep") => {}
                _ => self.leave_out(node),
            }
        }
        Ok(steps)
    }

    fn step(&mut self, node: Node<'_, '_>, depth: usize) -> Result<Option<Step>> {
        self.module.step_count += 1;
        let applicability = self.words.applicability(node);
        let texts = elements(node)
            .filter(|child| child.has_tag_name("title") || child.has_tag_name("para"))
            .map(|child| self.words.of(child));
        let text = texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n");
        let referred = ["warningRefs", "cautionRefs"]
            .into_iter()
            .filter_map(|name| node.attribute(name))
            .flat_map(str::split_whitespace)
            .filter_map(|id| self.words.target(id));
        let notes = referred
            .map(|found| self.advice(found))
            .chain(elements(node).map(|child| self.advice(child)))
            .flatten()
            .collect();
        let mut step = Step {
            text,
            notes,
            steps: self.steps(node, depth + 1 + usize::from(applicability.is_some()))?,
            ..Step::default()
        };
        if step.text.is_empty() && step.steps.is_empty() {
            let Some(last) = step.notes.pop() else {
                self.leave_out(node);
                return Ok(None);
            };
            step.advice = Some(last);
        }
        Ok(Some(match applicability {
            Some(text) => Step {
                decision: Some(Decision {
                    condition: self.condition(text),
                    when_true: vec![step],
                    ..Decision::default()
                }),
                ..Step::default()
            },
            None => step,
        }))
    }
}
