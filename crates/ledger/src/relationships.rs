//! The names of the relationships that the ledger derives from events' fields.

pub const REALIZED_BY: &str = "realized by";
pub const REPLACES: &str = "replaces";
pub const CLOSES: &str = "closes";
pub const REVERSES: &str = "reverses";
pub const TRANSFERS_TO: &str = "transfers to";
pub const CORRECTS: &str = "corrects";
pub const COMPENSATES: &str = "compensates";

pub const ALL: [&str; 7] = [REALIZED_BY, REPLACES, CLOSES, REVERSES, TRANSFERS_TO, CORRECTS, COMPENSATES];
