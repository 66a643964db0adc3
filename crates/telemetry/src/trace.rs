//! Spans, and the W3C `traceparent` that carries a trace from one process to the next.
//!
//! A span says which method ran and how it ended. It never holds a request's content.

use std::collections::HashMap;
use std::time::SystemTime;

use opentelemetry::propagation::TextMapPropagator;
pub use opentelemetry::trace::SpanKind;
use opentelemetry::trace::{FutureExt, Status, TraceContextExt, Tracer};
use opentelemetry::{Context, KeyValue, global};
use opentelemetry_sdk::propagation::TraceContextPropagator;

pub const HEADER: &str = "traceparent";

/// A place in a trace, or nowhere. A span ends when its last clone is dropped.
#[derive(Clone, Default)]
pub struct Span(Context);

impl Span {
    /// The span of the RPC that is being served.
    pub fn current() -> Self {
        Self(Context::current())
    }

    pub fn from_traceparent(text: &str) -> Self {
        Self(
            TraceContextPropagator::new().extract_with_context(
                &Context::new(),
                &HashMap::from([(HEADER.to_owned(), text.to_owned())]),
            ),
        )
    }

    pub fn is_somewhere(&self) -> bool {
        self.0.span().span_context().is_valid()
    }

    pub fn is_sampled(&self) -> bool {
        self.0.span().span_context().is_sampled()
    }

    pub fn traceparent(&self) -> Option<String> {
        let mut fields = HashMap::new();
        TraceContextPropagator::new().inject_context(&self.0, &mut fields);
        fields.remove(HEADER)
    }

    /// Starts a span under this one, or a new trace if this is nowhere.
    #[must_use]
    pub fn child(&self, name: impl Into<String>, kind: SpanKind, start: SystemTime) -> Self {
        let tracer = global::tracer("muster");
        Self(
            self.0.with_span(
                tracer
                    .span_builder(name.into())
                    .with_kind(kind)
                    .with_start_time(start)
                    .start_with_context(&tracer, &self.0),
            ),
        )
    }

    pub fn set(&self, key: &'static str, value: impl Into<opentelemetry::Value>) {
        self.0.span().set_attribute(KeyValue::new(key, value));
    }

    pub fn fail(&self, why: &'static str) {
        self.0.span().set_status(Status::error(why));
    }

    /// Runs `work` with this as the current span.
    pub fn around<F: Future>(&self, work: F) -> impl Future<Output = F::Output> + use<F> {
        work.with_context(self.0.clone())
    }
}
