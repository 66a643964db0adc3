//! Reading a request's message, within the limit and the memory that is left.

use std::io::Read;

use bytes::{BufMut, Bytes, BytesMut};
use http::HeaderValue;
use http_body_util::BodyExt;
use muster_api::{Error, Reason, limits};

use super::{Pass, apart};
use crate::method;

/// A flag byte and a length, before each message of gRPC and of Connect's streams.
pub const FRAME_BYTES: usize = 5;
/// A request is there as bytes, as a message, and as records.
const COPIES: usize = 4;
const UNPACKED_AT_ONCE: u64 = 1 << 20;

fn malformed(message: &str) -> Error {
    Error::new(Reason::MalformedRequest, message)
}

fn too_large() -> Error {
    Error::new(
        Reason::LimitExceeded,
        format!("the message is over the limit of {} bytes", limits::MESSAGE_BYTES),
    )
}

pub fn frame(flags: u8, message: &[u8]) -> Bytes {
    [&[flags], &u32::try_from(message.len()).unwrap_or(u32::MAX).to_be_bytes()[..], message].concat().into()
}

/// The one message in a body, and whether it is compressed.
pub fn unframe(body: Bytes) -> Result<(bool, Bytes), Error> {
    match body.split_first_chunk::<FRAME_BYTES>() {
        Some(([flag @ 0..=1, length @ ..], message))
            if u32::from_be_bytes(*length) as usize == message.len() =>
        {
            Ok((*flag == 1, body.slice(FRAME_BYTES..)))
        }
        _ => Err(malformed("the body has to be one message, after a flag byte and its length")),
    }
}

impl Pass {
    /// `framing` is how many of the body's bytes stand before the message.
    pub async fn read(
        &mut self,
        mut body: impl http_body::Body<Data = Bytes> + Unpin,
        framing: usize,
    ) -> Result<Bytes, Error> {
        let (mut all, limit) = (BytesMut::new(), limits::MESSAGE_BYTES + framing);
        if body.size_hint().lower() > limit as u64 {
            return Err(too_large());
        }
        while let Some(next) =
            tokio::time::timeout_at(self.deadline, body.frame()).await.map_err(|_| method::late())?
        {
            let Ok(data) = next.map_err(|_| malformed("the body was cut off"))?.into_data() else { continue };
            self.ticket.take(data.len() * COPIES)?;
            all.put(data);
            let declared = all
                .first_chunk()
                .filter(|_| framing > 0)
                .map_or(0, |[_, length @ ..]: &[u8; FRAME_BYTES]| u32::from_be_bytes(*length) as usize);
            if all.len() > limit || declared > limits::MESSAGE_BYTES {
                return Err(too_large());
            }
        }
        Ok(all.freeze())
    }

    pub async fn unpack(&mut self, encoding: Option<&HeaderValue>, packed: Bytes) -> Result<Bytes, Error> {
        if encoding.is_none_or(|encoding| encoding != "gzip") {
            return Err(malformed("send the message uncompressed, or with gzip"));
        }
        let mut state = (flate2::bufread::GzDecoder::new(std::io::Cursor::new(packed)), Vec::new());
        loop {
            let before = state.1.len();
            state = apart(before, move || {
                let read = state.0.by_ref().take(UNPACKED_AT_ONCE).read_to_end(&mut state.1);
                read.map(|_| state).map_err(|_| malformed("the message is not valid gzip"))
            })
            .await?;
            match state.1.len() {
                length if length > limits::MESSAGE_BYTES => return Err(too_large()),
                length if length == before => return Ok(state.1.into()),
                length => self.ticket.take((length - before) * COPIES)?,
            }
        }
    }
}
