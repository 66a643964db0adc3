"""Rates beside the SQL baseline, the delay of streams, and memory."""

import json
import os
from collections import defaultdict
from pathlib import Path

from .rig import RUNS, SECONDS, cluster, embedded, output, postgres, show

# The baseline sends its batches from one client.
WRITES = {
    "spread": "--workload spread",
    "hot": "--workload hot",
    "batch": "--workload batch --callers 1",
    "batch from 4 callers": "--workload batch --callers 4",
}


def rates() -> None:
    baseline = Path(os.environ["CORPUS"], "bench/sql-baseline")
    found: defaultdict[tuple[str, str], list[float]] = defaultdict(list)
    with postgres() as database:
        for _ in range(RUNS):
            for work, rate in json.loads(output(baseline, str(SECONDS), env=database)).items():
                found[work, "baseline"].append(rate)
            for form, start in [("cluster", cluster(database)), ("embedded", embedded())]:
                with start as server:
                    for work, flags in WRITES.items():
                        found[work, form].append(server.bench(f"{flags} --run a")["per_second"])
    for (work, form), figures in sorted(found.items()):
        show(f"{work}, {form}", figures, "/s")


def streams() -> None:
    with postgres() as database:
        for form, start in [("cluster", cluster(database)), ("embedded", embedded())]:
            with start as server:
                runs = [server.bench("--workload watch --run a") for _ in range(RUNS)]
            for part in ["write", "arrival", "fulfilment"]:
                show(f"p99 of {part}, {form}", [run[part]["p99_ms"] for run in runs], "ms")


def memory() -> None:
    loads = [*WRITES.values(), "--workload read"]
    crowd = "--workload watch --subscribers 1000 --stalled 100"
    for what, all_flags in [("idle", []), ("after each load", loads), ("1,000 streams", [crowd])]:
        with embedded() as server:
            for flags in all_flags:
                server.bench(f"{flags} --run a")
            show(f"peak memory, {what}", [server.peak_megabytes()], "MB")
