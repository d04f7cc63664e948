"""The bugs that `make mutants` can plant, and its draw."""
import sys

import pytest
from conftest import ROOT

sys.path.insert(0, str(ROOT))
from tools.mutants.operators import draw, found_again, mutants_by_line  # noqa: E402


def mutants_of(line):
    source = f"{{\n    {line}\n}}"
    return {mutant.after.strip() for each in mutants_by_line("a.c", source) for mutant in each}


@pytest.mark.parametrize("line, expected", [
    ("if (a(b) && !c)", {"if (!(a(b) && !c))", "if (a(b) || !c)", "if (a(b) && c)"}),
    ("return a->b <= -c;", {"return a->b < -c;", "return a->b > -c;", ";"}),
    ("const struct row *row = &rows[i];", set()),
    ("double d7 = 0.5 * x;", {"double d7 = 1.0 * x;", "double d7 = 0.25 * x;",
                              "double d7 = 0.5 / x;"}),
    ("enum { A = 0, B = 0x3F };", {"enum { A = 1, B = 0x3F };", "enum { A = 0, B = 0x3E };"}),
    ('march(ram, "a + 1; /*"); /* b - 2 */', {"; /* b - 2 */"}),
    ("unit->ready = true;", {"unit->ready = false;", ";"}),
    ("plot_free(plot);", set()),
])
def test_a_line_has_these_mutants(line, expected):
    assert mutants_of(line) == expected


def test_a_seed_draws_the_same_mutants_even_after_an_edit_elsewhere():
    source = (ROOT / "bench/record/verdict.c").read_text()
    edited = "/* Two\nlines */\n" + source
    first = draw({"v.c": source}, 1)

    assert len({mutant.line for mutant in first}) == len(first) > 20
    assert first != draw({"v.c": source}, 2)
    assert draw({"v.c": edited}, 1) == [each._replace(line=each.line + 2) for each in first]
    assert found_again(first[0], edited).before == first[0].before
    assert found_again(first[0], "") is None
