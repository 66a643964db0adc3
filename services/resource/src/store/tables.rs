use muster_records::table;

table! {
    /// Each stock line's totals. A line with no events has no row.
    balance = "ledger_balance" (line: String) { on_hand: String, latest_ns: i64, next_sequence: i64 }
}

table! {
    /// Actual events in order of time, each with the balance after it.
    entry = "ledger_entry" (line: String, time_ns: i64, sequence: i64) { event: String, change: String, balance: String, record_ns: i64 }
}
