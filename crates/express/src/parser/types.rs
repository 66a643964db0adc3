//! Type declarations, and the types of attributes and parameters.

use super::{Parser, Result};
use crate::{Aggregate, AggregateKind, Bound, Choices, Type, TypeDeclaration, Underlying};

const SIMPLE: [(&str, Type); 7] = [
    ("BINARY", Type::Binary),
    ("BOOLEAN", Type::Boolean),
    ("INTEGER", Type::Integer),
    ("LOGICAL", Type::Logical),
    ("NUMBER", Type::Number),
    ("REAL", Type::Real),
    ("STRING", Type::String),
];

const AGGREGATES: [(&str, AggregateKind); 5] = [
    ("AGGREGATE", AggregateKind::Aggregate),
    ("ARRAY", AggregateKind::Array),
    ("BAG", AggregateKind::Bag),
    ("LIST", AggregateKind::List),
    ("SET", AggregateKind::Set),
];

impl Parser<'_> {
    pub(super) fn type_declaration(&mut self) -> Result<TypeDeclaration> {
        let name = self.name()?;
        self.expect("=")?;
        let extensible = self.eat("EXTENSIBLE");
        if extensible {
            self.eat("GENERIC_ENTITY");
        }
        let underlying = if self.eat("SELECT") {
            Underlying::Select(self.choices(extensible)?)
        } else if self.eat("ENUMERATION") {
            self.eat("OF");
            Underlying::Enumeration(self.choices(extensible)?)
        } else if extensible {
            return Err(self.expected("`SELECT` or `ENUMERATION`"));
        } else {
            Underlying::Type(self.ty()?)
        };
        self.expect(";")?;
        self.where_clause()?;
        self.end("END_TYPE")?;
        Ok(TypeDeclaration { name, underlying })
    }

    fn choices(&mut self, extensible: bool) -> Result<Choices> {
        let based_on = self.eat("BASED_ON").then(|| self.name()).transpose()?;
        let listed = if based_on.is_some() { self.eat("WITH") } else { self.at("(") || !extensible };
        let items = if listed { self.list(Self::name)? } else { Vec::new() };
        Ok(Choices { extensible, based_on, items })
    }

    pub(super) fn ty(&mut self) -> Result<Type> {
        if let Some((_, simple)) = SIMPLE.into_iter().find(|(word, _)| self.eat(word)) {
            if self.at("(") {
                self.list(Self::expression)?;
                self.eat("FIXED");
            }
            return Ok(simple);
        }
        if let Some((_, kind)) = AGGREGATES.into_iter().find(|(word, _)| self.eat(word)) {
            return self.nested(|p| p.aggregate(kind));
        }
        if self.eat_any(&["GENERIC", "GENERIC_ENTITY"]) {
            self.type_label()?;
            return Ok(Type::Generic);
        }
        self.name().map(Type::Named).map_err(|_| self.expected("a type"))
    }

    fn type_label(&mut self) -> Result<()> {
        self.eat(":").then(|| self.name()).transpose().map(drop)
    }

    fn aggregate(&mut self, kind: AggregateKind) -> Result<Type> {
        self.type_label()?;
        let (mut lower, mut upper) = (Bound::Fixed(0), Bound::Unbounded);
        if self.eat("[") {
            lower = self.bound()?;
            self.expect(":")?;
            upper = self.bound()?;
            self.expect("]")?;
        }
        self.expect("OF")?;
        self.eat("OPTIONAL");
        let unique = self.eat("UNIQUE");
        let element = self.ty()?;
        Ok(Type::Aggregate(Box::new(Aggregate { kind, lower, upper, unique, element })))
    }

    fn bound(&mut self) -> Result<Bound> {
        let text = self.text_of(Self::expression)?;
        Ok(match text.parse() {
            Ok(count) => Bound::Fixed(count),
            Err(_) if text == "?" => Bound::Unbounded,
            Err(_) => Bound::Expression(text),
        })
    }
}
