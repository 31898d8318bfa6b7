"""Writes sclang/UGens.sc anew, and renews the ranges and defaults in the help."""

from tools.ugens import classes, pages

for path, text in {classes.FILE: classes.text(), **pages.all_pages()}.items():
    if not path.exists() or path.read_text() != text:
        path.write_text(text)
