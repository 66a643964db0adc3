//! The ledger's write RPCs. Each only words events; the rules decide what they mean.

mod record;

pub use record::record_events;
