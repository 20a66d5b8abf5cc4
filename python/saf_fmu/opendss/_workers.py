"""Runs the sites' tasks on all cores, or on the user's executor."""

import os
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

from .._program import this_thread

T = TypeVar("T")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each(
    executor: Executor | None, task: Callable[..., T], jobs: Iterable[tuple[Any, ...]]
) -> list[T]:
    """The results in order. An error or Ctrl-C cancels the rest."""
    if executor is not None:
        return gather(executor, task, jobs)
    # Threads will do, since each only waits for a program or for compiled code.
    running: set[subprocess.Popen[bytes]] = set()
    share = (this_thread, "running", running)
    with ThreadPoolExecutor(cores(), initializer=setattr, initargs=share) as pool:
        try:
            return gather(pool, task, jobs)
        finally:
            for program in running.copy():
                program.terminate()


def gather(executor: Executor, task: Callable[..., T], jobs: Iterable[tuple[Any, ...]]) -> list[T]:
    futures: list[Future[T]] = []
    try:
        for job in jobs:
            futures.append(executor.submit(task, *job))
        return [it.result() for it in futures]
    except BaseException:
        for future in futures:
            future.cancel()
        raise
