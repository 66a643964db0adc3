//! What every call from the network passes, whatever its protocol: who is calling, whether they
//! may, and whether there is room. Only then is its message read.

mod body;
mod load;

use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use http::request::Parts;
use http::{HeaderMap, HeaderName, HeaderValue, Request, Response, header};
use http_body::Frame;
use http_body_util::{BodyExt, Full, StreamBody};
use muster_access::{Access, Caller, Credential, Roles};
use muster_api::{Error, Reason, size};
use muster_telemetry::trace;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use tokio::time::Instant;
use tonic::body::Body;
use tonic::{Code, Status};
use tower::ServiceExt;

use crate::Capacity;
use crate::dispatch::Dispatch;
use crate::listener::Connection;
use crate::method::{self, Method};
use crate::observe;
pub use body::{FRAME_BYTES, frame, unframe};
use load::{Load, Ticket};

/// Whose call it is. From the network, only a peer may say.
pub const CALLER: &str = "muster-caller";
const PASSED_ON: [&str; 2] = [trace::HEADER, crate::peer::HOPS];
const CHECK_STREAMS_EVERY: Duration = Duration::from_secs(1);
/// Work on a larger message leaves the threads that answer other calls.
const LARGE_BYTES: usize = 256 << 10;
/// What a value of a request comes to on its way through a write.
const MEMORY_PER_VALUE: usize = 500;

#[derive(Clone)]
pub struct Gate(Arc<Inner>);

struct Inner {
    access: Access,
    load: Arc<Load>,
    dispatch: Dispatch,
}

/// A call that has been let in.
pub struct Pass {
    pub method: &'static Method,
    caller: Caller,
    credential: Credential,
    deadline: Instant,
    ticket: Ticket,
}

pub enum Answer {
    /// A gRPC response.
    Stream(Response<Body>),
    /// A message in its frame.
    One(Bytes, Reply),
}

pub struct Reply {
    method: &'static Method,
    ticket: Ticket,
}

impl Reply {
    /// Makes an answer count until a slow caller has taken it. That of a write is never withheld.
    pub fn send(mut self, answer: Bytes) -> Result<Bytes, Error> {
        match self.method.only_reads {
            true => self.ticket.take(answer.len())?,
            false => self.ticket.take_anyway(answer.len()),
        }
        Ok(self.ticket.attach(answer))
    }
}

/// Does `work` on `bytes` bytes, on another thread if they are many.
pub async fn apart<T: Send + 'static>(
    bytes: usize,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    if bytes < LARGE_BYTES {
        return work();
    }
    tokio::task::spawn_blocking(work)
        .await
        .map_err(|_| Error::new(Reason::Unavailable, "the server is stopping"))?
}

fn authorize(caller: &Caller, needs: Roles) -> Result<(), Error> {
    match caller.roles.include(needs) {
        true => Ok(()),
        false => Err(Error::new(
            Reason::PermissionDenied,
            format!("this takes {needs}, which {} has not been given", caller.name),
        )),
    }
}

impl Pass {
    /// Counts memory that the call is about to use.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Error> {
        self.ticket.take(bytes)
    }
}

impl Gate {
    pub fn new(access: Access, capacity: Capacity, dispatch: Dispatch) -> Self {
        Self(Arc::new(Inner { access, load: Load::new(capacity), dispatch }))
    }

    pub fn is_ready(&self) -> bool {
        self.0.dispatch.is_ready()
    }

    pub async fn authenticate(&self, head: &Parts) -> Result<(Caller, Credential), Error> {
        let certificate =
            head.extensions.get::<Connection>().and_then(|connection| connection.certificate.as_ref());
        let credential = self
            .0
            .access
            .credential(head.headers.get(header::AUTHORIZATION).map(HeaderValue::as_bytes), certificate)
            .await?;
        Ok((self.0.access.caller(&credential)?, credential))
    }

    /// Whom a call counts against. A peer's were counted where they came in.
    fn account(head: &Parts, caller: &Caller) -> Option<Arc<str>> {
        match &*caller.name {
            "" if head.headers.contains_key(crate::peer::HOPS) => None,
            "" => head.extensions.get::<Connection>().map(|connection| connection.address.to_string().into()),
            _ => (caller.roles != Roles::PEER).then(|| caller.name.clone()),
        }
    }

    pub async fn admit(&self, head: &Parts, method: &'static Method) -> Result<Pass, Error> {
        let deadline = Instant::now() + method::deadline(&head.headers);
        let admit = async {
            let (caller, credential) = tokio::time::timeout_at(deadline, self.authenticate(head))
                .await
                .map_err(|_| method::late())??;
            authorize(&caller, if head.headers.contains_key(CALLER) { Roles::PEER } else { method.needs })?;
            let ticket = self.0.load.enter(Self::account(head, &caller), method.streams)?;
            Ok(Pass { method, caller, credential, deadline, ticket })
        };
        admit.await.inspect_err(|error: &Error| observe::refused(method, error.reason.code()))
    }

    pub async fn grpc(&self, request: Request<Body>) -> Result<Response<Body>, Status> {
        let (head, body) = request.into_parts();
        let Some(method) = Method::at(head.uri.path()) else { return self.standard(head, body).await };
        let mut pass = self.admit(&head, method).await?;
        let framed = pass.read(body, FRAME_BYTES).await?;
        let message = match unframe(framed)? {
            (true, packed) => pass.unpack(head.headers.get("grpc-encoding"), packed).await?,
            (false, message) => message,
        };
        Ok(match self.call(&head, pass, message).await? {
            Answer::Stream(response) => response,
            Answer::One(framed, reply) => {
                let trailers =
                    HeaderMap::from_iter([(HeaderName::from_static("grpc-status"), HeaderValue::from(0))]);
                let frames =
                    [Frame::data(reply.send(framed)?), Frame::trailers(trailers)].map(Ok::<_, Status>);
                let mut response =
                    Response::new(Body::new(StreamBody::new(futures_util::stream::iter(frames))));
                response
                    .headers_mut()
                    .insert(header::CONTENT_TYPE, HeaderValue::from_static("application/grpc"));
                response
            }
        })
    }

    /// Health, for anybody, and reflection, for any caller. Their requests are small.
    async fn standard(&self, head: Parts, body: Body) -> Result<Response<Body>, Status> {
        let body = Body::new(http_body_util::Limited::new(body, LARGE_BYTES));
        let (caller, credential) = match head.uri.path().starts_with("/grpc.health.v1.Health/") {
            true => (Caller { name: "".into(), roles: Roles::NONE }, None),
            false => self.authenticate(&head).await.map(|(caller, credential)| (caller, Some(credential)))?,
        };
        // A health check is never turned away.
        let counted = !head.uri.path().ends_with("/Check") || credential.is_some();
        let ticket = counted.then(|| self.0.load.enter(Self::account(&head, &caller), true)).transpose()?;
        let Ok(response) = self.0.dispatch.clone().oneshot(Request::from_parts(head, body)).await;
        Ok(observe::until(response, self.clone().lapse(credential, Roles::NONE), ticket))
    }

    /// Comes to an error once a credential no longer gives these roles.
    async fn lapse(self, credential: Option<Credential>, needs: Roles) -> Error {
        let Some(credential) = credential.filter(|_| !self.0.access.is_open()) else {
            return std::future::pending().await;
        };
        loop {
            tokio::time::sleep(CHECK_STREAMS_EVERY).await;
            if let Err(error) = self.0.access.caller(&credential).and_then(|caller| authorize(&caller, needs))
            {
                return error;
            }
        }
    }

    /// Runs a call as gRPC, whatever it came as. Of its headers, only those that a service needs go on.
    pub async fn call(&self, head: &Parts, mut pass: Pass, message: Bytes) -> Result<Answer, Status> {
        let (method, counted) = (pass.method, message.clone());
        let values = apart(message.len(), move || size::values(&method.descriptor.input(), &counted)).await?;
        pass.ticket.take(values * MEMORY_PER_VALUE)?;

        let vouched = head.headers.get(CALLER).cloned();
        let own = || {
            HeaderValue::try_from(utf8_percent_encode(&pass.caller.name, NON_ALPHANUMERIC).to_string()).ok()
        };
        let mut request = tonic::Request::new(());
        request.set_timeout(pass.deadline.saturating_duration_since(Instant::now()));
        let mut headers = request.into_parts().0.into_headers();
        headers.extend([
            (header::CONTENT_TYPE, HeaderValue::from_static("application/grpc")),
            (header::TE, HeaderValue::from_static("trailers")),
        ]);
        for (name, value) in PASSED_ON
            .map(|name| (name, head.headers.get(name).cloned()))
            .into_iter()
            .chain([(CALLER, vouched.or_else(own))])
        {
            value.map(|value| headers.insert(name, value));
        }
        let mut request = Request::new(Body::new(Full::new(frame(0, &message))));
        drop(message);
        (*request.method_mut(), *request.headers_mut(), *request.version_mut()) =
            (http::Method::POST, headers, http::Version::HTTP_2);
        *request.uri_mut() = method.uri.clone();

        let Ok(response) = self.0.dispatch.clone().oneshot(request).await;
        let Pass { credential, mut ticket, .. } = pass;
        ticket.give_back();
        if let Some(status) = Status::from_header_map(response.headers()) {
            return Err(status);
        }
        if method.streams {
            return Ok(Answer::Stream(observe::until(
                response,
                self.clone().lapse(Some(credential), method.needs),
                ticket,
            )));
        }
        let answer = response.into_body().collect().await?;
        match answer.trailers().and_then(Status::from_header_map) {
            Some(status) if status.code() != Code::Ok => Err(status),
            _ => Ok(Answer::One(answer.to_bytes(), Reply { method, ticket })),
        }
    }
}
