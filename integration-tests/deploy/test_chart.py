"""The chart, without a Kubernetes API server. UPDATE_GOLDEN=1 rewrites the golden renders."""

import base64
import hashlib
import os
import re
import subprocess
from pathlib import Path

import pytest
import yaml
from tools import CHART, MUSTER, assert_asks_for_a_token, eventually, helm, run, run_main_job

HERE = Path(__file__).parent
PRODUCTION = ["-f", CHART / "values-production.yaml"]
SETUPS = {"evaluation": [], "everything": [*PRODUCTION, "-f", HERE / "everything.yaml"]}


def render(*flags):
    return run(helm(), "template", "muster", CHART, "--kube-version=1.33.0", *flags)


@pytest.mark.parametrize("flags", [*SETUPS.values(), PRODUCTION])
def test_it_lints_and_validates(flags, tmp_path):
    run(helm(), "lint", "--strict", CHART, *flags)
    # The validator has no schemas for other projects' resources.
    foreign = {"GRPCRoute", "PrometheusRule", "ServiceMonitor"}
    resources = [one for one in yaml.safe_load_all(render(*flags)) if one["kind"] not in foreign]
    (tmp_path / "all.yaml").write_text(yaml.safe_dump_all(resources))
    report = run("kubernetes-validate", "--strict", tmp_path / "all.yaml")
    assert report.count("passed for resource") == len(resources)


@pytest.mark.parametrize("name", SETUPS)
def test_it_renders_as_recorded(name):
    text = re.sub(r"(password|-token|\.toml): \S{44,}", r"\1: RANDOM", render(*SETUPS[name]))
    golden = HERE / "golden" / f"{name}.yaml"
    if os.environ.get("UPDATE_GOLDEN"):
        golden.write_text(text)
    assert text == golden.read_text()


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("postgresql.enabled=false", "choose one database"),
        ("database.existingSecret=s", "choose one database"),
        ("bus.url=nats://elsewhere", "choose one bus"),
        ("ingress.enabled=true", "needs ingress.host"),
        ("telemetry.serviceMonitor=true", "networkPolicy.metricsFrom"),
        ("defaults.autoscaling.enabled=true,defaults.replicas=9", "more replicas than"),
        ("auth.oidc.issuer=https://x", "both an issuer and an audience"),
        ("tls.clientCertificates=true", "needs tls.existingSecret"),
        ("services.tasks.replicas=2", "tasks"),
    ],
)
def test_conflicting_values_get_a_plain_message(setting, message):
    with pytest.raises(AssertionError, match=f"(?s)Error.*{message}"):
        render("--set", setting)


def test_the_alerts_fire():
    run("promtool", "test", "rules", HERE / "alerts_test.yaml")


def test_the_dockerfile_lints():
    # The base images are arguments, whose defaults have tags.
    run("hadolint", "--ignore=DL3006", "deploy/Dockerfile")


def docker_flags(pod, secrets, scratch):
    """What a kubelet would do for this pod, as flags of `docker run`."""
    (container,) = pod["containers"]
    user, security = pod["securityContext"], container["securityContext"]
    flags = [f"--user={user['runAsUser']}:{user['runAsGroup']}"]
    flags += ["--read-only"] * security["readOnlyRootFilesystem"]
    flags += ["--security-opt=no-new-privileges"] * (not security["allowPrivilegeEscalation"])
    flags += [f"--cap-drop={name}" for name in security["capabilities"]["drop"]]
    flags += [f"--memory={container['resources']['limits']['memory'].removesuffix('i')}"]
    volumes = {volume["name"]: volume.get("secret") for volume in pod.get("volumes", [])}
    for mount in container.get("volumeMounts", []):
        if secret := volumes.get(mount["name"]):
            for item in secret["items"]:
                file = scratch / item["path"]
                file.write_text(secrets[secret["secretName"]][item["key"]])
                flags.append(f"--volume={file}:{mount['mountPath']}/{item['path']}:ro")
        else:
            flags.append(f"--tmpfs={mount['mountPath']}:gid={user['fsGroup']},mode=2775")
    arguments = container.get("args", [])
    for variable in container.get("env", []):
        source = variable.get("valueFrom", {}).get("secretKeyRef")
        value = secrets[source["name"]][source["key"]] if source else variable["value"]
        flags.append(f"--env={variable['name']}={value}")
        arguments = [one.replace(f"$({variable['name']})", value) for one in arguments]
    return [*flags, container["image"], *arguments]


def test_the_rendered_containers_run_the_main_job(tmp_path, monkeypatch):
    repository, _, tag = os.environ["MUSTER_IMAGE"].rpartition(":")
    images = {"image.repository": repository, "image.tag": tag}
    images |= {"postgresql.image": os.environ.get("POSTGRES_IMAGE")}
    images |= {"nats.image": os.environ.get("NATS_IMAGE")}
    flags = [f"--set-string={name}={image}" for name, image in images.items() if image]
    digest = hashlib.sha256(b"the-token-of-the-erp").hexdigest()
    flags += [f"--set=auth.tokens.erp.sha256={digest},auth.tokens.erp.roles={{write}}"]
    resources = list(yaml.safe_load_all(render(*flags, "--set=services.resource.replicas=2")))
    secrets = {
        one["metadata"]["name"]: {k: base64.b64decode(v).decode() for k, v in one["data"].items()}
        for one in resources
        if one["kind"] == "Secret"
    }
    network, started = f"muster-chart-{os.getpid()}", []
    run("docker", "network", "create", network)
    try:
        for workload in (one for one in resources if one["kind"] in ("Deployment", "StatefulSet")):
            template = workload["spec"]["template"]
            aliases = [
                f"--network-alias={one['metadata']['name']}"
                for one in resources
                if one["kind"] == "Service"
                and one["spec"]["selector"].items() <= template["metadata"]["labels"].items()
            ]
            probe = template["spec"]["containers"][0]["readinessProbe"]
            port = probe.get("httpGet", {}).get("port")
            number = 7410 if port == "grpc" else port
            start = ["docker", "run", "--detach", f"--network={network}", *aliases]
            start += [f"--publish=127.0.0.1::{number}"] if number else []
            for _ in range(workload["spec"].get("replicas", 1)):
                container = run(*start, *docker_flags(template["spec"], secrets, tmp_path)).strip()
                started.append((workload["metadata"]["name"], container, probe))

        addresses = {}
        for name, container, probe in started:
            if "exec" in probe:
                eventually("docker", "exec", container, *probe["exec"]["command"])
            else:
                addresses[name] = run("docker", "port", container).split()[-1]
                eventually("curl", "--fail", addresses[name] + probe["httpGet"]["path"])
        for name in ("muster-gateway", "muster-resource"):
            assert_asks_for_a_token(addresses[name])
        monkeypatch.setenv("MUSTER_TOKEN", "the-token-of-the-erp")
        run_main_job(addresses["muster-gateway"])
        monkeypatch.setenv("MUSTER_TOKEN", secrets["muster-access"]["admin-token"])
        assert "OIL-10W40" in run(MUSTER, "stock", "--server", addresses["muster-gateway"])
    finally:
        subprocess.run(["docker", "rm", "--force", "--volumes", *(one[1] for one in started)])
        run("docker", "network", "rm", network)
