"""Reaching Muster, as MUSTER_SERVER and MUSTER_TOKEN say."""

import os

import grpc

# After these, the same request is safe to send again.
PASSING = {
    grpc.StatusCode.UNAVAILABLE,
    grpc.StatusCode.DEADLINE_EXCEEDED,
    grpc.StatusCode.RESOURCE_EXHAUSTED,
}
TOKEN = os.environ.get("MUSTER_TOKEN")
METADATA = [("authorization", f"Bearer {TOKEN}")] if TOKEN else []


def channel() -> grpc.Channel:
    scheme, _, address = os.environ.get("MUSTER_SERVER", "127.0.0.1:7410").rpartition("://")
    if scheme == "https":
        return grpc.secure_channel(address, grpc.ssl_channel_credentials())
    return grpc.insecure_channel(address)
