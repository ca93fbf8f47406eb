import pickle
import unittest
import warnings
from collections.abc import Callable
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

import helicheck
from support import program_json

SM = helicheck.Model("sm")


class Diagrams(unittest.TestCase):
    def test_they_are_those_of_the_program(self) -> None:
        text = "e+ e- > w+ w- $$ a"
        diagrams = SM.process(text).diagrams()
        listed = program_json("diagrams", text, "--model", "sm")["diagrams"]
        self.assertEqual(
            [(d.number, d.orders, d.propagators[0].legs, d.vertices[1].name) for d in diagrams],
            [
                (d["number"], d["orders"], d["propagators"][0]["legs"], d["vertices"][1]["name"])
                for d in listed
            ],
        )
        shown = ElementTree.fromstring(diagrams._repr_html_())
        self.assertTrue(shown[0].tag.endswith("svg"))
        self.assertEqual(diagrams.tikz().count("begin{tikzpicture}"), len(diagrams))

    def test_a_long_table_is_folded_in_a_notebook(self) -> None:
        shown = ElementTree.fromstring(SM.process("g g > g g g g").diagrams()._repr_html_())
        self.assertEqual(len(shown.findall("table/tbody/tr")), 25)
        self.assertEqual(len(shown.findall("details/table/tbody/tr")), 220 - 25)

    def test_a_subset_is_evaluated_and_survives_pickling(self) -> None:
        whole = SM.process("e+ e- > mu+ mu-")
        subset = whole.with_diagrams(d for d in whole.diagrams() if "a(" in str(d.propagators[0]))
        points = whole.random_points(3, 100)
        expected = SM.process("e+ e- > mu+ mu- / z").me2(points)
        for process in (subset, pickle.loads(pickle.dumps(subset))):
            np.testing.assert_allclose(process.me2(points), expected, rtol=1e-12)
        self.assertRaises(helicheck.Error, whole.with_diagrams, [0])
        self.assertRaises(helicheck.Error, whole.with_diagrams, [])


class Warnings(unittest.TestCase):
    def test_rounded_momenta_and_energies_beyond_the_cutoff_draw_one(self) -> None:
        process = helicheck.Model("add").process("e+ e- > a a")
        points = process.random_points(2, 100)
        calls: list[Callable[[NDArray[np.float64]], object]]
        calls = [process.me2, lambda p: process.me2(p, 10), process.amplitudes]
        for call in calls:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                call(points)
            with self.assertWarnsRegex(helicheck.HelicheckWarning, "moved the momenta") as caught:
                call(points.round(3))
            self.assertEqual(caught.filename, __file__)
            with self.assertWarnsRegex(helicheck.HelicheckWarning, "ms"):
                call(1024 * points)
