"""Makes long computations answer to Ctrl-C.

Computer algebra cannot be stopped halfway and used again. So a long call runs in a forked process,
which hands back its result or its exception through a pipe, and is killed if the wait is broken.
Loading a model and setting up a process must leave their results here, so they look for signals
themselves.
"""

import contextlib
import os
import pickle
import select
import signal
import threading
from collections.abc import Callable
from typing import BinaryIO, NoReturn, TypeVar

from . import _core

Result = TypeVar("Result")

# An editor may interrupt Python without a signal, which is noticed only between two waits.
WAIT_MILLISECONDS = 100


def heed_signals_in_set_up() -> None:
    """Only the main thread gets signals."""
    if threading.current_thread() is threading.main_thread():
        _core.heed_signals()


def _answer(call: Callable[[], object], pipe: BinaryIO) -> NoReturn:
    try:
        _core.end_with_parent()
        try:
            answer = (call(), None)
        except Exception as error:
            pickle.dump((None, error), pipe)
        else:
            pickle.dump(answer, pipe)
        pipe.flush()
    finally:
        os._exit(0)


def _wait_for(pipe: BinaryIO) -> None:
    readable = select.poll()
    readable.register(pipe, select.POLLIN)
    while not readable.poll(WAIT_MILLISECONDS):
        pass


def interruptible(call: Callable[[], Result]) -> Result:
    """Gives what `call` gives. Whatever else it changes is lost."""
    ends = os.pipe()
    child = 0
    with open(ends[0], "rb") as reading, open(ends[1], "wb") as writing:
        # The child keeps Ctrl-C blocked, so it cannot unwind into the caller's code.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            try:
                child = os.fork()
                if child == 0:
                    _answer(call, writing)
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            writing.close()
            _wait_for(reading)
            answer: tuple[Result, Exception | None] = pickle.load(reading)
        except (EOFError, pickle.UnpicklingError):
            raise RuntimeError("the computation was killed, perhaps for lack of memory") from None
        finally:
            if child != 0:
                # A host that ignores SIGCHLD leaves no child to wait for.
                with contextlib.suppress(ProcessLookupError, ChildProcessError):
                    if os.waitpid(child, os.WNOHANG)[0] == 0:
                        os.kill(child, signal.SIGKILL)
                        os.waitpid(child, 0)
    result, error = answer
    if error is not None:
        raise error
    return result
