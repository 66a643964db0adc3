//! The compiled protos with their comments, for the documents that describe the API.

use std::collections::HashMap;

use anyhow::Result;
use prost_reflect::{
    DescriptorPool, EnumDescriptor, FieldDescriptor, FileDescriptor, Kind, MessageDescriptor,
    MethodDescriptor,
};

pub const PACKAGE: &str = "muster.v1";

pub struct Described {
    pub pool: DescriptorPool,
    /// By file, and the path within it.
    comments: HashMap<(String, Vec<i32>), String>,
}

impl Described {
    pub fn new(descriptors: &[u8]) -> Result<Self> {
        let (pool, mut comments) = (DescriptorPool::decode(descriptors)?, HashMap::new());
        for file in pool.file_descriptor_protos() {
            for location in file.source_code_info.iter().flat_map(|info| &info.location) {
                let words: Vec<_> = location.leading_comments().split_whitespace().collect();
                if !words.is_empty() {
                    comments.insert((file.name().to_owned(), location.path.clone()), words.join(" "));
                }
            }
        }
        Ok(Self { pool, comments })
    }

    pub fn comment(&self, file: FileDescriptor, path: &[i32]) -> &str {
        self.comments.get(&(file.name().to_owned(), path.to_vec())).map_or("", String::as_str)
    }

    pub fn methods(&self) -> Vec<MethodDescriptor> {
        self.pool.services().flat_map(|service| service.methods().collect::<Vec<_>>()).collect()
    }

    /// By name.
    pub fn messages(&self) -> Vec<MessageDescriptor> {
        let own = self.pool.all_messages().filter(|one| one.package_name() == PACKAGE && !one.is_map_entry());
        let mut messages: Vec<_> = own.collect();
        messages.sort_by(|a, b| a.name().cmp(b.name()));
        messages
    }

    pub fn enums(&self) -> impl Iterator<Item = EnumDescriptor> {
        self.pool.all_enums().filter(|one| one.package_name() == PACKAGE)
    }
}

/// The comment on any descriptor. They share no trait.
macro_rules! comment {
    ($api:expr, $item:expr) => {
        $api.comment($item.parent_file(), $item.path())
    };
}
pub(crate) use comment;

/// The type of a field's value, of each member of a list, or of each value of a map.
pub fn member_kind(field: &FieldDescriptor) -> Kind {
    match field.kind() {
        Kind::Message(entry) if entry.is_map_entry() => entry.map_entry_value_field().kind(),
        kind => kind,
    }
}
