//! The protobuf codec of every RPC. Two bytes on the wire can become a kilobyte in memory, so a
//! large request's lists are counted before it is decoded.

use std::collections::HashMap;
use std::marker::PhantomData;

use bytes::Buf;
use prost::encoding::{DecodeContext, WireType, decode_key, decode_varint, skip_field};
use prost::{Message, Name};
use prost_reflect::{Kind, MessageDescriptor};
use tonic::Status;
use tonic::codec::{BufferSettings, DecodeBuf};
use tonic_prost::{ProstCodec, ProstEncoder};

use crate::{Error, Reason, json, limits};

/// No request this small can hold more than the limits allow.
const UNCOUNTED_BYTES: usize = 2 * limits::BATCH;
const DEPTH: usize = 100;

pub struct Codec<T, U>(PhantomData<(T, U)>);

pub struct Decoder<U>(PhantomData<U>);

impl<T, U> Default for Codec<T, U> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<T: Message + Send + 'static, U: Message + Name + Default + Send + 'static> tonic::codec::Codec
    for Codec<T, U>
{
    type Encode = T;
    type Decode = U;
    type Encoder = ProstEncoder<T>;
    type Decoder = Decoder<U>;

    fn encoder(&mut self) -> Self::Encoder {
        ProstCodec::<T, U>::raw_encoder(BufferSettings::default())
    }

    fn decoder(&mut self) -> Self::Decoder {
        Decoder(PhantomData)
    }
}

impl<U: Message + Name + Default> tonic::codec::Decoder for Decoder<U> {
    type Item = U;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<U>, Status> {
        let bytes = buffer.copy_to_bytes(buffer.remaining());
        if bytes.len() > UNCOUNTED_BYTES
            && U::NAME.ends_with("Request")
            && let Some(message) = json::pool().get_message_by_name(&U::full_name())
        {
            count(&message, &bytes, 0, &mut 0)?;
        }
        let malformed =
            |error| Error::new(Reason::MalformedRequest, format!("not a valid {}: {error}", U::NAME));
        Ok(Some(U::decode(bytes).map_err(malformed)?))
    }
}

/// Stops quietly at anything malformed, which decoding will report.
fn count(
    message: &MessageDescriptor,
    mut bytes: &[u8],
    depth: usize,
    total: &mut usize,
) -> Result<(), Error> {
    let mut members: HashMap<u32, usize> = HashMap::new();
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
