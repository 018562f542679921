"""The steps of docs/openrefine.md, in a real OpenRefine's own pages."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser import chromium
from tests.openrefine import openrefine
from tests.records import authority
from tests.server import free_port, running_server
from tests.web.library import loaded

RECORDS = [
    authority("twain", "046   $f1835", "100 1 $aTwain, Mark,$d1835-1910"),
    authority("å1", "046   $f1950", "100 1 $aHolm, Karin,$d1950-", "374   $aOrganists"),
    authority("elder", "046   $f1804", "100 1 $aStrauss, Johann,$d1804-1849"),
    authority("younger", "046   $f1825", "100 1 $aStrauss, Johann,$d1825-1899"),
]
NAMES = "name\tborn\nTwain, Mark, 1835-1910, author.\t\nDr. Karin Hlom\t\nJohann Strauss\t1825\nNobody Atall\t\n"
HOLM = "Holm, Karin, 1950-"
PATIENCE = 90_000


def choose(page, *entries):
    page.locator(".column-header", has_text="name").locator(".column-header-menu").first.click()
    for entry in entries:
        page.locator(".menu-container").last.get_by_text(entry).first.click()


def reconcile(page, service):
    choose(page, "Reconcile", "Start reconciling")
    page.locator("[bind=addStandardServiceButton]").click()
    page.locator(".dialog-frame").last.locator("[bind=input]").fill(service)
    page.locator("[bind=addButton]").click()
    panel = page.locator(".recon-dialog-standard-service-panel:visible")
    expect(panel.locator("input[value=PersonalName]")).to_be_checked(timeout=PATIENCE)
    panel.locator("input[name=property]").press_sequentially("year of b")
    page.locator(".fbs-item:visible", has_text="Year of birth").hover()
    expect(page.locator(".fbs-flyout-pane:visible")).to_contain_text("it ranks candidates", timeout=PATIENCE)
    page.locator(".fbs-item:visible", has_text="Year of birth").click()
    panel.locator("input[name=include]").check()
    page.locator("[bind=reconcileButton]").click()
    page.locator(".data-table-recon-topic", has_text=HOLM).wait_for()


def match_by_hand(page):
    candidate = page.locator(".data-table-recon-topic", has_text=HOLM)
    candidate.hover()
    expect(page.frame_locator(".data-table-topic-popup iframe").locator("h1")).to_have_text(HOLM, timeout=PATIENCE)
    with page.expect_popup() as opened:
        candidate.click()
    expect(opened.value.locator("h1")).to_contain_text(HOLM, timeout=PATIENCE)
    opened.value.close()
    page.mouse.move(0, 0)

    page.locator("td", has=candidate).last.get_by_text("Search for match").click()
    page.locator(".dialog-frame [bind=input]").fill("")
    page.locator(".dialog-frame [bind=input]").press_sequentially("karin ho")
    page.locator(".fbs-item:visible", has_text=HOLM).hover()
    expect(page.locator(".fbs-flyout-pane:visible")).to_contain_text("Organists", timeout=PATIENCE)
    page.locator(".fbs-item:visible", has_text=HOLM).click()
    candidate.wait_for(state="detached")


def add_uris(page):
    choose(page, "Edit column", "Add columns from reconciled values")
    page.locator(".suggested-property").get_by_text("URI", exact=True).click()
    page.locator("[bind=previewContainer]").get_by_text("local/twain").wait_for()
    page.locator(".dialog-frame [bind=okButton]").click()
    page.locator(".column-header", has_text="URI").wait_for()


@pytest.mark.needs("openrefine", "chromium")
def test_a_column_is_reconciled_reviewed_and_extended(tmp_path):
    port, outside = free_port(), []
    base = f"http://127.0.0.1:{port}/"
    site = loaded(tmp_path / "site", *RECORDS, base=base)
    with running_server(site.directory, port=port), openrefine(tmp_path / "refine") as refine, chromium() as browser:
        refine.know_only(f"{base}reconcile?lang=en")
        project = refine.project_of(NAMES)
        context = browser.new_context(locale="en", viewport={"width": 1400, "height": 900})
        context.set_default_timeout(PATIENCE)
        context.route(
            lambda url: not url.startswith((base, f"{refine.url}/")),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        page = context.new_page()
        page.goto(f"{refine.url}/project?project={project}")
        reconcile(page, f"{base}reconcile")
        match_by_hand(page)
        add_uris(page)
        rows = json.loads(refine.get("get-rows", project=project))["rows"]
        services = [service["url"] for service in refine.services()]

    uris = [row["cells"][2]["v"] if row["cells"][2:] and row["cells"][2] else None for row in rows]
    assert uris == [*(f"{base}authorities/local/{name}" for name in ("twain", "%C3%A51", "younger")), None]
    assert (outside, services) == ([], [f"{base}reconcile?lang=en", f"{base}reconcile"])
