import pickle
import unittest
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import helicheck
from support import program_json

SM = helicheck.Model("sm", {"alpha": 0.01})
PHOTONS = SM.process("e+ e- > a a")
RIGHT_ANGLE = [[5, 0, 0, 5], [5, 0, 0, -5], [5, 3, 4, 0], [5, -3, -4, 0]]


class SquaredAmplitudes(unittest.TestCase):
    def test_an_array_has_the_closed_form_whatever_its_layout(self) -> None:
        p = PHOTONS.random_points(1001, 100)
        ratio = (p[:, 2, 0] - p[:, 2, 3]) / (p[:, 2, 0] + p[:, 2, 3])
        values = PHOTONS.me2(p)
        assert_allclose(values, (0.04 * np.pi) ** 2 * (ratio + 1 / ratio), rtol=1e-10)
        assert_array_equal(PHOTONS.me2(np.asfortranarray(p)[::-3]), values[::-3])
        assert_array_equal(PHOTONS.me2(p.reshape(7, 143, 4, 4)), values.reshape(7, 143))
        with self.assertWarns(helicheck.HelicheckWarning):
            assert_allclose(PHOTONS.me2(p.astype(np.float32)), values, rtol=1e-3)
        assert_allclose(PHOTONS.me2(p[..., [0, 3, 1, 2]]), values, rtol=1e-10)
        self.assertEqual(PHOTONS.me2(p[:0]).shape, (0,))
        self.assertEqual(PHOTONS.me2(p[:0], 20).shape, (0,))
        self.assertIsInstance(PHOTONS.me2(RIGHT_ANGLE), float)

    def test_points_and_digits_are_those_of_the_program(self) -> None:
        for text, sqrts in ("e+ e- > t t~ h", 600), ("t > b e+ ve", 0):
            arguments = f"--model sm --set alpha=0.01 --sqrts {sqrts} --points 2 --digits 40"
            listed = program_json("eval", text, *arguments.split())["points"]
            exact = [point["momenta"] for point in listed]
            process = SM.process(text)
            assert_allclose(process.random_points(2, sqrts), np.array(exact, float), atol=1e-11)
            for ours, point in zip(process.me2(exact, 30), listed, strict=True):
                self.assertEqual(f"{ours:.29e}", f"{Decimal(point['me2']):.29e}")

    def test_each_route_gives_the_digits_asked_for(self) -> None:
        thirds = [[Fraction(x, 3) for x in p] for p in RIGHT_ANGLE]
        expected = Decimal("0.031582734083485947580")  # 32 pi^2 alpha^2
        self.assertEqual(PHOTONS.me2(thirds, 20), expected)
        self.assertEqual(PHOTONS.me2(RIGHT_ANGLE, 20, "traces"), expected)
        self.assertEqual(PHOTONS.me2(np.array(RIGHT_ANGLE, float), 20, "blocks"), expected)
        self.assertEqual(len(PHOTONS.me2(RIGHT_ANGLE, 300).as_tuple().digits), 300)

    def test_a_bad_point_is_named(self) -> None:
        for bad in np.nan, np.inf, 1e4:
            p = PHOTONS.random_points(300, 100)
            p[200, 2, 1] = bad
            with self.assertRaisesRegex(helicheck.Error, "point 201"):
                PHOTONS.me2(p)
            with self.assertRaisesRegex(helicheck.Error, "point 2:"):
                PHOTONS.me2(p[199:], 10)

    def test_what_is_no_array_of_momenta_is_refused(self) -> None:
        bad: list[Any] = [RIGHT_ANGLE[:3], [[1, 2], [3]], "p", None, 1j * np.array(RIGHT_ANGLE)]
        for momenta in bad:
            self.assertRaises(helicheck.Error, PHOTONS.me2, momenta)
            self.assertRaises(helicheck.Error, PHOTONS.me2, momenta, 10)
        self.assertRaises(helicheck.Error, PHOTONS.me2, RIGHT_ANGLE, 0)
        self.assertRaises(helicheck.Error, PHOTONS.me2, RIGHT_ANGLE, 10, "guess")

    def test_a_pole_is_no_number(self) -> None:
        for digits in None, 10, 300:
            self.assertRaises(helicheck.PoleError, PHOTONS.me2, RIGHT_ANGLE[:2] * 2, digits)

    def test_threads_and_pickles_give_the_same(self) -> None:
        p = PHOTONS.random_points(500, 100)
        copy = pickle.loads(pickle.dumps(PHOTONS))
        with ThreadPoolExecutor(4) as pool:
            for values in pool.map(copy.me2, [p] * 8):
                assert_array_equal(values, PHOTONS.me2(p))


class ComplexAmplitudes(unittest.TestCase):
    def test_diagrams_add_up_and_flows_square_to_me2(self) -> None:
        process = SM.process("g g > t t~")
        p = process.random_points(3, 500)
        a = process.amplitudes(p, by_diagram=True)
        self.assertEqual(a.by_diagram.shape, (3, 3, len(a.helicities), len(a.flows)))
        assert_allclose(a.by_diagram.sum(axis=1), a.values, atol=1e-12)
        squares = np.einsum("phf,fg,phg->p", a.values.conj(), a.colour_matrix, a.values)
        assert_allclose(a.average * squares, process.me2(p), rtol=1e-12)
        exact = process.amplitudes(p[1], 25)
        assert_allclose(exact.values, a.values[1], atol=1e-12)
        assert exact.decimals is not None
        assert_array_equal(exact.decimals[0, ..., 1].astype(float), exact.values.imag)
