use muster_records::table;

table! {
    /// What is known of a stock line beyond its last entry, which has its balance. Most events
    /// change none of it. A line with no events has no row.
    line = "ledger_line" (line: String) { allocated: String, first_receipt_ns: i64, latest_count_ns: i64 }
}

table! {
    /// Actual events in order of time, each with the balance after it.
    entry = "ledger_entry" (line: String, time_ns: i64, sequence: i64) {
        event: String,
        change: String,
        balance: String,
        /// Empty unless the event is a count.
        counted: String,
        record_ns: i64,
    }
}

table! {
    /// What was held on a line from each instant on.
    hold = "ledger_hold" (line: String, record_ns: i64) { allocated: String }
}

table! {
    /// Planned events, and what has become of them.
    plan = "ledger_plan" (event: String) {
        line: String,
        item: String,
        time_ns: i64,
        record_ns: i64,
        increases: bool,
        amount: String,
        realized: String,
        state: i64,
        /// Empty unless the plan is an allocation.
        requirement: String,
        requirement_revision: i64,
        /// When an open allocation is to be closed.
        due_ns: i64,
    }
}

table! {
    /// Events that have been reversed.
    reversal = "ledger_reversal" (event: String) { reversal: String }
}
