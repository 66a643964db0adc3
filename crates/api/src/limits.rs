//! The limits that several crates share. `docs/limits.md` publishes them, and each service's own.

use std::time::Duration;

/// Also after decompression.
pub const MESSAGE_BYTES: usize = 32 << 20;
/// Fields and list members in one request, at any depth.
pub const VALUES: usize = 500_000;
pub const RECORD_BYTES: usize = 1 << 20;
pub const TEXT_BYTES: usize = 64 << 10;
/// For keys, external ids and request ids.
pub const KEY_BYTES: usize = 200;
/// Changes or events in one write.
pub const BATCH: usize = 10_000;
/// Levels in a hierarchy of locations, classes or categories.
pub const DEPTH: usize = 64;
pub const SEARCH_CHARS: usize = 200;
pub const DEFAULT_PAGE: usize = 100;
pub const PAGE: usize = 1_000;
/// A page stops early at this size, to stay under the 4 MiB that gRPC clients accept by default.
pub const PAGE_BYTES: usize = 2 << 20;
/// The deadline of a call that names none.
pub const DEADLINE: Duration = Duration::from_secs(120);
/// What an overloaded server asks callers to wait.
pub const RETRY_DELAY: Duration = Duration::from_secs(1);

// These have flags.

/// A file that is imported, and what a workbook unpacks to.
pub const IMPORT_BYTES: u64 = 1 << 30;
pub const REQUESTS_PER_CALLER: usize = 512;
pub const STREAMS_PER_CALLER: usize = 2_048;
pub const CONNECTIONS: usize = 8_192;
/// For the requests, answers and streams that are under way.
pub const CALL_MEMORY_MIB: usize = 256;
/// How far ahead of the server's clock an actual event or an evaluation may be dated. Clocks differ a little.
pub const FUTURE_TOLERANCE_NS: i64 = 5 * 60 * 1_000_000_000;
