//! Schemas, entities and subtype constraints.

use super::{Parser, Result};
use crate::{Attribute, Entity, Interface, Name, Schema, SubtypeConstraint};

impl Parser<'_> {
    pub(super) fn schema(&mut self) -> Result<Schema> {
        self.expect("SCHEMA")?;
        let name = self.name()?;
        self.eat_literal();
        self.expect(";")?;
        let mut schema = Schema {
            name,
            interfaces: Vec::new(),
            types: Vec::new(),
            entities: Vec::new(),
            subtype_constraints: Vec::new(),
            algorithms: Vec::new(),
        };
        while self.eat_any(&["USE", "REFERENCE"]) {
            schema.interfaces.push(self.interface()?);
        }
        self.constants()?;
        while !self.at("END_SCHEMA") {
            if self.eat("TYPE") {
                schema.types.push(self.type_declaration()?);
            } else if self.eat("ENTITY") {
                schema.entities.push(self.entity()?);
            } else if self.eat("SUBTYPE_CONSTRAINT") {
                schema.subtype_constraints.push(self.subtype_constraint()?);
            } else if self.at_any(&["FUNCTION", "PROCEDURE", "RULE"]) {
                schema.algorithms.push(self.algorithm()?);
            } else {
                return Err(self.expected("a declaration or `END_SCHEMA`"));
            }
        }
        self.end("END_SCHEMA")?;
        Ok(schema)
    }

    fn interface(&mut self) -> Result<Interface> {
        self.expect("FROM")?;
        let schema = self.name()?;
        let item = |p: &mut Self| Ok((p.name()?, p.eat("AS").then(|| p.name()).transpose()?));
        let items = if self.at("(") { self.list(item)? } else { Vec::new() };
        self.expect(";")?;
        Ok(Interface { schema, items })
    }

    pub(super) fn entity(&mut self) -> Result<Entity> {
        let remark = self.remark_above(self.previous().line);
        let name = self.name()?;
        let is_abstract = self.eat("ABSTRACT");
        let mut constrained_subtypes = Vec::new();
        if self.eat("SUPERTYPE") && (self.at("OF") || !is_abstract) {
            self.expect("OF")?;
            constrained_subtypes = self.list(Self::supertype_expression)?.concat();
        }
        let mut supertypes = Vec::new();
        if self.eat("SUBTYPE") {
            self.expect("OF")?;
            supertypes = self.list(Self::name)?;
        }
        self.expect(";")?;

        let explicit = self.attributes(|_| Ok(()))?;
        let (mut derived, mut inverse, mut rules) = (Vec::new(), Vec::new(), Vec::new());
        if self.eat("DERIVE") {
            derived = self.attributes(|p| p.expect(":=").and_then(|()| p.expression()))?;
        }
        if self.eat("INVERSE") {
            inverse = self.attributes(|p| p.expect("FOR").and_then(|()| p.expression()))?;
        }
        if self.eat("UNIQUE") {
            rules = self.labelled_rules(|p| p.separated(",", Self::expression).map(drop))?;
        }
        rules.extend(self.where_clause()?);
        self.end("END_ENTITY")?;
        Ok(Entity {
            name,
            remark,
            is_abstract,
            constrained_subtypes,
            supertypes,
            explicit,
            derived,
            inverse,
            rules,
        })
    }

    /// Lines of `a, b : type`, each followed by what `tail` reads and a semicolon.
    fn attributes(&mut self, tail: impl Fn(&mut Self) -> Result<()>) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while self.at_name() {
            let names = self.separated(",", Self::attribute_name)?;
            self.expect(":")?;
            let optional = self.eat("OPTIONAL");
            let ty = self.ty()?;
            tail(self)?;
            self.expect(";")?;
            let remark = self.remark_after(self.previous().line);
            attributes.extend(names.into_iter().map(|(name, redeclares)| Attribute {
                name,
                remark: remark.clone(),
                redeclares,
                optional,
                ty: ty.clone(),
            }));
        }
        Ok(attributes)
    }

    fn attribute_name(&mut self) -> Result<(Name, Option<(Name, Name)>)> {
        if !self.eat("SELF") {
            return Ok((self.name()?, None));
        }
        self.expect("\\")?;
        let supertype = self.name()?;
        self.expect(".")?;
        let attribute = self.name()?;
        let name = if self.eat("RENAMED") { self.name()? } else { attribute.clone() };
        Ok((name, Some((supertype, attribute))))
    }

    pub(super) fn where_clause(&mut self) -> Result<Vec<String>> {
        if self.eat("WHERE") { self.labelled_rules(Self::expression) } else { Ok(Vec::new()) }
    }

    fn labelled_rules(&mut self, rule: impl Fn(&mut Self) -> Result<()>) -> Result<Vec<String>> {
        let mut rules = Vec::new();
        while !self.at_any(&["WHERE", "END_ENTITY", "END_TYPE", "END_RULE"]) {
            if self.ahead(1).text == ":" {
                self.name()?;
                self.expect(":")?;
            }
            rules.push(self.text_of(&rule)?);
            self.expect(";")?;
        }
        Ok(rules)
    }

    fn supertype_expression(&mut self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        loop {
            if self.eat("ONEOF") || self.at("(") {
                names.extend(self.nested(|p| p.list(Self::supertype_expression))?.concat());
            } else {
                names.push(self.name()?);
            }
            if !self.eat_any(&["AND", "ANDOR"]) {
                return Ok(names);
            }
        }
    }

    pub(super) fn subtype_constraint(&mut self) -> Result<SubtypeConstraint> {
        let name = self.name()?;
        self.expect("FOR")?;
        let entity = self.name()?;
        self.expect(";")?;
        let is_abstract = self.eat("ABSTRACT");
        if is_abstract {
            self.end("SUPERTYPE")?;
        }
        let mut subtypes = Vec::new();
        if self.eat("TOTAL_OVER") {
            subtypes = self.list(Self::name)?;
            self.expect(";")?;
        }
        if !self.at("END_SUBTYPE_CONSTRAINT") {
            subtypes.extend(self.supertype_expression()?);
            self.expect(";")?;
        }
        self.end("END_SUBTYPE_CONSTRAINT")?;
        Ok(SubtypeConstraint { name, entity, is_abstract, subtypes })
    }
}
