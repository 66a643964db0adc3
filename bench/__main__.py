"""Runs the benchmarks that are named, or all. docs/performance.md has the results."""

import sys

from .files import imports, validation
from .load import memory, rates, streams
from .size import categories, ledger, tasks

# A child inherits its parent's peak of memory, so imports run while this process is small.
ALL = [rates, streams, memory, imports, validation, tasks, categories, ledger]
BY_NAME = {one.__name__: one for one in ALL}

if unknown := set(sys.argv[1:]) - BY_NAME.keys():
    sys.exit(f"there is no benchmark {unknown.pop()}; choose from {', '.join(BY_NAME)}")
for name in [name for name in BY_NAME if name in (sys.argv[1:] or BY_NAME)]:
    print(f"# {name}", flush=True)
    BY_NAME[name]()
