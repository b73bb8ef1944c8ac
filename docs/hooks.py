"""Build the site from pages that are written to be read in the repository, and that link to files outside docs/."""

import html
import os
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

DOCS = Path(__file__).resolve().parent
ROOT = DOCS.parent
HOMES = {ROOT / "README.md": "index.md", ROOT / "CONTRIBUTING.md": "contributing.md"}
LINK = re.compile(r"\]\((?!http|#)([^)#]+)")
SAVED_BLOCK = re.compile(r"^(```\w+) file=(\S+)", re.MULTILINE)
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def address(path: Path) -> str:
    """Of a file of the repository, within the site."""
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    return HOMES.get(path, f"repository/{path.relative_to(ROOT).as_posix()}")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = [*HOMES, *DOCS.rglob("*.md")]
    linked = {(page.parent / link).resolve() for page in pages for link in LINK.findall(page.read_text("utf-8"))}
    for path in sorted(linked | set(HOMES)):
        if path.is_file() and not path.is_relative_to(DOCS):
            files.append(File.generated(config, address(path), abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    source = Path(page.file.abs_src_path).parent

    def relinked(link: re.Match) -> str:
        return "](" + os.path.relpath(address((source / link[1]).resolve()), Path(page.file.src_uri).parent)

    if source.parent == ROOT / "results" / "reference":  # a bare table, whose file's name does not say whose it is
        markdown = f"# The sweep `{source.name}`: {page.file.name}\n\n{markdown}"
        page.meta["title"] = f"The sweep {source.name}: {page.file.name}"
    return SAVED_BLOCK.sub(r'\1 title="\2"', LINK.sub(relinked, markdown))


def on_page_content(content: str, **_: object) -> str:
    """Formulas become MathML, which browsers draw without a script."""

    def drawn(formula: re.Match) -> str:
        mathml = convert(html.unescape(formula[2]), display="block" if formula[1] == "div" else "inline")
        return mathml.replace("&#x029F5;", "&#x2216;")  # many fonts lack the first set minus, and draw nothing

    return FORMULA.sub(drawn, content)
