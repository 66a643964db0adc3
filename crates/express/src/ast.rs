//! The declarations of a schema, as written.

use std::fmt;
use std::sync::Arc;

/// A place in a file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug)]
pub struct Position {
    pub file: Arc<str>,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// An identifier where it stands. Names compare without regard to case, as in EXPRESS.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub position: Position,
}

impl Name {
    pub fn is(&self, other: &str) -> bool {
        self.text.eq_ignore_ascii_case(other)
    }

    pub fn error(&self, message: impl Into<String>) -> crate::Error {
        crate::Error { position: self.position.clone(), message: message.into() }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[derive(Clone, Debug)]
pub struct Schema {
    pub name: Name,
    pub interfaces: Vec<Interface>,
    pub types: Vec<TypeDeclaration>,
    pub entities: Vec<Entity>,
    pub subtype_constraints: Vec<SubtypeConstraint>,
    /// The names of functions, procedures and global rules.
    pub algorithms: Vec<Name>,
}

/// `USE FROM` or `REFERENCE FROM`.
#[derive(Clone, Debug)]
pub struct Interface {
    pub schema: Name,
    /// What is taken, each with its `AS` name. Empty means everything.
    pub items: Vec<(Name, Option<Name>)>,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub underlying: Underlying,
}

#[derive(Clone, Debug)]
pub enum Underlying {
    Type(Type),
    Select(Choices),
    Enumeration(Choices),
}

/// The members of a select or an enumeration.
#[derive(Clone, Debug)]
pub struct Choices {
    pub extensible: bool,
    pub based_on: Option<Name>,
    pub items: Vec<Name>,
}

#[derive(Clone, Debug)]
pub enum Type {
    Binary,
    Boolean,
    Integer,
    Logical,
    Number,
    Real,
    String,
    Generic,
    Named(Name),
    Aggregate(Box<Aggregate>),
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    pub kind: AggregateKind,
    pub lower: Bound,
    pub upper: Bound,
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateKind {
    Aggregate,
    Array,
    Bag,
    List,
    Set,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    Fixed(usize),
    Unbounded,
    Expression(String),
}

/// The type in upper-case EXPRESS with every default spelt out, so equal types print alike.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Type::Named(name) => name.text.clone(),
            Type::Aggregate(aggregate) => {
                let Aggregate { kind, lower, upper, unique, element } = &**aggregate;
                let unique = if *unique { "UNIQUE " } else { "" };
                format!("{kind:?} [{lower}:{upper}] OF {unique}{element}")
            }
            simple => format!("{simple:?}"),
        };
        f.write_str(&text.to_ascii_uppercase())
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Fixed(count) => write!(f, "{count}"),
            Bound::Unbounded => f.write_str("?"),
            Bound::Expression(text) => f.write_str(text),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Entity {
    pub name: Name,
    /// The `--` remarks on the lines directly above the declaration.
    pub remark: String,
    pub is_abstract: bool,
    /// Every entity named in `SUPERTYPE OF`.
    pub constrained_subtypes: Vec<Name>,
    pub supertypes: Vec<Name>,
    pub explicit: Vec<Attribute>,
    pub derived: Vec<Attribute>,
    pub inverse: Vec<Attribute>,
    /// The text of each `UNIQUE` and `WHERE` rule.
    pub rules: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    /// The name in this entity: the new one, if it is `RENAMED`.
    pub name: Name,
    /// The `--` remark that ends the declaration.
    pub remark: String,
    /// The supertype and attribute of `SELF\Supertype.attribute`.
    pub redeclares: Option<(Name, Name)>,
    pub optional: bool,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct SubtypeConstraint {
    pub name: Name,
    pub entity: Name,
    pub is_abstract: bool,
    /// Every entity named in `TOTAL_OVER` or in the expression.
    pub subtypes: Vec<Name>,
}
