//! Accepts connections, in HTTP/1.1 or HTTP/2, with or without TLS.

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use hyper_util::rt::{TokioExecutor, TokioIo, TokioTimer};
use hyper_util::server::conn::auto;
use hyper_util::server::graceful::{GracefulShutdown, Watcher};
use hyper_util::service::TowerToHyperService;
use muster_access::tls::{Acceptor, ClientCertificate};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

use crate::gather::Gathering;

/// A gateway sends all its callers' calls and streams over one connection. The usual 200 would
/// leave no room for writes once that many subscribers were open.
const STREAMS_PER_CONNECTION: u32 = 8192;
/// Pings find callers that vanished, whose streams would otherwise stay open.
const PING_EVERY: Duration = Duration::from_secs(60);
/// For a handshake, and then for a first request.
const SILENCE: Duration = Duration::from_secs(30);
const HTTP_1_BUFFER_BYTES: usize = 64 << 10;
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(100);

/// What a request's connection shows of its caller.
#[derive(Clone)]
pub struct Connection {
    pub address: IpAddr,
    pub secure: bool,
    pub certificate: Option<Arc<ClientCertificate>>,
}

/// Serves until `stopping`, and then until the open calls have finished.
pub async fn serve(
    listener: TcpListener,
    tls: Option<Acceptor>,
    connections: usize,
    router: axum::Router,
    stopping: CancellationToken,
) {
    let (graceful, room) = (GracefulShutdown::new(), Arc::new(Semaphore::new(connections)));
    while let Some(accepted) = stopping.run_until_cancelled(listener.accept()).await {
        match accepted.and_then(|(stream, from)| stream.set_nodelay(true).map(|()| (stream, from.ip()))) {
            Ok((stream, address)) => {
                let Ok(permit) = room.clone().try_acquire_owned() else {
                    tracing::debug!(
                        connections,
                        "a connection is closed, because --max-connections are open"
                    );
                    continue;
                };
                let served = connection(stream, address, tls.clone(), router.clone(), graceful.watcher());
                tokio::spawn(async move { (served.await, permit) });
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(PAUSE_AFTER_ERROR).await;
            }
        }
    }
    drop(listener);
    graceful.shutdown().await;
}

async fn connection(
    stream: TcpStream,
    address: IpAddr,
    tls: Option<Acceptor>,
    router: axum::Router,
    watcher: Watcher,
) {
    let Some(tls) = tls else {
        return speak(stream, Connection { address, secure: false, certificate: None }, router, watcher)
            .await;
    };
    match tokio::time::timeout(SILENCE, tls.accept(stream)).await.unwrap_or_else(|late| Err(late.into())) {
        Ok((stream, certificate)) => {
            speak(stream, Connection { address, secure: true, certificate }, router, watcher).await
        }
        Err(error) => tracing::debug!(%address, %error, "a TLS handshake failed"),
    }
}

async fn speak(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    about: Connection,
    router: axum::Router,
    watcher: Watcher,
) {
    let mut builder = auto::Builder::new(TokioExecutor::new());
    builder.http1().timer(TokioTimer::new()).max_buf_size(HTTP_1_BUFFER_BYTES);
    builder
        .http2()
        .timer(TokioTimer::new())
        .max_concurrent_streams(STREAMS_PER_CONNECTION)
        .keep_alive_interval(PING_EVERY)
        .keep_alive_timeout(PING_EVERY);
    let used = Arc::new(AtomicBool::new(false));
    let noticed = used.clone();
    let service = router.map_request(move |mut request: http::Request<_>| {
        noticed.store(true, Ordering::Relaxed);
        request.extensions_mut().insert(about.clone());
        request
    });
    let mut serving = std::pin::pin!(
        watcher.watch(
            builder
                .serve_connection(TokioIo::new(Gathering::new(stream)), TowerToHyperService::new(service))
                .into_owned()
        )
    );
    if tokio::time::timeout(SILENCE, &mut serving).await.is_err() && used.load(Ordering::Relaxed) {
        drop(serving.await);
    }
}
