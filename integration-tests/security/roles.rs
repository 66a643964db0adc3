//! An authorization case for every method that reflection lists, and for every other route.

use std::collections::{BTreeMap, BTreeSet};

use futures_util::stream;
use prost::Message;
use tonic::Code;
use tonic_reflection::pb::v1::ServerReflectionRequest;
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;
use tonic_reflection::pb::v1::server_reflection_response::MessageResponse;

use super::*;

/// Roles, and the methods that take just those. `*` is each service.
const CASES: &str = "
*:read: */Get */BatchGet */List */ListReferrers */ListRevisions */Watch */ExportLog
*:write: */Commit
admin: */ImportLog
catalog:read: catalog/ListRoots catalog/ListAncestors catalog/ListDescendants catalog/ListCategoryProducts catalog/IsA
condition:read: condition/ListEvaluations condition/WatchEvaluations
condition:write: condition/RecordEvaluation condition/EvaluateCondition
personnel:read: personnel/GetTypeOfPerson personnel/MatchProfile personnel/ListRoles
personnel:write: personnel/PutTypeOfPerson
resource:read: resource/WatchResourceEvents resource/GetAvailability resource/ListStock resource/GetProjection resource/ListHistory resource/ListPlans resource/VerifyLedger
resource:write: resource/RecordEvents resource/Issue resource/Release resource/ClosePlans resource/Transfer resource/Reverse resource/Count
resource:read,catalog:read: resource/GetCategoryStock
resource:write,task:read: resource/Allocate
task:read: task/GetTask task/CompareTasks task/RenderTask task/WalkTask task/RollUpTask
task:write: task/PutTask task/ReleaseTask task/DraftTask task/PlanActivity task/CancelActivity
task:read,resource:read: task/GetFulfilment task/WatchFulfilment task/VerifyFulfilment
task:read,resource:read,personnel:read,condition:read: task/CheckReadiness";
const FOR_ANYBODY: [&str; 2] = ["/grpc.health.v1.Health/Check", "/grpc.health.v1.Health/Watch"];
const FOR_ANY_CALLER: [&str; 2] = [
    "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
];
/// They answer anybody, so they may show no record.
const PAGES: &[&str] = &["/healthz", "/readyz", "/metrics", "/", "/openapi.json"];
const SERVICES: [&str; 5] = ["catalog", "condition", "personnel", "resource", "task"];

fn cases() -> BTreeMap<String, String> {
    let lines =
        SERVICES.iter().flat_map(|service| CASES.trim().lines().map(|line| line.replace('*', service)));
    let path = |method: &str| {
        format!("/muster.v1.{}{}", method[..1].to_uppercase(), method[1..].replace('/', "Service/"))
    };
    let pairs = |line: String| {
        line.split_once(": ").map(|(roles, methods)| {
            methods.split(' ').map(|method| (path(method), roles.to_owned())).collect::<Vec<_>>()
        })
    };
    lines.filter_map(pairs).flatten().collect()
}

fn authorized<T>(message: T, token: Option<&str>) -> tonic::Request<T> {
    let mut request = tonic::Request::new(message);
    token.map(|token| {
        request.metadata_mut().insert("authorization", format!("Bearer {token}").parse().unwrap())
    });
    request
}

fn reflected(muster: &Muster, token: &str) -> BTreeSet<String> {
    grpc(muster, async |_, channel| {
        let mut client = ServerReflectionClient::new(channel);
        let mut ask = async |question| {
            let request = ServerReflectionRequest { host: String::new(), message_request: Some(question) };
            let mut answers = client
                .server_reflection_info(authorized(stream::iter([request]), Some(token)))
                .await
                .unwrap()
                .into_inner();
            answers.message().await.unwrap().unwrap().message_response.unwrap()
        };
        let MessageResponse::ListServicesResponse(listed) =
            ask(MessageRequest::ListServices(String::new())).await
        else {
            panic!()
        };
        let mut paths = BTreeSet::new();
        for name in listed.service.into_iter().map(|service| service.name) {
            let MessageResponse::FileDescriptorResponse(files) =
                ask(MessageRequest::FileContainingSymbol(name.clone())).await
            else {
                panic!()
            };
            let file = prost_types::FileDescriptorProto::decode(&*files.file_descriptor_proto[0]).unwrap();
            let service = file.service.iter().find(|service| name.ends_with(service.name())).unwrap();
            paths.extend(service.method.iter().map(|method| format!("/{name}/{}", method.name())));
        }
        paths
    })
}

/// Whether an empty request is turned away as unauthenticated or as forbidden. Every protocol has to agree.
fn turned_away(muster: &Muster, path: &str, token: Option<&str>) -> Option<Code> {
    let of_access =
        |code| Some(code).filter(|code| [Code::Unauthenticated, Code::PermissionDenied].contains(code));
    let native = grpc(muster, async |client, _| {
        client
            .call_encoded(path, authorized(Default::default(), token))
            .await
            .err()
            .map(|status| status.code())
    });
    let caller =
        token.map_or_else(|| Muster::at(muster.address().to_owned()), |token| muster.with_token(token));
    let web = caller.post_to(path, "application/grpc-web+proto", &[0; 5]);
    let web = web.headers().get("grpc-status").map(|code| Code::from_bytes(code.as_bytes()));
    assert_eq!(web.and_then(of_access), native.and_then(of_access), "{path} by gRPC-Web");
    if path.starts_with("/muster") {
        let json = [(401, Code::Unauthenticated), (403, Code::PermissionDenied)];
        let status = caller.post_to(path, "application/json", b"{}").status();
        assert_eq!(
            json.iter().find(|(known, _)| status == *known).map(|(_, code)| *code),
            native.and_then(of_access),
            "{path} by JSON"
        );
    }
    native.and_then(of_access)
}

#[test]
fn every_method_and_route_has_its_case_in_every_protocol() {
    let (muster, cases, mut tokens) = (Guarded::start(&[]), cases(), BTreeMap::new());
    let mut token = |roles: &str| {
        tokens
            .entry(roles.to_owned())
            .or_insert_with(|| muster.token(&["create", roles, "--role", roles, "--replace"]))
            .clone()
    };
    let known = cases.keys().map(String::as_str).chain(FOR_ANYBODY).chain(FOR_ANY_CALLER);
    let listed = reflected(&muster, &token("catalog:read"));
    assert_eq!(
        listed.iter().map(String::as_str).chain(FOR_ANY_CALLER).collect::<BTreeSet<_>>(),
        known.collect()
    );

    for (path, roles) in &cases {
        assert_eq!(turned_away(&muster, path, None), Some(Code::Unauthenticated), "{path}");
        assert_eq!(turned_away(&muster, path, Some(&token(roles))), None, "{path}");
        // All that a caller can have without one of the roles.
        for lacking in roles.split(',') {
            let (service, right) = lacking.split_once(':').unwrap_or_default();
            let others =
                SERVICES.iter().filter(|other| **other != service).map(|other| format!("{other}:write"));
            let most: Vec<_> = others.chain((right == "write").then(|| format!("{service}:read"))).collect();
            assert_eq!(
                turned_away(&muster, path, Some(&token(&most.join(",")))),
                Some(Code::PermissionDenied),
                "{path} without {lacking}"
            );
        }
    }
    for path in FOR_ANYBODY {
        assert_eq!(turned_away(&muster, path, None), None);
    }
    for path in FOR_ANY_CALLER {
        assert_eq!(turned_away(&muster, path, None), Some(Code::Unauthenticated));
    }

    muster.create("Catalog", json!({"location": {"key": "vault-7", "name": "vault-7"}}));
    assert_eq!(
        muster_server::pages().filter(|page| !page.starts_with("/console/")).collect::<Vec<_>>(),
        PAGES
    );
    for page in muster_server::pages() {
        let response = muster.server.get_page(page);
        assert_eq!(response.status(), 200, "{page}");
        assert!(!response.into_body().read_to_string().unwrap().contains("vault-7"));
    }
    assert_eq!(muster.server.get_page("/anything").status(), 404);
}

#[test]
fn permission_is_checked_before_existence_and_before_the_request_is_read() {
    let muster = Guarded::start(&[]);
    muster.create("Catalog", json!({"location": {"key": "there", "name": "There"}}));
    let outsider = muster.caller("task:write");
    let answers = [
        json!({"reference": "location/there"}),
        json!({"reference": "location/not"}),
        json!({"nonsense": 1}),
    ];
    for request in answers {
        let refusal = outsider.refusal("Catalog/Get", request).is("PERMISSION_DENIED", "");
        assert_eq!(refusal.message, "this takes catalog:read, which token:task:write has not been given");
    }
}
