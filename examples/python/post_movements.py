"""An ERP posts its movements, each exactly once however often this is run or interrupted.

Usage: python post_movements.py postings.csv
"""

import csv
import random
import sys
import time

import grpc
from connection import METADATA, PASSING, channel
from muster.v1 import events_pb2, resource_service_pb2_grpc

BATCH = 500
TRIES = 10


def event(row: dict[str, str]) -> events_pb2.EventInput:
    return events_pb2.EventInput(
        # The ERP's own document number: Muster records a key once.
        key=row["document"],
        resource=f"managed_resource/{row['line']}",
        direction="DIRECTION_DECREASE" if row["quantity"].startswith("-") else "DIRECTION_INCREASE",
        # As text, never as a float.
        quantity={"value": row["quantity"].removeprefix("-"), "unit": row["unit"]},
    )


def post(
    stock: resource_service_pb2_grpc.ResourceServiceStub, events: list[events_pb2.EventInput]
) -> events_pb2.RecordEventsResponse:
    request = events_pb2.RecordEventsRequest(events=events)
    for attempt in range(TRIES):
        try:
            return stock.RecordEvents(request, timeout=30, metadata=METADATA)
        except grpc.RpcError as error:
            if error.code() not in PASSING:
                sys.exit(f"refused, and nothing of this batch was recorded: {error.details()}")
            print(f"retrying: {error.details()}", file=sys.stderr)
            time.sleep(min(0.2 * 2**attempt, 10) * random.uniform(0.5, 1))
    sys.exit("Muster does not answer; run this again later")


def main(path: str) -> None:
    with open(path, newline="", encoding="utf-8-sig") as file:
        events = [event(row) for row in csv.DictReader(file)]
    stock = resource_service_pb2_grpc.ResourceServiceStub(channel())
    for start in range(0, len(events), BATCH):
        for receipt in post(stock, events[start : start + BATCH]).events:
            print(receipt.key, "was already recorded" if receipt.duplicate else "recorded")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
