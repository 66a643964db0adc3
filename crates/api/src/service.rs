use std::fmt;

/// One of the five services.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Service {
    Catalog,
    Condition,
    Personnel,
    Resource,
    Task,
}

impl Service {
    pub const ALL: [Self; 5] = [Self::Catalog, Self::Condition, Self::Personnel, Self::Resource, Self::Task];

    /// The short name, as flags, files and the bus have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Catalog => "catalog",
            Self::Condition => "condition",
            Self::Personnel => "personnel",
            Self::Resource => "resource",
            Self::Task => "task",
        }
    }

    /// The gRPC name, such as `muster.v1.TaskService`.
    pub fn full_name(self) -> String {
        format!("muster.v1.{self}")
    }
}

impl fmt::Display for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}Service")
    }
}
