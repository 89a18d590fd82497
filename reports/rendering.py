"""A document as an HTML page or a PDF."""

import base64
import hashlib
import json
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from .document import Document
from .words import visible

_TEMPLATES = Path(__file__).with_name("templates")
_SCRIPTS = {"page": ("page.js", "ages.js"), "daily": ("ages.js",)}


@cache
def _template(name: str) -> Template:
    script = "".join((_TEMPLATES / file).read_text(encoding="utf-8") for file in _SCRIPTS[name])
    style = (_TEMPLATES / f"{name}.css").read_text(encoding="utf-8")
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    shared = {"script": Markup(script), "script_hash": script_hash, "style": Markup(style), "zip": zip}
    return environment.get_template(f"{name}.html", globals=shared)


def as_html(document: Document, name: str) -> str:
    """One file, which needs no other and no network. `name` is the page's own, from the folder of the reports."""
    return render("page", document=document, root="../" * name.count("/"))


def render(template: str, **content: Any) -> str:
    """A page from the HTML, CSS and JavaScript templates of that name."""
    return visible(_template(template).render(content))


def as_pdf(document: Document) -> bytes:
    return typeset("report.typ", asdict(document))


def typeset(template: str, content: dict[str, Any]) -> bytes:
    """A PDF set by Typst. The template is given the content as data, never as source text."""
    import matplotlib as mpl
    import typst  # a night's pages do not wait for it

    fonts = Path(mpl.get_data_path(), "fonts", "ttf")  # the charts' font, which the tables share
    inputs = {"report": json.dumps(_plain(content), allow_nan=False)}
    return typst.compile(str(_TEMPLATES / template), font_paths=[str(fonts)], sys_inputs=inputs, format="pdf")


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items() if key not in ("order", "bar")}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return visible(value) if isinstance(value, str) else value
