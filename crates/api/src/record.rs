//! `Record`, by hand. Prost's derived code is generic over the buffer, so every crate that sent or
//! stored a record would compile its own copies of it, for every entity.

use bytes::{Buf, BufMut};
use prost::encoding::{DecodeContext, WireType, skip_field};
use prost::{DecodeError, Message};

use crate::Entity;
use crate::entities::ALL;

/// Any record of any service.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub entity: Option<Entity>,
}

impl<T: Into<Entity>> From<T> for Record {
    fn from(entity: T) -> Self {
        Self { entity: Some(entity.into()) }
    }
}

impl Entity {
    /// As an encoded `Record`.
    #[inline(never)]
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.byte_count());
        self.encode(&mut bytes);
        bytes
    }

    #[inline(never)]
    pub fn byte_count(&self) -> usize {
        self.encoded_len()
    }
}

impl Record {
    #[inline(never)]
    fn read_field(
        &mut self,
        number: u32,
        wire_type: WireType,
        mut bytes: &mut dyn Buf,
        context: DecodeContext,
    ) -> Result<(), DecodeError> {
        match ALL.iter().any(|table| table.number == number) {
            true => Entity::merge(&mut self.entity, number, wire_type, &mut bytes, context),
            false => skip_field(wire_type, number, &mut bytes, context),
        }
    }
}

impl Message for Record {
    fn encode_raw(&self, bytes: &mut impl BufMut) {
        self.entity.iter().for_each(|entity| bytes.put_slice(&entity.to_bytes()));
    }

    fn merge_field(
        &mut self,
        number: u32,
        wire_type: WireType,
        bytes: &mut impl Buf,
        context: DecodeContext,
    ) -> Result<(), DecodeError> {
        self.read_field(number, wire_type, bytes, context)
    }

    fn encoded_len(&self) -> usize {
        self.entity.as_ref().map_or(0, Entity::byte_count)
    }

    fn clear(&mut self) {
        self.entity = None;
    }
}
