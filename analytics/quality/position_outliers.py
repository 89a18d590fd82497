"""Which fixes cause the breaks in a track. A break is a leg that is longer than the ship can have sailed.

Each break has a few suspects: runs of fixes without which the track is unbroken there. A suspect is an outlier when
it is the best explanation of every break that it touches. That is repeated, since one error can hide another.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.core.arrays import Bools, Floats, Ints
from ...models.navigation.sphere import distance_nm, wrap_longitude
from ...models.settings import Settings
from ...models.settings.logs import QualitySettings
from ..tracks.voyages import Fixes

POSITION_SLACK_NM = 30
"""Two fixes may lie this much farther apart than the ship can have sailed, as positions and times are rounded."""

MIRRORS = {"latitude": (-1, 1), "longitude": (1, -1), "latitude and longitude": (-1, -1)}
"""The signs of a position's two parts, when those that are named were logged in the wrong hemisphere."""

SPEED_FACTOR = 1.5
"""A ship can make this many times her logged speed, or the speed that nine in ten of her legs stay under."""

_UNDER_WAY_KN = 3
_LEAST_LEGS = 10
_USUAL_SHARE = 0.9

_ROUNDS = 20
_SHORT_RUN = 3
"""Up to this many fixes in a row can be wrong for a jump alone; a longer run needs more evidence."""


@dataclass(frozen=True, eq=False)
class Reach:
    fixes: Fixes
    """Here several may share a moment."""
    limit_kn: Floats

    def speed_kn(self, these: Ints, those: Ints) -> Floats:
        return np.maximum(self.limit_kn[these], self.limit_kn[those])

    def hours(self, these: Ints, those: Ints) -> Floats:
        return np.abs(self.fixes.hours[those] - self.fixes.hours[these])

    def allowed_nm(self, these: Ints, those: Ints) -> Floats:
        return self.speed_kn(these, those) * self.hours(these, those) + POSITION_SLACK_NM

    def mirror_fits(self, these: Ints, those: Ints) -> Bools:
        """For each of `MIRRORS`, whether it brings these fixes within reach of those, and much nearer."""
        lat, lon = self.fixes.lat, self.fixes.lon
        within_nm = np.minimum(self.allowed_nm(these, those), self.fixes.apart_nm(these, those) / 2)
        return np.array(
            [
                distance_nm(north * lat[these], wrap_longitude(east * lon[these]), lat[those], lon[those]) <= within_nm
                for north, east in MIRRORS.values()
            ]
        )


def speed_limits(vessel: Ints, made_good_kn: Floats, count: int, settings: QualitySettings) -> Floats:
    """Each of `count` ships' limit, from the speeds of her legs under way."""
    most_kn = settings.most_speed_limit_kn
    sailed = (made_good_kn > _UNDER_WAY_KN) & (made_good_kn <= most_kn)
    vessel, made_good_kn = vessel[sailed], made_good_kn[sailed]
    legs = np.bincount(vessel, minlength=count)
    # One sort puts every ship's speeds in order, since each ship has a band of her own.
    in_order = np.sort(vessel * 2 * most_kn + made_good_kn)
    known = np.flatnonzero(legs >= _LEAST_LEGS)
    usual_kn = in_order[(np.cumsum(legs) - legs + (_USUAL_SHARE * legs).astype(int))[known]] - known * 2 * most_kn
    limits = np.full(count, float(most_kn))
    # Rounding takes away the little that her band adds, so that her limit is the same in any batch.
    limits[known] = np.minimum(SPEED_FACTOR * usual_kn.round(3), most_kn)
    return np.maximum(limits, settings.least_speed_limit_kn)


@dataclass(frozen=True, eq=False)
class FixChain:
    """The fixes that are still trusted, as rows of `reach.fixes`, each with the leg that ends at it."""

    reach: Reach
    rows: Ints
    leg_nm: Floats
    settings: Settings

    @cached_property
    def _same_ship(self) -> Bools:
        return np.diff(self.reach.fixes.vessel[self.rows], prepend=-1) == 0

    @cached_property
    def broken(self) -> Bools:
        return self._same_ship & (self.leg_nm > self.reach.allowed_nm(np.roll(self.rows, 1), self.rows))

    @cached_property
    def opens(self) -> Bools:
        """Where a track starts, with one more entry for the end of the last. A long silence starts a new track."""
        silence = np.diff(self.reach.fixes.hours[self.rows], prepend=0) > self.settings.tracks.silence_h
        return np.append(~self._same_ship | (silence & ~self.broken), True)

    @cached_property
    def edges(self) -> Ints:
        """Where each unbroken stretch starts, and where the last one stops."""
        return np.flatnonzero(self.opens | np.append(self.broken, False))

    def without(self, dropped: Bools) -> "FixChain":
        rows, leg_nm = self.rows[~dropped], self.leg_nm[~dropped]
        joined = np.flatnonzero(np.roll(dropped, 1)[~dropped])
        leg_nm[joined] = self.reach.fixes.apart_nm(rows[joined - 1], rows[joined])
        return FixChain(self.reach, rows, leg_nm, self.settings)


def find_outliers(chain: FixChain) -> tuple[Ints, Ints, Ints]:
    """The rows of the wrong fixes, and those before and after each break that none explains."""
    vessel = chain.reach.fixes.vessel
    wrong, before, after = ([np.empty(0, dtype=np.int64)] for _ in range(3))
    for rounds_left in reversed(range(_ROUNDS)):
        if not chain.broken.any():
            break
        outlier = _Suspects.of(chain).likeliest_first().undisputed() & (rounds_left > 0)
        settled = ~np.isin(vessel[chain.rows], vessel[chain.rows[outlier]])
        unexplained = np.flatnonzero(chain.broken & settled)
        wrong.append(chain.rows[outlier])
        before.append(chain.rows[unexplained - 1])
        after.append(chain.rows[unexplained])
        chain = chain.without(outlier | settled)
    return np.concatenate(wrong), np.concatenate(before), np.concatenate(after)


@dataclass(frozen=True, eq=False)
class _Suspects:
    """Runs of a chain's fixes, each from `start` up to `stop`."""

    chain: FixChain
    start: Ints
    stop: Ints

    @classmethod
    def of(cls, chain: FixChain) -> "_Suspects":
        """Each short run that touches a break, and each long stretch beside one."""
        breaks, edges = np.flatnonzero(chain.broken), chain.edges
        back, count = np.array([(back, count) for count in range(1, _SHORT_RUN + 1) for back in range(count + 1)]).T
        start = (breaks[:, None] - back).ravel()
        stop = start + np.tile(count, len(breaks))
        tracks = np.flatnonzero(chain.opens)
        own = np.repeat(np.searchsorted(tracks, breaks), len(back))
        in_track, long = (start >= tracks[own - 1]) & (stop <= tracks[own]), np.diff(edges) > _SHORT_RUN
        start, stop = np.append(start[in_track], edges[:-1][long]), np.append(stop[in_track], edges[1:][long])
        partial = ~(chain.opens[start] & chain.opens[stop])
        return cls(chain, start[partial], stop[partial])

    def likeliest_first(self) -> "_Suspects":
        """The plausible suspects: first the short runs with a break at both ends, then the shortest."""
        chain, start, stop, edges = self.chain, self.start, self.stop, self.chain.edges
        reach = chain.reach
        count, heads, tails = stop - start, chain.opens[start], chain.opens[stop]
        following = np.minimum(stop, len(chain.rows) - 1)
        before, after = chain.rows[start - 1], chain.rows[following]
        breaks_in, breaks_out = chain.broken[start], ~tails & chain.broken[following]
        into_nm, out_nm = chain.leg_nm[start] * breaks_in, chain.leg_nm[following] * breaks_out
        # The fixes that contradict a suspect are those of the unbroken stretches on both sides.
        left, right = np.searchsorted(edges, start), np.searchsorted(edges, stop, side="right")
        earlier, later = ~heads * (start - edges[left - 1]), ~tails * (edges[right % len(edges)] - stop)

        bridge_nm = reach.fixes.apart_nm(before, after)
        bridged = ~heads & ~tails & (bridge_nm <= reach.allowed_nm(before, after))
        sailed_nm = np.cumsum(chain.leg_nm)
        detour_nm = (sailed_nm[following] - sailed_nm[start - 1] - bridge_nm).round(3)
        short = count <= _SHORT_RUN
        cut_off, at_an_end = bridged & breaks_in & breaks_out, (heads & breaks_out) | (tails & breaks_in)
        # Two long stretches may be a mere step apart, as after a day's slip in the date, and both be nearly right.
        convincing = short | (cut_off & (np.minimum(into_nm, out_nm) > bridge_nm))
        convincing[~convincing] = _Suspects(chain, start[~convincing], stop[~convincing]).mirrored()
        # A fix may be out of reach from one side only. Its good neighbour would close the break too, but is no detour.
        aside = short & (breaks_in | breaks_out) & (detour_nm > np.maximum(into_nm, out_nm) / 2)
        # Nor is a short stretch all wrong when she joins it at an easy speed without its first fix, or its last.
        own, other = np.where(breaks_in, later, earlier), np.where(breaks_in, earlier, later)
        easy = bridge_nm * SPEED_FACTOR <= reach.speed_kn(before, after) * reach.hours(before, after)
        aside |= easy & (count == 1) & (breaks_in != breaks_out) & (own < np.minimum(other, _SHORT_RUN))

        plausible = (((cut_off | at_an_end) & convincing) | (bridged & aside)) & (earlier + later > count)
        enclosed = cut_off & short
        keys = (
            -np.where(at_an_end, into_nm + out_nm, detour_nm),
            np.where(enclosed, count - earlier - later, 0),
            np.where(enclosed, right - left - 1, count),
            ~enclosed,
        )
        order = np.flatnonzero(plausible)[np.lexsort([key[plausible] for key in keys])]
        return _Suspects(chain, start[order], stop[order])

    def mirrored(self) -> Bools:
        """Whether each would join the track at both its ends in another hemisphere."""
        chain, start, stop, rows = self.chain, self.start, self.stop, self.chain.rows
        joins = chain.reach.mirror_fits(rows[start], rows[start - 1]) | chain.opens[start]
        rejoins = chain.reach.mirror_fits(rows[stop - 1], rows[stop % len(rows)]) | chain.opens[stop]
        return np.logical_or.reduce(joins & rejoins)

    def undisputed(self) -> Bools:
        """For each fix, whether it is in a suspect that shares none of its legs with an earlier one."""
        chain, start, stop = self.chain, self.start, self.stop
        first, last = start + chain.opens[start], stop - chain.opens[stop]
        rank = np.repeat(np.arange(len(start)), last - first + 1)
        leg = np.arange(len(rank)) - np.searchsorted(rank, rank) + first[rank]
        best = np.full(len(chain.rows), len(start))
        np.minimum.at(best, leg, rank)
        wins, size = np.bincount(rank, best[leg] != rank, len(start)) == 0, len(chain.rows) + 1
        depth = np.cumsum(np.bincount(start[wins], minlength=size) - np.bincount(stop[wins], minlength=size))
        return depth[:-1] > 0
