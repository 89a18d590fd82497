"""What the formats share that are one table under a header of fixed names."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ....models.core.errors import InputError
from ...files import Source
from ...sheets import Sheet, read_sheets
from ..log import Hints, Log, LogFormat
from .cells import Cells, possible_headers


@dataclass(frozen=True)
class Tabular:
    name: str
    sign: re.Pattern[bytes]
    """Something that its header has, in lower case."""
    is_header: Callable[[set[str]], bool]
    """Given each cell of a row, `squeezed`."""
    decode: Callable[[Cells, Hints], Log]

    @property
    def log_format(self) -> LogFormat:
        return LogFormat(self.name, self._recognises, self._read, self._read_sheet)

    def _read_sheet(self, sheet: Sheet, hints: Hints) -> list[Log]:
        header = Cells.header_among(sheet, self.is_header)
        return [replace(self.decode(Cells(sheet, header), hints), part=sheet.name)] if header else []

    def _recognises(self, head: bytes) -> bool:
        return Cells.header_among(possible_headers(head, self.sign), self.is_header) is not None

    def _read(self, source: Source, hints: Hints) -> list[Log]:
        if logs := self._read_sheet(read_sheets(source)[0], hints):
            return logs
        raise InputError(f"{source.name} starts as {self.name}, but its header cannot be read. Export it again.")
