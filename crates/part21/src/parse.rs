//! One statement: all that comes before a semicolon.

use std::borrow::Cow;

use encoding_rs::Encoding;
use logos::{Lexer, Logos};

use crate::{Number, Part, Value, string};

const MAX_NESTING: usize = 64;
const USUAL_PARAMETERS: usize = 6;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip br"[ \t\r\n\x0c]+", skip br"(?-u)/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    #[regex(br"!?[A-Za-z_][A-Za-z0-9_-]*")]
    Keyword,
    #[regex(br"#[0-9]+")]
    Id,
    #[regex(br"[+-]?[0-9]+(\.[0-9]*)?([Ee][+-]?[0-9]+)?")]
    Number,
    #[regex(br"(?-u)'([^']|'{2})*'")]
    String,
    #[regex(br"\.[A-Za-z_][A-Za-z0-9_]*\.")]
    Enumeration,
    #[regex(br#""[0-3][0-9A-F]*""#)]
    Binary,
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[token(b",")]
    Comma,
    #[token(b"=")]
    Equals,
    #[token(b"$")]
    Unset,
    #[token(b"*")]
    Derived,
}

pub enum Statement<'a> {
    Instance(u64, Vec<Part<'a>>),
    /// A section's mark, or an entity of the header.
    Keyword(Part<'a>),
}

pub struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    /// The statement if it is UTF-8, which spares checking each token.
    text: &'a str,
    legacy: Option<&'static Encoding>,
    /// The instance being read, once its name has been.
    pub instance: Option<u64>,
    /// Where the first token starts.
    pub start: usize,
}

type Parsed<T> = Result<T, String>;

impl<'a> Parser<'a> {
    pub fn new(statement: &'a [u8], legacy: Option<&'static Encoding>) -> Self {
        let text = std::str::from_utf8(statement).unwrap_or_default();
        Self { lexer: Token::lexer(statement), text, legacy, instance: None, start: 0 }
    }

    /// Where the last token that was read starts.
    pub fn offset(&self) -> usize {
        self.lexer.span().start
    }

    pub fn statement(&mut self) -> Parsed<Statement<'a>> {
        let first = self.next();
        self.start = self.offset();
        let statement = match first? {
            Some(Token::Id) => {
                let id = self.id()?;
                self.instance = Some(id);
                self.expect(Token::Equals, "`=`")?;
                Statement::Instance(id, self.parts()?)
            }
            Some(Token::Keyword) => {
                let entity = self.keyword();
                let parameters = match self.next()? {
                    None => Vec::new(),
                    Some(Token::Open) => self.list(0)?,
                    _ => return Err(self.expected("`(` or `;`")),
                };
                Statement::Keyword(Part { entity, parameters })
            }
            _ => return Err(self.expected("an instance, such as #1=NAME(...)")),
        };
        if self.next()?.is_some() { Err(self.expected("`;`")) } else { Ok(statement) }
    }

    fn next(&mut self) -> Parsed<Option<Token>> {
        self.lexer.next().transpose().map_err(|()| format!("{} cannot stand here", self.found()))
    }

    fn found(&self) -> String {
        match self.lexer.slice() {
            [] => "`;`".to_owned(),
            slice => format!("{:?}", String::from_utf8_lossy(&slice[..slice.len().min(40)])),
        }
    }

    fn expected(&self, wanted: &str) -> String {
        format!("expected {wanted}, but found {}", self.found())
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Parsed<()> {
        if self.next()? == Some(token) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// The last token, less `skip` bytes at each end. Only strings can be other than ASCII.
    fn ascii(&self, skip: usize) -> &'a str {
        let span = self.lexer.span().start + skip..self.lexer.span().end - skip;
        let alone = || std::str::from_utf8(&self.lexer.source()[span.clone()]).unwrap_or_default();
        self.text.get(span.clone()).unwrap_or_else(alone)
    }

    fn upper(&self, skip: usize) -> Cow<'a, str> {
        let text = self.ascii(skip);
        if text.bytes().any(|byte| byte.is_ascii_lowercase()) {
            text.to_ascii_uppercase().into()
        } else {
            text.into()
        }
    }

    fn keyword(&self) -> Cow<'a, str> {
        self.upper(0)
    }

    fn id(&self) -> Parsed<u64> {
        self.ascii(0)[1..].parse().map_err(|_| format!("{} is too large a number", self.found()))
    }

    fn part(&mut self) -> Parsed<Part<'a>> {
        let entity = self.keyword();
        self.expect(Token::Open, "`(`")?;
        Ok(Part { entity, parameters: self.list(0)? })
    }

    fn parts(&mut self) -> Parsed<Vec<Part<'a>>> {
        match self.next()? {
            Some(Token::Keyword) => return Ok(vec![self.part()?]),
            Some(Token::Open) => {}
            _ => return Err(self.expected("an entity's name")),
        }
        let mut parts = Vec::new();
        loop {
            match self.next()? {
                Some(Token::Keyword) => parts.push(self.part()?),
                Some(Token::Close) if !parts.is_empty() => return Ok(parts),
                _ => return Err(self.expected("an entity's name")),
            }
        }
    }

    /// What follows an opening bracket.
    fn list(&mut self, depth: usize) -> Parsed<Vec<Value<'a>>> {
        let mut token = self.next()?;
        if token == Some(Token::Close) {
            return Ok(Vec::new());
        }
        let mut members = Vec::with_capacity(if depth == 0 { USUAL_PARAMETERS } else { 1 });
        loop {
            members.push(self.value(token, depth)?);
            match self.next()? {
                Some(Token::Comma) => token = self.next()?,
                Some(Token::Close) => return Ok(members),
                _ => return Err(self.expected("`,` or `)`")),
            }
        }
    }

    fn value(&mut self, token: Option<Token>, depth: usize) -> Parsed<Value<'a>> {
        if depth >= MAX_NESTING {
            return Err(format!("lists are nested more than {MAX_NESTING} deep"));
        }
        Ok(match token {
            Some(Token::Unset) => Value::Unset,
            Some(Token::Derived) => Value::Derived,
            Some(Token::Number) => Value::Number(Number(self.ascii(0).into())),
            Some(Token::Enumeration) => Value::Enumeration(self.upper(1)),
            Some(Token::Binary) => Value::Binary(self.ascii(1).into()),
            Some(Token::Id) => Value::Reference(self.id()?),
            Some(Token::Open) => Value::List(self.list(depth + 1)?),
            Some(Token::String) => {
                let quoted = self.lexer.slice();
                Value::String(string::decode(&quoted[1..quoted.len() - 1], self.legacy)?)
            }
            Some(Token::Keyword) => {
                let name = self.keyword();
                self.expect(Token::Open, "`(`")?;
                let token = self.next()?;
                let value = self.value(token, depth + 1)?;
                self.expect(Token::Close, "`)`")?;
                Value::typed(name, value)
            }
            _ => return Err(self.expected("a value")),
        })
    }
}
