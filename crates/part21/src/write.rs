//! Writes a file, an instance to a line.

use std::fmt::Write as _;
use std::io::{Result, Write};

use crate::{Header, Value, string};

pub struct Writer<W> {
    output: W,
    line: String,
}

impl<W: Write> Writer<W> {
    pub fn new(output: W, header: &Header) -> Result<Self> {
        let mut writer = Self { output, line: "ISO-10303-21;\nHEADER;\n".to_owned() };
        let (text, list) = (Value::string, |text| Value::List(vec![Value::string(text)]));
        let Header { description, name, time_stamp, originating_system: system, schemas } = header;
        writer.entity("FILE_DESCRIPTION", &[list(&**description), text("2;1")])?;
        writer.entity(
            "FILE_NAME",
            &[text(name), text(time_stamp), list(""), list(""), text(system), text(system), text("")],
        )?;
        writer.entity("FILE_SCHEMA", &[Value::List(schemas.iter().map(|schema| text(schema)).collect())])?;
        writer.output.write_all(b"ENDSEC;\nDATA;\n")?;
        Ok(writer)
    }

    pub fn instance(&mut self, id: u64, entity: &str, parameters: &[Value<'_>]) -> Result<()> {
        let _ = write!(self.line, "#{id}=");
        self.entity(entity, parameters)
    }

    pub fn finish(mut self) -> Result<()> {
        self.output.write_all(b"ENDSEC;\nEND-ISO-10303-21;\n")?;
        self.output.flush()
    }

    fn entity(&mut self, name: &str, parameters: &[Value<'_>]) -> Result<()> {
        upper(name, &mut self.line);
        list(parameters, &mut self.line);
        self.line.push_str(";\n");
        self.output.write_all(self.line.as_bytes())?;
        self.line.clear();
        Ok(())
    }
}

fn upper(name: &str, out: &mut String) {
    out.extend(name.chars().map(|character| character.to_ascii_uppercase()));
}

fn list(members: &[Value<'_>], out: &mut String) {
    out.push('(');
    for (index, member) in members.iter().enumerate() {
        out.push_str(if index == 0 { "" } else { "," });
        match member {
            Value::Unset => out.push('$'),
            Value::Derived => out.push('*'),
            Value::Number(number) => out.push_str(&number.0),
            Value::String(text) => string::encode(text, out),
            Value::Enumeration(name) => upper(&format!(".{name}."), out),
            Value::Binary(digits) => drop(write!(out, "\"{digits}\"")),
            Value::Reference(id) => drop(write!(out, "#{id}")),
            Value::List(members) => list(members, out),
            Value::Typed(typed) => {
                upper(&typed.0, out);
                list(std::slice::from_ref(&typed.1), out);
            }
        }
    }
    out.push(')');
}
