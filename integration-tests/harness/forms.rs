//! The two forms of Muster. The same tests run on the cluster form when `MUSTER_TEST_BACKENDS` is set.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};

use muster_api::Service;
use sea_orm::{ConnectOptions, ConnectionTrait, Database};

use super::{Muster, Process, next_address};

pub const BACKENDS: &str = "MUSTER_TEST_BACKENDS";

/// A PostgreSQL server's URL with no database, and a NATS server's.
#[derive(Clone)]
pub struct Backends {
    pub postgres: String,
    pub nats: String,
}

impl Backends {
    pub fn asked_for() -> Option<Self> {
        let urls = std::env::var(BACKENDS).ok()?;
        urls.split_once(' ').map(|(postgres, nats)| Self { postgres: postgres.into(), nats: nats.into() })
    }
}

/// One cluster's share of the backends.
pub struct Cluster {
    pub backends: Backends,
    /// The start of its databases' names and of its subjects.
    pub prefix: String,
    /// The address of each service.
    pub peers: Vec<(&'static str, String)>,
}

fn execute(options: ConnectOptions, statements: &[String]) {
    tokio::runtime::Runtime::new().unwrap().block_on(async {
        let db = Database::connect(options).await.unwrap();
        for statement in statements {
            db.execute_unprepared(statement).await.unwrap();
        }
        db.close().await.unwrap();
    });
}

impl Cluster {
    pub fn new(backends: Backends) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        let prefix = format!("t{}_{}", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
        Self { backends, prefix, peers: Service::ALL.map(|service| (service.name(), next_address())).into() }
    }

    /// The arguments of a replica of one service, or of a gateway.
    pub fn args(&self, service: &str) -> Vec<String> {
        let Self { backends: Backends { postgres, nats }, prefix, .. } = self;
        let peers: Vec<_> =
            self.peers.iter().map(|(name, address)| format!("{name}=http://{address}")).collect();
        let flags = format!(
            "--database-url {postgres}/{prefix}_{{service}} --create-database --stall-timeout 60 --nats-url {nats} --nats-prefix {prefix}"
        );
        format!("serve --heartbeat 1 --service {service} --peer {} {flags}", peers.join(","))
            .split(' ')
            .map(str::to_owned)
            .collect()
    }

    fn administer(&self, statements: &[String]) {
        execute(ConnectOptions::new(format!("{}/postgres", self.backends.postgres)), statements);
    }
}

impl Muster {
    /// In the form that the environment asks for.
    pub fn start() -> Self {
        Backends::asked_for().map_or_else(|| Self::embedded(&[]), |backends| Self::clustered(backends, &[]))
    }

    /// The same, on databases made from each service's dump.
    pub fn restored(dump: impl Fn(&str) -> String) -> Self {
        let mut muster = Self::at(next_address());
        muster.cluster = Backends::asked_for().map(Cluster::new);
        std::fs::create_dir(muster.data()).unwrap();
        for service in Service::ALL.map(Service::name) {
            match &muster.cluster {
                Some(cluster) => {
                    cluster.administer(&[format!("CREATE DATABASE {}_{service}", cluster.prefix)])
                }
                None => std::fs::write(muster.data().join(service).with_extension("sqlite"), "").unwrap(),
            }
            muster.execute(service, &dump(service));
        }
        match muster.cluster.take() {
            Some(cluster) => Self::starting(cluster, &[]).ready(),
            None => muster.serving_its_folder(&[]),
        }
    }

    pub fn embedded(variables: &[(&str, &str)]) -> Self {
        Self::at(next_address()).serving_its_folder(variables)
    }

    fn serving_its_folder(mut self, variables: &[(&str, &str)]) -> Self {
        let args = ["serve", "--heartbeat", "1", "--data", self.data().to_str().unwrap()].map(str::to_owned);
        self.processes.push(Process::spawn(self.address.clone(), &args, variables));
        self.ready()
    }

    pub fn demo() -> Self {
        let mut muster = Self::at(next_address());
        muster.processes.push(Process::spawn(muster.address.clone(), &["demo"], &[]));
        muster.ready()
    }

    /// A gateway, and then a process for each service.
    pub fn clustered(backends: Backends, variables: &[(&str, &str)]) -> Self {
        Self::starting(Cluster::new(backends), variables).ready()
    }

    pub fn starting(cluster: Cluster, variables: &[(&str, &str)]) -> Self {
        let mut muster = Self::at(next_address());
        let all = [("gateway", muster.address.clone())].into_iter().chain(cluster.peers.clone());
        muster.processes = all
            .map(|(service, address)| Process::spawn(address, &cluster.args(service), variables))
            .collect();
        muster.cluster = Some(cluster);
        muster
    }

    pub fn ready(mut self) -> Self {
        self.processes.iter_mut().for_each(|process| process.wait_until_ready().unwrap());
        self
    }

    /// In the cluster form, the process of one service.
    pub fn process(&mut self, service: &str) -> &mut Process {
        &mut self.processes[1 + Service::ALL.iter().position(|one| one.name() == service).unwrap()]
    }

    pub fn data(&self) -> PathBuf {
        self.folder.path().join("data ?%#")
    }

    /// Runs SQL on a service's database, behind the server's back.
    pub fn execute(&self, service: &str, sql: &str) {
        execute(self.database(service), &[sql.to_owned()]);
    }

    pub fn database(&self, service: &str) -> ConnectOptions {
        let url = self
            .cluster
            .as_ref()
            .map(|cluster| format!("{}/{}_{service}", cluster.backends.postgres, cluster.prefix));
        let (mut options, file) = (
            ConnectOptions::new(url.unwrap_or("sqlite:".into())),
            self.data().join(service).with_extension("sqlite"),
        );
        options.map_sqlx_sqlite_opts(move |sqlite| sqlite.filename(&file));
        options
    }

    /// Stops everything, copies one service's database over another name, and starts again.
    pub fn copy_database(&mut self, from: &str, to: &str) {
        self.kill();
        match &self.cluster {
            Some(cluster @ Cluster { prefix, .. }) => cluster.administer(&[
                format!("DROP DATABASE IF EXISTS {prefix}_{to} WITH (FORCE)"),
                format!("CREATE DATABASE {prefix}_{to} TEMPLATE {prefix}_{from}"),
            ]),
            None => {
                for extension in ["sqlite", "sqlite-wal"] {
                    let [from, to] = [from, to].map(|name| self.data().join(name).with_extension(extension));
                    std::fs::write(to, std::fs::read(from).unwrap_or_default()).unwrap();
                }
            }
        }
        self.restart();
    }
}

/// Muster gets by without its bus, so a test could pass with the bus broken and nobody know.
impl Drop for Muster {
    fn drop(&mut self) {
        if std::env::var_os(BACKENDS).is_some() && !std::thread::panicking() {
            let said: String = self.processes.iter().map(Process::said).collect();
            assert_eq!(
                said.lines().find(|line| line.contains("cannot publish") && line.contains("jetstream")),
                None
            );
        }
    }
}
