//! Installs the global providers.

use std::io::IsTerminal;

use anyhow::{Context, Result};
use opentelemetry::{KeyValue, global};
use opentelemetry_appender_tracing::layer::OpenTelemetryTracingBridge;
use opentelemetry_otlp::{LogExporter, MetricExporter, SpanExporter};
use opentelemetry_sdk::Resource;
use opentelemetry_sdk::logs::SdkLoggerProvider;
use opentelemetry_sdk::metrics::SdkMeterProvider;
use opentelemetry_sdk::trace::SdkTracerProvider;
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;
use tracing_subscriber::{EnvFilter, Layer};

pub struct Telemetry {
    registry: prometheus::Registry,
    meters: SdkMeterProvider,
    tracers: Option<SdkTracerProvider>,
    loggers: Option<SdkLoggerProvider>,
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Whether `TRACES`, `METRICS` or `LOGS` are to be sent over OTLP.
fn exports(signal: &str) -> bool {
    let disabled = variable("OTEL_SDK_DISABLED").is_some_and(|value| value.eq_ignore_ascii_case("true"));
    let has_endpoint = || {
        variable("OTEL_EXPORTER_OTLP_ENDPOINT")
            .or(variable(&format!("OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")))
            .is_some()
    };
    !disabled
        && variable(&format!("OTEL_{signal}_EXPORTER"))
            .map_or_else(has_endpoint, |names| names.split(',').any(|name| name.trim() == "otlp"))
}

fn resource(service_name: &str) -> Resource {
    let given = |key: &str| {
        variable("OTEL_RESOURCE_ATTRIBUTES").is_some_and(|pairs| pairs.contains(&format!("{key}=")))
    };
    let instance = format!("{}-{}", variable("HOSTNAME").unwrap_or_default(), std::process::id());
    let defaults = [
        ("service.name", service_name),
        ("service.version", env!("CARGO_PKG_VERSION")),
        ("service.instance.id", &instance),
    ];
    let unset = defaults.into_iter().filter(|(key, _)| {
        !(given(key) || (*key == "service.name" && variable("OTEL_SERVICE_NAME").is_some()))
    });
    Resource::builder()
        .with_attributes(unset.map(|(key, value)| KeyValue::new(key, value.to_owned())))
        .build()
}

impl Telemetry {
    /// Call it once, inside the runtime. `log` is a filter such as `warn,muster_records=debug`.
    pub fn install(service_name: &str, log: &str) -> Result<Self> {
        let (resource, registry) = (resource(service_name), prometheus::Registry::new());
        let scraped = opentelemetry_prometheus::exporter()
            .with_registry(registry.clone())
            .scope_info_enabled(false)
            .build()?;
        let mut meters = SdkMeterProvider::builder().with_resource(resource.clone()).with_reader(scraped);
        if exports("METRICS") {
            meters = meters
                .with_periodic_exporter(MetricExporter::builder().build().context("cannot export metrics")?);
        }
        let meters = meters.build();
        global::set_meter_provider(meters.clone());

        let spans = exports("TRACES")
            .then(|| SpanExporter::builder().build())
            .transpose()
            .context("cannot export traces")?;
        let tracers = spans.map(|spans| {
            SdkTracerProvider::builder().with_resource(resource.clone()).with_batch_exporter(spans).build()
        });
        tracers.iter().for_each(|tracers| global::set_tracer_provider(tracers.clone()));

        let logs = exports("LOGS")
            .then(|| LogExporter::builder().build())
            .transpose()
            .context("cannot export logs")?;
        let loggers = logs.map(|logs| {
            SdkLoggerProvider::builder().with_resource(resource).with_batch_exporter(logs).build()
        });
        // Exporting the exporter's own logs would feed on itself.
        let own = filter_fn(|event| event.target().starts_with("muster"));
        tracing_subscriber::registry()
            .with(EnvFilter::try_new(log).context("--log is not a filter")?)
            // What libraries say below this level can hold URLs and headers, with their secrets.
            .with(filter_fn(|event| {
                event.target().starts_with("muster") || *event.level() <= tracing::Level::WARN
            }))
            .with(
                tracing_subscriber::fmt::layer()
                    .with_writer(std::io::stderr)
                    .with_ansi(std::io::stderr().is_terminal()),
            )
            .with(loggers.as_ref().map(|loggers| OpenTelemetryTracingBridge::new(loggers).with_filter(own)))
            .try_init()?;
        Ok(Self { registry, meters, tracers, loggers })
    }

    /// The metrics in Prometheus's text format.
    pub fn scrape(&self) -> Result<String> {
        Ok(prometheus::TextEncoder::new().encode_to_string(&self.registry.gather())?)
    }

    /// Sends what is still waiting. It blocks.
    pub fn flush(&self) {
        let results = [
            self.tracers.as_ref().map(SdkTracerProvider::shutdown),
            Some(self.meters.shutdown()),
            self.loggers.as_ref().map(SdkLoggerProvider::shutdown),
        ];
        for error in results.into_iter().flatten().filter_map(Result::err) {
            tracing::warn!(target: "telemetry", %error, "some telemetry was not sent");
        }
    }
}
