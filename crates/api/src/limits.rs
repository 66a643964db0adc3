//! Every limit on a request. `docs/records.md` publishes them.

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
pub const DEFAULT_PAGE: usize = 100;
pub const PAGE: usize = 1_000;
/// A page stops early at this size, to stay under the 4 MiB that gRPC clients accept by default.
pub const PAGE_BYTES: usize = 2 << 20;
/// A file that is imported, and what a workbook unpacks to, unless `--max-size` says otherwise.
pub const IMPORT_BYTES: u64 = 1 << 30;
