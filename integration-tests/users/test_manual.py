"""The manual's commands print what it says, and its links lead somewhere."""

import json
import re
import shutil

import jsonschema
import openapi_spec_validator
import pytest
from conftest import ROOT

PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def follow(muster, page):
    """Runs each `$` line of the console blocks. In its output, `…` stands for any text."""
    text = "".join(re.findall(r"```console\n(.*?)```", page.read_text(), re.S))
    steps = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.M)
    assert steps
    for command, expected in steps:
        command = command.replace("target/debug/", "").replace("http://127.0.0.1:7410", muster.url)
        said = muster.shell(command, succeeds=not expected.startswith("error: "))
        pattern = ".*".join(
            re.escape(re.sub(" +", " ", part)) for part in expected.strip().split("…")
        )
        assert re.fullmatch(pattern, re.sub(" +", " ", said.strip()), re.S), f"$ {command}\n{said}"


def test_the_tutorial(empty):
    shutil.copytree(ROOT / "examples/tutorial", empty.folder, dirs_exist_ok=True)
    follow(empty, ROOT / "docs/tutorial.md")


@pytest.mark.parametrize(
    "page", ["README.md", "docs/catalog.md", "docs/conditions.md", "docs/corrections.md"]
)
def test_a_page_on_the_demo(demo, page):
    follow(demo, ROOT / page)


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    known = {page: anchors(page) for page in PAGES}
    for page in PAGES:
        for path, anchor in set(re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text())):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), f"{page.name}: {path}"
            assert not anchor or anchor in known[target], f"{page.name}: {path}#{anchor}"
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []


def test_the_openapi_document_is_valid_and_fits_real_calls(demo):
    document = json.loads(demo.shell(f"curl -sS {demo.url}/openapi.json"))
    openapi_spec_validator.validate(document)
    for schema in document["components"]["schemas"].values():
        schema["additionalProperties"] = False

    def check(value, described):
        schema = described["content"]["application/json"]["schema"]
        jsonschema.Draft202012Validator(schema | {"components": document["components"]}).validate(
            value
        )

    script = json.loads((ROOT / "crates/muster/src/commands/demo.json").read_text())
    for method, request in script:
        check(request, document["paths"][f"/muster.v1.{method}"]["post"]["requestBody"])
    questions = [(f"{tag['name'].removesuffix('Service')}/List", {}) for tag in document["tags"]]
    for method, request in [
        *questions,
        ("Task/CheckReadiness", {"task": "activity/WO-22"}),
        ("Task/GetTask", {"task": "task_method/brake-service"}),
        ("Resource/GetProjection", {"resource": "managed_resource/pads@h2"}),
    ]:
        described = document["paths"][f"/muster.v1.{method.replace('/', 'Service/')}"]["post"]
        check(demo.call(method, request), described["responses"]["200"])
    refusal = demo.shell(f"curl -sS --json '{{}}' {demo.url}/muster.v1.TaskService/Get")
    check(json.loads(refusal), document["components"]["responses"]["Error"])
