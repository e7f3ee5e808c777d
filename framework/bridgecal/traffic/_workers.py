"""Runs independent tasks on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from bridgecal.context import Settings
from bridgecal.errors import BridgecalError, InputError

T = TypeVar("T")
Submit = Callable[[Callable[[], Any]], Any]

CONNECT_SECONDS = 5
WORKER_SECONDS = 60


def run_tasks(tasks: Iterable[Callable[[], T]], settings: Settings) -> Generator[T, None, None]:
    """Each task's result, in order. Only a few tasks run ahead, which keeps memory flat."""
    remaining = iter(tasks)
    first = next(remaining, None)
    if first is None:
        return
    pool = _cluster(settings.scheduler) if settings.scheduler else _threads(settings.jobs)
    with pool as (submit, workers):
        running = deque([submit(first)])
        for task in remaining:
            running.append(submit(task))
            if len(running) > 2 * workers:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


@contextmanager
def _threads(jobs: int | None) -> Iterator[tuple[Submit, int]]:
    """Threads suffice: the kernels, NumPy and Arrow all release the interpreter's lock."""
    if jobs is not None and jobs < 1:
        raise InputError(f"must be at least 1, got {jobs}", key="jobs")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = jobs or cores or 1
    pool = ThreadPoolExecutor(workers, thread_name_prefix="bridgecal")
    try:
        yield pool.submit, workers
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Submit, int]]:
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'bridgecal[dask]'") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}); start one with "
            "`dask scheduler`, or leave out --scheduler to run on this machine"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"the Dask scheduler at {address} has no workers; start some with "
                f"`dask worker {address}`"
            ) from None
        try:
            yield (
                lambda task: client.submit(_call, task, pure=False),
                sum(client.nthreads().values()),
            )
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            raise BridgecalError(
                f"the Dask cluster at {address} failed ({error}); run again to resume"
            ) from None


def _call(task: Callable[[], T]) -> T:
    return task()
