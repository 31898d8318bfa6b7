"""The core: each header, with the names that it declares and their public members."""

import json
import re
import shlex
import subprocess
from functools import lru_cache
from pathlib import Path

from tools.paths import BUILD
from tools.surface.record import Facts

# These are included by other headers, in a namespace or on one system.
INCLUDED_BY_OTHERS = re.compile(r"_kernel\.hpp|for_each_isa\.hpp|/system/")


def use_of(name: str, number: int) -> str:
    """A line that compiles if the name exists. `Class.member` is a member, and `Enum:Value` an enumerator."""
    if "." in name:
        owner, member = name.split(".")
        return f"struct Uses{number} : wellenwerk::{owner} {{ using wellenwerk::{owner}::{member}; }};"
    if re.search(r"\w:\w", name):
        return f"using Uses{number} = decltype(wellenwerk::{'::'.join(re.split(':+', name))});"
    return f"namespace uses{number} {{ using wellenwerk::{name}; }}"


def refused(facts: Facts, core: Path) -> dict[str, str]:
    """The compiler's error for each name that it does not know. All headers are compiled together."""
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    command = next(entry["command"] for entry in commands if entry["file"].endswith("catalogue/passages.cpp"))
    flags = re.findall(r"(?<= )(?:-[ID]|-isystem )\S+", command)
    names = sorted({name for declared in facts.values() for name in declared})
    includes = [f"#include <wellenwerk/{header}>" for header in facts if not INCLUDED_BY_OTHERS.search(header)]
    source = "\n".join([*includes, '#line 1 "names"', *(use_of(name, i) for i, name in enumerate(names))])
    result = subprocess.run(["c++", "-std=c++17", "-fsyntax-only", "-w", f"-I{core}", *shlex.split(" ".join(flags)),
                             "-xc++", "-"], input=source, capture_output=True, text=True)
    errors = {names[int(line) - 1]: text for line, text in re.findall(r"(?m)^names:(\d+):\d+: error: (.*)", result.stderr)}
    assert errors or result.returncode == 0, result.stderr
    return errors


@lru_cache(maxsize=None)
def words_within_reach(core: Path, header: str) -> frozenset[str]:
    """Those in a header's code, and in that of the core's headers that it includes."""
    text = re.sub(r"//.*", "", (core / "wellenwerk" / header).read_text())
    included = re.findall(r'(?m)^#(?:include|define WELLENWERK_KERNEL) "wellenwerk/(.*)"', text)
    return frozenset(re.findall(r"\w+", text)).union(*(words_within_reach(core, other) for other in included))


def released(core: Path) -> Facts:
    facts: Facts = {}
    for path in sorted((core / "wellenwerk").rglob("*.hpp")):
        listing = subprocess.run(["ctags", "--output-format=json", "--fields=+a", "--language-force=C++",
                                  "--kinds-C++=cefgmpstuv", "-o", "-", path], check=True, capture_output=True).stdout
        tags = [json.loads(line) for line in listing.splitlines()]
        names = set()
        for tag in tags:
            scope = tag.get("scope", "")
            if path.name.endswith("_kernel.hpp"):
                scope = f"wellenwerk::base::{scope}".rstrip(":")
            joint = {"class": ".", "struct": ".", "enum": ":"}.get(tag.get("scopeKind"), "::")
            name = (scope + joint + tag["name"]).removeprefix("wellenwerk::")
            is_constructor = joint == "." and scope.endswith("::" + tag["name"])
            if tag.get("access", "public") == "public" and not is_constructor and \
                    not re.search(r"detail|__anon|operator|~|[ <]", name):
                names.add(name)
        facts[str(path.relative_to(core / "wellenwerk"))] = sorted(names)
    # The members of templates and of private types, and what only other systems have.
    unusable = refused(facts, core)
    return {header: [name for name in names if name not in unusable] for header, names in facts.items()}
