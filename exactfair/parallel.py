"""One way to spread tasks: over this machine's cores, or over a Dask cluster."""

import os
import queue
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing import resource_tracker
from typing import Any, TypeVar

from .errors import InputError, Undecided

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_TASKS_PER_WORKER = 8


class WorkerRefused(InputError):
    """A cluster's worker cannot run our tasks as this process would."""


@dataclass(frozen=True)
class Workers:
    """Without a way to `submit` tasks, they run in this process."""

    submit: Callable[[Callable[[Any], Any], Any], Future[Any]] | None
    count: int
    await_answer: Callable[[Future[Any]], Any] = Future.result

    def map(self, function: Callable[[Task], Answer], tasks: Iterable[Task]) -> Iterator[Answer]:
        """The answers in the tasks' order, each as soon as it is known. Few tasks are held."""
        submit = self.submit
        if submit is None:
            yield from map(function, tasks)
            return
        pending: queue.Queue[Future[Answer] | Exception | None] = queue.Queue()
        room, abandoned = threading.Semaphore(_TASKS_PER_WORKER * self.count), threading.Event()

        def feed() -> None:
            # In a thread, since the next task may be a line that a pipe has yet to deliver.
            if os.name == "posix":  # workers start from here, and inherit this until they are ready
                signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            try:
                for task in tasks:
                    room.acquire()
                    if abandoned.is_set():
                        return
                    pending.put(submit(function, task))
                pending.put(None)
            except Exception as error:
                pending.put(error)

        threading.Thread(target=feed, daemon=True).start()
        try:
            while (entry := pending.get()) is not None:
                if isinstance(entry, Exception):
                    raise entry
                yield self.await_answer(entry)
                room.release()
        except BrokenExecutor:
            raise Undecided("a worker process was killed, perhaps for lack of memory") from None
        finally:
            abandoned.set()
            room.release()


@contextmanager
def open_workers(count: int | None, scheduler: str | None) -> Iterator[Workers]:
    if count is not None and count < 1:
        raise InputError(f"workers must be 1 or more, not {count}")
    if scheduler is not None:
        from .cluster import open_cluster

        with open_cluster(scheduler) as workers:
            yield workers
        return
    import loky

    count = count or loky.cpu_count()
    if count == 1:
        yield Workers(None, 1)
        return
    if os.name == "posix":  # started later, it would undo the block on Ctrl-C
        resource_tracker.ensure_running()
    # Unlike the standard pool, loky takes lambdas and needs no __main__ guard in users' scripts.
    pool = loky.ProcessPoolExecutor(count, initializer=_follow_parent, initargs=(os.getpid(),))
    try:
        yield Workers(pool.submit, count)
    finally:
        pool.shutdown(kill_workers=True)


def _follow_parent(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and ends if the parent is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
