"""The console in Chromium."""

import re
import shutil
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=60_000)
MARKUP = '<img src=x onerror=alert(1)> "&amp;" **b** #?'
ONE = {"value": "1", "unit": "EA"}


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium")
        assert chromium, "these tests need Debian's chromium"
        yield playwright.chromium.launch(executable_path=chromium, args=["--no-proxy-server"])


@pytest.fixture
def page(browser):
    """At a tablet's width. No test may see a script fail, or anything be fetched from elsewhere."""
    context = browser.new_context(viewport={"width": 768, "height": 1024}, locale="en-GB")
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    is_own = re.compile(r"http://127\.0\.0\.1:|data:").match
    page.on("request", lambda request: is_own(request.url) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


def visit(page, muster, name, **parameters):
    page.goto("about:blank")
    page.goto(f"{muster.url}/#/{name}?{urlencode(parameters)}")
    expect(page.locator("h1")).to_be_visible()
    expect(page.locator("[aria-busy]")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
    return page.locator("main")


def row(page, text):
    return page.locator("tbody tr", has_text=text)


def test_stock_is_searched_and_charted_with_its_shortfall(page, demo):
    visit(page, demo, "stock")
    expect(row(page, "oil@h2")).to_contain_text(re.compile(r"Engine oil.*Hangar 2.*18\.5\sL"))
    page.get_by_role("searchbox").fill("brake hangar")
    expect(page.locator("tbody tr")).to_have_count(2)
    expect(row(page, "pads@h2")).to_contain_text("Short on")
    page.get_by_role("link", name="pads@h2").click()
    expect(page.locator(".chart text.bad")).to_contain_text(re.compile(r"Short by 6\sea"))
    expect(page.locator(".chart .shortfall")).to_have_count(1)
    expect(row(page, "allocation")).to_contain_text("WO-21/PAD-220")
    expect(row(page, "PO-1")).to_contain_text("purchase order")
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("brake hangar")
    visit(page, demo, "stock", item="resource_item/FILTER-48108")
    expect(row(page, "Airfield")).to_contain_text("72")


def test_the_feed_is_live_and_misses_nothing_across_a_pause_or_a_restart(page, empty):
    (empty.folder / "m.csv").write_text("time,item,location,quantity,unit\n2026-01-01,a,b,5,EA\n")
    empty.shell("muster import m.csv")
    record = "muster record a@b 1 EA --name "
    visit(page, empty, "events")
    expect(page.locator("tbody tr")).to_have_count(1)
    empty.shell(record + "first")
    expect(page.locator("tbody tr").first).to_contain_text("first")
    page.get_by_role("button", name="Pause").click()
    empty.shell(record + "second")
    page.get_by_role("button", name="Resume").click()
    empty.stop()
    expect(page.locator("main").get_by_role("status")).to_have_text("Reconnecting")
    empty.start().shell(record + "third")
    expect(page.locator("tbody tr")).to_contain_text(["third", "second", "first", "increase"])
    expect(page.locator("tbody tr")).to_have_count(4)


def test_tasks_jobs_conditions_people_and_records_show_the_demo(page, demo):
    task = "task_method/brake-service"
    main = visit(page, demo, "task", ref=task)
    expect(main.locator(".advice.warning")).to_have_text("WARNING Never work under a jack alone.")
    expect(main.locator(".step", has_text="Fit new pads").locator("b")).to_have_text("2.2")
    visit(page, demo, "task", ref=task, view="flowchart")
    assert (
        page.locator(".flowchart").evaluate(
            "image => image.decode().then(() => image.naturalHeight)"
        )
        > 300
    )
    visit(page, demo, "task", ref=task, view="versions").get_by_role("link", name="Compare").click()
    expect(page.locator("del")).to_have_text(["Tighten the wheel nuts to 110 Nm"])
    expect(page.locator("ins").last).to_have_text("Tighten the wheel nuts to 120 Nm")

    visit(page, demo, "jobs")
    expect(page.locator("tbody .badge")).to_have_text(["Ready", "Not known", "Not ready"])
    main = visit(page, demo, "job", ref="activity/WO-21")
    expect(
        main.get_by_role("img", name=re.compile(r"0\sea issued and 4\sea allocated"))
    ).to_be_visible()
    expect(visit(page, demo, "requirement", ref="required_resource/WO-7/oil")).to_contain_text(
        "3.5"
    )

    main = visit(page, demo, "condition", ref="condition/low-oil-pressure")
    expect(main.locator("summary .badge")).to_have_text(["True", "False"])
    expect(main.locator("details[open]")).to_contain_text("oil_pressure is 190 kPa")
    main = visit(page, demo, "type-of-person", ref="type_of_person/pilot")
    expect(main).to_contain_text(re.compile(r"Flying helicopters\s*At least 100\sh"))
    expect(visit(page, demo, "categories").locator(".tree .tree a")).to_have_text(["Lubricants"])

    main = visit(page, demo, "record", ref="location/hangar-2")
    expect(main.locator(".fields").get_by_role("link", name="Airfield")).to_be_visible()
    expect(main.locator(".referrers")).to_contain_text(re.compile("oil@h2.*WO-20"))
    expect(main.locator("ins")).to_contain_text("location/airfield")


def test_markup_in_keys_and_names_stays_text_on_every_page(page, empty):
    named = {"key": MARKUP, "name": MARKUP}
    item, location, line, condition, task, category, person, job = (
        f"{collection}/{MARKUP}"
        for collection in "resource_item location managed_resource condition task_method "
        "product_category type_of_person activity".split()
    )
    for entity in ["resourceItem", "location", "productCategory"]:
        empty.create("Catalog", entity, named)
    empty.create("Condition", "condition", named)
    stocked = named | {"item": item, "location": location, "unit": "EA", "lot": MARKUP}
    empty.create("Resource", "managedResourceByResourceItem", stocked)
    event = named | {"resource": line, "direction": "DIRECTION_INCREASE", "quantity": ONE}
    empty.call("Resource/RecordEvents", {"events": [event]})
    empty.call("Personnel/PutTypeOfPerson", {"document": named | {"definitions": [named]}})
    evidence = [{"name": MARKUP, "value": {"text": MARKUP}}]
    judged = {"condition": condition, "subject": f"external/{MARKUP}", "evidence": evidence}
    empty.call("Condition/RecordEvaluation", judged | {"result": "LOGICAL_FALSE"})
    step = {
        "text": f"{MARKUP}\n\n- 1. <b>",
        "notes": [{"text": MARKUP}],
        "requires": [{"item": item, "quantity": ONE}],
    }
    document = {"task": MARKUP, "name": MARKUP, "steps": [step], "preconditions": [condition]}
    empty.call("Task/PutTask", {"document": document | {"state": "VERSION_STATE_RELEASED"}})
    empty.call("Task/PlanActivity", {"key": MARKUP, "task": task, "subject": judged["subject"]})

    lists = "stock events jobs tasks conditions people categories records".split()
    singles = {"line": line, "job": job, "condition": condition, "type-of-person": person}
    singles |= {"categories": category, "record": item, "task": task}
    for name, parameters in [
        *((name, {}) for name in lists),
        *((name, {"ref": ref}) for name, ref in singles.items()),
    ]:
        main = visit(page, empty, name, **parameters)
        expect(main).to_contain_text(MARKUP)
        expect(main.locator("img, script, .problem")).to_have_count(0)
    expect(page.locator(".step span")).to_have_text(f"{MARKUP}\n- 1. <b>")
    visit(page, empty, "stock").get_by_role("link").first.click()
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(visit(page, empty, "record", ref=f"location/x{MARKUP}")).to_contain_text(
        f"x{MARKUP} does not exist"
    )


def test_a_cancelled_job_needs_nothing_and_a_page_outlasts_its_server(page, demo):
    demo.shell("muster cancel WO-22")
    main = visit(page, demo, "job", ref="activity/WO-22")
    expect(main.locator(".badge")).to_have_text(["Cancelled"])
    expect(row(page, "Brake pads").locator("td").nth(4)).to_be_empty()
    demo.stop()
    expect(page.locator("#stale")).to_be_visible()
    expect(row(page, "Brake pads")).to_be_visible()
    demo.start()
    expect(page.locator("#stale")).to_be_hidden()


def test_an_empty_server_says_what_to_do(page, empty):
    for name in "stock events jobs tasks conditions people categories records".split():
        expect(visit(page, empty, name).locator(".empty code")).to_contain_text("muster ")
    expect(visit(page, empty, "constructor")).to_contain_text("No such page")


def test_a_long_list_is_searched_paged_and_opened_by_keyboard(page, empty):
    empty.create(
        "Catalog",
        "resourceItem",
        *({"key": f"{n:03}", "name": f"{n % 2 and 'Odd' or 'Even'}"} for n in range(130)),
    )
    visit(page, empty, "records")

    def tab_to(text):
        for _ in range(100):
            page.keyboard.press("Tab")
            if page.locator(":focus", has_text=text).count():
                return
        pytest.fail(f"Tab does not reach {text}")

    page.keyboard.press("/")
    page.keyboard.type("odd")
    expect(page.locator("tbody tr").first).to_contain_text("001")
    expect(page.locator("tbody tr")).to_have_count(50)
    tab_to("Next")
    page.keyboard.press("Enter")
    expect(page.locator("tbody tr")).to_have_count(15)
    expect(page.locator(":focus")).to_have_attribute("aria-disabled", "true")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1 + p")).to_contain_text("resource_item/129")
    page.go_back()
    expect(page.locator("tbody tr")).to_have_count(15)


def test_a_viewer_signs_in_and_sees_only_what_their_roles_allow(page, demo, start):
    token = demo.shell("muster token create viewer --role resource:read 2>/dev/null").strip()
    guarded = start("demo", "--access-file", "muster-access.toml")
    page.goto(guarded.url)
    for typed, shown in [("wrong", "That token was refused"), (token, "OIL-10W40")]:
        page.get_by_label("API token").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator("main")).to_contain_text(shown)
    expect(page.locator("main")).not_to_contain_text("Engine oil")
    page.get_by_role("link", name="Jobs").click()
    expect(page.get_by_role("alert")).to_contain_text("this takes task:read")
    page.get_by_role("button", name="Sign out").click()
    expect(page.locator("h1")).to_have_text("Sign in")
