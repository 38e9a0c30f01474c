"""The tests whose exercises rank data. `test_table_exercises.py` has the others."""

from moodviz.practice import problems

TESTS = {name: test for name, test in problems.TESTS.items() if test.on_ranks}
