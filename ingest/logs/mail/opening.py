"""A mail as its text and its attachments: Internet mail, Outlook's .msg, or a mail that was saved or pasted as text.

Nothing in a mail is run or fetched. Its own date is never a report's.
"""

import email
import email.errors
import email.policy
import email.utils
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from email.message import EmailMessage

from ....models.core.errors import InputError
from ... import limits
from ...encodings import as_text, is_text, wide_encoding
from ...files import Source
from ...sheets.reading import XLS_START
from ..lines import head_lines
from ..log import MailFacts
from .html_text import html_as_text
from .threads import TRANSPORT_FIELDS, USUAL_FIELDS, facts_of, letters

_OUTLOOK_STREAM = "__substg1.0_".encode("utf-16-le")
_LINES_SEARCHED = 400
_FIELD_NAME = re.compile(rb"([!-9;-~]+):")
_OF_TRANSPORT = re.compile(TRANSPORT_FIELDS.encode())
_SIGNS = (b"riginal Message", b"riginal message", b"orwarded ", b" wrote:", b"\nFrom:", b"\nFROM:", b"\n> ")


@dataclass
class Mail:
    bodies: list[str] = field(default_factory=list)
    """The same text in each of its forms, the richest first."""
    attachments: list[tuple[str, bytes | None]] = field(default_factory=list)
    """By name. The content is None where the mail only points to it."""
    facts: MailFacts = field(default_factory=MailFacts)
    is_plain: bool = False
    """The body's lines are the file's."""


def is_mail(source: Source, head: bytes) -> bool:
    """Whether it has a mail's headers, or quotes an earlier mail."""
    if head.startswith(XLS_START):
        return source.path.stat().st_size <= limits.MAIL_BYTES and _OUTLOOK_STREAM in source.path.read_bytes()
    if b":" not in head[:200] and not any(sign in head for sign in _SIGNS) and not wide_encoding(head):
        return False
    if not is_text(head):
        return False
    lines = head_lines(head)
    if _starts_with_headers(lines):
        return True
    start = b"\n".join(lines[:_LINES_SEARCHED]).decode(errors="replace")
    return source.path.stat().st_size <= limits.MAIL_TEXT_BYTES and len(letters(start, MailFacts())) > 1


def _starts_with_headers(lines: list[bytes]) -> bool:
    """As a mail program writes them. A typed "From: Singapore" is none."""
    names = []
    for line in lines[1:] if lines[0].startswith(b"From ") else lines:
        if not line:
            break
        if name := _FIELD_NAME.match(line):
            names.append(name[1].lower())
        elif not line[:1].isspace():
            return False
    usual = all(re.fullmatch(USUAL_FIELDS.encode(), name) for name in names) and b"@" in b"".join(lines[: len(names)])
    return any(map(_OF_TRANSPORT.fullmatch, names)) or (usual and b"from" in names and b"sent" not in names)


def open_mail(source: Source) -> Mail:
    limits.check_file(source.name, source.path, limits.MAIL_BYTES)
    content = source.path.read_bytes()
    try:
        if content.startswith(XLS_START):
            return _from_outlook(content)
        if wide_encoding(content):
            content = as_text(content, source.name).encode()
        if not _starts_with_headers(head_lines(content[:65_536])):
            return Mail([as_text(content, source.name)], is_plain=True)
        return _from_internet(content.removeprefix(b"\xef\xbb\xbf"), source.name)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # neither library says what a damaged mail raises
        raise InputError(
            f"{source.name} cannot be opened as a mail ({type(error).__name__}): it is damaged. Have it sent again."
        ) from None


def _from_internet(content: bytes, name: str) -> Mail:
    limits.check_count(name, content.lower().count(b"\ncontent-type:"), limits.MAIL_PARTS, "parts", "Split it.")
    message = email.message_from_bytes(content, policy=email.policy.default)
    sent = email.utils.parsedate_tz(dict(message.raw_items()).get("Date", ""))
    mail = Mail(facts=facts_of(str(message["subject"] or ""), str(message["from"] or ""), sent and date(*sent[:3])))
    mail.is_plain = message.get_content_type() == "text/plain" and _is_as_written(message)
    texts: dict[str, list[str]] = {"html": [], "plain": []}
    for part in _leaves(message, name):
        kind = part.get_content_subtype()
        if (
            part.get_content_maintype() == "text"
            and kind in texts
            and not (part.get_filename() or part.is_attachment())
        ):
            texts[kind].append(_text_of(part, name))
        elif part.get_content_maintype() == "message":
            inner = part.get_payload(0) if part.is_multipart() else None
            mail.attachments.append(
                (part.get_filename() or "mail.eml", bytes(inner) if isinstance(inner, EmailMessage) else None)
            )
        else:
            mail.attachments.append((part.get_filename() or "attachment", _bytes_of(part, name)))
    above = "\n" * len(re.split(rb"\r?\n\r?\n", content, maxsplit=1)[0].splitlines()) + "\n" if mail.is_plain else ""
    mail.bodies = list(filter(None, ("\n".join(map(html_as_text, texts["html"])), "\n".join(texts["plain"]))))
    mail.bodies = [above + body for body in mail.bodies]
    return mail


def _is_as_written(part: EmailMessage) -> bool:
    return str(part["content-transfer-encoding"] or "").lower() not in ("base64", "quoted-printable")


def _leaves(part: EmailMessage, name: str, depth: int = 0) -> Iterator[EmailMessage]:
    if any(isinstance(defect, email.errors.CloseBoundaryNotFoundDefect) for defect in part.defects):
        raise InputError(f"{name} is cut short. Have it sent again.")
    if part.get_content_maintype() != "multipart":
        yield part
        return
    limits.check_count(name, depth, limits.DEPTH, "levels of parts", "Have the report sent alone.")
    for inner in part.iter_parts():
        assert isinstance(inner, EmailMessage)
        yield from _leaves(inner, name, depth + 1)


def _bytes_of(part: EmailMessage, name: str) -> bytes:
    content = part.get_payload(decode=True)
    if any(isinstance(defect, email.errors.InvalidBase64LengthDefect) for defect in part.defects):
        raise InputError(f"{name} is cut short. Have it sent again.")
    return content if isinstance(content, bytes) else b""


def _text_of(part: EmailMessage, name: str) -> str:
    """A body that calls itself ASCII often is not. A flowed one has its long lines broken after a space."""
    charset = part.get_content_charset("us-ascii")
    text = as_text(_bytes_of(part, name), name) if charset == "us-ascii" else part.get_content()
    text = text.replace("\r\n", "\n")
    return re.sub(r"(?<=\S) \n(?=[^\s>])", " ", text) if part.get_param("format") == "flowed" else text


def _from_outlook(content: bytes) -> Mail:
    from oxmsg import Message

    message = Message.load(content)
    sent = message.sent_date
    return Mail(
        list(filter(None, (html_as_text(message.html_body or ""), (message.body or "").replace("\r\n", "\n")))),
        [(each.file_name or "attachment", each.file_bytes) for each in message.attachments],
        facts_of(message.subject, message.sender or "", sent and sent.date()),
    )
