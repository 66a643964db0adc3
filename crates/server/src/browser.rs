//! Keeps other sites' pages from calling through a user's browser.

use http::header::{self, HeaderMap, HeaderValue};
use http::uri::Authority;
use http::{Request, Version};
use muster_access::tls::is_loopback;
use muster_api::{Error, Reason};

use crate::listener::Connection;

const ALLOWED_HEADERS: &str = "authorization, content-type, content-encoding, connect-protocol-version, connect-timeout-ms, grpc-timeout, traceparent, x-grpc-web, x-user-agent";
const EXPOSED_HEADERS: &str = "grpc-status, grpc-message, grpc-status-details-bin, retry-after";

pub struct Browsers {
    /// Whether nothing but being on this machine protects the server.
    pub only_loopback: bool,
    pub allowed_origins: Vec<String>,
}

impl Browsers {
    /// Returns the headers that let an allowed origin's page read the answer.
    pub fn check<B>(&self, request: &Request<B>) -> Result<HeaderMap, Error> {
        let text = |name: &str| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let host = request.uri().authority().map(Authority::as_str).or(text("host")).unwrap_or_default();
        // No browser speaks HTTP/2 in the clear, and gRPC clients may call a server by any name.
        let is_native = request.version() == Version::HTTP_2
            && request.extensions().get::<Connection>().is_some_and(|connection| !connection.secure);
        // Any site can make its own name resolve to this machine, and is then of the same origin.
        if self.only_loopback
            && !is_native
            && !host.parse().is_ok_and(|host: Authority| is_loopback(host.host()))
        {
            return Err(Error::new(
                Reason::PermissionDenied,
                "with no authentication, this server answers only as localhost or a loopback address",
            ));
        }
        let Some(origin) = text("origin") else { return Ok(HeaderMap::new()) };
        // A proxy may have changed the host, but no page can set this header.
        if origin.split_once("://").is_some_and(|(_, own)| own.eq_ignore_ascii_case(host))
            || text("sec-fetch-site") == Some("same-origin")
        {
            return Ok(HeaderMap::new());
        }
        let allowed = self
            .allowed_origins
            .iter()
            .any(|allowed| allowed.trim_end_matches('/').eq_ignore_ascii_case(origin));
        let origin = request.headers().get(header::ORIGIN).filter(|_| allowed);
        let origin = origin.ok_or_else(|| {
            Error::new(
                Reason::PermissionDenied,
                "pages of this origin may not call; --allow-origin lets them",
            )
        })?;
        Ok(HeaderMap::from_iter([
            (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin.clone()),
            (header::ACCESS_CONTROL_ALLOW_HEADERS, HeaderValue::from_static(ALLOWED_HEADERS)),
            (header::ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static(EXPOSED_HEADERS)),
            (header::VARY, HeaderValue::from_static("origin")),
        ]))
    }
}
