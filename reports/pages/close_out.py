"""A voyage's report as a PDF to sign: about four pages, with all else that its page has in appendices."""

from dataclasses import replace

from ..document import Block, Cell, Document, Items, PageTable, Section

_LEADS = {
    "under-way": 1,
    "findings": 1,
    "operating-limits": 1,
    "forecast": 2,
    "ahead": 1,
    "verdicts": 1,
    "limits": 1,
    "register": 2,
    "warnings": 1,
    "conditions": 1,
    "route": 1,
    "time": 1,
    "issue": 2,
}
"""By its anchor, how many of a section's first blocks stand before the signatures."""
_MOST_ROWS, _FIRST_ROWS, _MOST_WARNINGS = 16, 4, 5


def close_out(report: Document) -> Document:
    """Every block is kept. A table or list that is shortened before the signatures is whole in its appendix."""
    body, appendices = [], []
    for section in report.sections:
        lead = [block for block in section.blocks[: _LEADS.get(section.anchor, 0)] if not isinstance(block, Section)]
        shown = [_shortened(block, section.anchor) for block in lead]
        if shown:
            body.append(replace(section, blocks=shown))
        if rest := [block for block in section.blocks if not any(block is each for each in shown)]:
            appendices.append(replace(section, blocks=rest))
    return replace(report, sections=body, appendices=appendices)


def _shortened(block: Block, anchor: str) -> Block:
    if isinstance(block, Items) and anchor == "warnings" and len(block.items) > _MOST_WARNINGS:
        return Items([*block.items[:_MOST_WARNINGS], f"And {len(block.items) - _MOST_WARNINGS:,} more."])
    if not isinstance(block, PageTable) or len(block.rows) <= _MOST_ROWS:
        return block
    rows = block.rows
    ranked = sorted(range(len(rows)), key=lambda index: (index < _FIRST_ROWS, *_severity(rows[index])), reverse=True)
    caption = f"{_MOST_ROWS} of {len(rows):,} rows."
    if hidden := sum(_severity(rows[index])[0] for index in ranked[_MOST_ROWS:]):
        caption += f" Of the others, {hidden:,} also show an exceedance."
    kept = [rows[index] for index in sorted(ranked[:_MOST_ROWS])]
    return replace(block, rows=kept, caption=f"{caption} {block.caption}".strip())


def _severity(row: list[Cell]) -> tuple[bool, float]:
    """Whether it shows an exceedance, and its share of the threshold."""
    return any(cell.tone == "exceeded" for cell in row), max((cell.bar or 0 for cell in row), default=0)
