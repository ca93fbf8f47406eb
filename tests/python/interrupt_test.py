import os
import signal
import time
import unittest
from collections.abc import Callable

import numpy as np

import helicheck
from helicheck._interrupts import interruptible

SM = helicheck.Model("sm")


class Interrupts(unittest.TestCase):
    def assert_stops(self, endless: Callable[[], object]) -> None:
        """A timer's signal, with the handler of Ctrl-C, must break into the call."""
        self.addCleanup(signal.signal, signal.SIGALRM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        start = time.monotonic()
        self.assertRaises(KeyboardInterrupt, endless)
        self.assertLess(time.monotonic() - start, 30)
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_an_integral_stops_and_the_process_lives_on(self) -> None:
        process = SM.process("e+ e- > t t~ h")
        self.assert_stops(lambda: process.xsec(1000, rtol=1e-9, jobs=2))
        self.assertGreater(process.me2(process.random_points(1, 1000))[0], 0)

    def test_arrays_stop(self) -> None:
        process = SM.process("g g > g g g g")
        point = process.random_points(1, 1000)
        process.me2(point)
        self.assert_stops(lambda: process.me2(np.repeat(point, 300_000, axis=0)))
        self.assert_stops(lambda: process.me2(np.repeat(point, 10_000, axis=0), 50))

    def test_a_long_set_up_stops(self) -> None:
        process = SM.process("g g > g g g g g g")
        point = process.random_points(1, 1000)
        start = time.process_time()
        self.assert_stops(lambda: process.me2(point))
        self.assert_stops(lambda: SM.processes("p p > j j j j j j"))
        self.assertLess(time.process_time() - start, 5)

    def test_a_killed_computation_is_an_error(self) -> None:
        with self.assertRaisesRegex(RuntimeError, "killed"):
            interruptible(lambda: os.kill(os.getpid(), signal.SIGKILL))
