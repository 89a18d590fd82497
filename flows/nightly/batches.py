"""The heavy part of a step, in batches: in this process, with the help of its pool, or on a cluster."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial

from .context import RunContext
from .staging import Tables, Work

_LEAST_BATCHES_ON_WORKERS = 8


def batches(keys: Iterable[str], sizes: Mapping[str, int], most: int) -> list[list[str]]:
    """The keys in groups whose sizes add up to about `most`, to bound a step's memory. A size is 1 by default."""
    groups: list[list[str]] = []
    total = 0
    for key in keys:
        size = sizes.get(key, 1)
        total += size
        if not groups or total > most:
            groups.append([])
            total = size
        groups[-1].append(key)
    return groups


def spread(
    context: RunContext,
    work: Work,
    keys: list[str],
    sizes: Mapping[str, int],
    most: int,
    given: Callable[[list[str]], Tables],
) -> Iterator[tuple[list[str], Tables]]:
    """Each batch of the keys, in order, with what `work` makes of what is `given` for it."""
    if not keys:
        return
    total, here = sum(sizes.get(key, 1) for key in keys), partial(work, context.project)
    if context.cluster or context.pool.start_for(total / most):
        groups = batches(keys, sizes, min(most, total // _LEAST_BATCHES_ON_WORKERS + 1))
        snapshot = context.snapshot(context.project.transports.remembered)
        staged = (context.staging.batch(snapshot, work, given(group)) for group in groups)
        if context.cluster:
            results = context.cluster(zip(groups, staged, strict=True))
        else:
            results = context.pool.results(staged, here)
    else:
        groups = batches(keys, sizes, most)
        results = map(here, map(given, groups))
    done = 0
    for group, result in zip(groups, results, strict=True):
        yield group, result
        done += len(group)
        context.advance(done, len(keys))
