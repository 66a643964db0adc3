//! The tree of an expression, and the parser that makes it.

use std::ops::Range;

use muster_api::v1::Quantity;
use muster_api::{Error, Reason, quoted, reference};
use muster_quantity::Decimal;

use crate::lexer::{self, Kind};
use crate::{Fault, MAX_BYTES, MAX_DEPTH, MAX_TERMS, Type, Value};

const KEYWORDS: [&str; 7] = ["and", "or", "not", "in", "between", "true", "false"];

pub struct Expression {
    pub(crate) source: String,
    pub(crate) root: Node,
    conditions: Vec<String>,
}

pub(crate) struct Node {
    pub span: Range<usize>,
    pub term: Term,
}

pub(crate) enum Term {
    Literal(Value, Type),
    Name(String),
    Condition(String),
    Negative(Box<Node>),
    Arithmetic(&'static str, Box<[Node; 2]>),
    Compare(&'static str, Box<[Node; 2]>),
    /// A value and its two limits.
    Between(Box<[Node; 3]>),
    In(Box<Node>, Vec<Node>),
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
}

impl Expression {
    pub fn parse(source: &str) -> Result<Self, Error> {
        if source.len() > MAX_BYTES {
            return Err(Error::new(
                Reason::LimitExceeded,
                format!("is {} bytes long, and the limit is {MAX_BYTES}", source.len()),
            ));
        }
        let read = || {
            let mut parser = Parser {
                source,
                tokens: lexer::tokens(source)?,
                next: 0,
                depth: 0,
                terms: 0,
                conditions: Vec::new(),
            };
            let root = parser.or()?;
            if parser.kind() != Kind::End {
                return Err(parser.expected("an operator, `and`, `or` or the end"));
            }
            Ok(Self { source: source.to_owned(), root, conditions: parser.conditions })
        };
        read().map_err(|fault: Fault| fault.located(source))
    }

    /// The conditions that it names, each once.
    pub fn conditions(&self) -> &[String] {
        &self.conditions
    }
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<(Kind, Range<usize>)>,
    next: usize,
    depth: usize,
    terms: usize,
    conditions: Vec<String>,
}

type Parsed = Result<Node, Fault>;

impl<'a> Parser<'a> {
    fn ahead(&self, distance: usize) -> (Kind, Range<usize>) {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)].clone()
    }

    fn kind(&self) -> Kind {
        self.ahead(0).0
    }

    fn text(&self, distance: usize) -> &'a str {
        &self.source[self.ahead(distance).1]
    }

    fn start(&self) -> usize {
        self.ahead(0).1.start
    }

    fn eat(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        let found = choices.iter().copied().find(|choice| choice.eq_ignore_ascii_case(self.text(0)));
        self.next += usize::from(found.is_some());
        found
    }

    fn expect(&mut self, text: &'static str) -> Result<(), Fault> {
        self.eat(&[text]).map(drop).ok_or_else(|| self.expected(&format!("`{text}`")))
    }

    fn expected(&self, what: &str) -> Fault {
        let found = if self.kind() == Kind::End { "the end".to_owned() } else { quoted(self.text(0)) };
        Fault::at(&self.ahead(0).1, format!("expected {what}, found {found}"))
    }

    fn too_much(&self, message: String) -> Fault {
        Fault { reason: Reason::LimitExceeded, ..Fault::at(&self.ahead(0).1, message) }
    }

    /// A node from `start` to the last token read.
    fn node(&mut self, start: usize, term: Term) -> Parsed {
        self.terms += 1;
        if self.terms > MAX_TERMS {
            return Err(self.too_much(format!("has more than {MAX_TERMS} terms")));
        }
        Ok(Node { span: start..self.tokens[self.next - 1].1.end, term })
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(self.too_much(format!("is nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let node = rule(self);
        self.depth -= 1;
        node
    }

    fn series(
        &mut self,
        word: &'static str,
        operand: fn(&mut Self) -> Parsed,
        term: fn(Vec<Node>) -> Term,
    ) -> Parsed {
        let (start, first) = (self.start(), operand(self)?);
        if !word.eq_ignore_ascii_case(self.text(0)) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(&[word]).is_some() {
            operands.push(operand(self)?);
        }
        self.node(start, term(operands))
    }

    fn or(&mut self) -> Parsed {
        self.series("or", |parser| parser.series("and", Self::not, Term::And), Term::Or)
    }

    fn not(&mut self) -> Parsed {
        let start = self.start();
        if self.eat(&["not"]).is_none() {
            return self.comparison();
        }
        let operand = self.nested(Self::not)?;
        self.node(start, Term::Not(operand.into()))
    }

    fn comparison(&mut self) -> Parsed {
        let (start, left) = (self.start(), self.sum()?);
        let negated = self.eat(&["not"]).is_some();
        let term = match self.eat(if negated {
            &["between", "in"]
        } else {
            &["between", "in", "<", "<=", ">", ">=", "==", "!="]
        }) {
            None if negated => return Err(self.expected("`between` or `in`")),
            None => return Ok(left),
            Some("between") => {
                let low = self.sum()?;
                self.expect("and")?;
                Term::Between([left, low, self.sum()?].into())
            }
            Some("in") => {
                self.expect("[")?;
                let mut members = vec![self.sum()?];
                while self.eat(&[","]).is_some() {
                    members.push(self.sum()?);
                }
                self.expect("]")?;
                Term::In(left.into(), members)
            }
            Some(operator) => Term::Compare(operator, [left, self.sum()?].into()),
        };
        let node = self.node(start, term)?;
        if negated { self.node(start, Term::Not(node.into())) } else { Ok(node) }
    }

    fn chain(&mut self, operators: &[&'static str], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let (start, mut left) = (self.start(), operand(self)?);
        while let Some(operator) = self.eat(operators) {
            let right = operand(self)?;
            left = self.node(start, Term::Arithmetic(operator, [left, right].into()))?;
        }
        Ok(left)
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&["+", "-"], |parser| parser.chain(&["*", "/"], Self::atom))
    }

    fn atom(&mut self) -> Parsed {
        let (start, (kind, span), text) = (self.start(), self.ahead(0), self.text(0));
        let is_keyword = KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(text));
        let term = match (kind, text) {
            // The sign belongs to the number, so that -40 °C is a reading and not minus one.
            (Kind::Number, _) => self.number("")?,
            (_, "-") => {
                self.next += 1;
                if self.kind() == Kind::Number {
                    self.number("-")?
                } else {
                    Term::Negative(self.nested(Self::atom)?.into())
                }
            }
            (_, "(") => {
                self.next += 1;
                let inner = self.nested(Self::or)?;
                return self.expect(")").map(|()| inner);
            }
            (Kind::Text, _) => Term::Literal(Value::Text(self.string()?), Type::Text),
            (Kind::Word, "time" | "condition") if self.text(1) == "(" => {
                self.function(text).map_err(|error| Fault { span, ..error })?
            }
            (Kind::Word | Kind::QuotedName, _) if !is_keyword => {
                self.next += 1;
                Term::Name(text.trim_matches('`').to_owned())
            }
            _ => {
                let truth = self.eat(&["true", "false"]).ok_or_else(|| self.expected("a value or a name"))?;
                Term::Literal(Value::Boolean(truth == "true"), Type::Boolean)
            }
        };
        self.node(start, term)
    }

    fn number(&mut self, sign: &str) -> Result<Term, Fault> {
        let text = format!("{sign}{}", self.text(0));
        let value: Decimal = text
            .parse()
            .map_err(|error| Fault::at(&self.ahead(0).1, format!("{} {error}", quoted(&text))))?;
        self.next += 1;
        let word = self.text(0);
        // `in` is inches unless a list follows.
        let is_keyword = KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
            && (word != "in" || self.text(1) == "[");
        if self.kind() != Kind::Word || is_keyword {
            return Ok(Term::Literal(Value::Number(value.to_ratio()), Type::NUMBER));
        }
        let unit =
            Quantity::standard_unit(word).map_err(|error| Fault::at(&self.ahead(0).1, error.message))?;
        self.next += 1;
        Ok(Term::Literal(Value::Number(unit.absolute(value)), Type::of_literal(unit)))
    }

    fn string(&mut self) -> Result<String, Fault> {
        if self.kind() != Kind::Text {
            return Err(self.expected("text in double quotes"));
        }
        let quoted = self.text(0);
        self.next += 1;
        let mut characters = quoted[1..quoted.len() - 1].chars();
        Ok(std::iter::from_fn(|| {
            characters.next().and_then(|next| if next == '\\' { characters.next() } else { Some(next) })
        })
        .collect())
    }

    fn function(&mut self, name: &str) -> Result<Term, Fault> {
        self.next += 2;
        let argument = self.string()?;
        self.expect(")")?;
        if name == "time" {
            let has_zone =
                argument.ends_with('Z') || argument.get(19..).is_some_and(|rest| rest.contains(['+', '-']));
            let time = argument.parse().ok().filter(|_| has_zone);
            let time = time.ok_or_else(|| {
                Fault::at(&(0..0), "needs a time with its zone, such as \"2026-03-01T08:00:00Z\"")
            })?;
            return Ok(Term::Literal(Value::of_time(&time), Type::Time));
        }
        let key = reference::key(argument.strip_prefix("condition/").unwrap_or(&argument));
        let reference = format!(
            "condition/{}",
            key.map_err(|error| Fault::at(&(0..0), format!("the key {}", error.message)))?
        );
        if !self.conditions.contains(&reference) {
            self.conditions.push(reference.clone());
        }
        Ok(Term::Condition(reference))
    }
}
