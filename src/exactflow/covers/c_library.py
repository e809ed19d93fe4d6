"""Keep what METIS does to the C library's process-wide state from reaching the host."""

from __future__ import annotations

import ctypes
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_LOCK = threading.Lock()
_RANDOM_STATE_BYTES = 128
"""The size of glibc's own state. It selects the generator, and so the forest that METIS finds."""
_SIGACTION_BYTES = 1_024
"""More than any system's `struct sigaction`, which is only saved and handed back."""


@contextmanager
def c_state_preserved() -> Iterator[None]:
    """METIS seeds `rand`, and puts two signal handlers back without their flags.

    `rand` is restored where it shares the state of `random`, as in glibc. Windows offers no way.
    """
    with _LOCK, ExitStack() as undo:
        if sys.platform != "win32":
            library = ctypes.CDLL(None)
            for number in signal.SIGABRT, signal.SIGTERM:
                action = ctypes.create_string_buffer(_SIGACTION_BYTES)
                if library.sigaction(number, None, action) == 0:
                    undo.callback(library.sigaction, number, action, None)
            library.initstate.restype = ctypes.c_void_p
            state = ctypes.create_string_buffer(_RANDOM_STATE_BYTES)
            if before := library.initstate(1, state, ctypes.c_size_t(len(state))):
                undo.callback(library.setstate, ctypes.c_void_p(before))
        yield
