//! The RPCs that every service has.

/// What a method of a tonic service returns.
pub type Reply<'a, T> =
    std::pin::Pin<Box<dyn Future<Output = Result<tonic::Response<T>, tonic::Status>> + Send + 'a>>;

/// Fills in the record RPCs inside the `impl` of a service's trait, for a type whose field `0` is
/// its [`Engine`](crate::Engine).
#[macro_export]
macro_rules! record_rpcs {
    () => {
        type WatchStream = $crate::ResponseStream<muster_api::v1::WatchResponse>;

        $crate::record_rpcs! {
            commit(CommitRequest) -> muster_api::v1::CommitResponse;
            get(GetRequest) -> muster_api::v1::GetResponse;
            batch_get(BatchGetRequest) -> muster_api::v1::BatchGetResponse;
            list(ListRequest) -> muster_api::v1::ListResponse;
            list_referrers(ListReferrersRequest) -> muster_api::v1::ListReferrersResponse;
            list_revisions(ListRevisionsRequest) -> muster_api::v1::ListRevisionsResponse;
            watch(WatchRequest) -> Self::WatchStream;
            export_log(ExportLogRequest) -> muster_api::v1::ExportLogResponse;
            import_log(ImportLogRequest) -> muster_api::v1::ImportLogResponse;
        }
    };
    // Spelt as `async_trait` would, because an attribute cannot see into a macro.
    ($($method:ident($request:ident) -> $response:ty;)+) => {$(
        fn $method<'service, 'call>(&'service self, request: tonic::Request<muster_api::v1::$request>) -> $crate::Reply<'call, $response>
        where
            'service: 'call,
            Self: 'call,
        {
            Box::pin(async move { Ok(tonic::Response::new(self.0.$method(request.into_inner()).await?)) })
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
