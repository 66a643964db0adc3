//! Read and write for each service, and admin.

use std::fmt;
use std::str::FromStr;

use muster_api::Service;

/// A set of rights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Roles(u16);

impl Roles {
    pub const NONE: Self = Self(0);
    const READ: Self = Self(0b1_1111);
    const WRITE: Self = Self(0b11_1111_1111);
    pub const ADMIN: Self = Self(0b111_1111_1111);
    /// Another process of the cluster, which may also say whose call it is passing on.
    pub const PEER: Self = Self(0b1111_1111_1111);

    pub const fn read(service: Service) -> Self {
        Self(1 << service as u16)
    }

    /// A write's answer shows what it changed, so writing includes reading.
    pub const fn write(service: Service) -> Self {
        Self(0b10_0001 << service as u16)
    }

    #[must_use]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn include(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Every role, the widest first.
    fn named() -> impl Iterator<Item = (String, Self)> {
        let wide =
            [("peer", Self::PEER), ("admin", Self::ADMIN), ("write", Self::WRITE), ("read", Self::READ)];
        let narrow = |service: Service| {
            [("write", Self::write(service)), ("read", Self::read(service))]
                .map(|(right, roles)| (format!("{}:{right}", service.name()), roles))
        };
        wide.into_iter()
            .map(|(name, roles)| (name.to_owned(), roles))
            .chain(Service::ALL.into_iter().flat_map(narrow))
    }
}

impl FromStr for Roles {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::named().find(|(name, _)| name == text).map(|(_, roles)| roles).ok_or_else(|| {
            format!(
                "{text:?} is no role; there are {}",
                Self::named().map(|(name, _)| name).collect::<Vec<_>>().join(", ")
            )
        })
    }
}

impl fmt::Display for Roles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut names, mut covered) = (Vec::new(), Self::NONE);
        for (name, roles) in Self::named().filter(|(name, roles)| self.include(*roles) && name != "read") {
            if !covered.include(roles) {
                covered = covered.and(roles);
                names.push(name);
            }
        }
        f.write_str(&names.join(", "))
    }
}
