"""Sending through Prefect's notification blocks. Call `configure_prefect` before importing this."""

import asyncio
import inspect
import logging
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any, cast
from urllib.parse import parse_qsl, quote, urlsplit

import httpx
from apprise import Apprise
from prefect.blocks.abstract import NotificationBlock, NotificationError
from prefect.blocks.core import Block
from prefect.blocks.notifications import AppriseNotificationBlock, CustomWebhookNotificationBlock
from prefect.types import SecretDict
from pydantic import SecretStr

from ...models.core.digests import digest
from ...models.core.errors import HindseaError
from ...warehouse.workspace import Workspace
from ..prefect_server.server import prefect_api
from .channels import BLOCKS, EMAIL, MISNAMED_BLOCK, WEBHOOK, WEBHOOK_TOKEN, address
from .messages import RECIPIENT, Message

# What a chat or an HTML mail would take for markup, and a block's template for the name of one of its secrets.
_INERT = str.maketrans({"<": "\u2039", ">": "\u203a", "{": "(", "}": ")"})

_MOST_FAILURES = 3
"""Then a channel or a recipient is left alone until the next run, since each try may take a time-out."""


@dataclass
class Delivery:
    """The outcome of sending one message to one channel."""

    failure: str | None = None
    tried: bool = True
    reached: list[str] = field(default_factory=list)
    """The recipients of a mail who got it now, where others did not."""


class _Email(AppriseNotificationBlock):
    """Mail by SMTP, for which Prefect has a base class and no block."""

    _block_type_name = "Hindsea Email"


class Sender:
    """Sends messages, and explains a failure in words that hold no part of an address."""

    def __init__(self, workspace: Workspace, stack: ExitStack) -> None:
        self._workspace, self._stack = workspace, stack
        self._saved: dict[str, NotificationBlock] = {}
        self._failures: dict[tuple[str, str | None], list[str]] = defaultdict(list)

    def send(self, channel: str, message: Message, reached: Collection[str] = ()) -> Delivery:
        """`reached` has the recipients of a mail who got it before."""
        recipients = _recipients() if channel == "email" else []
        if not recipients:
            return self._try(channel, None, message)
        names = {each: RECIPIENT + digest(message.key, each.lower()) for each in recipients}
        tries = {each: self._try(channel, each, message) for each in recipients if names[each] not in reached}
        failed = [each for each in tries if tries[each].failure]
        if not failed:
            return Delivery()
        failure = tries[failed[0]].failure
        if len(failed) < len(recipients):
            which = " and ".join(str(recipients.index(each) + 1) for each in failed)
            failure = f"it did not reach recipient {which} of the {len(recipients)} in {EMAIL}, and the others have it"
        tried = any(delivery.tried for delivery in tries.values())
        return Delivery(failure, tried, [names[each] for each in tries if each not in failed])

    def _try(self, channel: str, recipient: str | None, message: Message) -> Delivery:
        failures = self._failures[channel, recipient]
        if len(failures) >= _MOST_FAILURES:
            return Delivery(failures[-1], tried=False)
        if failure := self._notify(channel, recipient, message):
            failures.append(failure)
        return Delivery(failure)

    def _notify(self, channel: str, recipient: str | None, message: Message) -> str | None:
        """Why it failed, or None."""
        try:
            with _unlogged():
                block = _email(recipient) if channel == "email" else self._block(channel, message)
                subject, body = message.subject, message.body
                if channel not in ("webhook", "email"):
                    subject, body = subject.translate(_INERT), body.translate(_INERT)
                with block.raise_on_failure():
                    if inspect.iscoroutine(sending := cast(Any, block).notify(body=body, subject=subject)):
                        asyncio.run(sending)
        except Exception as error:
            return _explain(error, channel)
        return None

    def _block(self, channel: str, message: Message) -> NotificationBlock:
        if channel == "webhook":
            return _webhook(message, self._workspace)
        if channel == MISNAMED_BLOCK:
            raise HindseaError(f"{BLOCKS} must name saved blocks as type/name, such as slack-webhook/operations")
        if channel not in self._saved:
            self._stack.enter_context(prefect_api(self._workspace))
            self._saved[channel] = _load(channel)
        return self._saved[channel]


def _webhook(message: Message, workspace: Workspace) -> NotificationBlock:
    if not (url := address(WEBHOOK)).lower().startswith(("http://", "https://")):
        raise HindseaError(f"{WEBHOOK} must start with https:// or http://")
    text = f"{message.subject}\n{message.body}".translate(_INERT)
    fields = {**asdict(message), "workspace": workspace.root.name, "text": text}
    token = address(WEBHOOK_TOKEN)
    # Each field is one placeholder, which is filled once, so that nothing in a user's text is taken for another.
    return CustomWebhookNotificationBlock(
        name="hindsea",
        url="{{url}}",
        cookies=None,
        json_data={name: f"{{{{{name}}}}}" for name in fields},
        headers={"Idempotency-Key": message.key, **({"Authorization": "{{authorization}}"} if token else {})},
        secrets=SecretDict({**fields, "url": url, "authorization": f"Bearer {token}"}),
    )


def _mail_url() -> str:
    if not (url := address(EMAIL)).lower().startswith(("mailto://", "mailtos://")):
        raise HindseaError(f"{EMAIL} must start with mailtos:// or mailto://")
    return url


def _recipients() -> list[str]:
    """The addresses that mail goes to, copies last. None if the URL is faulty, which sending then explains."""
    try:
        with _unlogged():
            mail = cast(Any, Apprise.instantiate(_mail_url()))
        return list(dict.fromkeys([*(each for _, each in mail.targets), *sorted(mail.cc), *sorted(mail.bcc)]))
    except Exception:
        return []


def _email(recipient: str | None) -> NotificationBlock:
    """Apprise says only whether all took a mail, so each recipient is sent a separate one."""
    url = _mail_url()
    # The last value counts. As HTML, which is the default, a ship's name could be markup.
    options = "format=text"
    if recipient:
        start, mark, query = url.partition("?")
        url = "/".join(start.split("/")[:3]) + mark + query  # a path lists recipients too
        options += f"&to={quote(recipient)}&cc=&bcc="
    return _Email(url=SecretStr(f"{url}{'&' if parse_qsl(urlsplit(url).query) else '?'}{options}"))


def _load(name: str) -> NotificationBlock:
    try:
        block = Block.load(name)
    except ValueError:
        raise HindseaError("Prefect's server has no saved block of that type and name") from None
    if not isinstance(block, NotificationBlock):
        raise HindseaError("it is not a notification block")
    return block


@contextmanager
def _unlogged() -> Iterator[None]:
    """httpx and Apprise log the addresses that they use."""
    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)


def _explain(error: Exception, channel: str) -> str:
    if isinstance(error, HindseaError):
        return str(error).rstrip(".")
    if isinstance(error, httpx.HTTPStatusError):
        return f"the receiver answered with HTTP status {error.response.status_code}"
    if isinstance(error, httpx.TimeoutException):
        return "the receiver did not answer in time"
    if isinstance(error, httpx.TransportError):
        return f"the receiver could not be reached ({type(error).__name__})"
    if isinstance(error, NotificationError):
        what = f"the host, port, login, from and to in {EMAIL}" if channel == "email" else "the block"
        return f"the service could not be reached, or did not take it; check {what}"
    return f"its address or settings cannot be used ({type(error).__name__})"
