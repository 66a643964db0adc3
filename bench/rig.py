"""The processes that are measured, and ways to call them."""

import json
import os
import socket
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

MUSTER = os.environ.get("MUSTER_BINARY", "target/release/muster")
SECONDS = int(os.environ.get("SECONDS_EACH", "10"))
RUNS = int(os.environ.get("RUNS", "3"))
PASSWORD = "bench"


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


def output(*command: str | Path, env: dict[str, str] | None = None) -> str:
    return subprocess.check_output(command, text=True, env=os.environ | (env or {}))


def wait_until_it_works(*command: str) -> None:
    for _ in range(100):
        if subprocess.run(command, capture_output=True).returncode == 0:
            return
        time.sleep(0.2)
    raise TimeoutError(command)


def show(what: str, figures: list[float], unit: str) -> float:
    """Prints a median, and the runs that it is of."""
    runs = " ".join(f"{figure:.6g}" for figure in figures)
    print(f"{what:<50} {median(figures):>9.6g} {unit:<4} ({runs})", flush=True)
    return median(figures)


@contextmanager
def running(*command: str) -> Iterator[subprocess.Popen[bytes]]:
    with tempfile.TemporaryFile() as log, subprocess.Popen(command, stderr=log) as process:
        try:
            yield process
        finally:
            process.terminate()


@dataclass
class Server:
    """`url` serves stock, and passes the other calls on."""

    url: str
    pid: int

    def bench(self, flags: str, seconds: int = SECONDS) -> Any:
        flags += f" --seconds {seconds} --format json --server {self.url}"
        return json.loads(output(MUSTER, "bench", *flags.split()))

    def call(self, method: str, request: object) -> Any:
        headers = {"Content-Type": "application/json"}
        url, body = f"{self.url}/muster.v1.{method}", json.dumps(request).encode()
        with urllib.request.urlopen(urllib.request.Request(url, body, headers)) as answer:
            return json.load(answer)

    def milliseconds(self, method: str, request: object) -> float:
        started = time.perf_counter()
        self.call(method, request)
        return round(1000 * (time.perf_counter() - started), 1)

    def peak_megabytes(self) -> int:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 // 1_000_000


@contextmanager
def serving(port: int, *flags: str) -> Iterator[Server]:
    with running(MUSTER, "serve", "--listen", f"127.0.0.1:{port}", *flags) as process:
        url = f"http://127.0.0.1:{port}"
        wait_until_it_works("curl", "--fail", f"{url}/readyz")
        yield Server(url, process.pid)


@contextmanager
def embedded() -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as data, serving(free_port(), "--data", data) as server:
        yield server


@contextmanager
def postgres() -> Iterator[dict[str, str]]:
    """With its default settings, on the host's network. Gives the variables that reach it."""
    port, image = str(free_port()), os.environ.get("POSTGRES_IMAGE", "postgres:17")
    start = f"docker run --detach --network host --env POSTGRES_PASSWORD={PASSWORD} {image}"
    flags = f"postgres -p {port} -c listen_addresses=127.0.0.1"
    container = output(*start.split(), *flags.split()).strip()
    try:
        wait_until_it_works("pg_isready", "--host", "127.0.0.1", "--port", port)
        names = {"PGUSER": "postgres", "PGDATABASE": "postgres", "PGPASSWORD": PASSWORD}
        yield names | {"PGHOST": "127.0.0.1", "PGPORT": port}
    finally:
        output("docker", "rm", "--force", "--volumes", container)


@contextmanager
def cluster(database: dict[str, str]) -> Iterator[Server]:
    """New databases and NATS, a process for stock, and one for the other services."""
    nats, stock, rest = free_port(), free_port(), free_port()
    others = ["catalog", "condition", "personnel", "task"]
    url = f"postgres://postgres:{PASSWORD}@127.0.0.1:{database['PGPORT']}/b{stock}_{{service}}"
    common = f"--database-url {url} --create-database --nats-url nats://127.0.0.1:{nats}"
    peers = ",".join(f"{name}=http://127.0.0.1:{rest}" for name in others)
    with ExitStack() as stack:
        store = stack.enter_context(tempfile.TemporaryDirectory())
        stack.enter_context(running(*f"nats-server -js -a 127.0.0.1 -p {nats} -sd".split(), store))
        flags = f"{common} --service {','.join(others)} --peer resource=http://127.0.0.1:{stock}"
        stack.enter_context(serving(rest, *flags.split()))
        yield stack.enter_context(
            serving(stock, *f"{common} --service resource --peer {peers}".split())
        )
    for name in [*others, "resource"]:
        output("dropdb", "--force", f"b{stock}_{name}", env=database)
