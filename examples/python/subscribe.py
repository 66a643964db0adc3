"""A subscriber copies every resource event into its own database, once and in order.

Usage: python subscribe.py copy.sqlite
"""

import signal
import sqlite3
import sys
import time

import grpc
from connection import METADATA, PASSING, channel
from muster.v1 import events_pb2, model_pb2, resource_service_pb2_grpc

SCHEMA = """
CREATE TABLE IF NOT EXISTS event (key TEXT PRIMARY KEY, line TEXT, quantity TEXT, unit TEXT,
                                  direction TEXT, status TEXT);
CREATE TABLE IF NOT EXISTS place (id INTEGER PRIMARY KEY, cursor TEXT);
INSERT OR IGNORE INTO place VALUES (1, '');
"""


def store(db: sqlite3.Connection, event: events_pb2.LedgerEvent) -> None:
    direction = events_pb2.Direction.Name(event.direction)
    status = model_pb2.EventStatus.Name(event.status)
    row = (event.key, event.resource, event.quantity.value, event.quantity.unit, direction, status)
    db.execute("INSERT INTO event VALUES (?, ?, ?, ?, ?, ?)", row)


def follow(stock: resource_service_pb2_grpc.ResourceServiceStub, db: sqlite3.Connection) -> None:
    (cursor,) = db.execute("SELECT cursor FROM place").fetchone()
    request = events_pb2.WatchResourceEventsRequest(cursor=cursor)
    for message in stock.WatchResourceEvents(request, metadata=METADATA):
        # In one transaction with the cursor, so that a crash neither loses nor repeats an event.
        with db:
            for event in message.events:
                store(db, event)
            db.execute("UPDATE place SET cursor = ?", (message.cursor,))
        for event in message.events:
            print(event.key, event.name, event.quantity.value, event.quantity.unit, flush=True)


def main(path: str) -> None:
    db = sqlite3.connect(path)
    db.executescript(SCHEMA)
    stock = resource_service_pb2_grpc.ResourceServiceStub(channel())
    while True:
        try:
            follow(stock, db)
        except grpc.RpcError as error:
            if error.code() not in PASSING:
                sys.exit(error.details())
            print(f"reconnecting: {error.details()}", file=sys.stderr)
        time.sleep(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
