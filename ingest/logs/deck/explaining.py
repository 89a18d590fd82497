"""Saying how a table was understood, and offering a mapping for one that was not."""

import json
import posixpath
import textwrap
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from ....models.core.errors import first_few
from ....models.logs.columns import COLUMNS
from ....models.logs.mapping import MAPPED_COLUMNS
from ...sheets import Sheet
from ...sheets.text import SEPARATOR_NAMES
from ...text.headings import label_key
from .fields import PLACES, HeaderField
from .forms.sheet import FormSheet
from .headers import HeaderColumns, LogHeader
from .positions import position_columns
from .table import DeckTable

_REMARKS = {
    "utc": "UTC",
    "local": "ship's time",
    "relative": "relative to the bow",
    "apparent": "apparent",
    "towards": "going to",
    "double": "double amplitude, halved",
}
_NAMES_LISTED = 30


def explain(table: DeckTable, header: LogHeader) -> None:
    """Put the layout first in the notes, and warn of what was not read."""
    sheet, mapping, columns = table.sheet, table.hints.mapping, table.columns
    layout = []
    if sheet.separator:
        separator = SEPARATOR_NAMES.get(sheet.separator, repr(sheet.separator))
        layout.append(f"Text in {sheet.encoding}, separated by {separator}.")
    if header.rows:
        layout.append(f"The header is on line {', '.join(str(row.line) for row in header.rows)}.")
    layout += [f"A mapping for {', '.join(mapping.files)} applies."] if mapping else []
    layout += [f"A title or note gives {key} = {value}." for key, value in table.stated.settings.items()]
    table.notes[:0] = [*layout, *_meanings(columns)]
    unknown = [index for index, field in enumerate(columns.fields) if field is None]
    if unknown:
        used = {index for place in PLACES for index in position_columns(table, place)}
        filled = {index for index in unknown if columns.labels[index] or table.cells(index).null_count < len(table)}
        if names := [columns.name(index) for index in sorted(filled - used)]:
            listed = first_few(names, _NAMES_LISTED)
            table.warnings.append(f'Unknown columns, not read: {listed}. A mapping can name them, or "ignore" them.')
    if mapping and header.rows:
        present = {label_key(text) for text in (*columns.labels, *(cell for row in header.rows for cell in row.cells))}
        if absent := [f'"{key}"' for key in mapping.columns if label_key(key) not in present and key[:1] != "#"]:
            table.warnings.append(f"The mapping names columns that the log does not have: {', '.join(absent)}.")


@lru_cache(maxsize=256)
def _meanings(columns: HeaderColumns) -> list[str]:
    """A line for each column that does not have Hindsea's own name."""
    lines = []
    for index, field in columns.known:
        if columns.labels[index] not in (field.target, "time_utc"):
            remarks = [
                None if field.target.endswith(f"_{field.unit}") else field.unit,
                *(remark for term, remark in _REMARKS.items() if field.says(term)),
            ]
            how = ", ".join(filter(None, remarks))
            lines.append(f"{columns.name(index)} is {field.target}{f' ({how})' if how else ''}.")
    own = len(columns.known) - len(lines)
    lines += [f"{columns.name(index)} is remarks." for index in columns.remarks if columns.labels[index] != "remarks"]
    return [*lines, f"{own} columns have Hindsea's own names."] if own > 1 else lines


def starting_mapping(file_name: str, sheet: Sheet, header: LogHeader, keys: Sequence[str]) -> str:
    """A mapping file for a log, with what was recognised filled in and the rest ignored."""
    lines = [
        "# Save this in the inbox, in or above the log's folder, under a name that ends in .toml.",
        f'files = {_quoted(posixpath.basename(file_name))}  # or a pattern, such as "noon-*.xlsx"',
        *keys,
    ]
    offers = [
        'vessel = "NAME"',
        'utc_offset_h = 0  # or "nautical"',
        'date_order = "dmy"',
        'height_unit = "m"',
        'wind_unit = "kn"',
    ]
    offers += [f"sheets = [{_quoted(sheet.name)}]"] if sheet.name else []
    if sheet.separator:
        offers += [f"separator = {_quoted(sheet.separator)}", f'encoding = "{sheet.encoding}"']
    given = {key.partition(" ")[0] for key in keys}
    lines += [f"# {offer}" for offer in offers if offer.partition(" ")[0] not in given]
    fixed = "# " if header.columns.is_log else ""
    lines += [f"{fixed}header_line = {header.rows[0].line}"] if header.rows else []
    lines += [] if isinstance(sheet, FormSheet) else [f"{fixed}header_rows = {len(header.rows)}"]
    lines += ["", "[columns]"]
    lines.append(
        '# "Header" = "sea_height_m", or { column = "sea_height_m", unit = "ft" }, or "ignore". The columns are'
    )
    lines += [
        f"# {line}" for line in textwrap.wrap(", ".join(name for name in MAPPED_COLUMNS if name != "ignore") + ".", 110)
    ]
    if isinstance(sheet, FormSheet):
        return "\n".join([*lines, *(f'# {_quoted(label)} = "ignore"' for label in sheet.unread_labels)]) + "\n"
    first = next(sheet.rows_from(header.first_data_line), None)
    counts = Counter(map(label_key, header.columns.labels))
    for index, (label, field) in enumerate(zip(header.columns.labels, header.columns.fields, strict=True)):
        example = first.cells[index] if first and index < len(first.cells) else ""
        if label or example:
            key = label if label and counts[label_key(label)] == 1 and len(label) < 200 else f"#{index + 1}"
            unnamed = not label and any(
                before and before.target in PLACES for before in header.columns.fields[max(index - 2, 0) : index]
            )
            comment = f"  # {_quoted(example[:40])}" if example else ""
            entry = f"{_quoted(key)} = {_entry(field)}{comment}"
            lines.append(f"# {entry}" if unnamed else entry)
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _entry(field: HeaderField | None) -> str:
    if field is None:
        return '"ignore"'
    column = "utc_offset_h" if field.target == "zone" else field.target
    if field.unit and column in COLUMNS and not column.endswith(f"_{field.unit}"):
        return f'{{ column = "{column}", unit = "{field.unit}" }}'
    return f'"{column}"'
