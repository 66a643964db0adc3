"""Imports at two sizes, and validation beside another parser."""

import os
import re
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from .rig import MUSTER, RUNS, embedded, show

ROWS = 10_000
VALIDATED_BYTES = 20_000_000


def timed(*command: str | Path) -> tuple[float, int]:
    """Seconds, and the peak of memory in MB."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise ChildProcessError(command)
    return round(time.perf_counter() - started, 3), usage.ru_maxrss * 1024 // 1_000_000


def write_movements(file: Path, rows: int) -> None:
    """A hundred to a stock line."""
    with file.open("w") as table:
        table.write("time,item,location,quantity,unit\n")
        for row in range(rows):
            when, line = datetime(2020, 1, 1) + timedelta(minutes=row), row % (rows // 100)
            change = -2 if row // (rows // 100) % 2 else 5
            table.write(f"{when.isoformat()}Z,P{line // 10},L{line % 10},{change},EA\n")


def import_(what: str, file: Path, export: Path | None = None) -> None:
    runs = []
    for run in range(RUNS):
        with embedded() as server:
            runs.append(timed(MUSTER, "import", file, "--server", server.url))
            if export and run == 0:
                timed(MUSTER, "export", "--format", "ap239", "-o", export, "--server", server.url)
    what += f", {file.stat().st_size / 1e6:.1f} MB"
    show(what, [seconds for seconds, _ in runs], "s")
    show(what, [megabytes for _, megabytes in runs], "MB")


def imports() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table, step = Path(folder, "a.csv"), Path(folder, "a.stp")
        for rows in [ROWS, 10 * ROWS]:
            write_movements(table, rows)
            import_(f"{rows:,} movements as a table", table, export=step)
            import_(f"{rows:,} movements as Part 21", step)


def write_export(step: Path) -> None:
    table, rows = step.with_suffix(".csv"), ROWS
    for _ in range(2):
        write_movements(table, rows)
        with embedded() as server:
            timed(MUSTER, "import", table, "--server", server.url)
            timed(MUSTER, "export", "--format", "ap239", "-o", step, "--server", server.url)
        rows = rows * VALIDATED_BYTES // step.stat().st_size


def write_assembly(step: Path) -> None:
    """The corpus's largest CAD file in ASCII, with its instances repeated under new numbers."""
    texts = [file.read_bytes() for file in Path(os.environ["CORPUS"], "data/cad").iterdir()]
    text = max((text for text in texts if text.isascii()), key=len).decode()
    head, rest = text.split("DATA;", 1)
    data, tail = rest.rsplit("ENDSEC;", 1)
    copies = range(1, VALIDATED_BYTES // len(data) + 1)
    width = max(len(number) for number in re.findall(r"#(\d+)", data))
    pieces = re.split(r"#(\d+)", data)
    with step.open("w") as file:
        file.write(f"{head}DATA;")
        for copy in copies:
            for place, piece in enumerate(pieces):
                file.write(f"#{copy * 10**width + int(piece)}" if place % 2 else piece)
            if file.tell() >= VALIDATED_BYTES:
                break
        file.write(f"ENDSEC;{tail}")


def validation() -> None:
    script = "import sys, steputils.p21; steputils.p21.readfile(sys.argv[1])"
    commands = {"steputils": [sys.executable, "-c", script], "muster": [MUSTER, "validate"]}
    for what, write in [("a CAD assembly", write_assembly), ("an AP239 export", write_export)]:
        with tempfile.TemporaryDirectory() as folder:
            step = Path(folder, "a.stp")
            write(step)
            runs = [[timed(*one, step)[0] for one in commands.values()] for _ in range(RUNS)]
            for name, seconds in zip(commands, zip(*runs, strict=True), strict=True):
                show(f"{what} of {step.stat().st_size / 1e6:.1f} MB, {name}", list(seconds), "s")
