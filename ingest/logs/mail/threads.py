"""The text of a mail as its own words, and then each earlier mail that it quotes or forwards."""

import re
from dataclasses import dataclass, field
from datetime import date

from ..log import MailFacts

USUAL_FIELDS = "from|to|cc|bcc|date|sent|subject|importance|attachments|reply-to|sender"
TRANSPORT_FIELDS = "received|message-id|mime-version|content-[a-z-]+|return-path|delivered-to|dkim-signature"

_IN_ENGLISH = {"von": "from", "van": "from", "an": "to", "aan": "to", "gesendet": "sent", "verzonden": "sent"}
_IN_ENGLISH |= {"betreff": "subject", "onderwerp": "subject"}
_HEADER = re.compile(rf"\**({USUAL_FIELDS}|{TRANSPORT_FIELDS}|x-[\w-]+|{'|'.join(_IN_ENGLISH)}):\**\s*(.*)", re.I)
_MOST_HEADERS = 30
_QUOTE_MARKS = re.compile(r"(?:> ?)++(?![\d.,]+[,;\t])")
"""In a table, ">4" is a value."""
_INTRODUCTION = re.compile(
    r"\W*+(?:begin )?(?:forwarded|weitergeleitete|doorgestuurd) \w+\W*"
    r"|[-_ ]{3,}+(?:original|reply|ursprüngliche|oorspronkelijk) \w+[-_ ]{3,}",
    re.IGNORECASE,
)
_WROTE = re.compile(r"(?:on|am|op) .{8,200}(?:wrote|schrieb|schreef).{0,80}:|.{0,100}> wrote:", re.IGNORECASE)
_REPLY = re.compile(r"\W*(?:re|aw|antw|sv) ?:", re.IGNORECASE)
_FORWARD = re.compile(r"\W*(?:fwd?|wg|doorst) ?:", re.IGNORECASE)


@dataclass
class Letter:
    """One mail of a thread."""

    facts: MailFacts
    is_answered: bool = False
    """A reply quotes it, so it has come before."""
    depth: int | None = None
    """The number of ">" before its lines. None until it has one."""
    lines: dict[int, str] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        return self.facts.titles[0] if self.facts.titles else ""

    @property
    def text(self) -> str:
        """With the lines of the others blank, so that each keeps its number."""
        return "\n".join(self.lines.get(number, "") for number in range(max(self.lines, default=0) + 1))

    def earlier(self, *, in_reply: bool = False) -> "Letter":
        is_reply = (in_reply or bool(_REPLY.match(self.subject))) and not _FORWARD.match(self.subject)
        return Letter(MailFacts(self.facts.titles), self.is_answered or is_reply)


def facts_of(subject: str, sender: str, sent: date | None = None) -> MailFacts:
    """The day on which a mail was passed on says nothing of the report in it."""
    name = " ".join(word for word in sender[:200].replace('"', "").split() if "@" not in word)
    return MailFacts((subject[:200].strip(), name), None if _FORWARD.match(subject) else sent)


def letters(body: str, facts: MailFacts) -> list[Letter]:
    """The newest first, and without their headers."""
    written = body.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    marks = [found[0] if (found := _QUOTE_MARKS.match(line)) else "" for line in written]
    lines = [line[len(mark) :] for line, mark in zip(written, marks, strict=True)]
    thread = [Letter(facts, depth=0)]
    current, after_headers = thread[0], 0
    for index, line in enumerate(lines):
        if index < after_headers or not line.strip():
            continue
        depth, words = marks[index].count(">"), line.strip()[:300]
        headers = _pasted_headers(lines[index : index + _MOST_HEADERS]) if _HEADER.match(words) else []
        if _INTRODUCTION.fullmatch(words) or _WROTE.fullmatch(words):
            thread.append(current := current.earlier(in_reply=bool(_WROTE.fullmatch(words))))
        elif headers:
            if current.depth is not None and _start_a_quotation(dict(headers), current, facts):
                thread.append(current := current.earlier())
            if current is not thread[0] or not facts.titles:
                current.facts = facts_of(dict(headers).get("subject", ""), dict(headers).get("from", ""))
            after_headers = index + len(headers)
        else:
            if current.depth is not None and depth > current.depth:
                thread.append(current := current.earlier())
            elif current.depth is not None and depth < current.depth:
                # What is written below a quotation is the writer's own again.
                current = thread[0] if depth == 0 else current
            current.depth = depth if current.depth is None else current.depth
            current.lines[index] = line
    return thread


def _start_a_quotation(headers: dict[str, str], above: Letter, of_the_mail: MailFacts) -> bool:
    """Outlook quotes with headers alone. A file of saved mails has them too, but starts with those of a fresh one."""
    is_fresh = above.facts != of_the_mail and not (_REPLY.match(above.subject) or _FORWARD.match(above.subject))
    return "sent" in headers and bool(above.lines or of_the_mail.titles) and not is_fresh


def _pasted_headers(lines: list[str]) -> list[tuple[str, str]]:
    """The headers with which some lines start. "From" and "To" alone may be a voyage's ports."""
    headers = []
    for line in lines:
        found = _HEADER.fullmatch(line.strip())
        # A date with no time of sending is typed, and may be the report's.
        if not found or (found[1].lower() == "date" and not re.search(r"\d:\d\d", found[2])):
            break
        headers.append((_IN_ENGLISH.get(found[1].lower(), found[1].lower()), found[2]))
    names = {name for name, _ in headers}
    is_mail = names & {"subject", "sent"} or any("@" in value for _, value in headers)
    return headers if is_mail and len(headers) > 1 and names & {"from", "received"} else []
