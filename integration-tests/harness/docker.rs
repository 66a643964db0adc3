//! Containers. Each image's name comes from a variable, and defaults to the public one.

use std::process::Command;

use testcontainers::runners::SyncRunner;
use testcontainers::{Container, ContainerRequest, GenericImage, ImageExt};

use super::{Backends, eventually, next_port};

pub type Running = Container<GenericImage>;

pub fn image(variable: &str, public: &str) -> ContainerRequest<GenericImage> {
    let name = std::env::var(variable).unwrap_or(public.to_owned());
    let (name, tag) = name.rsplit_once(':').unwrap();
    GenericImage::new(name, tag).into()
}

/// Publishes one port on the loopback address only, at a number that survives restarts.
pub fn publish(
    request: ContainerRequest<GenericImage>,
    outer: u16,
    inner: u16,
) -> ContainerRequest<GenericImage> {
    request.with_mapped_port(outer, inner.into()).with_host_config_modifier(|host| {
        let bindings = host.port_bindings.iter_mut().flat_map(|ports| ports.values_mut()).flatten().flatten();
        bindings.for_each(|binding| binding.host_ip = Some("127.0.0.1".into()));
    })
}

pub fn unpublished(request: ContainerRequest<GenericImage>) -> ContainerRequest<GenericImage> {
    request.with_host_config_modifier(|host| host.publish_all_ports = Some(false))
}

pub fn postgres() -> ContainerRequest<GenericImage> {
    image("POSTGRES_IMAGE", "postgres:17").with_env_var("POSTGRES_PASSWORD", "secret")
}

pub fn nats() -> ContainerRequest<GenericImage> {
    image("NATS_IMAGE", "nats:2.11").with_cmd(["--jetstream", "--store_dir", "/data"])
}

#[track_caller]
pub fn docker(args: &[&str]) -> String {
    let output = Command::new("docker").args(args).output().unwrap();
    assert!(output.status.success(), "docker {args:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// PostgreSQL and NATS, for processes on this machine.
pub struct Servers {
    pub postgres: Running,
    pub nats: Running,
    pub backends: Backends,
}

impl Servers {
    pub fn start() -> Self {
        let (postgres_port, nats_port) = (next_port(), next_port());
        // The tests' databases are thrown away, and making one is otherwise slow.
        let postgres = postgres().with_cmd(["postgres", "-c", "max_connections=400", "-c", "fsync=off"]);
        // SCRAM's hashing, unoptimized, would take a third of the suite's time. The fault tests use it.
        let postgres = postgres.with_env_var("POSTGRES_HOST_AUTH_METHOD", "password");
        let postgres = publish(postgres, postgres_port, 5432).start().unwrap();
        // Each test's stream reserves room that it will never use.
        let config = b"jetstream { store_dir: /data, max_file_store: 1TB }".to_vec();
        let nats = publish(
            nats().with_copy_to("/tests.conf", config).with_cmd(["--config", "/tests.conf"]),
            nats_port,
            4222,
        )
        .start()
        .unwrap();
        eventually(|| {
            Command::new("docker")
                .args(["exec", postgres.id(), "pg_isready", "-qh", "127.0.0.1"])
                .status()
                .unwrap()
                .success()
        });
        let backends = Backends {
            postgres: format!("postgres://postgres:secret@127.0.0.1:{postgres_port}"),
            nats: format!("nats://127.0.0.1:{nats_port}"),
        };
        Self { postgres, nats, backends }
    }
}
