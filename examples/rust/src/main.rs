//! Holds the stock that a requirement lacks, issues it, and prints how far the requirement is met.
//!
//!     cargo run --package hold-and-issue -- WO-7/oil

use std::env;

use anyhow::{Context, Result, bail};
use muster_api::Reason;
use muster_api::v1::resource_service_client::ResourceServiceClient;
use muster_api::v1::task_service_client::TaskServiceClient;
use muster_api::v1::{AllocateRequest, Demand, GetFulfilmentRequest, IssueRequest};
use tonic::Request;
use tonic::metadata::AsciiMetadataValue;
use tonic::transport::Endpoint;

#[tokio::main]
async fn main() -> Result<()> {
    let requirement =
        format!("required_resource/{}", env::args().nth(1).context("give a requirement's key")?);
    let server = env::var("MUSTER_SERVER").unwrap_or("http://127.0.0.1:7410".into());
    let token: Option<AsciiMetadataValue> =
        env::var("MUSTER_TOKEN").ok().map(|token| format!("Bearer {token}").parse()).transpose()?;
    let authorize = move |mut request: Request<()>| {
        if let Some(token) = &token {
            request.metadata_mut().insert("authorization", token.clone());
        }
        Ok(request)
    };
    // One address serves every service.
    let channel = Endpoint::from_shared(server)?.connect().await.context("is Muster running?")?;
    let mut stock = ResourceServiceClient::with_interceptor(channel.clone(), authorize.clone());
    let mut tasks = TaskServiceClient::with_interceptor(channel, authorize);

    let demands = vec![Demand { requirement: requirement.clone(), quantity: None }];
    match stock.allocate(AllocateRequest { demands, ..Default::default() }).await {
        Err(status) if Reason::of(&status) == Some(Reason::Shortage) => {
            bail!("order more: {}", status.message())
        }
        held => held?,
    };
    let issue = IssueRequest { requirements: vec![requirement.clone()], ..Default::default() };
    let cursor = stock.issue(issue).await?.into_inner().cursor;

    // The cursor makes the task service wait until the issue has reached it.
    let question = GetFulfilmentRequest { required_resource: requirement, cursor, ..Default::default() };
    let met = tasks.get_fulfilment(question).await?.into_inner();
    println!("issued {} of {}", met.issued.unwrap_or_default(), met.required.unwrap_or_default());
    Ok(())
}
