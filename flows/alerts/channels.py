"""The channels that alerts go to.

Addresses hold secrets, so they come from the environment alone, and only their names are kept.
"""

import os

WEBHOOK = "HINDSEA_ALERT_WEBHOOK"
WEBHOOK_TOKEN = "HINDSEA_ALERT_WEBHOOK_TOKEN"
EMAIL = "HINDSEA_ALERT_EMAIL"
BLOCKS = "HINDSEA_ALERT_BLOCKS"

MISNAMED_BLOCK = "block"
"""Shown in place of what is not a block's name, which may be an address put in the wrong variable."""


def channels() -> list[str]:
    """`webhook`, `email`, and each saved block as `type/name`."""
    own = [name for name, variable in (("webhook", WEBHOOK), ("email", EMAIL)) if address(variable)]
    saved = [name if _names_a_block(name) else MISNAMED_BLOCK for name in address(BLOCKS).replace(",", " ").split()]
    return list(dict.fromkeys([*own, *saved]))


def address(variable: str) -> str:
    return os.environ.get(variable, "").strip()


def _names_a_block(name: str) -> bool:
    parts = name.split("/")
    return len(parts) == 2 and all(part.replace("-", "").isalnum() for part in parts)
