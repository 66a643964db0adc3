"""The Compose cluster, and the procedures of docs/operations.md on it."""

import os
import socket
import subprocess
from pathlib import Path

import pytest
from tools import MUSTER, assert_asks_for_a_token, run, run_main_job, wait_for_muster

SERVICES = ["catalog", "condition", "personnel", "resource", "task"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def compose(*arguments, **options):
    return run("deploy/compose", *arguments, **options)


@pytest.fixture
def cluster(monkeypatch, tmp_path):
    port, secrets = free_port(), tmp_path / "secrets"
    monkeypatch.setenv("MUSTER_SECRETS", str(secrets))
    monkeypatch.setenv("MUSTER_PORT", str(port))
    monkeypatch.setenv("COMPOSE_PROJECT_NAME", f"muster-test-{port}")
    try:
        run("make", "--old-file=image", "up")
        assert_asks_for_a_token(f"127.0.0.1:{port}")
        monkeypatch.setenv("MUSTER_TOKEN", (secrets / "admin-token").read_text())
        yield f"127.0.0.1:{port}"
    finally:
        compose("down", "--volumes", "--timeout=1")


@pytest.fixture
def embedded(tmp_path):
    address = f"127.0.0.1:{free_port()}"
    with subprocess.Popen([MUSTER, "serve", "--data", tmp_path, "--listen", address]) as server:
        yield address
        server.terminate()


def test_it_gives_the_same_results_as_one_process(cluster, embedded):
    movements = Path(os.environ["MUSTER_CORPUS"]) / "data/stock/movements.csv"
    months = [f"{year}-{month:02}" for year in range(2016, 2020) for month in range(1, 13)]
    results = []
    for address in (cluster, embedded):
        run_main_job(address)
        commands = [["import", movements]] * 2 + [["verify"], ["fulfilment", "WO-7/oil"]]
        commands += [["stock", "--at", month, "--format=csv"] for month in months]
        results.append([run(MUSTER, *command, "--server", address) for command in commands])
    assert "12796 events" in results[0][0]
    assert results[0] == results[1]


def test_scaling_upgrading_backup_and_restore(cluster, tmp_path, monkeypatch):
    def muster(*arguments):
        wait_for_muster(cluster)
        return run(MUSTER, *arguments, "--server", cluster)

    access = f"--access-file={tmp_path}/secrets/access/access.toml"
    token = run(MUSTER, "token", "create", "erp", "--role=write", access)
    monkeypatch.setenv("MUSTER_TOKEN", token.strip())
    run_main_job(cluster)
    scale = ["--scale=resource=2", "--scale=task=2"]
    compose("up", "--detach", *scale)
    muster("record", "oil@h2", "-1", "l", "--requirement=WO-7/oil")
    for service in [*SERVICES, "gateway"]:
        compose("up", "--detach", "--force-recreate", "--no-deps", *scale, service)
    before = muster("stock"), muster("history", "oil@h2")

    run("deploy/backup", tmp_path)
    muster("record", "oil@h2", "-2", "l", "--requirement=WO-7/oil")
    compose("down", "--volumes", "--timeout=1")
    run("deploy/restore", tmp_path)
    assert (muster("stock"), muster("history", "oil@h2")) == before
    assert "no differences" in muster("verify")
    assert "WO-7/oil,5,2.5," in muster("fulfilment", "WO-7/oil", "--format=csv")
