"""SuperCollider's help renders cleanly, and covers the tables."""

import re
from pathlib import Path

import pytest

from rig import language
from tools import tables
from tools.paths import ROOT, STAGE_SC
from tools.supercollider import quote
from tools.ugens.pages import FACTS, all_pages

HELP = ROOT / "HelpSource"


def test_the_classes_compile_without_a_warning():
    assert not re.findall(r"(?m)^.*(?:WARNING|ERROR).*", language().startup_log)


def test_scdoc_finds_nothing_wrong(tmp_path):
    script = Path(__file__).with_name("check_help.scd")
    log = language().evaluate(f"~root = {quote(STAGE_SC)}; ~target = {quote(tmp_path)}; {quote(script)}.load")
    assert not re.findall(r"(?m)^(?:WARNING|ERROR|HELP):.*", log), log
    pages = {str(page.relative_to(HELP).with_suffix("")) for page in HELP.rglob("*.schelp")
             if not page.name.endswith(".ext.schelp")}
    assert set(re.findall(r"(?m)^RENDERED: (.*)", log)) == pages


def documented_arguments(name, method):
    """The text of each argument of a class method, in order."""
    page = (HELP / "Classes" / f"{name}.schelp").read_text()
    section = re.search(rf"(?ims)^method::[^\n]*\b{method}\b.*?(?=^(?:method|instancemethods|examples)::|\Z)", page)
    assert section, f"{name} does not document {method}"
    return dict(re.findall(r"(?ims)^argument:: *(\w+)(.*?)(?=^(?:argument|returns|discussion)::|\Z)", section[0]))


@pytest.mark.parametrize("name", [*tables.processors(), *tables.stores()])
def test_each_argument_and_choice_is_explained(name):
    is_store = name in tables.stores()
    params = (tables.stores() if is_store else tables.processors())[name]["params"]
    texts = documented_arguments(name, "new" if is_store else "ar")
    assert [key for key in texts if key != "server"] == [param["name"] for param in params]
    words = set(re.findall(r"\w+", (HELP / "Classes" / f"{name}.schelp").read_text()))
    for param in params:
        assert re.sub(FACTS, "", texts[param["name"]]).strip(), param["name"]
        assert set(param["choices"]) <= words


def test_the_ranges_and_defaults_are_those_of_the_tables():
    assert [path.name for path, text in all_pages().items() if path.read_text() != text] == [], "run scripts/patches"
    assert "From 0 to 2000 Hz, default 0." in documented_arguments("WaterMeshRun", "ar")["rain"]


def test_each_example_that_records_keeps_its_wavesets_through_silence():
    texts = {path: path.read_text() for path in [ROOT / "README.md", *HELP.rglob("*.schelp")]}
    calls = []
    for path, text in texts.items():
        for start in re.finditer(r"WavesetAnalysis\.[ak]r\(", text):
            end = next(end for end in range(start.end(), len(text))
                       if text.count("(", start.start(), end) == text.count(")", start.start(), end))
            calls.append((path.name, text[start.start():end]))
    for path in (ROOT / "pd-patches").rglob("*.pd"):
        calls += [(path.name, box) for box in re.findall(r"#X obj \d+ \d+ (waveset_analysis~ [^;]*\$0[^;]*)", path.read_text())]
    assert {name.rsplit(".")[-1] for name, _ in calls} == {"md", "schelp", "pd"}
    assert [call for call in calls if not re.search(r"(noiseGate: |-noisegate )0\.0*[1-9]", call[1])] == []


def test_a_class_is_in_an_example_or_under_internals():
    """Its own page has an example, or another example names it."""
    pages = {path: path.read_text() for path in HELP.rglob("*.schelp")}
    examples = {path: "".join(re.findall(r"(?ms)^code::\n(.*?)^::", text)) for path, text in pages.items()}
    shown = set(re.findall(r"\w+", " ".join(examples.values())))
    assert [path.stem for path, text in pages.items() if path.parent.name == "Classes" and not examples[path]
            and path.stem not in shown and not re.search(r"(?im)^categories:: *[\w>]*>Internals$", text)] == []
