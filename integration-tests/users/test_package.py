"""The archive and the Debian package, around the binary that the tests have built."""

import re
import subprocess

import pytest
from conftest import BUILT, ROOT


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run(["strip", "-o", folder / "muster", BUILT / "muster"], check=True)
    subprocess.run([ROOT / "deploy/package", folder / "muster", folder], check=True)
    return folder


def test_the_archive_runs_the_demo_and_has_the_protos_and_the_chart(dist, tmp_path, start):
    subprocess.run(
        ["tar", "-xf", *dist.glob("*.tar.gz"), "--strip-components=1"], cwd=tmp_path, check=True
    )
    assert "3.5" in start("demo", programs=tmp_path).shell("muster fulfilment WO-7/oil")
    subprocess.run(["buf", "build", "proto"], cwd=tmp_path, check=True)
    assert (tmp_path / "helm/muster/Chart.yaml").exists()


def test_the_debian_packages_service_runs_the_main_job(dist, tmp_path, start):
    (package,) = dist.glob("*.deb")
    subprocess.run(["apt-get", "install", "--simulate", "-qq", package], check=True)
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path], check=True)
    unit = (tmp_path / "lib/systemd/system/muster.service").read_text()
    program, *arguments = (
        re.search("ExecStart=(.*)", unit)[1].replace("/var", f"{tmp_path}/var").split()
    )
    service = start(*arguments, programs=(tmp_path / program[1:]).parent)
    said = service.shell("usr/share/doc/muster/examples/curl/main-job.sh")
    assert '"outstanding":{"value":"3.5"' in said
    assert (
        tmp_path / "var/lib" / re.search("StateDirectory=(.*)", unit)[1] / "resource.sqlite"
    ).exists()
    complete = "COMP_WORDS=(muster sto); COMP_CWORD=1; _muster muster sto muster; echo $COMPREPLY"
    assert service.shell(f". usr/share/bash-completion/completions/muster; {complete}") == "stock\n"
