"""The manual's commands run, its links lead somewhere, and its generated pages are current."""

import inspect
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from railkg import Library

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def as_a_newcomer(command, folder):
    """With no library of their own, so that the sample answers."""
    named = {name: value for name, value in os.environ.items() if name != "RAILKG_LIBRARY"}
    named |= {"XDG_DATA_HOME": str(folder), "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, cwd=folder, env=named, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_shell_examples_run(page, tmp_path):
    script = "\n".join(blocks(page, "sh")).replace("./run ", "railkg ")
    assert "Not found" not in as_a_newcomer(["bash", "-euo", "pipefail", "-c", script], tmp_path)


def test_the_readme_shows_the_real_answer(tmp_path):
    command, shown = blocks(PAGES[0], "sh")[0], blocks(PAGES[0], "text")[0]
    assert as_a_newcomer(["bash", "-c", command.replace("./run ", "railkg ")], tmp_path) == shown


def test_the_python_example_runs(tmp_path):
    printed = as_a_newcomer([sys.executable, "-c", *blocks(ROOT / "docs/python.md", "python")], tmp_path)
    assert printed.startswith("1200 ton B&R Alkali Division")
    assert "no place 'Atlantis'" in printed


def test_the_questions_listed_are_answered(sample_library):
    table = (
        (ROOT / "docs/asking.md").read_text(encoding="utf-8").partition("| Kind | Example |")[2].partition("\n\n")[0]
    )
    examples = [row.split(" | ")[1].removesuffix(" |") for row in table.splitlines()[2:]]
    questions = [each.strip("`") for example in examples for each in re.split(r"(?<=\?) |, (?=Rule|air)", example)]
    assert len(questions) > 10
    assert [each for each in questions if sample_library.ask(each).status == "not_found"] == []


def test_the_numbering_example_reads_its_rules(tmp_path):
    (tmp_path / "numbering.toml").write_text(*blocks(ROOT / "docs/architecture.md", "toml"))
    (tmp_path / "orders.txt").write_text("Order 12: Stop at the gate.\n\nOrder 13: Ring the bell.\n")
    script = "export RAILKG_KNOWLEDGE=. RAILKG_LIBRARY=library; railkg add orders.txt && railkg show 13"
    assert "Ring the bell." in as_a_newcomer(["bash", "-c", script], tmp_path)


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run python docs/generate.py"


def test_every_method_and_option_of_library_is_documented():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name, method in inspect.getmembers(Library, inspect.isfunction):
        if not name.startswith("_"):
            documented = re.search(rf"`{name}\((.*?)\)`", page)[1].replace("*", "").split(", ")
            assert set(inspect.signature(method).parameters) - {"self", "progress"} <= set(documented), name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], f"{target}#{anchor}"
