"""The executors behind --jobs and --scheduler."""

import signal
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from .._base.errors import InputError, quote, require_extra

_CONNECT_SECONDS = 10


def _ignore_interrupts() -> None:
    """Ctrl-C reaches the whole process group, but only the parent should act on it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _pool(jobs: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import active_children

    with ProcessPoolExecutor(jobs, initializer=_ignore_interrupts) as pool:
        try:
            yield pool
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            for child in active_children():  # whatever they still compute is no longer wanted
                child.kill()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    require_extra("distributed", "dask")
    import distributed

    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quote(address)}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


@contextmanager
def workers(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is not None and jobs > 1:
        raise InputError("give --jobs or --scheduler, not both")
    if scheduler is None and jobs == 1:
        yield None
        return
    with _pool(jobs) if scheduler is None else _cluster(scheduler) as executor:
        yield executor
