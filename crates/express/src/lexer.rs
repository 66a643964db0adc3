//! Splits EXPRESS text into tokens. Keywords are words here; the parser tells them apart.

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f\u{feff}]+")]
pub enum Kind {
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[0-9]+(\.[0-9]*([eE][+-]?[0-9]+)?)?")]
    #[regex("'([^']|'')*'")]
    #[regex(r#""[0-9A-Fa-f]*""#)]
    #[regex("%[01]+")]
    Literal,
    #[regex(r":=:|:<>:|:=|<\*|<=|>=|<>|\*\*|\|\||[-+*/\\.,;:=<>()\[\]{}|?]")]
    Symbol,
    #[token("--", tail_remark)]
    TailRemark,
    #[token("(*", embedded_remark)]
    EmbeddedRemark,
    End,
}

fn tail_remark(lexer: &mut Lexer<'_, Kind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

/// Embedded remarks nest, which a regular expression cannot follow.
fn embedded_remark(lexer: &mut Lexer<'_, Kind>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        match rest.get(at..at + 2) {
            Some(b"(*") => (depth, at) = (depth + 1, at + 2),
            Some(b"*)") => (depth, at) = (depth - 1, at + 2),
            Some(_) => at += 1,
            None => return false,
        }
    }
    lexer.bump(at);
    true
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

/// The tokens of `source`, ending with [`Kind::End`], or the first piece that is no token.
pub fn tokens(source: &str) -> Result<Vec<Token<'_>>, Token<'_>> {
    let (mut seen, mut line, mut column) = (0, 1, 1);
    let mut token = |kind, span: std::ops::Range<usize>| {
        for character in source[seen..span.start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        seen = span.start;
        Token { kind, text: &source[span], offset: seen, line, column }
    };
    let mut found = Vec::new();
    for (kind, span) in Kind::lexer(source).spanned() {
        match kind {
            Ok(Kind::EmbeddedRemark) => {}
            Ok(kind) => found.push(token(kind, span)),
            Err(()) => return Err(token(Kind::End, span)),
        }
    }
    found.push(token(Kind::End, source.len()..source.len()));
    Ok(found)
}
