//! Every metric. `docs/telemetry.md` lists them, and the chart's alerts read them.

use std::sync::LazyLock;
use std::time::Duration;

use opentelemetry::metrics::{Counter, Gauge, Histogram, UpDownCounter};
use opentelemetry::{KeyValue, global};

struct Metrics {
    rpc_duration: Histogram<f64>,
    open_streams: UpDownCounter<i64>,
    commit_requests: Histogram<u64>,
    commit_changes: Histogram<u64>,
    commit_duration: Histogram<f64>,
    relay_lag: Gauge<i64>,
    consumer_lag: Gauge<f64>,
    consumer_failures: Counter<u64>,
}

static METRICS: LazyLock<Metrics> = LazyLock::new(|| {
    let meter = global::meter("muster");
    let seconds = |name, help| {
        let bounds = vec![0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0];
        meter.f64_histogram(name).with_unit("s").with_description(help).with_boundaries(bounds).build()
    };
    let sizes = |name, help| {
        let bounds = vec![1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 256.0, 1024.0, 4096.0, 16384.0];
        meter.u64_histogram(name).with_description(help).with_boundaries(bounds).build()
    };
    Metrics {
        rpc_duration: seconds("muster.rpc.duration", "Time to answer an RPC, or to open a stream"),
        open_streams: meter
            .i64_up_down_counter("muster.open_streams")
            .with_description("Streams that are open")
            .build(),
        commit_requests: sizes("muster.commit.requests", "Requests that shared one transaction"),
        commit_changes: sizes("muster.commit.changes", "Changes in one transaction"),
        commit_duration: seconds("muster.commit.duration", "Time from a transaction's start to its commit"),
        relay_lag: meter
            .i64_gauge("muster.relay.lag.entries")
            .with_description("Log entries not yet on the bus")
            .build(),
        consumer_lag: meter
            .f64_gauge("muster.consumer.lag")
            .with_unit("s")
            .with_description("How long another service's log has gone unconfirmed")
            .build(),
        consumer_failures: meter
            .u64_counter("muster.consumer.failures")
            .with_description("Attempts to apply another service's log that failed")
            .build(),
    }
});

/// `role` tells a call that was served from one that was passed on, which is measured twice.
pub fn rpc(method: &'static str, role: &'static str, code: &'static str, took: Duration) {
    let labels = [KeyValue::new("method", method), KeyValue::new("role", role), KeyValue::new("code", code)];
    METRICS.rpc_duration.record(took.as_secs_f64(), &labels);
}

/// Counts as an open stream until it is dropped.
pub struct OpenStream([KeyValue; 2]);

impl OpenStream {
    pub fn new(method: &'static str, role: &'static str) -> Self {
        let labels = [KeyValue::new("method", method), KeyValue::new("role", role)];
        METRICS.open_streams.add(1, &labels);
        Self(labels)
    }
}

impl Drop for OpenStream {
    fn drop(&mut self) {
        METRICS.open_streams.add(-1, &self.0);
    }
}

pub fn commit(store: &'static str, requests: usize, changes: usize, took: Duration) {
    let labels = [KeyValue::new("store", store)];
    METRICS.commit_requests.record(requests as u64, &labels);
    METRICS.commit_changes.record(changes as u64, &labels);
    METRICS.commit_duration.record(took.as_secs_f64(), &labels);
}

pub fn relay_lag(store: &'static str, entries: i64) {
    METRICS.relay_lag.record(entries, &[KeyValue::new("store", store)]);
}

pub fn consumer(store: &'static str, source: &'static str, lag: Duration, new_failures: u64) {
    let labels = [KeyValue::new("store", store), KeyValue::new("source", source)];
    METRICS.consumer_lag.record(lag.as_secs_f64(), &labels);
    METRICS.consumer_failures.add(new_failures, &labels);
}
