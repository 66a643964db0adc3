//! A cluster in containers, and the things that can happen to it.

use std::time::Duration;

use testcontainers::ImageExt;
use testcontainers::runners::SyncRunner;

use crate::harness::docker::{self, Running, docker, image, publish, unpublished};
use crate::harness::*;

pub const STALL_TIMEOUT_S: u64 = 2;
pub const REPLICAS: [&str; 4] = ["resource-1", "resource-2", "task-1", "task-2"];

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    KillReplica,
    RestartPostgres,
    StopNats,
    WipeNats,
    CutOff,
    Freeze,
    RestartEverything,
}

pub const FAULTS: [Fault; 7] = [
    Fault::KillReplica,
    Fault::RestartPostgres,
    Fault::StopNats,
    Fault::WipeNats,
    Fault::CutOff,
    Fault::Freeze,
    Fault::RestartEverything,
];

pub struct Site {
    network: String,
    nats: Option<Running>,
    others: Vec<Running>,
    pub address: String,
}

impl Site {
    pub fn start() -> Self {
        let port = next_port();
        let mut site = Self {
            network: format!("muster-faults-{}", std::process::id()),
            nats: None,
            others: Vec::new(),
            address: format!("127.0.0.1:{port}"),
        };
        site.others.push(site.join("postgres", unpublished(docker::postgres())));
        site.nats = Some(site.join("nats", unpublished(docker::nats())));
        let homes = [("catalog", "rest"), ("condition", "rest"), ("personnel", "rest")]
            .into_iter()
            .chain(REPLICAS.map(|name| (&name[..name.len() - 2], name)));
        let peers: Vec<_> =
            homes.map(|(service, name)| format!("{service}=http://{}:7410", site.name(name))).collect();
        for name in REPLICAS.into_iter().chain(["rest", "gateway"]) {
            let services =
                if name == "rest" { "catalog,condition,personnel" } else { name.split('-').next().unwrap() };
            let (postgres, nats) = (site.name("postgres"), site.name("nats"));
            let backends = format!(
                "--database-url postgres://postgres:secret@{postgres}/{{service}} --create-database --nats-url nats://{nats}"
            );
            let args = format!(
                "serve --allow-unauthenticated --service {services} --peer {} {backends} --heartbeat 1 --stall-timeout {STALL_TIMEOUT_S}",
                peers.join(",")
            );
            let request = image("MUSTER_IMAGE", "muster:test")
                .with_cmd(args.split(' ').map(str::to_owned).collect::<Vec<_>>());
            site.others.push(site.join(
                name,
                if name == "gateway" { publish(request, port, 7410) } else { unpublished(request) },
            ));
        }
        site
    }

    fn name(&self, short: &str) -> String {
        format!("{}-{short}", self.network)
    }

    fn join(
        &self,
        name: &str,
        request: testcontainers::ContainerRequest<testcontainers::GenericImage>,
    ) -> Running {
        request.with_network(&self.network).with_container_name(self.name(name)).start().unwrap()
    }

    fn on(&self, command: &str, name: &str) {
        docker(&[&command.split(' ').collect::<Vec<_>>()[..], &[&self.name(name)]].concat());
    }

    /// Whether a writer has been holding the resource log's lock, doing nothing, for a while.
    fn has_stalled_writer(&self) -> bool {
        let query = "SELECT count(*) FROM pg_stat_activity WHERE datname = 'resource' AND backend_xid IS NOT NULL AND wait_event_type = 'Client' \
                     AND state_change < now() - interval '150 milliseconds'";
        docker(&["exec", &self.name("postgres"), "psql", "-U", "postgres", "-Atc", query]).trim() != "0"
    }

    /// Causes a fault and ends it. `writes_go_on` returns once new writes have been acknowledged.
    pub fn suffer(&mut self, fault: Fault, choice: usize, writes_go_on: impl Fn()) {
        for container in &self.others {
            assert!(
                container.is_running().unwrap(),
                "it exited by itself: {}",
                String::from_utf8_lossy(&container.stderr_to_vec().unwrap())
            );
        }
        let replica = REPLICAS[choice % REPLICAS.len()];
        match fault {
            Fault::KillReplica => {
                self.on("kill", replica);
                writes_go_on();
                self.on("start", replica);
            }
            Fault::RestartPostgres => {
                self.on(if choice.is_multiple_of(2) { "kill" } else { "stop" }, "postgres");
                self.on("start", "postgres");
            }
            Fault::StopNats => {
                self.on("stop", "nats");
                writes_go_on();
                self.on("start", "nats");
            }
            Fault::WipeNats => {
                self.nats.take().unwrap().rm().unwrap();
                self.nats = Some(self.join("nats", unpublished(docker::nats())));
            }
            Fault::CutOff => {
                // One replica, or both replicas of the task service.
                let cut = if choice.is_multiple_of(3) { &REPLICAS[2..] } else { &[replica][..] };
                cut.iter().for_each(|name| self.on(&format!("network disconnect {}", self.network), name));
                std::thread::sleep(Duration::from_secs(STALL_TIMEOUT_S));
                writes_go_on();
                cut.iter().for_each(|name| self.on(&format!("network connect {}", self.network), name));
            }
            Fault::Freeze => {
                let mut tries = REPLICAS[..2].iter().cycle().skip(choice % 2).take(200);
                let frozen = tries.find(|name| {
                    self.on("pause", name);
                    std::thread::sleep(Duration::from_millis(200));
                    let caught = self.has_stalled_writer();
                    if !caught {
                        self.on("unpause", name);
                    }
                    caught
                });
                let frozen = frozen.expect("a replica is caught in mid-commit");
                writes_go_on();
                self.on("unpause", frozen);
            }
            Fault::RestartEverything => ["postgres", "nats", "rest", "gateway"]
                .into_iter()
                .chain(REPLICAS)
                .for_each(|name| self.on("restart", name)),
        }
        writes_go_on();
    }
}
