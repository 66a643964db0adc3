//! Cuts a stream into statements, and follows its sections.

use std::io::BufRead;

use encoding_rs::Encoding;

use crate::parse::{Parser, Statement};
use crate::{Error, Instance, Part, Value};

/// Reading holds one instance in memory. A missing quote would otherwise make it the whole file.
pub const MAX_INSTANCE_BYTES: usize = 64 << 20;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub description: String,
    pub name: String,
    pub time_stamp: String,
    pub originating_system: String,
    /// In upper case, without any object identifier.
    pub schemas: Vec<String>,
}

/// Whether a file that starts with these bytes is in Part 21.
pub fn recognises(start: &[u8]) -> bool {
    Reader::new(start, None).mark().is_ok_and(|mark| mark.entity == "ISO-10303-21")
}

pub struct Reader<R> {
    input: R,
    legacy: Option<&'static Encoding>,
    statement: Vec<u8>,
    /// The line that the next statement's bytes start on.
    line: u64,
    ended: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    AfterSlash,
    String,
    Comment,
    CommentAfterStar,
}

impl Within {
    /// The place of the next semicolon that is in no string or comment.
    fn end_of_statement(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut place = 0;
        loop {
            place += match self {
                Self::Code => memchr::memchr3(b';', b'\'', b'/', &bytes[place..])?,
                Self::String => memchr::memchr(b'\'', &bytes[place..])?,
                _ => 0,
            };
            *self = match (*self, bytes.get(place)?) {
                (Self::Code | Self::AfterSlash, b';') => return Some(place),
                (Self::Code | Self::AfterSlash, b'\'') => Self::String,
                (Self::Code | Self::AfterSlash, b'/') => Self::AfterSlash,
                (Self::Comment | Self::CommentAfterStar, b'*') => Self::CommentAfterStar,
                (Self::String, b'\'') | (Self::CommentAfterStar, b'/') => Self::Code,
                (Self::AfterSlash, b'*') | (Self::CommentAfterStar, _) => Self::Comment,
                (Self::AfterSlash, _) => Self::Code,
                (same, _) => same,
            };
            place += 1;
        }
    }
}

fn lines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

impl<R: BufRead> Reader<R> {
    /// `legacy` is the encoding of strings that are not UTF-8. Without it, each is guessed to be
    /// Windows-1251 or Windows-1252.
    pub fn new(input: R, legacy: Option<&'static Encoding>) -> Self {
        Self { input, legacy, statement: Vec::new(), line: 1, ended: false }
    }

    /// Reads the header. Call it once, first.
    pub fn header(&mut self) -> Result<Header, Error> {
        for wanted in ["ISO-10303-21", "HEADER"] {
            if self.mark()?.entity != wanted {
                return Err(self.error(format!("expected {wanted};")));
            }
        }
        let mut header = Header::default();
        loop {
            let Part { entity, parameters } = self.mark()?;
            let texts = |place: usize| {
                parameters.get(place).into_iter().flat_map(Value::members).filter_map(Value::as_str)
            };
            let text = |place| texts(place).collect::<Vec<_>>().join(" ");
            match &*entity {
                "FILE_DESCRIPTION" => header.description = text(0),
                "FILE_NAME" => {
                    (header.name, header.time_stamp, header.originating_system) = (text(0), text(1), text(5))
                }
                "FILE_SCHEMA" => {
                    let names =
                        texts(0).filter_map(|schema| schema.split(['{', ' ']).find(|word| !word.is_empty()));
                    header.schemas = names.map(str::to_ascii_uppercase).collect();
                }
                "ENDSEC" if header.schemas.is_empty() => {
                    return Err(self.error("the header has no FILE_SCHEMA"));
                }
                "ENDSEC" => return Ok(header),
                _ => {}
            }
        }
    }

    /// Gives each instance, or its fault, to `each`, up to the end of the file.
    pub fn instances(&mut self, mut each: impl FnMut(Result<Instance<'_>, Error>)) {
        while !self.ended {
            let line = self.line;
            match self.fill().and_then(|()| parse(&self.statement, line, self.legacy)) {
                Ok((line, Statement::Instance(id, parts))) => each(Ok(Instance { id, line, parts })),
                Ok((line, Statement::Keyword(mark))) => match &*mark.entity {
                    "DATA" | "ENDSEC" => {}
                    "END-ISO-10303-21" => self.ended = true,
                    other => each(Err(Error {
                        line,
                        instance: None,
                        message: format!("expected an instance, but found {other}"),
                    })),
                },
                Err(error) => each(Err(error)),
            }
        }
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error { line: self.line, instance: None, message: message.into() }
    }

    fn mark(&mut self) -> Result<Part<'_>, Error> {
        let line = self.line;
        self.fill()?;
        match parse(
            self.statement.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.statement),
            line,
            self.legacy,
        )?
        .1
        {
            Statement::Keyword(part) => Ok(part),
            Statement::Instance(..) => Err(self.error("an instance stands in the header")),
        }
    }

    /// Reads up to the next semicolon that is in no string or comment.
    fn fill(&mut self) -> Result<(), Error> {
        self.statement.clear();
        let mut within = Within::Code;
        let why = loop {
            let bytes = match self.input.fill_buf() {
                Ok([]) => match within {
                    Within::String => break "a string never ends".to_owned(),
                    Within::Comment | Within::CommentAfterStar => break "a comment never ends".to_owned(),
                    _ => break "the file is cut short: it does not end with END-ISO-10303-21;".to_owned(),
                },
                Ok(bytes) => bytes,
                Err(error) => break error.to_string(),
            };
            let end = within.end_of_statement(bytes);
            let taken = end.unwrap_or(bytes.len());
            self.statement.extend_from_slice(&bytes[..taken]);
            self.input.consume(taken + usize::from(end.is_some()));
            if self.statement.len() > MAX_INSTANCE_BYTES {
                break format!("an instance is longer than {MAX_INSTANCE_BYTES} bytes");
            }
            if end.is_some() {
                self.line += lines(&self.statement);
                return Ok(());
            }
        };
        self.ended = true;
        let mut parser = Parser::new(&self.statement, self.legacy);
        drop(parser.statement());
        Err(Error {
            line: self.line + lines(&self.statement[..parser.start]),
            instance: parser.instance,
            message: why,
        })
    }
}

/// A statement whose bytes start on `line`, with the line of its first token.
fn parse<'a>(
    bytes: &'a [u8],
    line: u64,
    legacy: Option<&'static Encoding>,
) -> Result<(u64, Statement<'a>), Error> {
    let mut parser = Parser::new(bytes, legacy);
    match parser.statement() {
        Ok(statement) => Ok((line + lines(&bytes[..parser.start]), statement)),
        Err(message) => {
            Err(Error { line: line + lines(&bytes[..parser.offset()]), instance: parser.instance, message })
        }
    }
}
