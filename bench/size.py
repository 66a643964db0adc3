"""How times change with the size of a ledger, a task and a hierarchy."""

from collections.abc import Iterator
from datetime import UTC, datetime

from .rig import RUNS, Server, cluster, embedded, postgres, show

SIZES = [500_000, 5_000_000]
CALLS = 21


def ledger_of(form: str, server: Server) -> None:
    size, line = 0, "managed_resource/bench-a/0"
    server.bench("--workload read --run a", seconds=1)
    began = datetime.now(UTC).isoformat()
    for wanted in SIZES:
        fill = f"--workload batch --run a --skew --events {wanted - size}"
        size += server.bench(fill, seconds=3600)["count"]
        at = f"at {wanted:,}, {form}"
        for work, parts in {"spread": ["write"], "read": ["now", "past", "history"]}.items():
            flags = f"--workload {work} --run a --skew --callers 4"
            runs = [server.bench(flags, seconds=2) for _ in range(RUNS)]
            for part in parts:
                show(f"{part} {at}", [run.get(part, run)["p50_ms"] for run in runs], "ms")
        quantity = {"value": "1", "unit": "EA"}
        event = {"resource": line, "direction": "DIRECTION_INCREASE", "quantity": quantity}
        request = {"events": [event | {"time": began}]}
        took = server.milliseconds("ResourceService/RecordEvents", request)
        show(f"backdating before {wanted // 10:,} events, {form}", [took], "ms")


def ledger() -> None:
    with postgres() as database, cluster(database) as server:
        ledger_of("cluster", server)
    with embedded() as server:
        ledger_of("embedded", server)


def create(server: Server, service: str, records: list[object]) -> None:
    for start in range(0, len(records), 1000):
        changes = [{"create": record} for record in records[start : start + 1000]]
        server.call(f"{service}/Commit", {"changes": changes})


def tasks() -> None:
    """100 sections of 99 steps, of which one in ten needs one of 100 items."""

    def step(number: int) -> object:
        need = {
            "item": f"resource_item/{number // 10 % 100}",
            "quantity": {"value": "1", "unit": "EA"},
        }
        return {"text": f"Step {number}", "requires": [need] * (number % 10 == 0)}

    sections = [{"steps": [step(100 * part + one) for one in range(99)]} for part in range(100)]
    document = {"task": "t", "version": "1", "state": "VERSION_STATE_RELEASED", "steps": sections}
    with embedded() as server:
        items: list[object] = [
            {"resourceItem": {"key": str(key), "name": "i"}} for key in range(100)
        ]
        create(server, "CatalogService", items)
        show("PutTask", [server.milliseconds("TaskService/PutTask", {"document": document})], "ms")
        for method in ["RollUpTask", "CheckReadiness"]:
            request = {"task": "task_method/t"}
            show(
                method,
                [server.milliseconds(f"TaskService/{method}", request) for _ in range(5)],
                "ms",
            )


def tree(numbers: range) -> Iterator[object]:
    """Ten children to a category, and a product in one of ten."""
    for number in numbers:
        own, above = f"product_category/{number}", f"product_category/{(number - 1) // 10}"
        yield {"productCategory": {"key": str(number), "name": "c"}}
        if number:
            yield {"productCategoryHierarchy": {"superCategory": above, "subCategory": own}}
        if number % 10 == 0:
            yield {"product": {"key": str(number), "name": "p"}}
            yield {
                "productCategoryAssignment": {"category": own, "products": [f"product/{number}"]}
            }


def categories() -> None:
    with embedded() as server:
        for numbers in [range(1_000), range(1_000, 100_000)]:
            create(server, "CatalogService", list(tree(numbers)))
            root, leaf = "product_category/0", f"product_category/{numbers[-1]}"
            for method, request in {
                "ListDescendants": {"reference": root, "pageSize": 100},
                "ListCategoryProducts": {"category": root, "pageSize": 100},
                "ListAncestors": {"reference": leaf},
                "IsA": {"references": [leaf], "ancestor": root},
            }.items():
                times = [
                    server.milliseconds(f"CatalogService/{method}", request) for _ in range(CALLS)
                ]
                show(f"{method} at {numbers.stop:,}", times, "ms")
