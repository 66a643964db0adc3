"""Servers for the tests that use Muster as its users do: by browser, shell and example."""

import json
import os
import socket
import subprocess
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BUILT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "debug"


class Muster:
    def __init__(self, folder, *arguments, programs=BUILT):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.address = f"127.0.0.1:{free.getsockname()[1]}"
        self.url, self.folder, self.arguments = f"http://{self.address}", folder, arguments
        own = {name: value for name, value in os.environ.items() if not name.startswith("MUSTER_")}
        self.environment = own | {
            "PATH": f"{programs}:{own['PATH']}",
            "MUSTER_SERVER": self.url,
            "TZ": "UTC",
            "no_proxy": "127.0.0.1",
        }

    def spawn(self, *command):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True, **pipes)

    def start(self):
        self.process = self.spawn("muster", *self.arguments, "--listen", self.address)
        said = self.process.stderr.readline()
        assert "muster is listening" in said, said
        return self

    def stop(self):
        self.process.terminate()
        self.process.communicate()

    def shell(self, script, succeeds=True):
        """Both outputs together."""
        process = self.spawn("bash", "-ec", f"exec 2>&1\n{script}")
        said, _ = process.communicate(timeout=300)
        assert (process.returncode == 0) == succeeds, f"{script}\n{said}"
        return said

    def call(self, method, request):
        url = f"{self.url}/muster.v1.{method.replace('/', 'Service/')}"
        headers = {"Content-Type": "application/json"}
        request = urllib.request.Request(url, json.dumps(request).encode(), headers)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            return json.load(answer)

    def create(self, service, entity, *records):
        changes = [{"create": {entity: fields}} for fields in records]
        return self.call(f"{service}/Commit", {"changes": changes})


@pytest.fixture
def start(tmp_path):
    started = []

    def start(*arguments, **options):
        started.append(Muster(tmp_path, *arguments, **options).start())
        return started[-1]

    yield start
    for muster in started:
        muster.process.kill()


@pytest.fixture
def demo(start):
    return start("demo")


@pytest.fixture
def empty(start):
    return start("serve")
