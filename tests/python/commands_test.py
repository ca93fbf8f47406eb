import math
import subprocess
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

import helicheck
from support import PROGRAM, ROOT, program_json

SM = helicheck.Model("sm")
MUONS = SM.process("e+ e- > mu+ mu- / z")
ALPHA = 1 / 128
SCALAR_QED = """
input e = 0.3: order QED
gauge U(1) charge: field A, coupling e
vector A: name a, pdg 22
scalar x: pdg 50, charge 1, mass mx = 10
term kinetic(A) + kinetic(x)
"""


def text_of(html: str) -> str:
    return " ".join(ElementTree.fromstring(html).itertext())


class Models(unittest.TestCase):
    def test_a_card_and_settings_are_applied(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            card = Path(folder, "carte é.dat")
            card.write_text("Block MASS\n 6 170\n 5 4\n")
            model = helicheck.Model("sm", {"mb": Decimal("4.5")}, card)
        self.assertEqual((model.particles["t~"].mass, model.parameter("MB")), (170, 4.5))
        self.assertIn("mt", model.inputs)
        self.assertIn("e", model.derived)

    def test_bad_input_raises_the_error_of_its_kind(self) -> None:
        self.assertRaisesRegex(helicheck.Error, "nonsense", helicheck.Model, "nonsense")
        self.assertRaisesRegex(helicheck.Error, "mtt", helicheck.Model, "sm", {"mtt": 1})
        self.assertRaisesRegex(helicheck.Error, "feynman", helicheck.Model, "sm", gauge="axial")
        self.assertRaisesRegex(helicheck.Error, "massless", SM.width, "a")
        self.assertRaisesRegex(helicheck.Error, "sqrts", MUONS.xsec)
        self.assertRaisesRegex(helicheck.Error, "limits", MUONS.random_points, 1, 1e200)
        self.assertRaisesRegex(helicheck.Error, "jobs", MUONS.check, jobs=0)
        self.assertRaisesRegex(helicheck.Error, "column", MUONS.derive, "s +")
        with self.assertRaises(helicheck.NoDiagramError):
            SM.process("a a > a a").xsec(100)
        with self.assertRaises(helicheck.UnsupportedError):
            SM.process("g g > g g g g").derive()

    def test_warnings_point_to_the_caller(self) -> None:
        with self.assertWarnsRegex(helicheck.HelicheckWarning, "below the sum") as caught:
            helicheck.Model("sm", {"wt": 0.1})
        self.assertEqual(caught.filename, __file__)

    def test_a_lagrangian_that_is_not_hermitian_is_warned_of(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "qed.lag")
            source.write_text(SCALAR_QED + "term i e^2 (conj(x) x)^2\n")
            self.assertWarns(helicheck.HelicheckWarning, helicheck.Model, source)


class Results(unittest.TestCase):
    def test_widths_are_those_of_the_program(self) -> None:
        listed = program_json("width", "w+", "--model", "sm", "--digits", "30")
        widths = SM.width("w+", digits=30)
        self.assertEqual(widths.total, Decimal(listed["total"]))
        self.assertEqual(
            [(c.products, c.branching, c.formula) for c in widths.channels],
            [(c["final"], Decimal(c["branching"]), c["formula"]) for c in listed["channels"]],
        )
        self.assertIn("e+ ve", text_of(widths._repr_html_()))

    def test_three_body_widths_are_added_or_missed_aloud(self) -> None:
        with self.assertWarnsRegex(helicheck.HelicheckWarning, "three-body"):
            two = SM.width("h")
        self.assertGreater(SM.width("h", three_body=True).total, 1.05 * two.total)

    def test_a_cross_section_has_its_closed_form(self) -> None:
        sigma = 4 * math.pi * ALPHA**2 / (3 * 10**2) * 3.893793721e8
        found = MUONS.xsec(10, histograms="cos(3):4:-1:1")
        self.assertAlmostEqual(found.value / sigma, 1, 8)
        histogram = found.histograms[0]
        shares = np.diff(histogram.edges + histogram.edges**3 / 3) * 3 / 8
        np.testing.assert_allclose(histogram.values, sigma * shares, rtol=1e-8)
        self.assertAlmostEqual(MUONS.xsec(10, cuts=["cos(3) > 0"]).value / sigma, 0.5, 8)
        self.assertAlmostEqual(MUONS.xsec(10, polarisation=(0.5, -1)).value / sigma, 1.5, 8)
        sampled = MUONS.xsec(10, integrator="monte-carlo", rtol=0.01, jobs=2)
        self.assertEqual(sampled.integrator, "monte-carlo")
        self.assertLess(abs(sampled.value - sigma), 5 * sampled.error)
        self.assertIn("cos(3)", text_of(found._repr_html_()))
        self.assertIn("left-handed", repr(SM.process("vm e- > mu- ve").xsec(1)))
        self.assertEqual(SM.process("z > e+ e-").xsec().unit, "GeV")

    def test_a_wrong_formula_is_false(self) -> None:
        self.assertTrue(MUONS.derive("e^4*(1 + cos(theta)^2)"))
        wrong = MUONS.derive("e^4*(1 + cos(theta)^2)/2")
        self.assertFalse(wrong)
        self.assertEqual(wrong.comparison, helicheck.Comparison(False, "me2", "derived/given = 2"))
        self.assertIn("$$", wrong._repr_markdown_())
        self.assertIn("def me2(", wrong.code["python"])


class Checks(unittest.TestCase):
    def test_a_function_is_judged(self) -> None:
        def right(p: NDArray[np.float64]) -> float:
            return float((4 * math.pi * ALPHA) ** 2 * (1 + (p[2, 3] / p[2, 0]) ** 2))

        self.assertTrue(MUONS.compare(right, 10, points=3))
        self.assertFalse(MUONS.compare(lambda p: right(p) * (1 + 1e-9), 10, points=3))
        self.assertFalse(MUONS.compare(lambda p: math.nan, 10, points=3))
        unaveraged = MUONS.compare(lambda p: 4 * right(p), 10, points=3)
        self.assertIn("factor 4", unaveraged.suspects[0])
        self.assertTrue(MUONS.compare(lambda p: right(p) + 0j, 10, points=1))
        self.assertRaisesRegex(helicheck.Error, "real", MUONS.compare, lambda p: right(p) + 1j, 10)
        self.assertRaises(ZeroDivisionError, MUONS.compare, lambda p: 1 / 0, 10)

    def test_a_failing_process_shows_its_failures(self) -> None:
        report = SM.process("u d~ > w+ a / w+").check(digits=20)
        self.assertFalse(report)
        self.assertIn("leaves diagrams out", text_of(report._repr_html_()))
        self.assertIn("Ward identity", repr(report))
        self.assertTrue(SM.check_reference(ROOT / "reference_data" / "kk_scalar.json"))

    def test_a_planted_fault_changes_the_verdict(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            source, ufo = Path(folder, "qed.lag"), Path(folder, "qed")
            source.write_text(SCALAR_QED)
            subprocess.check_output([PROGRAM, "export", ufo, "--model", source])
            sound = helicheck.Model(ufo).check()
            couplings = ufo / "couplings.py"
            couplings.write_text(couplings.read_text().replace("value = '", "value = '3*", 1))
            faulty = helicheck.Model(ufo).check()
        self.assertEqual((sound.verdict, sound.unitary, bool(sound)), ("sound", True, True))
        self.assertEqual(sound.coverage.evaluated, 2)
        self.assertEqual((faulty.verdict, bool(faulty)), ("faulty", False))
        self.assertIn(faulty.suspects[0], text_of(faulty._repr_html_()))

    def test_text_stays_text_in_a_notebook(self) -> None:
        text = '<script>"a" & $b$</script>'
        report = helicheck.Report(False, [helicheck.Check(text, "fail", None, text)], [text])
        self.assertEqual(text_of(report._repr_html_()).count(text), 3)
