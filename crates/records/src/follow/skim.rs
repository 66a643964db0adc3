//! Looks into a log entry without decoding its records, most of which a listener has no use for.

use bytes::Bytes;
use muster_api::model::EntityType;
use prost::Message;
use prost::encoding::{DecodeContext, decode_key, decode_varint, skip_field};

use crate::store;

/// The number of `RecordChange.record`.
const RECORD: u32 = 2;

/// A `muster.v1.LogEntry`, with its changes still encoded.
#[derive(Clone, PartialEq, Message)]
pub struct Skimmed {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    pub changes: Vec<Bytes>,
    #[prost(string, tag = "2")]
    pub cursor: String,
    #[prost(string, tag = "3")]
    pub previous_cursor: String,
    #[prost(bool, tag = "4")]
    pub oversized: bool,
    #[prost(string, repeated, tag = "5")]
    pub traceparents: Vec<String>,
}

fn first_number(mut record: &[u8]) -> Option<u32> {
    decode_key(&mut record).ok().map(|(number, _)| number)
}

/// Each entity's number in a record's `oneof`.
pub fn numbers(tables: impl Iterator<Item = &'static EntityType>) -> Vec<u32> {
    tables.filter_map(|table| first_number(&store::encode(&(table.empty)()))).collect()
}

/// That number, for the record of an encoded change.
pub fn entity_number(mut change: &[u8]) -> Option<u32> {
    loop {
        let (number, wire_type) = decode_key(&mut change).ok()?;
        if number == RECORD {
            decode_varint(&mut change).ok()?;
            return first_number(change);
        }
        skip_field(wire_type, number, &mut change, DecodeContext::default()).ok()?;
    }
}
