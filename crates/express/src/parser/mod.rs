//! Recursive descent over the tokens. This file holds the moves that every production uses.

mod algorithm;
mod declaration;
mod expression;
mod types;

use std::collections::HashMap;
use std::sync::Arc;

use crate::lexer::{self, Kind, Token};
use crate::{Error, Name, Position, Schema};

type Result<T> = std::result::Result<T, Error>;

/// Keeps recursion within the stack. ISO's long forms nest less than half as deep.
const MAX_DEPTH: usize = 100;

/// Reserved words that give a schema its structure. Built-in functions are read as names.
const KEYWORDS: &str = "ABSTRACT AND ANDOR AS BASED_ON BEGIN BY CASE CONSTANT DERIVE DIV ELSE END \
    END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL END_PROCEDURE \
    END_REPEAT END_RULE END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE ENTITY FOR FROM FUNCTION IF IN \
    INVERSE LIKE LOCAL MOD NOT OF ONEOF OPTIONAL OR OTHERWISE PROCEDURE RENAMED REPEAT RETURN RULE \
    SCHEMA SELECT SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE THEN TO TYPE UNIQUE UNTIL USE WHERE WHILE \
    WITH XOR";

/// Reads every schema in `source`. `file` is only for error messages.
pub fn parse(file: &str, source: &str) -> Result<Vec<Schema>> {
    let mut parser = Parser::new(file.into(), source)?;
    let mut schemas = vec![parser.schema()?];
    while parser.peek().kind != Kind::End {
        schemas.push(parser.schema()?);
    }
    Ok(schemas)
}

struct Parser<'a> {
    file: Arc<str>,
    source: &'a str,
    tokens: Vec<Token<'a>>,
    keywords: std::collections::HashSet<&'static str>,
    /// Tail remarks by line, each with whether it has the line to itself.
    remarks: HashMap<usize, (&'a str, bool)>,
    next: usize,
    depth: usize,
}

fn position(file: &Arc<str>, token: Token<'_>) -> Position {
    Position { file: file.clone(), line: token.line, column: token.column }
}

impl<'a> Parser<'a> {
    fn new(file: Arc<str>, source: &'a str) -> Result<Self> {
        let all = lexer::tokens(source).map_err(|token| {
            let message = match token.text.chars().next() {
                Some('(') => "this remark is never closed with `*)`".to_owned(),
                Some('\'') => "this string is never closed".to_owned(),
                other => format!("unexpected character {:?}", other.unwrap_or_default()),
            };
            Error { position: position(&file, token), message }
        })?;
        let (mut tokens, mut remarks) = (Vec::<Token<'_>>::new(), HashMap::new());
        for token in all {
            if token.kind == Kind::TailRemark {
                let alone = tokens.last().is_none_or(|last| last.line < token.line);
                remarks.insert(token.line, (token.text[2..].trim(), alone));
            } else {
                tokens.push(token);
            }
        }
        let keywords = KEYWORDS.split_whitespace().collect();
        Ok(Self { file, source, tokens, keywords, remarks, next: 0, depth: 0 })
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn previous(&self) -> Token<'a> {
        self.tokens[self.next.saturating_sub(1)]
    }

    fn at(&self, text: &str) -> bool {
        self.peek().text.eq_ignore_ascii_case(text)
    }

    fn at_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.at(text))
    }

    fn at_name(&self) -> bool {
        let token = self.peek();
        token.kind == Kind::Word && !self.keywords.contains(&*token.text.to_ascii_uppercase())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.next += usize::from(found);
        found
    }

    fn eat_any(&mut self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.eat(text))
    }

    fn eat_literal(&mut self) -> bool {
        let found = self.peek().kind == Kind::Literal;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn end(&mut self, keyword: &str) -> Result<()> {
        self.expect(keyword)?;
        self.expect(";")
    }

    fn error(&self, message: String) -> Error {
        Error { position: position(&self.file, self.peek()), message }
    }

    fn expected(&self, what: &str) -> Error {
        self.error(match self.peek() {
            Token { kind: Kind::End, .. } => format!("expected {what}, found the end of the file"),
            Token { text, .. } => format!("expected {what}, found `{text}`"),
        })
    }

    fn name(&mut self) -> Result<Name> {
        if !self.at_name() {
            return Err(self.expected("a name"));
        }
        let token = self.peek();
        self.next += 1;
        Ok(Name { text: token.text.to_owned(), position: position(&self.file, token) })
    }

    fn separated<T>(&mut self, separator: &str, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `( item, item, ... )`
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect("(")?;
        let items = self.separated(",", item)?;
        self.expect(")")?;
        Ok(items)
    }

    fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.error(format!("nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let result = production(self);
        self.depth -= 1;
        result
    }

    /// Runs a production and returns the text that it covered.
    fn text_of(&mut self, production: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        let start = self.peek().offset;
        production(self)?;
        let last = self.previous();
        Ok(self.source.get(start..last.offset + last.text.len()).unwrap_or_default().to_owned())
    }

    fn remark_above(&self, line: usize) -> String {
        let above = (1..line).rev().map_while(|line| self.remarks.get(&line).filter(|(_, alone)| *alone));
        let mut lines: Vec<_> = above.map(|(text, _)| *text).collect();
        lines.reverse();
        lines.join(" ")
    }

    fn remark_after(&self, line: usize) -> String {
        self.remarks.get(&line).map(|(text, _)| (*text).to_owned()).unwrap_or_default()
    }
}
