"""When the nights are due, and how a running `serve` makes that known.

Only Prefect's parser reads a schedule. `serve` writes down the times that it gives, so `status` imports no Prefect.
"""

import asyncio
import json
import re
from bisect import bisect_left
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import UTC, datetime, timedelta
from difflib import get_close_matches
from pathlib import Path
from zoneinfo import available_timezones

from ...models.core.errors import InputError
from ...warehouse.durable import replacing
from ...warehouse.workspace import Workspace, is_held

GRACE_H = 2
"""How long after it was due a night may start."""

RENEW_S = 3600
"""How often `serve` writes down the times again."""

_ANNOUNCED_TIMES = 300
"""With a run every minute, these still cover the grace and two renewals."""

_LONGEST_GAP_MIN = 50 * 366 * 24 * 60
_FIELDS = ("minute", "hour", "day of month", "month", "day of week")
_CRON_FORM = 'Give minute, hour, day of month, month and day of week, in quotes: "0 2 * * *" is 02:00 every day.'


@dataclass(frozen=True)
class Schedule:
    """Call `configure_prefect` before any method."""

    cron: str
    timezone: str

    def check(self) -> None:
        if self.timezone not in (zones := available_timezones() - {"localtime"} | {"UTC"}):
            by_city = {zone.rpartition("/")[2].casefold(): zone for zone in sorted(zones, reverse=True)}
            nearest = get_close_matches(self.timezone.rpartition("/")[2].casefold(), by_city, n=1, cutoff=0.8)
            remedy = f'Did you mean "{by_city[nearest[0]]}"?' if nearest else "Name one such as Europe/Oslo, or UTC."
            raise InputError(f'--timezone "{self.timezone}" is not a time zone. {remedy}')
        if len(fields := self.cron.split()) != len(_FIELDS):
            raise self._bad_cron("it needs five fields")
        for place, field in enumerate(fields):
            alone = " ".join(field if other == place else "*" for other in range(len(fields)))
            # Prefect lets a random `R(0-30)` through, and draws it anew at each reading.
            if re.match(r"[Rr]\b", field) or not Schedule(alone, "UTC")._has_times():
                raise self._bad_cron(f'bad {_FIELDS[place]} "{field}"')
        if not self._has_times():
            raise self._bad_cron("that time never comes")

    def _has_times(self) -> bool:
        try:
            return bool(self.times_from(datetime.now(UTC)))
        except ValueError:
            return False

    def _bad_cron(self, why: str) -> InputError:
        return InputError(f'--cron "{self.cron}" is not a schedule: {why}. {_CRON_FORM}')

    def times_from(self, moment: datetime, count: int = 1) -> list[datetime]:
        """The first times that are due at or after a moment, as Prefect's scheduler finds them."""
        from prefect.server.schemas.schedules import CronSchedule

        return list(asyncio.run(CronSchedule(cron=self.cron, timezone=self.timezone).get_dates(count, moment)))

    def last_before(self, moment: datetime) -> datetime:
        """Prefect only looks forward, so this searches for the latest start from which it finds a time gone by."""

        def first_due(minutes_ago: int) -> datetime:
            return self.times_from(moment - timedelta(minutes=minutes_ago))[0]

        return first_due(bisect_left(range(_LONGEST_GAP_MIN), True, key=lambda ago: first_due(ago) <= moment))


@dataclass(frozen=True)
class Service:
    cron: str
    timezone: str
    due: list[str]
    """The times that are due, from before the grace until well after the next renewal, in ISO 8601."""
    profile: str | None
    """The file with the address and password of Prefect's server, if `serve` started one."""

    def last_before(self, moment: datetime) -> datetime:
        times = [datetime.fromisoformat(text) for text in self.due]
        return max((time for time in times if time <= moment), default=times[0])


def announce(workspace: Workspace, schedule: Schedule, profile: Path | None) -> None:
    first = schedule.last_before(datetime.now(UTC) - timedelta(hours=GRACE_H))
    due = [time.isoformat() for time in schedule.times_from(first, _ANNOUNCED_TIMES)]
    service = Service(schedule.cron, schedule.timezone, due, str(profile) if profile else None)
    with replacing(workspace.service, durable=False) as draft:
        draft.write_text(json.dumps(asdict(service)), encoding="utf-8")


def running_service(workspace: Workspace) -> Service | None:
    """The lock tells a `serve` that runs from the file that a killed one left."""
    with suppress(OSError, ValueError, TypeError):
        if is_held(workspace.service_lock):
            return Service(**json.loads(workspace.service.read_text(encoding="utf-8")))
    return None
