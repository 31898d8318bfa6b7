"""sclang: each class's stock ancestors, and its methods with their arguments and defaults."""

import re
from pathlib import Path

from tools.paths import STAGE_SC
from tools.supercollider import Sclang, quote
from tools.surface.record import Facts

LIST = r"""
var isOurs = { |thing| thing.filenameSymbol.asString.beginsWith(%s) };
Class.allClasses.do { |class|
    var seen = IdentitySet.new, line = [class] ++ class.superclasses;
    var stock = line.reject(isOurs);
    if(isOurs.(class) and: { class.isMetaClass.not }) { (["@", class.name] ++ stock.reverse.collect(_.name)).join("\t").postln };
    if(isOurs.(class)) { line.select(isOurs) } { [class] }.do { |owner|
        owner.methods.asArray.select(isOurs).do { |method|
            var names = method.argNames.as(Array).drop(1);
            var words = names.collect { |name, i|
                if(method.varArgs and: { i == names.lastIndex }) { "..." } {
                    method.prototypeFrame[i + 1] !? { |value| name ++ "=" ++ value.cs } ? name } };
            if(seen.includes(method.name).not) { (["@", class.name ++ "." ++ method.name] ++ words).join("\t").postln };
            seen.add(method.name)
        }
    }
}"""


def present(language: Sclang) -> Facts:
    """A class method is under Meta_CLASS. Methods that a class inherits from one of ours are its own."""
    lines = re.findall(r"(?m)^@\t(.*)", language.evaluate(LIST % quote(STAGE_SC)))
    return {key: words for key, *words in (line.split("\t") for line in lines)}


def released(language: Sclang, help_source: Path) -> Facts:
    """Without the methods that their name or the help calls private."""
    facts = present(language)
    private, public = set(), set()
    for page in help_source.glob("Classes/*.schelp"):
        for tag, names in re.findall(r"(?im)^(private|method):: *(.*)", page.read_text()):
            for name in re.findall(r"\w+", names):
                if tag.lower() == "private":
                    private.add(name)
                else:
                    public.add(name)

    def is_private(key: str) -> bool:
        owner, _, method = key.removeprefix("Meta_").rstrip("_").partition(".")
        page = help_source / "Classes" / f"{owner}.schelp"
        text = page.read_text() if page.exists() else ""
        if method in private and not re.search(rf"(?im)^method::.*\b{method}\b", text):
            return method not in public or bool(re.search(rf"(?im)^private::.*\b{method}\b", text))
        return bool(re.match(r"pr[A-Z]", method))

    return {key: words for key, words in facts.items() if not is_private(key)}
