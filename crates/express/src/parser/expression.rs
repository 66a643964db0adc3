//! Recognises expressions. No tree is built, so precedence does not matter.

use super::{Parser, Result};

const OPERATORS: &[&str] = &[
    "<", ">", "<=", ">=", "<>", "=", ":<>:", ":=:", "+", "-", "*", "/", "**", "||", "IN", "LIKE", "OR",
    "XOR", "AND", "DIV", "MOD",
];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<()> {
        loop {
            while self.eat_any(&["+", "-", "NOT"]) {}
            self.nested(Self::operand)?;
            if !self.eat_any(OPERATORS) {
                return Ok(());
            }
        }
    }

    fn operand(&mut self) -> Result<()> {
        if self.eat_literal() || self.eat("?") {
            return Ok(());
        }
        if self.eat("(") {
            self.expression()?;
            self.expect(")")?;
        } else if self.eat("{") {
            self.expression()?;
            self.expect("}")?;
        } else if self.eat("[") {
            if !self.at("]") {
                self.separated(",", Self::one_or_pair)?;
            }
            self.expect("]")?;
        } else if self.eat("QUERY") {
            self.query()?;
        } else {
            self.name().map_err(|_| self.expected("an expression"))?;
            if self.eat("(") {
                if !self.at(")") {
                    self.separated(",", Self::expression)?;
                }
                self.expect(")")?;
            }
        }
        self.qualifiers()
    }

    /// `a` or `a : b`: an element with its repetition, or an index range.
    fn one_or_pair(&mut self) -> Result<()> {
        self.expression()?;
        if self.eat(":") { self.expression() } else { Ok(()) }
    }

    fn query(&mut self) -> Result<()> {
        self.expect("(")?;
        self.name()?;
        self.expect("<*")?;
        self.expression()?;
        self.expect("|")?;
        self.expression()?;
        self.expect(")")
    }

    fn qualifiers(&mut self) -> Result<()> {
        loop {
            if self.eat_any(&[".", "\\"]) {
                self.name()?;
            } else if self.eat("[") {
                self.one_or_pair()?;
                self.expect("]")?;
            } else {
                return Ok(());
            }
        }
    }
}
