//! The service's gRPC face.

use muster_api::v1::personnel_service_server::PersonnelService;
use muster_api::v1::*;
use muster_records::record_rpcs;
use tonic::{Request, Response, Status};

use crate::{Engine, document, profiles, roles};

type Reply<T> = Result<Response<T>, Status>;

pub struct Rpc(pub Engine, pub crate::rulebook::Cache);

#[tonic::async_trait]
impl PersonnelService for Rpc {
    record_rpcs!();

    async fn put_type_of_person(
        &self,
        request: Request<PutTypeOfPersonRequest>,
    ) -> Reply<PutTypeOfPersonResponse> {
        Ok(document::put(&self.0, request.into_inner()).await?.into())
    }

    async fn get_type_of_person(
        &self,
        request: Request<GetTypeOfPersonRequest>,
    ) -> Reply<GetTypeOfPersonResponse> {
        Ok(document::get(&self.0, request.into_inner()).await?.into())
    }

    async fn match_profile(&self, request: Request<MatchProfileRequest>) -> Reply<MatchProfileResponse> {
        Ok(profiles::match_profile(&self.0, &self.1, request.into_inner()).await?.into())
    }

    async fn list_roles(&self, request: Request<ListRolesRequest>) -> Reply<ListRolesResponse> {
        Ok(roles::list(&self.0, request.into_inner()).await?.into())
    }
}
