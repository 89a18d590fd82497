"""The title block of a file's PDFs. It describes the paper, not the transport, so no result follows from it."""

from datetime import date
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ..core.document import Record


def _as_text(given: Any) -> Any:
    """A whole number or a date may be written bare. A decimal may not: revision 1.10 would be printed as 1.1."""
    return str(given) if type(given) in (int, date) else given


Entry = Annotated[str, Field(pattern=r"\S", max_length=120), BeforeValidator(_as_text)]


class TitleBlock(Record):
    client: Entry | None = None
    """The client's name."""
    number: Entry | None = None
    """The document's number."""
    revision: Entry | None = None
    """The document's revision."""

    @property
    def entries(self) -> list[tuple[str, str]]:
        """What is stated, each after its label and on one line."""
        labelled = (("Client", self.client), ("Document", self.number), ("Revision", self.revision))
        return [(label, " ".join(text.split())) for label, text in labelled if text]


PrintedOnly = Annotated[TitleBlock, Field(exclude=True)]
"""Left out of every dump, it is in no fingerprint and no comparison."""
