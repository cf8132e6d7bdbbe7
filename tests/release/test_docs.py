"""The links of the manual, and the build of the reference."""

import re
import runpy
from dataclasses import dataclass
from types import ModuleType
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

import lrpcc
from tests.release.checkout import ROOT

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/**/*.md")]


def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them. A heading that is repeated is only known by its first."""
    parsed = tokens(page)
    titles = [parsed[at + 1] for at, token in enumerate(parsed) if token.type == "heading_open"]
    texts = ("".join(part.content for part in title.children) for title in titles)
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in texts}


def relative_links(page):
    parts = (part for token in tokens(page) for part in token.children or ())
    links = (part.attrs.get("href") or part.attrs.get("src") for part in parts)
    return [unquote(link) for link in links if link and not urlsplit(link).scheme]


def target(page, link):
    path = link.partition("#")[0]
    return (page.parent / path).resolve() if path else page


def broken_links(page):
    def resolves(link):
        path, anchor = target(page, link), link.partition("#")[2]
        return path.exists() and (not anchor or anchor in anchors(path))

    return [link for link in relative_links(page) if not resolves(link)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_resolves(page):
    assert broken_links(page) == []


def test_broken_links_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# It's `here`\n[a](#its-here) [b](page.md#gone) ![c](no.png) `[d](code.md)`")
    assert broken_links(page) == ["page.md#gone", "no.png"]


def test_the_readme_leads_to_every_page():
    readme = ROOT / "README.md"
    linked = {target(readme, link) for link in relative_links(readme)}
    assert {page.resolve() for page in ROOT.glob("docs/*.md")} - linked == set()


def test_the_changelog_begins_with_this_version():
    versions = re.findall(r"^## (\S+)", (ROOT / "CHANGELOG.md").read_text("utf-8"), re.MULTILINE)
    assert versions[0] == lrpcc.__version__


def test_the_reference_needs_every_name_and_its_docstring(tmp_path):
    @dataclass
    class Bare:
        size: int

    def lazy():
        """It has one."""

    names = {"Bare": Bare, "bare": lambda: None, "lazy": lazy, "module": re}
    package = ModuleType("package")
    package.__all__, package.__version__ = list(names), "1"
    package.__getattr__ = lambda name: names[name] if name in names else getattr(object(), name)
    build = runpy.run_path(str(ROOT / "docs/build_reference.py"))["build"]
    with pytest.raises(SystemExit) as refusal:
        build(package, tmp_path / "page.html")
    assert str(refusal.value).splitlines() == [
        "Bare has no docstring",
        "bare has no docstring",
        "module is missing from the page",
    ]
    package.__all__ = ["lazy"]
    build(package, tmp_path / "page.html")
    assert "It has one." in (tmp_path / "page.html").read_text("utf-8")
