import threading
import time
from concurrent.futures import CancelledError

import pytest
from threadpoolctl import threadpool_limits

from sigmoidnet.runtime import threads
from sigmoidnet.runtime.threads import at_most, in_background, in_parallel, thread_count


@pytest.fixture(autouse=True)
def four_processors(monkeypatch):
    monkeypatch.setattr(threads, "processor_limit", lambda: 4)
    threads._blas()
    with threadpool_limits(4):
        yield


def blas_threads():
    return {pool["num_threads"] for pool in threads._blas().info()}


def workers(count, bytes_each=1):
    """The threads that do 12 pieces, each of which waits until `count` are under way."""
    together = threading.Barrier(count, timeout=60)

    def work(piece):
        together.wait()
        return piece, threading.get_ident(), blas_threads()

    pieces, names, blas = zip(*in_parallel(work, range(12), bytes_each), strict=True)
    assert (pieces, blas) == (tuple(range(12)), ({1},) * 12)
    return len(set(names))


def test_the_lowest_limit_holds(monkeypatch):
    assert workers(4) == 4
    with at_most(3):
        assert workers(3) == 3
    with at_most(99):
        assert workers(4) == 4
    with threadpool_limits(2):
        assert workers(2) == 2
    assert workers(2, bytes_each=threads.memory_limit()[0] // 9) == 2
    monkeypatch.setattr(threads, "processor_limit", lambda: 1)
    assert workers(1) == 1
    assert blas_threads() == {4}


def test_background_work_shares_the_threads():
    with at_most(3), in_background(thread_count) as share:
        assert (thread_count(), share.result()) == (2, 1)


def test_an_interrupt_stops_the_background_work():
    def endless():
        while True:
            in_parallel(time.sleep, [0.001] * 4, 1)

    with pytest.raises(KeyboardInterrupt), in_background(endless) as work:
        raise KeyboardInterrupt
    assert isinstance(work.exception(), CancelledError)
