//! Streams behind a proxy that closes idle connections.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use testcontainers::ImageExt;
use testcontainers::runners::SyncRunner;

use crate::harness::docker::{image, publish};
use crate::harness::stock::*;
use crate::harness::*;

const IDLE_TIMEOUT_S: u64 = 3;

#[test]
#[ignore = "needs Docker: make test-cluster"]
fn cluster_heartbeats_keep_a_quiet_stream_open_behind_nginx() {
    for (heartbeat, survives) in [("1", true), ("50", false)] {
        let name = format!("muster-proxied-{}-{heartbeat}", std::process::id());
        let (direct, proxied) = (next_port(), next_port());
        let server = image("MUSTER_IMAGE", "muster:test").with_cmd([
            "serve",
            "--allow-unauthenticated",
            "--heartbeat",
            heartbeat,
        ]);
        let _server =
            publish(server, direct, 7410).with_network(&name).with_container_name(&name).start().unwrap();
        let config = format!(
            "events {{}} http {{ server {{ listen 80 http2; location / {{ grpc_pass grpc://{name}:7410; grpc_read_timeout {IDLE_TIMEOUT_S}s; }} }} }}"
        );
        let nginx =
            image("NGINX_IMAGE", "nginx:1.27").with_copy_to("/etc/nginx/nginx.conf", config.into_bytes());
        let _nginx = publish(nginx, proxied, 80).with_network(&name).start().unwrap();
        let through_proxy = Muster::at(format!("127.0.0.1:{proxied}"));
        eventually(|| through_proxy.command(&["stock"]).output().unwrap().status.success());
        let muster = Muster::at(format!("127.0.0.1:{direct}")).catalogued();
        muster.add_line("a", json!({}));

        // `muster call` does not reconnect, so it shows whether the one stream lasts.
        let mut call = through_proxy
            .command(&["call", "ResourceService/WatchResourceEvents"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut messages = BufReader::new(call.stdout.take().unwrap()).lines().map(Result::unwrap);
        messages.next().unwrap();
        std::thread::sleep(Duration::from_secs(IDLE_TIMEOUT_S * 2));
        muster.record(&[keyed("a +1 EA", "at-last")]);
        assert_eq!(messages.any(|message| message.contains("at-last")), survives);
        call.kill().and_then(|()| call.wait()).unwrap();
    }
}
