//! The tables that every service has.

use crate::table;

table! {
    /// One row: the end of the change log. A writer locks it, which puts commits in one order.
    head = "log_head" (id: i64) {
        log_id: i64,
        position: i64,
        stamp: i64,
        time_ns: i64,
        /// The export that the log begins with, if any, and how many of its changes have come.
        export_id: String,
        imported: i64,
        importing: bool,
    }
}

table! {
    /// The change log. `body` is a `muster.v1.LogEntry`.
    log = "log_entry" (position: i64) { stamp: i64, body: Vec<u8> }
}

table! {
    /// Each record as it stands.
    record = "record" (reference: String) {
        entity: String,
        archived: bool,
        body: Vec<u8>,
        /// The record as it was first sent, before defaults. Empty if the server made it.
        sent: Vec<u8>,
    }
}

table! {
    /// Revisions that have been superseded.
    revision = "record_revision" (reference: String, revision: i64) { body: Vec<u8> }
}

table! {
    /// Which records refer to which. The target may belong to another service.
    link = "record_link" (target: String, source: String) {}
}

table! {
    /// The answers to writes that had a request id.
    request = "request" (id: String) { digest: Vec<u8>, answer: Vec<u8>, cursor: String, time_ns: i64 }
}

table! {
    /// Copies of the records of other services that this one may refer to.
    foreign = "foreign_record" (reference: String) { source: String, revision: i64, archived: bool, body: Vec<u8> }
}

table! {
    /// How far each other service's log has been applied, and how far this one's has been published.
    subscription = "subscription" (source: String) { cursor: String }
}
