"""Runs the main job with no generated code: every message comes from server reflection."""

import json
import os
import sys

import grpc
from google.protobuf import descriptor_pool, json_format, message_factory
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (
    ProtoReflectionDescriptorDatabase,
)


class WithToken(
    grpc.UnaryUnaryClientInterceptor,
    grpc.UnaryStreamClientInterceptor,
    grpc.StreamStreamClientInterceptor,
):
    def intercept(self, proceed, details, request):
        token = os.environ.get("MUSTER_TOKEN", "")
        return proceed(details._replace(metadata=[("authorization", f"Bearer {token}")]), request)

    intercept_unary_unary = intercept_unary_stream = intercept_stream_stream = intercept


channel = grpc.insecure_channel(sys.argv[1], options=[("grpc.enable_http_proxy", 0)])
channel = grpc.intercept_channel(channel, WithToken())
database = ProtoReflectionDescriptorDatabase(channel)
pool = descriptor_pool.DescriptorPool(database)


def call(name, request):
    service, _, method_name = name.partition("/")
    method = pool.FindServiceByName(f"muster.v1.{service}").FindMethodByName(method_name)
    request_type = message_factory.GetMessageClass(method.input_type)
    response_type = message_factory.GetMessageClass(method.output_type)
    kind = channel.unary_stream if method.server_streaming else channel.unary_unary
    stub = kind(f"/muster.v1.{name}", request_type.SerializeToString, response_type.FromString)
    return stub(json_format.ParseDict(json.loads(request), request_type()), timeout=60)


def shown(*quantities):
    return [f"{quantity.value} {quantity.unit}" for quantity in quantities]


names = ["Catalog", "Condition", "Personnel", "Resource", "Task"]
assert {f"muster.v1.{name}Service" for name in names} <= set(database.get_services())

call(
    "CatalogService/Commit",
    """{"changes": [{"create": {"resourceItem": {"key": "OIL-10W40", "name": "Engine oil"}}},
                    {"create": {"location": {"key": "hangar-2", "name": "Hangar 2"}}}]}""",
)
call(
    "TaskService/Commit",
    """{"changes": [{"create": {"requiredResourceByResourceItem": {
        "key": "WO-7/oil", "name": "Oil for WO-7", "resourceItem": "resource_item/OIL-10W40",
        "requiredQuantity": {"value": "5", "unit": "LTR"}}}}]}""",
)
call(
    "ResourceService/Commit",
    """{"changes": [{"create": {"managedResourceByResourceItem": {
        "key": "oil@h2", "name": "Oil in hangar 2", "item": "resource_item/OIL-10W40",
        "location": "location/hangar-2", "unit": "LTR"}}}]}""",
)
written = call(
    "ResourceService/RecordEvents",
    """{"events": [
        {"key": "GR-1", "resource": "managed_resource/oil@h2", "direction": "DIRECTION_INCREASE",
         "quantity": {"value": "20", "unit": "LTR"}, "time": "2026-03-01T08:00:00Z"},
        {"key": "GI-1", "resource": "managed_resource/oil@h2", "direction": "DIRECTION_DECREASE",
         "quantity": {"value": "1500", "unit": "MLT"},
         "requirement": "required_resource/WO-7/oil"}]}""",
)

stock = call("ResourceService/GetAvailability", '{"resource": "managed_resource/oil@h2"}')
assert shown(stock.on_hand, stock.allocated, stock.available) == ["18.5 LTR", "0 LTR", "18.5 LTR"]

asked = {"requiredResource": "required_resource/WO-7/oil", "cursor": written.cursor}
met = call("TaskService/GetFulfilment", json.dumps(asked))
assert shown(met.required, met.issued, met.outstanding) == ["5 LTR", "1.5 LTR", "3.5 LTR"]
assert [event.event for event in met.events] == ["resource_event/GI-1"]

stream = call("ResourceService/WatchResourceEvents", '{"cursor": ""}')
events = next(stream).events
stream.cancel()
assert [[event.key, *shown(event.quantity, event.on_hand)] for event in events] == [
    ["GR-1", "20 LTR", "18.5 LTR"],
    ["GI-1", "1.5 LTR", "18.5 LTR"],
]

try:
    call("ResourceService/GetAvailability", '{"resource": "managed_resource/none"}')
except grpc.RpcError as error:
    assert error.code() == grpc.StatusCode.NOT_FOUND
    assert b"ERROR_REASON_NOT_FOUND" in dict(error.trailing_metadata())["grpc-status-details-bin"]
else:
    raise AssertionError("an unknown stock line has no availability")
