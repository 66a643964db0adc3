//! Writes records as instances.

mod builder;
mod file;
mod record;
mod select;
mod values;

use std::io::{self, Write};

use muster_api::{Entity, Service};
use muster_part21::{Header, Writer};

use crate::{Format, Tally, marks};
use file::File;

/// Writes the records of a whole data set, which are in order of creation, and says what was lost.
pub fn write(
    format: Format,
    records: Vec<(Service, Entity)>,
    name: &str,
    output: impl Write,
) -> io::Result<Tally> {
    let (form, mut losses) = (format.form(), Tally::default());
    let records = select::carried(form, records, &mut losses);
    let header = Header {
        description: format.to_string(),
        name: name.to_owned(),
        time_stamp: jiff::Timestamp::now().strftime("%Y-%m-%dT%H:%M:%SZ").to_string(),
        originating_system: format!("{} {}", marks::SYSTEM, env!("CARGO_PKG_VERSION")),
        schemas: vec![form.mappings.schema_name.to_owned()],
    };
    let mut writer = Writer::new(output, &header)?;
    let mut file = File::new(form, &records);
    for place in file.order() {
        record::write(&mut file, place, &mut losses);
        for (id, entity, values) in file.ready.drain(..) {
            writer.instance(id, entity, &values)?;
        }
    }
    writer.finish()?;
    Ok(losses)
}
