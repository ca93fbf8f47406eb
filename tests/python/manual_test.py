import doctest
import re
import unittest

from support import ROOT


class Manual(unittest.TestCase):
    def test_the_examples_of_the_manual_print_what_is_shown(self) -> None:
        failed, attempted = doctest.testfile(
            str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8"
        )
        self.assertEqual(failed, 0)
        self.assertGreater(attempted, 0)

    def test_the_python_of_the_readme_runs(self) -> None:
        readme = (ROOT / "README.md").read_text(encoding="utf-8")
        blocks = re.findall(r"^```python\n(.*?)^```", readme, re.DOTALL | re.MULTILINE)
        self.assertTrue(blocks)
        for block in blocks:
            exec(block, {"print": repr})
