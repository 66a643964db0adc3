//! Splits an expression into tokens.

use std::ops::Range;

use logos::Logos;

use crate::Fault;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
pub enum Kind {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    /// A name, a keyword or a unit. Anything beyond ASCII counts as a letter, for `°C` and `N·m`.
    #[regex(r"[A-Za-z_[^\x00-\x7f\s]][A-Za-z0-9_.[^\x00-\x7f\s]]*")]
    Word,
    #[regex("`[^`]+`")]
    QuotedName,
    #[regex(r#""([^"\\]|\\["\\])*""#)]
    Text,
    #[regex(r"<=|>=|==|!=|[-+*/<>(),\[\]]")]
    Symbol,
    End,
}

pub fn tokens(source: &str) -> Result<Vec<(Kind, Range<usize>)>, Fault> {
    let refusal = |span: &Range<usize>| {
        let advice = match source[span.start..].chars().next() {
            Some('=') => "write `==` to compare",
            Some('&') => "write `and`",
            Some('|') => "write `or`",
            Some('!') => "write `not`, or `!=`",
            Some('\'') => "write text in double quotes",
            Some('"' | '`') => "this is never closed",
            _ => "this character has no meaning here",
        };
        Fault::at(span, advice)
    };
    let tokens =
        Kind::lexer(source).spanned().map(|(kind, span)| Ok((kind.map_err(|()| refusal(&span))?, span)));
    tokens.chain([Ok((Kind::End, source.len()..source.len()))]).collect()
}
