//! The references that a record makes, found without copying it.

use std::fmt::Arguments;

use prost_types::Timestamp;

use crate::model::{Access, Field, Kind};
use crate::v1::Quantity;
use crate::{Entity, Units};

#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub field: &'static Field,
    pub target: &'a str,
}

/// Takes a link and its path, which costs nothing unless it is printed.
pub(crate) type OnLink<'a, 'each> = &'each mut dyn FnMut(Link<'a>, Arguments<'_>);

pub(crate) trait Linking {
    fn each_link<'a>(&'a self, _field: &'static Field, _path: Arguments<'_>, _each: OnLink<'a, '_>) {}
}

impl Linking for bool {}
impl Linking for i32 {}
impl Linking for i64 {}
impl Linking for Timestamp {}

impl Linking for String {
    fn each_link<'a>(&'a self, field: &'static Field, path: Arguments<'_>, each: OnLink<'a, '_>) {
        match field.kind {
            Kind::Reference(_) if !self.is_empty() => each(Link { field, target: self }, path),
            Kind::Unit if Units::is_custom(self) => each(Link { field, target: self }, path),
            _ => {}
        }
    }
}

impl Linking for Quantity {
    fn each_link<'a>(&'a self, field: &'static Field, path: Arguments<'_>, each: OnLink<'a, '_>) {
        if Units::is_custom(&self.unit) {
            each(Link { field, target: &self.unit }, format_args!("{path}.unit"));
        }
    }
}

impl<T: Linking> Linking for Option<T> {
    fn each_link<'a>(&'a self, field: &'static Field, path: Arguments<'_>, each: OnLink<'a, '_>) {
        self.iter().for_each(|inner| inner.each_link(field, path, each));
    }
}

impl<T: Linking> Linking for Vec<T> {
    fn each_link<'a>(&'a self, field: &'static Field, path: Arguments<'_>, each: OnLink<'a, '_>) {
        for (index, member) in self.iter().enumerate() {
            member.each_link(field, format_args!("{path}[{index}]"), each);
        }
    }
}

impl Entity {
    fn each_link<'a>(&'a self, each: OnLink<'a, '_>) {
        let mut fields = self.table().fields.iter();
        self.each_field(&mut |value| {
            let may_link = |field: &&Field| match field.kind {
                Kind::Reference(_) => true,
                Kind::Unit | Kind::Quantity | Kind::Part(_) | Kind::Choice(_) => {
                    field.access != Access::OutputOnly
                }
                _ => false,
            };
            if let Some(field) = fields.next().filter(may_link) {
                value.each_link(field, format_args!("{}", field.name), each);
            }
        });
    }

    /// Every reference that the record makes. Derived copies of a quantity add none.
    pub fn links(&self) -> Vec<Link<'_>> {
        let mut links = Vec::new();
        self.each_link(&mut |link, _| links.push(link));
        links
    }

    /// What the record refers to, in order and each once.
    pub fn targets(&self) -> Vec<&str> {
        let mut targets = Vec::new();
        self.each_link(&mut |link, _| targets.push(link.target));
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// Where one of its own links stands in the record, such as `elements[2]`.
    pub fn path_of(&self, wanted: Link<'_>) -> String {
        let mut found = String::new();
        self.each_link(&mut |link, path| {
            if std::ptr::eq(link.target, wanted.target) {
                found = path.to_string();
            }
        });
        found
    }
}
