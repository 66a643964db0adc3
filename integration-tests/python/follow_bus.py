"""Prints the keys of the first resource events on the bus, checking each envelope."""

import asyncio
import sys

import grpc
import nats
from google.protobuf import descriptor_pool, message_factory
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (
    ProtoReflectionDescriptorDatabase,
)

address, url, prefix, count = sys.argv[1:]
channel = grpc.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)])
pool = descriptor_pool.DescriptorPool(ProtoReflectionDescriptorDatabase(channel))


async def follow():
    connection = await nats.connect(url)
    subject = f"{prefix}.resource.log"
    subscription = await connection.jetstream().subscribe(subject, ordered_consumer=True)
    cursor, position, left = None, 0, int(count)
    while left:
        message = await subscription.next_msg(timeout=60)
        headers = message.headers
        kind = message_factory.GetMessageClass(pool.FindMessageTypeByName(headers["ce-type"]))
        entry = kind.FromString(message.data)
        assert headers["ce-specversion"] == "1.0"
        assert headers["ce-source"] == "/muster.v1.ResourceService"
        assert headers["ce-id"] == entry.cursor
        assert int(headers["ce-sequence"]) == position + 1, "once each, and in order"
        assert cursor in (None, entry.previous_cursor)
        cursor, position = entry.cursor, position + 1
        if entry.oversized:
            print("oversized")
        for change in entry.changes:
            name = change.record.WhichOneof("entity")
            if name.endswith("_resource_event"):
                print(getattr(change.record, name).key)
                left -= 1
    await connection.close()


asyncio.run(follow())
