//! Two bytes on the wire can become a kilobyte in memory, so a request's lists are counted before it is decoded.

use foldhash::HashMap;
use prost::encoding::{DecodeContext, WireType, decode_key, decode_varint, skip_field};
use prost_reflect::{Kind, MessageDescriptor};

use crate::{Error, Reason, limits};

const DEPTH: usize = 100;

/// The number of fields and list members in an encoded message, unless that is over a limit.
pub fn values(message: &MessageDescriptor, bytes: &[u8]) -> Result<usize, Error> {
    let mut total = 0;
    count(message, bytes, 0, &mut total).map(|()| total)
}

/// Stops quietly at anything malformed, which decoding will report.
fn count(
    message: &MessageDescriptor,
    mut bytes: &[u8],
    depth: usize,
    total: &mut usize,
) -> Result<(), Error> {
    let mut members: HashMap<u32, usize> = HashMap::default();
    while let Ok((number, wire_type)) = decode_key(&mut bytes) {
        let mut content = bytes;
        if skip_field(wire_type, number, &mut bytes, DecodeContext::default()).is_err() {
            break;
        }
        let Some(field) = message.get_field(number) else { continue };
        *total += 1;
        if *total > limits::VALUES {
            return Err(Error::new(
                Reason::LimitExceeded,
                format!("the request has more than {} values", limits::VALUES),
            ));
        }
        if depth == 0 && *members.entry(number).and_modify(|count| *count += 1).or_insert(1) > limits::BATCH {
            return Err(Error::new(
                Reason::LimitExceeded,
                format!("has more than {} members", limits::BATCH),
            )
            .at(field.name()));
        }
        if let (Kind::Message(inner), WireType::LengthDelimited, true) =
            (field.kind(), wire_type, depth < DEPTH)
        {
            let length = decode_varint(&mut content).unwrap_or_default() as usize;
            count(&inner, content.get(..length).unwrap_or_default(), depth + 1, total)?;
        }
    }
    Ok(())
}
