"""Which parts of a mail give reports, and what is said of the others."""

import posixpath
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....models.core.errors import InputError
from ....models.logs.remarks import joined_remarks
from ....models.ship.vessel import vessel_key
from ... import limits
from ..archives import ArchiveError
from ..coded.fm13 import FM13
from ..deck.reader import FORM_NAME
from ..log import Log, MailFacts, NoLogError, UnknownFormatError, empty_log, refused_part
from .opening import Mail
from .threads import letters

ReadText = Callable[[str, MailFacts], list[Log]]
ReadAttachment = Callable[[str, bytes, MailFacts], list[Log]]

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_COVERING_LINES = 20
_DOCUMENTS = (".doc", ".docx", ".pptx", ".odt", ".rtf", ".htm", ".html", ".xml", ".ics", ".vcf", ".toml")
_ROUNDING = 0.05
_ONLY_QUOTED = "Its only report is quoted in a reply, and was not read. Forward the mail that had it."


def logs_of(mail: Mail, name: str, read_text: ReadText, read_attachment: ReadAttachment) -> list[Log]:
    """The logs in a mail's text and attachments. A part that has a report and cannot be read is a reject."""
    part = None if mail.is_plain else "body"
    in_text: list[Log] = []
    attached: list[Log] = []
    errors: list[tuple[str | None, InputError]] = []
    unread: list[str] = []
    try:
        in_text = [replace(log, part=part) for log in _newest_reports(mail, name, read_text)]
    except InputError as error:
        errors.append((part, error))
    facts = _with_covering_note(mail)
    for path, content in mail.attachments:
        file_name = posixpath.basename(path.replace("\\", "/"))
        if content is None or content.startswith(b"%PDF") or file_name.lower().endswith(_DOCUMENTS):
            unread.append(file_name)
        elif not content.startswith(_PICTURES):
            try:
                attached += read_attachment(file_name, content, facts)
            except ArchiveError:
                raise
            except (NoLogError, UnknownFormatError):
                unread.append(file_name)
            except InputError as error:
                errors.append((file_name, error))
    logs = _without_summaries(in_text, attached)
    told = f"These attachments hold no log in a format that Hindsea reads: {', '.join(unread)}." if unread else ""
    if not logs:
        raise errors[0][1] if errors else NoLogError(f"{name} is a mail with no report in its text. {told}".strip())
    if told:
        logs[0] = replace(logs[0], warnings=(*logs[0].warnings, told))
    return logs + [refused_part(logs[0].format, *failed) for failed in errors]


def _newest_reports(mail: Mail, name: str, read_text: ReadText) -> list[Log]:
    """Of the newest letter that has any. One that a reply quotes came before, and may since have been corrected."""
    for body in mail.bodies:
        limits.check_size(f"The text of {name}", len(body), limits.MAIL_TEXT_BYTES)
        thread = [letter for letter in letters(body, mail.facts) if letter.lines]
        for number, letter in enumerate(thread[: limits.MAIL_PARTS], 1):
            try:
                logs = [log for log in read_text(letter.text, letter.facts) if len(log.reports.line) or log.rejects]
            except (NoLogError, UnknownFormatError):
                continue
            if logs and not mail.facts.titles and logs[0].format not in (FORM_NAME, FM13.name):
                # With no headers it is a table, whose remarks may quote a mail.
                return read_text(body, mail.facts)
            if logs and letter.is_answered:
                return [replace(empty_log(logs[0].format), warnings=(_ONLY_QUOTED,))]
            if logs:
                quoted = Counter({"earlier mail that is quoted": len(thread) - number})
                return [replace(logs[0], skipped=logs[0].skipped + quoted), *logs[1:]]
    return []


def _with_covering_note(mail: Mail) -> MailFacts:
    """What a mail says of its attachments, whose ship its subject or its first lines may name."""
    note = letters(mail.bodies[-1][: limits.MAIL_TEXT_BYTES], mail.facts)[0].lines.values() if mail.bodies else ()
    return replace(mail.facts, titles=(*mail.facts.titles, *list(note)[:_COVERING_LINES]))


def _without_summaries(in_text: list[Log], attached: list[Log]) -> list[Log]:
    """All the logs but a lone report in the text that only repeats an attached one. Its remarks are kept."""
    own = []
    for log in in_text:
        rows = [(index, row) for index, other in enumerate(attached) if (row := _repeated_row(log, other)) is not None]
        for index, row in rows[:1]:
            attached[index] = _with_remark(attached[index], row, log)
        own += [] if rows else [log]
    return own + attached


def _repeated_row(summary: Log, log: Log) -> int | None:
    brief, full = summary.reports, log.reports
    if len(brief.line) != 1 or summary.rejects:
        return None
    same = full.time_utc == brief.time_utc[0]
    for column, (value,) in brief.values.items():
        if not np.isnan(value) and column != "utc_offset_h":
            same &= np.abs(full.values.get(column, np.nan) - value) <= _ROUNDING
    rows = np.flatnonzero(same).tolist()
    return next((row for row in rows if vessel_key(full.vessel[row]) == vessel_key(brief.vessel[0])), None)


def _with_remark(log: Log, row: int, summary: Log) -> Log:
    remarks = np.full(len(log.reports.line), None, object) if log.reports.remarks is None else log.reports.remarks
    if summary.reports.remarks is not None:
        remarks[row] = joined_remarks([remarks[row], summary.reports.remarks[0]])
    skipped = log.skipped + Counter({"summary of an attached report": 1})
    return replace(log, reports=replace(log.reports, remarks=remarks), skipped=skipped)
