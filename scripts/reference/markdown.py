"""The Markdown that the generated pages share."""

from collections.abc import Iterable


def page(title: str, introduction: str, *parts: str) -> str:
    return "\n\n".join([f"# {title}", f"{introduction} `make docs` generates this page.", *filter(None, parts)]) + "\n"


def section(heading: str, *parts: str) -> str:
    return "\n\n".join([f"## {heading}", *filter(None, parts)])


def table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    """Empty if there are no rows."""
    if not (rows := list(rows)):
        return ""
    lines = [header, ("---",) * len(header), *rows]
    return "\n".join("| " + " | ".join(one_line(cell).replace("|", r"\|") for cell in line) + " |" for line in lines)


def code(*names: object) -> str:
    return ", ".join(f"`{name}`" for name in names if name)


def one_line(text: str | None) -> str:
    return " ".join((text or "").split())
