//! The pages of the manual that are tables of the model.

use muster_quantity::UNITS;

use super::{NOTICE, concat, service_name};
use crate::plan::{EVERY, Plan};

pub fn model_page(plan: &Plan) -> String {
    let owners = concat(plan.services.iter().map(String::as_str).chain([EVERY]), |owner| {
        let title = if owner == EVERY { "Every service".to_owned() } else { service_name(owner) };
        let mut records: Vec<_> = plan.records.iter().filter(|record| record.owner == owner).collect();
        records.sort_by_key(|record| &record.collection);
        let rows = concat(records, |record| {
            let added = record.message.fields.iter().filter(|field| field.attribute.is_none());
            let added: Vec<_> = added.map(|field| format!("`{}`", field.name)).collect();
            let history = if record.history { " Immutable." } else { "" };
            format!(
                "| `{}` | {} | {}{history} | {} |\n",
                record.collection,
                record.entity,
                record.message.doc,
                added.join(", ")
            )
        });
        format!(
            "\n## {title}\n\n| Collection | Entity | What it is | Added fields |\n| --- | --- | --- | --- |\n{rows}"
        )
    });
    let selects = plan.targets.iter().filter(|(name, target)| target.members != [name.as_str()]);
    let selects = concat(selects, |(name, target)| {
        format!(
            "| `{name}` | {} | {} |\n",
            target.members.join(", "),
            if target.external { "yes" } else { "no" }
        )
    });
    format!(
        "<!-- {NOTICE} -->\n\n# The model\n\nA record's reference is `collection/key`. Its message is the entity's name in camel case, and \
         each\nfield is described in `proto/muster/v1`. Added fields are Muster's; the rest are the standard's.\n{owners}\n\
         ## Selects\n\nA field of a select type takes a reference to one of these entities or their subtypes.\n\n\
         | Select | Entities | `external/<id>` |\n| --- | --- | --- |\n{selects}"
    )
}

pub fn units_page() -> String {
    let rows = concat(UNITS, |unit| {
        let base = UNITS.iter().find(|base| base.dimension == unit.dimension).unwrap_or(unit);
        let aliases: Vec<_> = unit.spellings().skip(1).map(|alias| format!("`{alias}`")).collect();
        format!(
            "| {} | `{}` | {} | {} | {} {} |\n",
            unit.dimension,
            unit.code,
            unit.name,
            aliases.join(" "),
            unit.factor,
            base.code
        )
    });
    format!(
        "<!-- {NOTICE} -->\n\n# Units\n\nA quantity's unit is one of these UN/ECE Rec 20 codes, or an alias. Answers give the code. Case \
         matters:\n`KG` and `PA` are refused, because Rec 20 once gave them to keg and packet.\n\n\
         Units of one dimension convert by these exact factors, which Rec 20 itself prints rounded.\nA [custom unit](stock.md#units) is named by its reference, `unit/<key>`.\n\n\
         | Dimension | Code | Name | Aliases | Size |\n| --- | --- | --- | --- | --- |\n{rows}"
    )
}
