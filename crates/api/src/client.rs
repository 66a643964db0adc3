//! Clients for the five services, over the network or inside one process.

use bytes::{Buf, BufMut, Bytes};
use prost::Message;
use tonic::body::Body;
use tonic::client::Grpc;
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::{Request, Status, Streaming};
use tonic_prost::ProstCodec;
use tower::util::BoxCloneSyncService;
use tower::{BoxError, ServiceExt};

use crate::v1::catalog_service_client::CatalogServiceClient;
use crate::v1::condition_service_client::ConditionServiceClient;
use crate::v1::personnel_service_client::PersonnelServiceClient;
use crate::v1::resource_service_client::ResourceServiceClient;
use crate::v1::task_service_client::TaskServiceClient;
use crate::v1::{
    BatchGetRequest, BatchGetResponse, Change, CommitRequest, CommitResponse, ExportLogRequest,
    ExportLogResponse, ImportLogRequest, ImportLogResponse, ListReferrersRequest, ListReferrersResponse,
    ListRequest, ListResponse, WatchRequest, WatchResponse, change,
};
use crate::{Entity, Service, limits};

pub type Transport = BoxCloneSyncService<http::Request<Body>, http::Response<Body>, Status>;

/// Reaches all five services.
#[derive(Clone)]
pub struct Client(Transport);

impl Client {
    /// `transport` is a tonic channel, or anything else that answers gRPC requests.
    pub fn new<T>(transport: T) -> Self
    where
        T: tower::Service<http::Request<Body>, Response = http::Response<Body>>
            + Clone
            + Send
            + Sync
            + 'static,
        T::Error: Into<BoxError>,
        T::Future: Send + 'static,
    {
        Self(Transport::new(transport.map_err(|error: T::Error| Status::from_error(error.into()))))
    }

    pub fn catalog(&self) -> CatalogServiceClient<Transport> {
        CatalogServiceClient::new(self.0.clone()).max_decoding_message_size(usize::MAX)
    }

    pub fn condition(&self) -> ConditionServiceClient<Transport> {
        ConditionServiceClient::new(self.0.clone()).max_decoding_message_size(usize::MAX)
    }

    pub fn personnel(&self) -> PersonnelServiceClient<Transport> {
        PersonnelServiceClient::new(self.0.clone()).max_decoding_message_size(usize::MAX)
    }

    pub fn resource(&self) -> ResourceServiceClient<Transport> {
        ResourceServiceClient::new(self.0.clone()).max_decoding_message_size(usize::MAX)
    }

    pub fn task(&self) -> TaskServiceClient<Transport> {
        TaskServiceClient::new(self.0.clone()).max_decoding_message_size(usize::MAX)
    }

    pub async fn commit(&self, service: Service, request: CommitRequest) -> Result<CommitResponse, Status> {
        self.unary(service, "Commit", request).await
    }

    pub async fn batch_get(
        &self,
        service: Service,
        references: Vec<String>,
    ) -> Result<BatchGetResponse, Status> {
        self.unary(service, "BatchGet", BatchGetRequest { references }).await
    }

    pub async fn list(&self, service: Service, request: ListRequest) -> Result<ListResponse, Status> {
        self.unary(service, "List", request).await
    }

    /// Goes through every page of a listing.
    pub async fn list_each<E: From<Status>>(
        &self,
        service: Service,
        mut request: ListRequest,
        mut each: impl FnMut(Entity) -> Result<(), E>,
    ) -> Result<(), E> {
        request.page_size = limits::PAGE as i32;
        loop {
            let page = self.list(service, request.clone()).await?;
            page.records.into_iter().filter_map(|record| record.entity).try_for_each(&mut each)?;
            if page.next_page_token.is_empty() {
                return Ok(());
            }
            request.page_token = page.next_page_token;
        }
    }

    pub async fn list_all(&self, service: Service, request: ListRequest) -> Result<Vec<Entity>, Status> {
        let mut all = Vec::new();
        let keep = |entity| {
            all.push(entity);
            Ok::<_, Status>(())
        };
        self.list_each(service, request, keep).await?;
        Ok(all)
    }

    pub async fn list_referrers(
        &self,
        service: Service,
        request: ListReferrersRequest,
    ) -> Result<ListReferrersResponse, Status> {
        self.unary(service, "ListReferrers", request).await
    }

    pub async fn export_log(&self, service: Service, cursor: String) -> Result<ExportLogResponse, Status> {
        self.unary(service, "ExportLog", ExportLogRequest { cursor }).await
    }

    pub async fn import_log(
        &self,
        service: Service,
        request: ImportLogRequest,
    ) -> Result<ImportLogResponse, Status> {
        self.unary(service, "ImportLog", request).await
    }

    pub async fn watch(
        &self,
        service: Service,
        request: WatchRequest,
    ) -> Result<Streaming<WatchResponse>, Status> {
        self.call(&format!("/{}/Watch", service.full_name()), Request::new(request), ProstCodec::default())
            .await
    }

    /// Calls any method with an encoded request. A unary answer is a stream of one.
    pub async fn call_encoded(
        &self,
        path: &str,
        request: Request<Bytes>,
    ) -> Result<Streaming<Bytes>, Status> {
        self.call(path, request, Verbatim).await
    }

    async fn unary<Q, A>(&self, service: Service, method: &str, request: Q) -> Result<A, Status>
    where
        Q: Message + 'static,
        A: Message + Default + 'static,
    {
        let path = format!("/{}/{method}", service.full_name());
        let mut answers = self.call(&path, Request::new(request), ProstCodec::default()).await?;
        let answer = answers.message().await?.ok_or_else(|| Status::internal("the answer was empty"))?;
        answers.trailers().await?;
        Ok(answer)
    }

    async fn call<C>(
        &self,
        path: &str,
        request: Request<C::Encode>,
        codec: C,
    ) -> Result<Streaming<C::Decode>, Status>
    where
        C: Codec<Encode: Sync, Decode: Sync>,
    {
        let path = path.parse().map_err(|_| Status::invalid_argument("not a method's path"))?;
        let mut grpc = Grpc::new(self.0.clone()).max_decoding_message_size(usize::MAX);
        grpc.ready().await?;
        Ok(grpc.server_streaming(request, path, codec).await?.into_inner())
    }
}

/// The encoded messages of a gRPC response.
pub fn messages(body: Body) -> Streaming<Bytes> {
    Streaming::new_response(Verbatim, body, http::StatusCode::OK, None, Some(usize::MAX))
}

/// Awaits every page of a listing: `all_pages!(client.resource(), list_stock, request)?`. The pages
/// are as large as they may be, unless the request gives a size.
#[macro_export]
macro_rules! all_pages {
    ($client:expr, $method:ident, $request:expr) => {{
        let (mut client, mut request, mut pages) = ($client, $request, Vec::new());
        if request.page_size == 0 {
            request.page_size = $crate::limits::PAGE as i32;
        }
        loop {
            let page = match client.$method(request.clone()).await {
                Ok(page) => page.into_inner(),
                Err(status) => break Err(status),
            };
            request.page_token.clone_from(&page.next_page_token);
            pages.push(page);
            if request.page_token.is_empty() {
                break Ok(pages);
            }
        }
    }};
}

impl CommitRequest {
    pub fn creating(entities: impl IntoIterator<Item = Entity>) -> Self {
        let changes =
            entities.into_iter().map(|entity| Change { change: Some(change::Change::Create(entity.into())) });
        Self { changes: changes.collect(), ..Self::default() }
    }
}

/// A codec for messages that are already encoded.
struct Verbatim;

impl Codec for Verbatim {
    type Encode = Bytes;
    type Decode = Bytes;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self {
        Self
    }
}

impl Encoder for Verbatim {
    type Item = Bytes;
    type Error = Status;

    fn encode(&mut self, item: Bytes, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        buffer.put(item);
        Ok(())
    }
}

impl Decoder for Verbatim {
    type Item = Bytes;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Bytes>, Status> {
        Ok(Some(buffer.copy_to_bytes(buffer.remaining())))
    }
}
