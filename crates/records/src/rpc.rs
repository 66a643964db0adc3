//! The RPCs that every service has.

use std::sync::Arc;

use muster_api::v1::*;

use crate::engine::Core;
use crate::{Outcome, ResponseStream};

/// What a method of a tonic service returns.
pub type Reply<'a, T> =
    std::pin::Pin<Box<dyn Future<Output = Result<tonic::Response<T>, tonic::Status>> + Send + 'a>>;

/// A service that is starting. It comes to its routes.
pub type Starting = futures_util::future::BoxFuture<'static, Outcome<tonic::service::Routes>>;

/// The RPCs that only read records.
pub struct Reader<'a>(pub(crate) &'a Arc<Core>);

macro_rules! reads {
    ($($method:ident($request:ty) -> $response:ty;)+) => {
        impl<'a> Reader<'a> {$(
            pub fn $method(self, request: $request) -> Reply<'a, $response> {
                Box::pin(async move { Ok(tonic::Response::new(self.0.$method(request).await?)) })
            }
        )+}
    };
}

reads! {
    get(GetRequest) -> GetResponse;
    batch_get(BatchGetRequest) -> BatchGetResponse;
    list(ListRequest) -> ListResponse;
    list_referrers(ListReferrersRequest) -> ListReferrersResponse;
    list_revisions(ListRevisionsRequest) -> ListRevisionsResponse;
    watch(WatchRequest) -> ResponseStream<WatchResponse>;
    export_log(ExportLogRequest) -> ExportLogResponse;
}

/// Fills in the record RPCs inside the `impl` of a service's trait, for a type whose field `0` is
/// its [`Engine`](crate::Engine).
#[macro_export]
macro_rules! record_rpcs {
    () => {
        type WatchStream = $crate::ResponseStream<muster_api::v1::WatchResponse>;

        $crate::record_rpcs! {
            write commit(CommitRequest) -> muster_api::v1::CommitResponse;
            read get(GetRequest) -> muster_api::v1::GetResponse;
            read batch_get(BatchGetRequest) -> muster_api::v1::BatchGetResponse;
            read list(ListRequest) -> muster_api::v1::ListResponse;
            read list_referrers(ListReferrersRequest) -> muster_api::v1::ListReferrersResponse;
            read list_revisions(ListRevisionsRequest) -> muster_api::v1::ListRevisionsResponse;
            read watch(WatchRequest) -> Self::WatchStream;
            read export_log(ExportLogRequest) -> muster_api::v1::ExportLogResponse;
            write import_log(ImportLogRequest) -> muster_api::v1::ImportLogResponse;
        }
    };
    (@read $engine:expr, $method:ident, $request:expr) => {
        $engine.reader().$method($request)
    };
    (@write $engine:expr, $method:ident, $request:expr) => {
        Box::pin(async move { Ok(tonic::Response::new($engine.$method($request).await?)) })
    };
    // Spelt as `async_trait` would, because an attribute cannot see into a macro.
    ($($kind:ident $method:ident($request:ident) -> $response:ty;)+) => {$(
        fn $method<'service, 'call>(&'service self, request: tonic::Request<muster_api::v1::$request>) -> $crate::Reply<'call, $response>
        where
            'service: 'call,
            Self: 'call,
        {
            $crate::record_rpcs!(@$kind self.0, $method, request.into_inner())
        }
    )+};
}

/// Wraps a generated tonic server, with the message limit, as routes.
#[macro_export]
macro_rules! routes {
    ($server:expr) => {
        tonic::service::Routes::new($server.max_decoding_message_size(muster_api::limits::MESSAGE_BYTES))
    };
}
