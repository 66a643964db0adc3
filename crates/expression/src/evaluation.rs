//! Works out a checked expression. Every clause is evaluated, so that every one is explained.

use std::collections::HashMap;

use muster_api::v1::{Clause, Logical};
use num_rational::BigRational;
use prost_types::Timestamp;

use crate::syntax::{Node, Term};
use crate::{Expression, NOW, Value};

/// A clause shows no more of its text than this, so that nested ones do not repeat it all.
const SHOWN_CHARS: usize = 200;

#[derive(Default)]
pub struct Inputs {
    /// Each value that was given, with how to show it.
    pub values: HashMap<String, (Value, String)>,
    /// The result of each condition that may be named, with where it came from.
    pub conditions: HashMap<String, (Logical, String)>,
    pub now: Timestamp,
}

#[derive(Default)]
pub struct Explained {
    pub result: Logical,
    /// Outermost first.
    pub clauses: Vec<Clause>,
    /// The parameters that had no value, each once.
    pub missing: Vec<String>,
}

impl Expression {
    pub fn evaluate(&self, inputs: &Inputs) -> Explained {
        let mut run = Run { source: &self.source, inputs, out: Explained::default() };
        let result = run.clause(&self.root, 0);
        Explained { result, ..run.out }
    }
}

struct Run<'a> {
    source: &'a str,
    inputs: &'a Inputs,
    out: Explained,
}

fn compare(operator: &str, left: &Option<Value>, right: &Option<Value>) -> Logical {
    let (Some(left), Some(right)) = (left, right) else { return Logical::Unknown };
    Logical::from(match operator {
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        ">=" => left >= right,
        "==" => left == right,
        _ => left != right,
    })
}

fn note(notes: &mut Vec<String>, text: String) {
    if !notes.contains(&text) {
        notes.push(text);
    }
}

impl Run<'_> {
    fn clause(&mut self, node: &Node, depth: i64) -> Logical {
        let (place, mut notes) = (self.out.clauses.len(), Vec::new());
        let text = &self.source[node.span.clone()];
        let text = text
            .char_indices()
            .nth(SHOWN_CHARS)
            .map_or(text.to_owned(), |(end, _)| format!("{}...", &text[..end]));
        self.out.clauses.push(Clause { depth: Some(depth), text, ..Clause::default() });
        let mut values = |nodes: &[Node]| -> Vec<_> {
            nodes.iter().map(|node| self.value(node, depth, &mut notes)).collect()
        };
        let result = match &node.term {
            Term::Compare(operator, operands) => {
                let values = values(&**operands);
                compare(operator, &values[0], &values[1])
            }
            Term::Between(operands) => {
                let values = values(&**operands);
                Logical::all([compare(">=", &values[0], &values[1]), compare("<=", &values[0], &values[2])])
            }
            Term::In(left, members) => {
                let left = values(std::slice::from_ref(left));
                Logical::any(values(members).iter().map(|member| compare("==", &left[0], member)))
            }
            Term::Not(operand) => !self.clause(operand, depth + 1),
            Term::And(operands) => {
                Logical::all(operands.iter().map(|operand| self.clause(operand, depth + 1)))
            }
            Term::Or(operands) => {
                Logical::any(operands.iter().map(|operand| self.clause(operand, depth + 1)))
            }
            Term::Condition(reference) => {
                let (result, origin) = self
                    .inputs
                    .conditions
                    .get(reference)
                    .cloned()
                    .unwrap_or((Logical::Unknown, String::new()));
                notes.push(origin);
                result
            }
            _ => compare("==", &values(std::slice::from_ref(node))[0], &Some(Value::Boolean(true))),
        };
        let clause = &mut self.out.clauses[place];
        (clause.result, clause.detail) =
            (result.into(), Some(notes.join("; ")).filter(|detail| !detail.is_empty()));
        result
    }

    /// `None` is unknown.
    fn value(&mut self, node: &Node, depth: i64, notes: &mut Vec<String>) -> Option<Value> {
        match &node.term {
            Term::Literal(value, _) => Some(value.clone()),
            Term::Name(name) => {
                let now =
                    || (name == NOW).then(|| (Value::of_time(&self.inputs.now), self.inputs.now.to_string()));
                let (value, shown) = self.inputs.values.get(name).cloned().or_else(now).unzip();
                if value.is_none() {
                    note(&mut self.out.missing, name.clone());
                }
                note(notes, format!("{name} is {}", shown.as_deref().unwrap_or("missing")));
                value
            }
            Term::Negative(operand) => Some(Value::Number(-self.number(operand, depth, notes)?)),
            Term::Arithmetic(operator, operands) => {
                let (left, right) =
                    (self.number(&operands[0], depth, notes), self.number(&operands[1], depth, notes));
                Some(Value::Number(match (left?, *operator, right?) {
                    (left, "+", right) => left + right,
                    (left, "-", right) => left - right,
                    (left, "*", right) => left * right,
                    (left, _, right) if right != BigRational::default() => left / right,
                    _ => {
                        note(notes, "it divides by zero".into());
                        return None;
                    }
                }))
            }
            _ => Some(self.clause(node, depth + 1))
                .filter(|result| *result != Logical::Unknown)
                .map(|result| Value::Boolean(result == Logical::True)),
        }
    }

    fn number(&mut self, node: &Node, depth: i64, notes: &mut Vec<String>) -> Option<BigRational> {
        if let Value::Number(number) = self.value(node, depth, notes)? { Some(number) } else { None }
    }
}
