from typing import Annotated, Any

from pydantic import Field, model_validator

from ..bounds import Days, Hours
from ..document import Document, Positive, Share
from ..slips import at_most

_ADDRESS_WORDS = ("webhook", "url", "mail", "smtp", "password", "token", "secret", "block")


class AlertSettings(Document):
    """What is worth an alert. Where alerts go is set in the environment, never here: this file is archived."""

    near_ratio: Share = 0.9
    """A value that reaches this share of its voyage's design value or limit is nearly exceeded; 1 turns this off."""
    worse_by: Annotated[Positive, at_most(2, "", per_cent=100)] = 0.1
    """An exceedance is told again whenever it grows by this share of its design value or limit."""
    silent_h: Hours = 48
    """A declared voyage that is under way has gone silent after this long without a report."""
    passages: bool = True
    """Whether passages that no file declares also raise alerts about weather and suspect values."""
    most_messages: Annotated[int, Field(ge=1, le=1_000_000)] = 5
    """When a run finds more news of one kind, at most this many get a message each, and the rest share one."""
    recent_days: Days = 30
    """News that is this much older than the latest report is history, as is a workspace with no report for as long."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_addresses(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if any(word in str(key).lower() for word in _ADDRESS_WORDS):
                raise ValueError(
                    f'"{key}" does not belong here. Set HINDSEA_ALERT_WEBHOOK, HINDSEA_ALERT_EMAIL or '
                    "HINDSEA_ALERT_BLOCKS in the environment. A run archives this file, so change any secret in it."
                )
        return given
