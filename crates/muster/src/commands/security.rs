//! The flags of `muster serve` that say who may call, and how much.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use muster_access::OidcConfig;
use muster_access::tls::ServerFiles;
use muster_api::limits;
use muster_server::{Capacity, Config};

use crate::connection::ClientTls;

const ACCESS: &str = "Access";
const TLS: &str = "TLS";
const LIMITS: &str = "Limits";

#[derive(Clone, clap::Args)]
pub struct Security {
    /// The file of tokens, certificates and their roles; see `muster token`
    #[arg(long, value_name = "FILE", help_heading = ACCESS)]
    access_file: Option<PathBuf>,
    /// Accept this issuer's tokens
    #[arg(long, value_name = "URL", requires = "oidc_audience", help_heading = ACCESS)]
    oidc_issuer: Option<String>,
    /// The audience that they have to be for
    #[arg(long, value_name = "NAME", requires = "oidc_issuer", help_heading = ACCESS)]
    oidc_audience: Option<String>,
    /// The issuer's key set [default: where the issuer says]
    #[arg(long, value_name = "URL|FILE", requires = "oidc_issuer", help_heading = ACCESS)]
    oidc_keys: Option<String>,
    /// The claim that lists a token's roles, such as scope or realm_access.roles
    #[arg(long, value_name = "CLAIM", default_value = "roles", help_heading = ACCESS)]
    oidc_roles_claim: String,
    /// A secret that the cluster's processes share; of several, the first is sent
    #[arg(long, value_name = "SECRET", value_delimiter = ',', allow_hyphen_values = true, help_heading = ACCESS)]
    peer_token: Vec<String>,
    /// Listen on an address that others can reach, and let anybody do anything
    #[arg(long, help_heading = ACCESS)]
    allow_unauthenticated: bool,
    /// Let web pages of this origin call, such as https://mes.example
    #[arg(long, value_name = "ORIGIN", value_delimiter = ',', help_heading = ACCESS)]
    allow_origin: Vec<String>,

    /// Serve TLS with this certificate and its chain, as PEM
    #[arg(long, value_name = "FILE", requires = "tls_key", help_heading = TLS)]
    tls_cert: Option<PathBuf>,
    /// Its private key
    #[arg(long, value_name = "FILE", requires = "tls_cert", help_heading = TLS)]
    tls_key: Option<PathBuf>,
    /// Accept callers' certificates from these authorities
    #[arg(long, value_name = "FILE", requires = "tls_cert", help_heading = TLS)]
    tls_client_ca: Option<PathBuf>,
    #[command(flatten, next_help_heading = TLS)]
    client: ClientTls,

    /// The most calls that one caller may have under way
    #[arg(long, value_name = "N", default_value_t = limits::REQUESTS_PER_CALLER, value_parser = count(), help_heading = LIMITS)]
    max_requests_per_caller: usize,
    /// The most streams that one caller may have open
    #[arg(long, value_name = "N", default_value_t = limits::STREAMS_PER_CALLER, value_parser = count(), help_heading = LIMITS)]
    max_streams_per_caller: usize,
    /// The most connections, from all callers
    #[arg(long, value_name = "N", default_value_t = limits::CONNECTIONS, value_parser = count(), help_heading = LIMITS)]
    max_connections: usize,
    /// The memory for calls that are under way; beyond it, new ones are turned away
    #[arg(long, value_name = "MIB", default_value_t = limits::CALL_MEMORY_MIB, value_parser = count(), help_heading = LIMITS)]
    call_memory: usize,
}

fn count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=1_000_000)
}

impl Security {
    pub fn apply(self, config: &mut Config) {
        let (keys, roles_claim) = (self.oidc_keys, self.oidc_roles_claim);
        let oidc = self.oidc_issuer.zip(self.oidc_audience).map(|(issuer, audience)| OidcConfig {
            issuer,
            audience,
            keys,
            roles_claim,
        });
        config.access = muster_access::Config { file: self.access_file, oidc, peer_tokens: self.peer_token };
        (config.allow_unauthenticated, config.allowed_origins) =
            (self.allow_unauthenticated, self.allow_origin);
        config.tls = self.tls_cert.zip(self.tls_key).map(|(certificate, key)| ServerFiles {
            certificate,
            key,
            client_ca: self.tls_client_ca,
        });
        config.client_tls = self.client.files();
        config.capacity = Capacity {
            requests_per_caller: self.max_requests_per_caller,
            streams_per_caller: self.max_streams_per_caller,
            connections: self.max_connections,
            memory_bytes: self.call_memory << 20,
        };
    }
}
