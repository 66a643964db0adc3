"""The clients in `examples`, run as their README says."""

import re
import shutil
import sqlite3

from conftest import ROOT


def python_examples(muster):
    shutil.copytree(ROOT / "proto", muster.folder / "proto")
    muster.folder = shutil.copytree(
        ROOT / "examples/python", muster.folder / "examples/python", dirs_exist_ok=True
    )
    readme = (ROOT / "examples/README.md").read_text()
    muster.shell(re.search(r"^python -m grpc_tools.*", readme, re.M)[0])


def test_curl_runs_the_main_job_and_can_run_it_again(empty):
    for _ in range(2):
        said = empty.shell(ROOT / "examples/curl/main-job.sh")
        assert '"available":{"value":"18.5","unit":"LTR"}' in said
        assert '"outstanding":{"value":"3.5","unit":"LTR"}' in said


def test_rust_holds_and_issues_or_says_what_is_short(demo):
    assert demo.shell("hold-and-issue WO-7/oil") == "issued 5 LTR of 5 LTR\n"
    assert "order more" in demo.shell("hold-and-issue WO-22/PAD-220", succeeds=False)


def test_the_erp_retries_through_an_outage_and_posts_once(empty):
    empty.shell(ROOT / "examples/curl/main-job.sh")
    line = {"key": "filters@h2", "name": "f", "item": "resource_item/OIL-10W40", "unit": "EA"}
    empty.create("Resource", "managedResourceByResourceItem", line)
    data = empty.folder / "muster-data"
    empty.arguments += ("--data", data)
    python_examples(empty)
    post = "python post_movements.py postings.csv"
    assert "would be short by 2 EA" in empty.shell(post, succeeds=False)

    empty.shell("muster record filters@h2 2 EA")
    empty.stop()
    erp = empty.spawn(*post.split())
    assert "retrying" in erp.stderr.readline()
    empty.start()
    assert erp.communicate()[0] == "ERP-4711 recorded\nERP-4712 recorded\nERP-4713 recorded\n"
    assert empty.shell(post).count("was already recorded") == 3
    assert "77.75" in empty.shell("muster availability oil@h2")


def test_the_subscriber_resumes_after_its_own_crash_and_the_servers(empty):
    empty.shell(ROOT / "examples/curl/main-job.sh")
    empty.arguments += ("--data", empty.folder / "muster-data")
    python_examples(empty)

    def hears(*keys):
        assert [subscriber.stdout.readline().split()[0] for _ in keys] == list(keys)

    subscriber = empty.spawn("python", "subscribe.py", "copy.sqlite")
    try:
        hears("GR-1", "GI-1")
        subscriber.kill()
        empty.shell("muster record oil@h2 1 l --key while-away")
        subscriber = empty.spawn("python", "subscribe.py", "copy.sqlite")
        hears("while-away")
        empty.stop()
        empty.start().shell("muster record oil@h2 1 l --key after-restart")
        hears("after-restart")
    finally:
        subscriber.kill()
    stored = sqlite3.connect(empty.folder / "copy.sqlite").execute("SELECT count(*) FROM event")
    assert stored.fetchone() == (4,)
