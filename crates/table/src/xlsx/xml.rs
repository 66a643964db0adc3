//! The little of XML that a workbook needs.

use std::io::BufRead;

use anyhow::{Result, ensure};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

pub struct Tag<'a>(&'a BytesStart<'a>);

pub enum Item<'a> {
    Start(Tag<'a>),
    /// Text of a cell or a string, less any pronunciation guide.
    Value(&'a str),
    End(&'a [u8]),
}

impl Tag<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.0.local_name().as_ref() == name.as_bytes()
    }

    /// An attribute, whatever its namespace.
    pub fn get(&self, name: &str) -> Option<String> {
        let found = self
            .0
            .attributes()
            .with_checks(false)
            .flatten()
            .find(|attribute| attribute.key.local_name().as_ref() == name.as_bytes())?;
        Some(unescape(std::str::from_utf8(&found.value).ok()?).ok()?.into_owned())
    }
}

pub fn each(input: impl BufRead, mut each: impl FnMut(Item<'_>) -> Result<()>) -> Result<()> {
    let (mut reader, mut buffer) = (Reader::from_reader(input), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut in_value, mut in_guide) = (0_usize, false, false);
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(start) => {
                let tag = Tag(&start);
                (depth, in_guide) = (depth + 1, in_guide || tag.is("rPh"));
                in_value = !in_guide && (tag.is("t") || tag.is("v"));
                each(Item::Start(tag))?;
            }
            Event::End(end) => {
                (depth, in_value) = (depth.saturating_sub(1), false);
                in_guide &= end.local_name().as_ref() != b"rPh";
                each(Item::End(end.local_name().as_ref()))?;
            }
            Event::Text(text) if in_value => each(Item::Value(&text.decode()?))?,
            Event::CData(text) if in_value => each(Item::Value(&text.decode()?))?,
            Event::GeneralRef(name) if in_value => {
                each(Item::Value(&unescape(&format!("&{};", name.decode()?))?))?
            }
            Event::Eof => {
                ensure!(depth == 0, "it is cut short");
                return Ok(());
            }
            _ => {}
        }
        buffer.clear();
    }
}
