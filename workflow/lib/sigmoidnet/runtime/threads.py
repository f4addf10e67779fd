"""Share work among threads, so that no result depends on how many there are.

The work is cut into the same pieces for any number of threads, and BLAS does each piece on one.
"""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar, copy_context
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController, threadpool_limits

from sigmoidnet.runtime.limits import memory_limit, processor_limit

Item = TypeVar("Item")
Result = TypeVar("Result")
SCRATCH_SHARE = 0.25  # of the memory, for all threads' pieces together

_budget: ContextVar[int | None] = ContextVar("budget", default=None)
_cancelled: ContextVar[threading.Event | None] = ContextVar("cancelled", default=None)


def thread_count() -> int:
    """A limit on BLAS, by a variable or by threadpoolctl, is a limit on us too."""
    return _budget.get() or min([processor_limit(), *(pool["num_threads"] for pool in _blas().info())])


@contextmanager
def at_most(threads: int | None) -> Iterator[None]:
    """Enter this after the estimator's imports: only a library that is loaded can be limited."""
    with ExitStack() as stack:
        if threads is not None:
            threads = min(threads, thread_count())
            stack.enter_context(threadpool_limits(threads))
            stack.enter_context(_given(threads))
        yield


@contextmanager
def own_threads() -> Iterator[None]:
    """Take over BLAS's threads. With several, it would round a sum differently."""
    with _given(thread_count()), _blas().limit(limits=1):
        yield


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item], bytes_each: int) -> list[Result]:
    """As ``list(map(work, items))``. It pays if `work` spends its time in NumPy or in kernels."""
    pieces = list(items)

    def do(piece: Item) -> Result:
        stop_if_cancelled()
        with own_threads():  # again, since some BLAS keep a limit for each thread
            return work(piece)

    with own_threads():
        if (count := min(thread_count(), len(pieces))) > 1:
            count = min(count, int(SCRATCH_SHARE * memory_limit()[0] / bytes_each))
        if count <= 1:
            return list(map(do, pieces))
        pool = ThreadPoolExecutor(count)
        try:
            return [future.result() for future in [pool.submit(copy_context().run, do, p) for p in pieces]]
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def in_background(work: Callable[[], Result]) -> Iterator[Future[Result]]:
    """Give half of the threads to `work`, and the rest to the block. Leaving the block cancels the work."""
    cancelled, count = threading.Event(), thread_count()

    def do() -> Result:
        _cancelled.set(cancelled)
        with _given(max(count // 2, 1)), own_threads():
            return work()

    with own_threads(), ThreadPoolExecutor(1) as pool, _given(count - count // 2):
        try:
            yield pool.submit(copy_context().run, do)
        finally:
            cancelled.set()


def stop_if_cancelled() -> None:
    """Long work calls this now and then, since Ctrl-C reaches only the main thread."""
    if (cancelled := _cancelled.get()) and cancelled.is_set():
        raise CancelledError


@contextmanager
def _given(count: int) -> Iterator[None]:
    token = _budget.set(count)
    try:
        yield
    finally:
        _budget.reset(token)


@cache
def _blas() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  It has a BLAS of its own, which must be loaded to be found.

    found = ThreadpoolController().select(user_api="blas")
    # Another package may bring a BLAS that was built for one thread, which is nobody's limit.
    return found.select(
        filepath=[pool["filepath"] for pool in found.info() if pool.get("threading_layer") != "disabled"]
    )
