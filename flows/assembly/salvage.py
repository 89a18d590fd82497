"""What can still be used of a file that predictions were made from, and that is now refused.

A newer Hindsea may refuse what an older one accepted. The voyage must then stay declared, with its reports and its
frozen prediction. Nothing that is salvaged here is ever used for a new prediction.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

from ...analytics.transport import Transport
from ...ingest.files import SETTINGS_FILE, Files, Source, load_settings
from ...ingest.files.documents import read_document, read_keys, validated
from ...ingest.voyages.reading import read_history
from ...models.core.digests import digest
from ...models.core.errors import InputError
from ...models.navigation.inputs import RouteKeys
from ...models.settings import Settings
from ...models.ship.vessel import Vessel
from ...models.voyage.sections import HullSections
from ...models.voyage.voyage import Voyage
from .transports import TransportReader

_Keys = Mapping[str, Any]

_FACTS = {"vessel", "departure", "departed", "arrived", "title", "ballast", "exclude"}
_ROUTE = RouteKeys.known_keys()
_PARTS = (_ROUTE, {"method"}, {"design"}, {"cargo"}, {"sensors"}, {"departure_window"}, {"limits"}, {"document"})
_CONDITIONS = {"condition", "condition_changes"}
"""Without its changes, the condition of departure would be taken for that of every report."""
_SECURING = (set(), {"seafastening"}, {"seafastening", "cribbing"})
"""What the other checks can do without. Leaving out anything else, such as a windage, would lower their loads."""
_NEVER_ACCEPTED = ("unknown key", "is not valid TOML")


@dataclass(frozen=True)
class EarlierUse:
    """What a workspace's journal shows to have been in use."""

    files: frozenset[tuple[str, str]] = frozenset()
    """The name and hash of each version that was there under another version of Hindsea."""
    voyages: frozenset[str] = frozenset()
    """Those that have a prediction."""

    def may_have_accepted(self, source: Source, reason: str) -> bool:
        return (source.name, source.known_sha256) in self.files and not any(text in reason for text in _NEVER_ACCEPTED)


def settings_in(files: Files, past: EarlierUse) -> Settings:
    """The settings, with defaults for those that an earlier Hindsea accepted and this one refuses."""
    if past.files and files.exists(SETTINGS_FILE):
        return files.read(SETTINGS_FILE, _read_settings, files, past)
    return load_settings(files)


def _read_settings(source: Source, files: Files, past: EarlierUse) -> Settings:
    try:
        return read_document(source, Settings)
    except InputError as error:
        if not past.may_have_accepted(source, str(error)):
            raise
        given = read_keys(source)
        sections = {name: keys for name, keys in given.items() if isinstance(keys, dict)}
        kept = given | {name: {} for name in sections}
        settings = validated(kept, Settings, source.name)
        for name, keys in sections.items():
            # A key may be valid only beside a later one, so each has two tries.
            for part in (keys, *({key: value} for key, value in [*keys.items()] * 2)):
                with suppress(InputError):
                    settings = validated(kept | {name: kept[name] | part}, Settings, source.name)
                    kept[name] |= part
        files.salvage(source, error)
        return settings


def read_vessel(source: Source, files: Files, past: EarlierUse) -> Vessel:
    """A vessel. One that an earlier Hindsea accepted, and this one refuses, keeps her names and so her reports."""
    try:
        return read_document(source, Vessel)
    except InputError as error:
        if not past.may_have_accepted(source, str(error)):
            raise
        names = {key: value for key, value in read_keys(source).items() if key in ("name", "aliases")}
        vessel = validated(names, Vessel, source.name)
        files.salvage(source, error)
        return vessel


@dataclass(frozen=True, eq=False)
class SalvagingReader:
    """Reads voyages' files. One with a prediction is never lost, nor put back to an older version by a new rule."""

    reader: TransportReader
    past: EarlierUse

    def read(self, name: str) -> list[Transport]:
        """The voyage of a TOML file, or those of a table."""
        try:
            found = self.reader.files.read(name, self._read, False, keep=False)
        except InputError:
            if not self.past.voyages:
                raise
            found = self.reader.files.read(name, self._read, True, keep=False)
        return [self._with_her_vessel(transport) for transport in found] if self.reader.files.salvaged else found

    def _with_her_vessel(self, transport: Transport) -> Transport:
        found = self.reader.fleet.find(transport.voyage.vessel, transport.voyage.start)
        if not found or (reason := self.reader.files.salvaged.get(found[1])) is None:
            return transport
        left_out = (*transport.left_out, "vessel's particulars")
        return replace(transport, refusal=reason, refused_file=found[1].name, left_out=left_out, warnings=())

    def _read(self, source: Source, last_resort: bool) -> list[Transport]:
        is_table = not source.name.lower().endswith(".toml")
        try:
            return self.reader.read_table(source) if is_table else [self.reader.read(source)]
        except InputError as error:
            if not (last_resort or self.past.may_have_accepted(source, str(error))):
                raise
            with suppress(InputError):
                given = dict(_rows(source)) if is_table else {PurePosixPath(source.name).stem: read_keys(source)}
                if not self.past.voyages.isdisjoint(given):
                    transports = [self._salvaged(voyage, keys, source) for voyage, keys in given.items()]
                    self.reader.files.salvage(source, error)
                    return transports
            raise

    def _salvaged(self, voyage: str, given: _Keys, source: Source) -> Transport:
        """The facts of the voyage, and each further part with which it still reads."""

        def assembled(keys: set[str], *, moving: bool, as_predicted: bool = True) -> Transport:
            stated = validated({key: given[key] for key in keys & given.keys()}, Voyage, source.name)
            return self.reader.assemble(voyage, stated, source, with_motions=moving, as_predicted=as_predicted)

        try:
            return assembled(set(given), moving=True, as_predicted=False)
        except InputError as error:
            reason = str(error)
        kept, moving = set(_FACTS), True
        transport = assembled(kept, moving=moving)

        def take(keys: set[str]) -> bool:
            nonlocal transport
            try:
                transport = assembled(kept | keys, moving=moving)
            except InputError:
                return False
            kept.update(keys)
            return True

        for part in _PARTS:
            if part & given.keys():
                take(part)
        # The cargo bears on the ship's inertia. A condition whose RAOs are refused still gives GM and KG.
        if "condition" in given and not ({"cargo"} & given.keys() <= kept and take(_CONDITIONS)):
            moving = False
            take(_CONDITIONS)
        if {"condition", "cargo"} & given.keys() <= kept:
            of_the_hull = HullSections.known_keys()
            checks = given.keys() - _FACTS.union(of_the_hull, {"fatigue"}, *_PARTS)
            any(take(checks - spared) for spared in _SECURING)
            take(of_the_hull)
            take({"fatigue"})
        left_out = (*sorted(given.keys() - kept), *(["computed motions"] if not moving else []))
        return replace(
            transport,
            refusal=reason,
            refused_file=source.name,
            left_out=left_out,
            digest=digest(transport.digest, reason),
            warnings=(),
        )


def _rows(source: Source) -> Iterator[tuple[str, _Keys]]:
    """Each row of a table of voyages, as the keys of a voyage's file."""
    given: dict[str, _Keys] = {}

    def facts(keys: _Keys, place: str) -> Voyage:
        given[place] = keys
        return validated({key: keys[key] for key in _FACTS & keys.keys()}, Voyage, place)

    for past in read_history(source, facts):
        yield past.id, {**given[past.place], **({"arrived": past.voyage.arrived} if past.voyage.arrived else {})}
