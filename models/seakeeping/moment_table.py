"""Spectral moments for a sea of 1 m, tabulated once so that any number of sea states can be looked up."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.digests import NO_CACHE, digest
from .channels import Accelerations, Channels, Mode, Modes, RelativeMotion, Stress
from .rao_set import RaoSet, encounter_frequency
from .spectra import Spectrum, heading_weights

# The logarithm of a moment is nearly linear in those of period and damping; these steps hold it to about 0.2%.
_PERIOD_STEP = math.log(1.02)
_PERIODS_S = 2 * np.exp(_PERIOD_STEP * np.arange(142))
_DAMPING_STEP = math.log(1.25)
_DAMPING_LEVELS = 36
_LEAST_DAMPING = 0.005
_SHORT_WAVES_RAD_S = np.arange(5, 31) / 10
_LEAST_MOMENT = 1e-30
_KEPT_BYTES, _KEPT_TABLES = 100e6, 512


@dataclass(frozen=True)
class TableKind:
    """All that a table depends on, apart from the ship and the response."""

    spectrum: Spectrum
    spreading_power: float | None
    directions_deg: tuple[float, ...]
    max_heading_gap_deg: float
    orders: tuple[int, ...]
    damping_factor: float = 1


Nodes = list[tuple[Ints, np.ndarray]]
"""Indices along an axis of a table, each with its share."""


@dataclass(frozen=True)
class Places:
    """Where some seas lie in any table of one ship and kind. The arrays broadcast."""

    speeds: Nodes
    cells: Nodes
    """Direction and period together."""

    @classmethod
    def of(cls, raos: RaoSet, kind: TableKind, *, speed_kn: Floats, direction: Floats, period_s: Floats) -> "Places":
        """No argument may hold NaN. `direction` counts along the kind's directions, and may lie between two."""
        speeds, count = raos.speeds_kn, len(_PERIODS_S)
        periods = _neighbours(np.log(period_s / _PERIODS_S[0]) / _PERIOD_STEP, count)
        cells = [
            (on_direction * count + on_period, direction_share * period_share)
            for on_direction, direction_share in _neighbours(direction, len(kind.directions_deg))
            for on_period, period_share in periods
        ]
        # Only the speeds at which the spacing changes need searching.
        bends = np.flatnonzero(~(np.abs(np.diff(speeds, 2, prepend=np.nan, append=np.nan)) < 1e-9))
        return cls(_neighbours(np.interp(speed_kn, speeds[bends], bends).round(6), len(speeds)), cells)

    def roughly(self) -> "Places":
        """One neighbouring node alone: quicker to look up, and good to some per cent."""
        whole = np.ones(1, np.float32)
        return Places([(self.speeds[0][0], whole)], [(self.cells[0][0], whole)])


class MomentTable:
    """By roll damping, speed, direction and period. The part for a damping and speed is filled when first used.

    The moments are integrals of |w_e|^n |H|^2 S over wave frequency, so following seas need no special care.
    """

    def __init__(self, raos: RaoSet, channels: Channels, kind: TableKind) -> None:
        self.raos, self.channels, self.kind = raos, channels, kind
        self._slots = np.full((len(raos.speeds_kn), _DAMPING_LEVELS), -1)
        self._logs = np.empty((0, len(kind.orders) * channels.count), np.float32)

    @property
    def size_bytes(self) -> int:
        return self._logs.nbytes + self._slots.nbytes

    def level_of(self, damping: Floats) -> Floats:
        """The place among the levels of a fraction of critical that is added to the ship's linear roll damping."""
        return np.minimum(np.log1p(damping / self._damping_scale) / _DAMPING_STEP, _DAMPING_LEVELS - 2)

    def logarithms(self, places: Places, level: Ints | int = 0) -> np.ndarray:
        """Those of the moments, by order and channel, and then in the shape that the places broadcast to."""
        per_slot = len(self.kind.directions_deg) * len(_PERIODS_S)
        total = None
        for speed, speed_share in places.speeds:
            first = self._slot(level, speed) * per_slot
            for cell, cell_share in places.cells:
                found = self._logs.take(first + cell, axis=0)
                part = np.multiply(found.transpose(-1, *range(found.ndim - 1)), speed_share * cell_share, order="C")
                total = part if total is None else np.add(total, part, out=total)
        assert total is not None
        return total.reshape(len(self.kind.orders), self.channels.count, *total.shape[1:])

    @property
    def _damping_scale(self) -> float:
        resonance = self.raos.resonance
        return max(resonance.damping + self._damping_change(0) if resonance else 0, _LEAST_DAMPING)

    def _damping_change(self, speed_kn: float) -> float:
        resonance = self.raos.resonance if self.kind.damping_factor != 1 else None
        return (self.kind.damping_factor - 1) * resonance.uncertain_at(speed_kn) if resonance else 0

    def _slot(self, level: Ints | int, speed: Ints) -> Ints:
        key = speed * _DAMPING_LEVELS + level
        slots = self._slots.take(key)
        if slots.min(initial=0) >= 0:
            return slots
        missing = np.unique(key[slots < 0]).tolist()
        parts = [self._by_direction(moments) for moments in self._by_heading(missing)]
        first = len(self._logs) // len(parts[0])
        self._logs = np.concatenate([self._logs, *parts])
        self._slots.put(missing, first + np.arange(len(missing)))
        return self._slots.take(key)

    def _by_heading(self, wanted: list[int]) -> list[np.ndarray]:
        # Only these channels are known to have a repr that tells them apart, and only unscaled ones come again.
        channels = self.channels
        lasting = isinstance(channels, Mode | Modes | Stress | RelativeMotion)
        lasting = lasting or (isinstance(channels, Accelerations) and channels.plain)
        cache, name = self.raos.cache if lasting else NO_CACHE, digest(self.raos.fingerprint, self.channels, self.kind)
        stored = cache.get(name)
        parts = dict(zip(stored[0].tolist(), stored[1], strict=True)) if stored else {}
        if new := [key for key in wanted if key not in parts]:
            parts |= {key: self._integrated(*divmod(key, _DAMPING_LEVELS)) for key in new}
            cache.put(name, [np.array(list(parts)), np.array(list(parts.values()))])
        return [parts[key] for key in wanted]

    def _integrated(self, speed: int, level: int) -> np.ndarray:
        """The moments by heading, and then by order, channel and period together."""
        speed_kn = float(self.raos.speeds_kn[speed])
        added = self._damping_change(speed_kn) + (
            self._damping_scale * math.expm1(level * _DAMPING_STEP) if level else 0
        )
        transfer, used = self.raos.at(speed_kn).damped(added), self._headings[0]
        power = (np.abs(self.channels(transfer)[used]).astype(float) ** 2).transpose(0, 2, 1)
        omega, encounter = self.raos.omega_rad_s, transfer.encounter_rad_s[used, None]
        if isinstance(self.channels, RelativeMotion):
            # RAOs may end where the motions have died away. The waves go on.
            shorter = _SHORT_WAVES_RAD_S[omega[-1] < _SHORT_WAVES_RAD_S]
            met = encounter_frequency(shorter, self.raos.headings_deg[used, None, None], speed_kn)
            omega, encounter = np.append(omega, shorter), np.concatenate([encounter, met], axis=-1)
            power = np.pad(power, ((0, 0), (0, 0), (0, len(shorter))), constant_values=1)
        integrands = np.stack([power * encounter**order for order in self.kind.orders], axis=1)
        weights = _period_weights(omega.tobytes(), self.kind.spectrum)
        moments = np.maximum(integrands.reshape(-1, len(weights)) @ weights, _LEAST_MOMENT)
        return moments.reshape(len(used), self._logs.shape[1] * len(_PERIODS_S)).astype(np.float32)

    def _by_direction(self, by_heading: np.ndarray) -> np.ndarray:
        shares = self._headings[1]
        moments = shares @ by_heading
        moments[~(shares > 0).any(axis=1)] = np.nan
        logs = np.log(moments.astype(np.float32))
        return logs.reshape(len(shares), -1, len(_PERIODS_S)).transpose(0, 2, 1).reshape(-1, self._logs.shape[1])

    @cached_property
    def _headings(self) -> tuple[Ints, Floats]:
        one_side = self.raos.symmetric and self.channels.symmetric
        return _heading_shares(self.raos.headings_deg.tobytes(), self.kind, one_side)


_kept: dict[tuple[RaoSet, Channels, TableKind], MomentTable] = {}


def moment_table(raos: RaoSet, channels: Channels, kind: TableKind) -> MomentTable:
    """The tables last used are kept for the next voyage, as far as memory allows."""
    key = raos, channels, kind
    if (table := _kept.pop(key, None)) is None:
        table, size = MomentTable(*key), 0
        for count, (other, kept) in enumerate(reversed(list(_kept.items()))):
            size += kept.size_bytes
            if size > _KEPT_BYTES or count >= _KEPT_TABLES:
                _kept.pop(other, None)
    _kept[key] = table
    return table


def periods_between(shortest_s: Floats, longest_s: Floats) -> Floats:
    """A row for each range, padded with NaN: the tabulated periods in it, at which alone a moment can have a peak."""
    first, end = _PERIODS_S.searchsorted(shortest_s), _PERIODS_S.searchsorted(longest_s)
    nodes = first[:, None] + np.arange((end - first).max(initial=0))
    return np.where(nodes < end[:, None], _PERIODS_S.take(nodes, mode="clip"), np.nan)


def forget_tables() -> None:
    """So that a benchmark can start cold."""
    _kept.clear()
    _period_weights.cache_clear()
    _heading_shares.cache_clear()


@lru_cache(maxsize=16)
def _period_weights(omega_rad_s: bytes, spectrum: Spectrum) -> Floats:
    weights = spectrum.weights(np.frombuffer(omega_rad_s), _PERIODS_S)
    # Subnormal numbers would slow every product with these.
    return np.where(weights < _LEAST_MOMENT, 0, weights)


@lru_cache(maxsize=64)
def _heading_shares(headings_deg: bytes, kind: TableKind, one_side: bool) -> tuple[Ints, Floats]:
    """The headings that the kind's directions draw on, and their shares."""
    headings, directions = np.frombuffer(headings_deg), np.array(kind.directions_deg, dtype=float)
    shares = heading_weights(headings, directions, kind.spreading_power, kind.max_heading_gap_deg)
    if one_side:
        folded = np.minimum(headings, 360 - headings)
        shares = shares @ np.eye(len(folded))[np.abs(folded[:, None] - headings).argmin(axis=1)]
    used = np.flatnonzero((shares > 1e-12).any(axis=0))
    return used, np.where(shares[:, used] < 1e-12, 0, shares[:, used])


def _neighbours(position: Floats, count: int) -> Nodes:
    """The nodes on either side and their shares. Beyond the ends, the last two are extrapolated."""
    below = np.minimum(np.maximum(position, 0), count - 1).astype(np.int64)
    if (position == below).all():
        return [(below, np.ones(1, np.float32))]
    below = np.minimum(below, count - 2)
    share = (position - below).astype(np.float32)
    # A node with no share is not read, since it may be unknown or not yet solved.
    return [(below + (share == 1), 1 - share), (below + (share != 0), share)]
