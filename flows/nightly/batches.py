"""The heavy part of a step, in batches: in this process, or on the run's workers."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from .context import RunContext, Tables, Work

G = TypeVar("G")
R = TypeVar("R")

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
    if context.workers and keys:
        total = sum(sizes.get(key, 1) for key in keys)
        groups = batches(keys, sizes, min(most, total // _LEAST_BATCHES_ON_WORKERS + 1))
        results = context.workers(context, work, groups, given)
    else:
        groups = batches(keys, sizes, most)
        results = one_ahead(partial(work, context.project), groups, given)
    done = 0
    for group, result in zip(groups, results, strict=True):
        yield group, result
        done += len(group)
        context.advance(done, len(keys))


def one_ahead(work: Callable[[G], R], groups: Sequence[list[str]], given: Callable[[list[str]], G]) -> Iterator[R]:
    """Work on each batch in a second thread, while this one stores the last batch's result and fetches the next.

    Only one batch is worked on at a time, so the work need not be safe for threads.
    """
    if len(groups) < 2:
        yield from map(work, map(given, groups))
        return
    with ThreadPoolExecutor(1) as pool:
        busy = pool.submit(work, given(groups[0]))
        for group in groups[1:]:
            done, busy = busy, pool.submit(work, given(group))
            yield done.result()
        yield busy.result()
