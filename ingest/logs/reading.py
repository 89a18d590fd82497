"""Reading a log in whichever format its content shows."""

import posixpath
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...models.core.errors import InputError
from ...models.logs.columns import MAGNITUDES
from ...models.settings import Settings
from ...models.settings.logs import LogSettings
from .. import limits
from ..encodings import is_text
from ..files import Files, Source
from .archives import ArchiveError, Member, UnpackingBudget, is_archive, members
from .deck.reader import FORM_NAME
from .formats import DECK_LOG, fixed_formats, format_of, has_our_header
from .log import Hints, Log, MailFacts, MappingFile, NoLogError, UnknownFormatError, refused_part
from .mappings import INBOX, in_reach, mapping_for, read_mappings, with_folder, with_mapping
from .tables import SHIPS, tabulate

_HEAD_BYTES = 65_536
_ARCHIVE_SUFFIXES = (".zip", ".gz")

_SAMPLE_BYTES = 200_000
_LARGEST_BINARY_BYTES = 20_000_000
_NO_NAME = "no name"
_OWN_COLUMNS = (b"source_file", b"usable_wave_height_m")
"""What Hindsea itself prints or exports has these."""


def is_log(name: str) -> bool:
    """Whether a file in the inbox is meant as a log. TOML files there describe logs."""
    return not name.lower().endswith(".toml")


class LogHints:
    """What a workspace's settings, mapping files and folders say about each log."""

    def __init__(self, files: Files, settings: Settings) -> None:
        self._plain = Hints(settings.logs)
        self._mappings, self._faults = read_mappings(files)

    def for_file(self, name: str) -> Hints:
        """Raises `InputError` if the log cannot be read safely, as when its mapping is broken.

        `name` starts with `inbox/`. A file from elsewhere is taken as if it lay in the inbox itself.
        """
        name = _in_inbox(name)
        return self.with_given(name, self.mapping_of(name))

    def mapping_of(self, name: str) -> MappingFile | None:
        return mapping_for(name, self._mappings)

    def with_given(self, name: str, found: MappingFile | None) -> Hints:
        hints = with_folder(self._plain, name.split("/")[1:-1])
        hints = with_mapping(hints, name, found, self._faults.get(found.name, "") if found else "")
        if found or not name.lower().endswith(_ARCHIVE_SUFFIXES):
            return hints
        return replace(hints, for_members=tuple(mapping for mapping in self._mappings if in_reach(mapping, name)))


def read_log(source: Source, hints: Hints) -> list[Log]:
    """Every table of a file. Raises `InputError` to refuse the file as a whole."""
    size = source.path.stat().st_size
    limits.check_size(source.name, size, limits.FILE_BYTES)
    return _read(source, hints, _in_inbox(source.name), UnpackingBudget(source.name, size), depth=0)


def _in_inbox(name: str) -> str:
    return name if name.startswith(f"{INBOX}/") else f"{INBOX}/{posixpath.basename(name)}"


def _read(source: Source, hints: Hints, unpacked_name: str, budget: UnpackingBudget, depth: int) -> list[Log]:
    """`unpacked_name` is the name that the file would have if its archives were unpacked in place."""
    with source.path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
        if is_archive(source, head):
            return _read_archive(source, head, hints, unpacked_name, budget, depth)
        if not has_our_header(head) and _is_mail(source, head):
            return _read_mail(source, hints, unpacked_name, budget, depth)
        if not head:
            raise InputError(f"{source.name} is empty. Export or send it again.")
        if b"\n" not in head and b"\r" not in head and is_text(head):
            start = head + stream.read(limits.LINE_BYTES + 1 - len(head))
            if len(start) > limits.LINE_BYTES and b"\n" not in start and b"\r" not in start:
                raise limits.line_too_long(source.name, 1)
    return _read_format(source, head, hints)


def _read_format(source: Source, head: bytes, hints: Hints) -> list[Log]:
    if (log_format := format_of(head)) is None:
        names = ", ".join(each.name for each in (*fixed_formats(), DECK_LOG))
        raise UnknownFormatError(f"{source.name} is in no format that Hindsea reads: {names}.")
    logs = [_warn_vessel_from_folder(log, hints, head) for log in log_format.read(source, hints)]
    if log_format is DECK_LOG:
        return logs
    from .coded.fm13 import FM13, PLAIN_LANGUAGE

    if log_format is FM13 and logs[0].skipped[PLAIN_LANGUAGE]:
        # A noon report may have its coded weather at the foot.
        with suppress(NoLogError):
            logs += [log for log in DECK_LOG.read(source, hints) if log.format == FORM_NAME]
    return logs


def _warn_vessel_from_folder(log: Log, hints: Hints, head: bytes) -> Log:
    """The log, with a warning if only its folder names its ship. The reader of deck logs gives that warning itself."""
    named_in_file = str(hints.vessel).encode(errors="replace") in head
    if log.format in (DECK_LOG.name, FORM_NAME) or not hints.vessel_from_folder or named_in_file:
        return log
    return replace(log, warnings=(*log.warnings, *hints.vessel_warnings)) if hints.vessel in log.reports.vessel else log


def _read_archive(
    source: Source, head: bytes, hints: Hints, unpacked_name: str, budget: UnpackingBudget, depth: int
) -> list[Log]:
    """A member that cannot be read is a reject, unless none can be."""
    budget.check_depth(depth)
    logs, errors = [], []
    with closing(members(source, head, budget)) as unpacked:
        for member in unpacked:
            try:
                logs += _read_member(member, hints, unpacked_name, budget, depth)
            except ArchiveError:
                raise
            except InputError as error:
                errors.append((member.inner_name, error))
    if not logs:
        raise errors[0][1] if errors else InputError(f"{source.name} holds no files. Have it sent again.")
    return logs + [refused_part(logs[0].format, name, error) for name, error in errors]


def _read_member(member: Member, hints: Hints, archive: str, budget: UnpackingBudget, depth: int) -> list[Log]:
    inner = member.inner_name
    unpacked_name = posixpath.join(posixpath.dirname(archive), inner or posixpath.basename(member.source.name))
    if inner and not is_log(inner):
        raise ArchiveError(f"{member.source.name}: a mapping in an archive is not used. Unpack it into the inbox.")
    hints = with_folder(hints, (inner or "").split("/")[:-1])
    if found := mapping_for(unpacked_name, hints.for_members):
        hints = replace(with_mapping(hints, member.source.name, found), for_members=())
    logs = _read(member.source, hints, unpacked_name, budget, depth + 1)
    return [replace(log, part="/".join(filter(None, (inner, log.part))) or None) for log in logs]


def _is_mail(source: Source, head: bytes) -> bool:
    from .mail.opening import is_mail  # a log with our own header does not wait for the readers of mail

    return is_mail(source, head)


def _read_mail(source: Source, hints: Hints, unpacked_name: str, budget: UnpackingBudget, depth: int) -> list[Log]:
    from .mail.opening import open_mail
    from .mail.reports import logs_of

    budget.check_depth(depth)
    mail = open_mail(source)
    budget.add_members(len(mail.attachments))
    with TemporaryDirectory(prefix="hindsea-") as folder:
        path = Path(folder, "part")

        def read_text(text: str, facts: MailFacts) -> list[Log]:
            budget.write(content := text.encode(errors="replace"), path)
            return _read_format(Source(source.name, path), content[:_HEAD_BYTES], replace(hints, mail=facts))

        def read_attachment(name: str, content: bytes, facts: MailFacts) -> list[Log]:
            budget.write(content, path)
            member = Member(name, Source(f"{source.name}/{name}", path))
            return _read_member(member, replace(hints, mail=facts), unpacked_name, budget, depth)

        return logs_of(mail, source.name, read_text, read_attachment)


def holds_reports(source: Source, settings: LogSettings) -> bool:
    """Whether a file outside the inbox is a ship's log.

    Unlike a route, a log has weather or motions. Unlike a site's record, its ship is named or moves.
    """
    with source.path.open("rb") as stream:
        head = stream.read(_SAMPLE_BYTES)
    if any(column in head for column in _OWN_COLUMNS):
        return False
    if len(head) < _SAMPLE_BYTES or not is_text(head):
        return source.path.stat().st_size <= _LARGEST_BINARY_BYTES and _reads_as_log(source, settings)
    with TemporaryDirectory() as folder:
        start = Path(folder, "start")
        start.write_bytes(head.rpartition(b"\n")[0])
        return _reads_as_log(replace(source, path=start), settings)


def _reads_as_log(source: Source, settings: LogSettings) -> bool:
    hints = Hints(settings, vessel=_NO_NAME, vessel_from_folder=True)
    try:
        reports = tabulate({0: read_log(source, hints)}).reports
    except Exception:  # the file may be anything, and must not end a run
        return False
    reports = reports[reports["platform"].isin(SHIPS) & reports[list(MAGNITUDES)].notna().any(axis=1)]
    return bool((reports["vessel"] != _NO_NAME).any()) or len(reports[["lat", "lon"]].drop_duplicates()) > 1
