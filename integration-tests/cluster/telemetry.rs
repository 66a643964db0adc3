//! Metrics as Prometheus reads them, and OTLP as a real receiver does.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::harness::docker::Servers;
use crate::harness::stock::*;
use crate::harness::*;

#[test]
#[ignore = "needs promtool: make test-tools"]
fn tools_metrics_pass_promtool_and_have_what_the_alerts_read() {
    let muster = Muster::embedded(&[]).catalogued();
    muster.refusal("Catalog/Get", json!({"reference": "product/none"}));
    let _open = muster.stream("Resource/WatchResourceEvents", json!({}));
    eventually(|| muster.metrics().contains("muster_consumer_lag_seconds"));
    let metrics = muster.metrics();
    for line in [
        r#"muster_rpc_duration_seconds_count{code="not_found",method="muster.v1.CatalogService/Get",role="served"} 1"#,
        r#"muster_open_streams{method="muster.v1.ResourceService/WatchResourceEvents",role="served"} 1"#,
        r#"muster_commit_changes_sum{store="catalog"} 2"#,
    ] {
        assert_contains(&metrics, line);
    }
    let alerts = include_str!("../../helm/muster/files/alerts.yaml");
    for name in alerts
        .split(|c: char| !c.is_ascii_alphabetic() && c != '_')
        .filter(|word| word.starts_with("muster_"))
    {
        assert_contains(&metrics, &format!("\n{name}{{"));
    }
    let mut promtool =
        Command::new("promtool").args(["check", "metrics"]).stdin(Stdio::piped()).spawn().unwrap();
    promtool.stdin.take().unwrap().write_all(metrics.as_bytes()).unwrap();
    assert!(promtool.wait().unwrap().success());
}

struct Receiver(std::process::Child);

impl Drop for Receiver {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

/// The name, id and parent's id of each span of a trace, from the receiver's output.
fn spans(output: &str, trace: &str) -> Vec<[String; 3]> {
    let field = |span: &str, name: &str| {
        Some(
            span.lines()
                .find(|line| line.trim_start().starts_with(name))?
                .split_once(": ")?
                .1
                .trim()
                .to_owned(),
        )
    };
    let of_trace = output.split("Span #").filter(|span| field(span, "Trace ID").as_deref() == Some(trace));
    of_trace
        .map(|span| ["Name", "ID", "Parent ID"].map(|name| field(span, name).unwrap_or_default()))
        .collect()
}

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_one_trace_runs_from_the_caller_to_the_fulfilment() {
    const TRACE: &str = "4bf92f3577b34da6a3ce929d0e0e4736";
    const CALLER: &str = "00f067aa0ba902b7";
    let (servers, scratch) = (Servers::start(), tempfile::NamedTempFile::new().unwrap());
    let (grpc, http) = (next_address(), next_address());
    let flags = format!(
        "start --exporter blackhole --debug-log traces --debug-log metrics --debug-log logs --debug-log-verbosity detailed --otlp-grpc-endpoint {grpc} --otlp-http-endpoint {http}"
    );
    let agent = python(
        "-c",
        &["import pathlib, rotel; print(pathlib.Path(rotel.__file__).with_name('rotel-agent'))"],
    );
    let _receiver = Receiver(
        Command::new(agent.trim())
            .args(flags.split(' '))
            .env("NO_COLOR", "1")
            .stdout(scratch.reopen().unwrap())
            .spawn()
            .unwrap(),
    );
    eventually(|| std::net::TcpStream::connect(&http).is_ok());
    let (http, grpc) = (format!("http://{http}"), format!("http://{grpc}"));
    let variables = [
        ("OTEL_EXPORTER_OTLP_ENDPOINT", http.as_str()),
        ("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", grpc.as_str()),
        ("OTEL_EXPORTER_OTLP_METRICS_PROTOCOL", "grpc"),
        ("OTEL_BSP_SCHEDULE_DELAY", "200"),
        ("OTEL_METRIC_EXPORT_INTERVAL", "2000"),
        ("MUSTER_LOG", "warn,muster=info"),
    ];
    let muster = Muster::clustered(servers.backends.clone(), &variables).catalogued();
    muster.add_line("a", json!({}));
    muster.add_requirement("r", "5 EA");
    muster.record(&[event("a +5 EA")]);
    muster.fulfilment("r");

    let call = agent_post(&format!("http://{}/muster.v1.ResourceService/RecordEvents", muster.address()));
    let sent = call
        .header("traceparent", format!("00-{TRACE}-{CALLER}-01"))
        .send(json!({"events": [serving("a -2 EA", "r")]}).to_string());
    assert_eq!(sent.unwrap().status(), 200);

    let output = || std::fs::read_to_string(scratch.path()).unwrap();
    let chain = || {
        let spans = spans(&output(), TRACE);
        let last = spans.iter().find(|[name, ..]| name == "apply resource in task");
        let chain: Vec<_> =
            std::iter::successors(last, |[.., parent]| spans.iter().find(|[_, id, _]| id == parent))
                .collect();
        chain
            .last()
            .filter(|[.., parent]| parent == CALLER)
            .map(|_| chain.iter().rev().map(|[name, ..]| name.clone()).collect::<Vec<_>>())
    };
    eventually(|| chain().is_some());
    let rpc = "muster.v1.ResourceService/RecordEvents";
    assert_eq!(chain().unwrap(), [rpc, rpc, "commit resource", "apply resource in task"]);
    eventually(|| {
        ["muster-gateway", "muster-task", "muster.commit.requests", "ready"]
            .iter()
            .all(|part| output().contains(part))
    });
}
