//! Log entries whose records stay encoded. The writer has encoded them already, and a listener has no
//! use for most.

use bytes::Bytes;
use muster_api::v1::ChangeKind;
use prost::Message;
use prost::encoding::{
    DecodeContext, WireType, decode_key, decode_varint, encode_key, encode_varint, int32, skip_field,
};

/// The fields of `RecordChange`.
const KIND: u32 = 1;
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

/// An encoded `RecordChange`, from an encoded record.
pub fn change(kind: ChangeKind, record: &[u8]) -> Bytes {
    let mut change = Vec::with_capacity(record.len() + 8);
    int32::encode(KIND, &kind.into(), &mut change);
    encode_key(RECORD, WireType::LengthDelimited, &mut change);
    encode_varint(record.len() as u64, &mut change);
    change.extend_from_slice(record);
    change.into()
}

/// The number of the entity that an encoded change is about.
pub fn entity_number(mut change: &[u8]) -> Option<u32> {
    loop {
        let (number, wire_type) = decode_key(&mut change).ok()?;
        if number == RECORD {
            decode_varint(&mut change).ok()?;
            return decode_key(&mut change).ok().map(|(number, _)| number);
        }
        skip_field(wire_type, number, &mut change, DecodeContext::default()).ok()?;
    }
}
