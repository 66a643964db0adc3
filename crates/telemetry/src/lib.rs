//! Traces, metrics and logs. OTLP export follows the standard `OTEL_*` variables, and is off until
//! one of them names an endpoint.

pub mod metrics;
mod setup;
pub mod trace;

pub use setup::Telemetry;
