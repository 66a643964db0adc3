//! From the end of a path to a field's value.

use jiff::civil::DateTime;
use jiff::tz::Offset;
use muster_api::model::{Field, Kind};
use muster_api::v1::Quantity;
use muster_api::{Value as Given, quoted, reference};
use muster_part21::Value;
use muster_quantity::{Decimal, Unit};

use super::keys;
use super::records::Reading;
use super::walk::End;
use crate::marks;

type Decoded<T> = Result<T, String>;

const TRUTH: [(&str, &str); 3] = [("T", "true"), ("F", "false"), ("U", "unknown")];

fn decimal(value: &Value<'_>) -> Decoded<Decimal> {
    match value {
        Value::Typed(typed) => decimal(&typed.1),
        Value::Number(number) => {
            let text = number.decimal().ok_or("has too large an exponent")?;
            Decimal::parse_sum(&text).map_err(|error| format!("{text} {error}"))
        }
        _ => Err("is not a number".to_owned()),
    }
}

impl<'a> Reading<'a> {
    /// `None` if the end holds nothing that the field can take.
    pub fn value(&self, place: usize, field: &'static Field, end: End<'a>) -> Decoded<Option<Given>> {
        let from_text = |text: &str| {
            marks::from_text(field, text)
                .map(Some)
                .ok_or_else(|| format!("{} is no value of it", quoted(text)))
        };
        match (&field.kind, end) {
            (Kind::Reference(_), End::Instance(target)) => Ok(self.reference(field, target).map(Given::Text)),
            (Kind::Time, End::Instance(date)) => self.time(date).map(Some),
            (Kind::Quantity, End::Instance(measure)) => Ok(self.quantity(measure)?.map(Given::Quantity)),
            (Kind::Choice(fields), End::Instance(item)) => self.typed_value(fields, item),
            (_, End::Instance(_)) => Ok(None),
            (_, End::Simple(Value::String(text))) => {
                self.deferred(place, field.name, text).map_or(Ok(None), from_text)
            }
            (_, End::Simple(Value::Enumeration(truth))) => {
                from_text(TRUTH.iter().find(|(letter, _)| letter == truth).map_or(truth, |(_, word)| word))
            }
            (_, End::Simple(number)) => from_text(&decimal(number)?.to_string()),
        }
    }

    /// A record, what a stand-in stands for, or else an external object if the field takes one.
    pub fn reference(&self, field: &Field, target: usize) -> Option<String> {
        let Kind::Reference(allowed) = field.kind else { return None };
        if let Some(meant) = self.annotations.mark(target, marks::STANDS_FOR) {
            return Some(meant.to_owned()).filter(|meant| !meant.is_empty());
        }
        if self.mappings[target].is_some_and(|mapping| allowed.admits(mapping.table)) {
            self.wanted.borrow_mut().push(target);
            return Some(keys::pending(target));
        }
        let instance = &self.graph.loaded.instances[target];
        let label = instance
            .values
            .iter()
            .find_map(Value::as_str)
            .filter(|text| marks::is_plain(text))
            .or_else(|| self.identifier(target));
        let label = label.map_or_else(|| format!("#{}", instance.id), str::to_owned);
        let entity = self.graph.shape(target).name.to_lowercase();
        allowed
            .external
            .then(|| format!("{}/{}", reference::EXTERNAL, keys::usable(&format!("{entity}:{label}"))))
    }

    fn quantity(&self, measure: usize) -> Decoded<Option<Quantity>> {
        let graph = self.graph;
        let Some(amount) = graph.get(measure, "value_component").first() else { return Ok(None) };
        let unit_of = |measure| graph.follow(measure, "unit").or(graph.follow(measure, "unit_component"));
        self.walker.passed[measure].set(true);
        // The mapping clauses give the unit only through a measure with the same value.
        let twin = || self.twins().get(amount).copied().inspect(|twin| self.walker.passed[*twin].set(true));
        let unit = unit_of(measure).or_else(|| unit_of(twin()?)).map(|unit| self.unit(unit)).transpose()?;
        Ok(Some(Quantity::new(decimal(amount)?, unit.unwrap_or_default())))
    }

    /// The standard unit that an instance names, if it names one.
    pub fn standard_unit(&self, unit: usize) -> Option<&'static Unit> {
        let word = |name| {
            if let [Value::Enumeration(word)] = self.graph.get(unit, name) {
                word.replace('_', " ")
            } else {
                String::new()
            }
        };
        let name = self.graph.text(unit, "name").and_then(|name| self.deferred(unit, "name", name));
        Unit::guess(&name.map_or_else(|| word("prefix") + &word("name"), str::to_owned))
            .filter(|_| !self.walker.keyed[unit])
    }

    fn unit(&self, unit: usize) -> Decoded<String> {
        if self.mappings[unit].is_some() {
            self.wanted.borrow_mut().push(unit);
            return Ok(keys::pending(unit));
        }
        let known = self.standard_unit(unit).map(|unit| unit.code().to_owned());
        known.ok_or_else(|| {
            format!("its unit, #{}, is not one that Muster knows", self.graph.loaded.instances[unit].id)
        })
    }

    fn typed_value(&self, fields: &'static [Field], item: usize) -> Decoded<Option<Given>> {
        let name = self.graph.text(item, "name").unwrap_or_default();
        let text = self.graph.text(item, "string_value").or(self.graph.text(item, "description"));
        let (kind, text) = match (self.quantity(item)?, text) {
            (Some(quantity), _) if name == "number" || quantity.unit.is_empty() => ("number", quantity.value),
            (Some(quantity), _) => ("quantity", quantity.to_string()),
            (None, Some(text)) => {
                (if ["boolean", "time"].contains(&name) { name } else { "text" }, text.to_owned())
            }
            (None, None) => return Ok(None),
        };
        self.walker.passed[item].set(true);
        let value = |field: &Field| {
            if field.name == kind { marks::from_text(field, &text) } else { Some(Given::Absent) }
        };
        let values = fields.iter().map(value).collect::<Option<_>>();
        values
            .map(|values| Some(Given::Part(values)))
            .ok_or_else(|| format!("{} is not a {kind}", quoted(&text)))
    }

    /// A date and time, or a date, which stands for its start in UTC.
    pub fn time(&self, both: usize) -> Decoded<Given> {
        let graph = self.graph;
        let (date, clock) =
            (graph.follow(both, "date_component").unwrap_or(both), graph.follow(both, "time_component"));
        let zone = clock.and_then(|clock| graph.follow(clock, "zone"));
        let text = |place: Option<usize>, name| {
            place
                .and_then(|place| graph.get(place, name).first())
                .map_or(Ok(Decimal::ZERO), decimal)
                .map(|number| number.to_string())
        };
        let time = || {
            let whole =
                |place: Option<usize>, name| match place.and_then(|place| graph.get(place, name).first()) {
                    Some(Value::Number(number)) if number.is_integer() => number.as_integer(),
                    _ => text(place, name).ok()?.parse().ok(),
                };
            let part = |place, name| i8::try_from(whole(place, name)?).ok();
            let seconds = text(clock, "second_component").ok()?;
            let (second, fraction) = seconds.split_once('.').unwrap_or((&seconds, ""));
            let civil = DateTime::new(
                whole(Some(date), "year_component")?.try_into().ok()?,
                part(Some(date), "month_component")?,
                part(Some(date), "day_component")?,
                part(clock, "hour_component")?,
                part(clock, "minute_component")?,
                second.parse::<i8>().ok()?.min(59),
                format!("{fraction:0<9}")[..9].parse().ok()?,
            );
            let offset =
                i32::from(part(zone, "hour_offset")?) * 3600 + i32::from(part(zone, "minute_offset")?) * 60;
            let behind = zone.is_some_and(
                |zone| matches!(graph.get(zone, "sense"), [Value::Enumeration(sense)] if sense == "BEHIND"),
            );
            let instant = Offset::from_seconds(if behind { -offset } else { offset })
                .ok()?
                .to_timestamp(civil.ok()?)
                .ok()?;
            Some(Given::Time(std::time::SystemTime::from(instant).into()))
        };
        self.walker.passed[both].set(true);
        time().ok_or_else(|| format!("#{} is not a real date and time", graph.loaded.instances[both].id))
    }
}
