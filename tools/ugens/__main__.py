"""Writes sclang/UGens.sc and sclang/Specs.sc anew, and renews the ranges and defaults in the help."""

from tools.ugens import classes, pages, specs

for path, text in {classes.FILE: classes.text(), specs.FILE: specs.text(), **pages.all_pages()}.items():
    if not path.exists() or path.read_text() != text:
        path.write_text(text)
