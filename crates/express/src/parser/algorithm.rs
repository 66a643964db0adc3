//! Recognises functions, procedures, rules and their statements.

use super::{Parser, Result};
use crate::Name;

impl Parser<'_> {
    pub(super) fn algorithm(&mut self) -> Result<Name> {
        let kind = self.peek().text.to_ascii_uppercase();
        self.expect(&kind)?;
        let name = self.name()?;
        if kind == "RULE" {
            self.expect("FOR")?;
            self.list(Self::name)?;
        } else if self.eat("(") {
            self.separated(";", |p| {
                p.eat("VAR");
                p.variables()
            })?;
            self.expect(")")?;
        }
        if kind == "FUNCTION" {
            self.expect(":")?;
            self.ty()?;
        }
        self.expect(";")?;
        self.local_declarations()?;
        let end = format!("END_{kind}");
        self.statements(&[&end, "WHERE"])?;
        if kind == "RULE" {
            self.where_clause()?;
        }
        self.end(&end)?;
        Ok(name)
    }

    fn local_declarations(&mut self) -> Result<()> {
        loop {
            if self.at_any(&["FUNCTION", "PROCEDURE"]) {
                self.nested(Self::algorithm)?;
            } else if self.eat("ENTITY") {
                self.entity()?;
            } else if self.eat("TYPE") {
                self.type_declaration()?;
            } else if self.eat("SUBTYPE_CONSTRAINT") {
                self.subtype_constraint()?;
            } else {
                self.constants()?;
                return self.variable_block("LOCAL", "END_LOCAL");
            }
        }
    }

    pub(super) fn constants(&mut self) -> Result<()> {
        self.variable_block("CONSTANT", "END_CONSTANT")
    }

    fn variable_block(&mut self, start: &str, end: &str) -> Result<()> {
        if !self.eat(start) {
            return Ok(());
        }
        while !self.at(end) {
            self.variables()?;
            self.assigned()?;
        }
        self.end(end)
    }

    fn variables(&mut self) -> Result<()> {
        self.separated(",", Self::name)?;
        self.expect(":")?;
        self.ty().map(drop)
    }

    /// `[:= expression] ;`
    fn assigned(&mut self) -> Result<()> {
        if self.eat(":=") {
            self.expression()?;
        }
        self.expect(";")
    }

    fn statements(&mut self, until: &[&str]) -> Result<()> {
        while !self.at_any(until) {
            self.nested(Self::statement)?;
        }
        Ok(())
    }

    fn block(&mut self, end: &str) -> Result<()> {
        self.statements(&[end])?;
        self.end(end)
    }

    fn statement(&mut self) -> Result<()> {
        if self.eat(";") {
            Ok(())
        } else if self.eat("BEGIN") {
            self.block("END")
        } else if self.eat("IF") {
            self.expression()?;
            self.expect("THEN")?;
            self.statements(&["ELSE", "END_IF"])?;
            self.eat("ELSE");
            self.block("END_IF")
        } else if self.eat("CASE") {
            self.case()
        } else if self.eat("REPEAT") {
            self.repeat()
        } else if self.eat("ALIAS") {
            self.name()?;
            self.expect("FOR")?;
            self.expression()?;
            self.block("END_ALIAS")
        } else if self.eat("RETURN") {
            if self.at("(") {
                self.expression()?;
            }
            self.expect(";")
        } else if self.at_name() {
            self.expression()?;
            self.assigned()
        } else {
            Err(self.expected("a statement"))
        }
    }

    fn case(&mut self) -> Result<()> {
        self.expression()?;
        self.expect("OF")?;
        while !self.at("END_CASE") {
            if !self.eat("OTHERWISE") {
                self.separated(",", Self::expression)?;
            }
            self.expect(":")?;
            self.nested(Self::statement)?;
        }
        self.end("END_CASE")
    }

    fn repeat(&mut self) -> Result<()> {
        if self.at_name() {
            self.name()?;
            self.expect(":=")?;
            self.expression()?;
            self.expect("TO")?;
            self.expression()?;
        }
        for control in ["BY", "WHILE", "UNTIL"] {
            if self.eat(control) {
                self.expression()?;
            }
        }
        self.expect(";")?;
        self.block("END_REPEAT")
    }
}
