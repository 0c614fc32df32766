"""The manual's examples run, and its links and tables match the product."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

import gainnet_gui as gn
from gainnet_gui import cli
from gainnet_gui.formats import FORMATS
from gainnet_gui.formats.options import ROLES
from gainnet_gui.generators import FAMILIES
from gainnet_gui.solvers.catalogue import ALGORITHMS
from tests.support import ROOT

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.S)]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_networks", tmp_path / "sample_networks")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", blocks("python"), ids=lambda block: block.splitlines()[-1][:30])
def test_python_examples(block):
    assert "assert" in block
    exec(block, {})


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block[:30])
def test_command_line_examples(block, capsys, qapp):
    for command, *output in (entry.splitlines() for entry in block.split("$ gainnet ")[1:]):
        assert cli.main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert all(line in printed for line in output), printed


def test_the_example_file_opens(tmp_path):
    (tmp_path / "a.gainnet").write_text(blocks("json")[0])
    assert gn.solve(gn.load("a.gainnet"), "constrained-gain-path").value == 36


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / name).resolve() if name else path
            assert target.exists(), (path.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[target], re.M)
                anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
                assert anchor in anchors, (path.name, name, anchor)


@pytest.mark.parametrize("command", [*cli.COMMANDS, *(f"generate {family}" for family in FAMILIES)])
def test_every_command_and_option_is_described(command, capsys):
    with pytest.raises(SystemExit):
        cli.main([*command.split(), "--help"])
    options = set(re.findall(r"(?<=[ \[])--?[a-z][a-z-]*", capsys.readouterr().out.split("\n\n")[0])) - {"-h"}
    described = set(re.findall(r"[a-z-]+", " ".join(re.findall(r"`([^`\n]+)`", "".join(PAGES.values())))))
    assert {*command.split(), *options} <= described


def test_every_role_of_a_column_is_described():
    assert [role for role in ROLES if f"`{role}`" not in PAGES[ROOT / "docs" / "formats.md"]] == []


def test_every_algorithm_format_and_package_is_described():
    docs = ROOT / "docs"
    assert all(f"`{algorithm.name}`" in PAGES[docs / "algorithms.md"] for algorithm in ALGORITHMS)
    assert all(f"`{suffix}`" in PAGES[docs / "formats.md"] for format in FORMATS for suffix in format.suffixes)
    packages = {
        init.parent.relative_to(ROOT / "gainnet_gui").as_posix()
        for init in (ROOT / "gainnet_gui").glob("*/**/__init__.py")
    }
    assert packages == set(re.findall(r"`([a-z/]+)/`", PAGES[docs / "architecture.md"].split("`resources/`")[0]))


def test_the_screenshots_can_be_redrawn(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs" / "screenshots.py", tmp_path], check=True)
    assert {picture.name for picture in tmp_path.glob("*.*")} == {
        picture.name for picture in (ROOT / "docs" / "images").iterdir() if picture.stem != "scale"
    }
