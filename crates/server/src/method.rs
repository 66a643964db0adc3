//! What the server knows about each RPC.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::time::Duration;

use http::{HeaderMap, Uri};
use muster_access::{Roles, policy};
use muster_api::{Error, Reason, Service, json, limits};
use prost_reflect::MethodDescriptor;

pub struct Method {
    pub service: Service,
    /// `muster.v1.Service/Method`
    pub name: String,
    pub uri: Uri,
    pub descriptor: MethodDescriptor,
    pub streams: bool,
    pub only_reads: bool,
    pub needs: Roles,
}

impl Method {
    pub fn at(path: &str) -> Option<&'static Self> {
        static BY_PATH: LazyLock<HashMap<String, Method>> = LazyLock::new(|| {
            let mut all = HashMap::new();
            for service in Service::ALL {
                for descriptor in json::pool()
                    .get_service_by_name(&service.full_name())
                    .iter()
                    .flat_map(|found| found.methods())
                {
                    let (path, streams) = (json::path(&descriptor), descriptor.is_server_streaming());
                    let (only_reads, needs) = (
                        policy::only_reads(service, descriptor.name()),
                        policy::needed(service, descriptor.name()),
                    );
                    all.insert(
                        path.clone(),
                        Method {
                            service,
                            name: path[1..].to_owned(),
                            uri: path.parse().unwrap_or_default(),
                            descriptor,
                            streams,
                            only_reads,
                            needs,
                        },
                    );
                }
            }
            all
        });
        BY_PATH.get(path)
    }
}

/// How long a caller will wait, by the header of gRPC or of Connect.
pub fn deadline(headers: &HeaderMap) -> Duration {
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    let grpc = text("grpc-timeout").and_then(|text| {
        let (count, unit) = text.split_at_checked(text.len().checked_sub(1)?)?;
        let units = [
            ("H", 3_600_000_000_000),
            ("M", 60_000_000_000),
            ("S", 1_000_000_000),
            ("m", 1_000_000),
            ("u", 1_000),
            ("n", 1_u64),
        ];
        Some(Duration::from_nanos(
            units.iter().find(|(name, _)| *name == unit)?.1.saturating_mul(count.parse().ok()?),
        ))
    });
    grpc.or(text("connect-timeout-ms")
        .and_then(|text| text.parse::<u32>().ok())
        .map(|ms| Duration::from_millis(ms.into())))
        .unwrap_or(limits::DEADLINE)
}

pub fn late() -> Error {
    Error::new(Reason::DeadlineExceeded, "the deadline passed; a write has happened whole or not at all")
}
