import json
from typing import Any

from tools.paths import ROOT

FOLDER = ROOT / "test" / "released"
Facts = dict[str, Any]


def recorded(name: str) -> Facts:
    facts: Facts = json.loads((FOLDER / f"{name}.json").read_text())
    return facts


def changes(old: Facts, new: Facts) -> list[str]:
    """What is gone or different. A list may grow at its end."""
    def is_kept(before: Any, now: Any) -> bool:
        return bool(now[:len(before)] == before if isinstance(before, list) else now == before)

    return [f"{key}: {value} became {new[key]}" if key in new else f"{key} is gone"
            for key, value in old.items() if key not in new or not is_kept(value, new[key])]
