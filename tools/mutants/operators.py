"""The one-line bugs that can be planted in a C file, and a seeded draw of them."""
import hashlib
import re
from collections import Counter
from typing import Iterator, Mapping, NamedTuple

Edit = tuple[int, int, str]  # from, to, and what goes between

NOT_CODE = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|^#include[^\n]*""",
                      re.DOTALL | re.MULTILINE)
# clang-format puts a space each side of a binary operator, which tells it from a unary one.
BINARY = re.compile(r"(?<=\S )[-+*/%<>=!&|^]{1,2}(?= |$)")
OTHER_OPERATORS = {
    "<": ["<=", ">="], "<=": ["<", ">"], ">": [">=", "<="], ">=": [">", "<"],
    "==": ["!="], "!=": ["=="], "&&": ["||"], "||": ["&&"],
    "+": ["-"], "-": ["+"], "*": ["/"], "/": ["*"], "%": ["/"],
    "&": ["|"], "|": ["&"], "^": ["|"], "<<": [">>"], ">>": ["<<"],
    "+=": ["-=", "="], "-=": ["+="], "*=": ["/="], "|=": ["&=", "="], "&=": ["|=", "="],
}
PAIRS = [("true", "false"), ("MIN", "MAX"), ("fmin", "fmax"), ("floor", "ceil"),
         ("break", "continue"), ("STATUS_PASS", "STATUS_FAIL"), ("VERDICT_PASS", "VERDICT_FAIL"),
         ("STATUS_INCONCLUSIVE", "STATUS_UNTESTED")]
OTHER_WORDS = {**dict(PAIRS), **{second: first for first, second in PAIRS},
               "fabs": "", "VERDICT_INCONCLUSIVE": "VERDICT_PASS", "VERDICT_ERROR": "VERDICT_FAIL"}
NUMBER = re.compile(r"(?<![\w.])(?:0[xX][\da-fA-F]+|\d+(?:\.\d*)?(?:e-?\d+)?)")
DECLARATION = re.compile(r"enum |(?!return\b|goto\b)\w+[\w *]*[ *]\w+(\[.*\])* *(=|;|,)")
# Without one of these a program only leaks, which the sanitizers' run of the tests is for.
RELEASE = re.compile(r"(\w*_(free|unref|destroy)|g_clear_pointer|va_end)\(")


class Mutant(NamedTuple):
    path: str
    line: int  # from 1
    before: str
    after: str

    def diff(self) -> str:
        return f"{self.path}:{self.line}\n  - {self.before.strip()}\n  + {self.after.strip()}"

    def planted_in(self, source: str) -> str:
        lines = source.split("\n")
        lines[self.line - 1] = self.after
        return "\n".join(lines)


def code_alone(source: str) -> str:
    """The same length and lines, with comments blank and the insides of literals filled."""
    def hide(found: re.Match[str]) -> str:
        return re.sub(r"[^\n]", "@" if found[0][0] in "\"'" else " ", found[0])

    return NOT_CODE.sub(hide, source)


def closing(code: str, opening: int) -> int:
    """Where the bracket at `opening` closes; -1 if not on this line."""
    depth = 0
    for at in range(opening, len(code)):
        depth += (code[at] == "(") - (code[at] == ")")
        if depth == 0:
            return at
    return -1


def negations(code: str) -> Iterator[Edit]:
    for found in re.finditer(r"\b(?:if|while) \(", code):
        end = closing(code, found.end() - 1)
        if end >= 0:
            yield found.end(), found.end(), "!("
    for found in re.finditer(r"!(?!=)|~", code):
        yield found.start(), found.end(), ""


def replacements(code: str) -> Iterator[Edit]:
    for found in BINARY.finditer(code):
        for other in OTHER_OPERATORS.get(found[0], []):
            yield found.start(), found.end(), other
    for found in re.finditer(r"\w+", code):
        if found[0] in OTHER_WORDS:
            yield found.start(), found.end(), OTHER_WORDS[found[0]]


def constants(code: str) -> Iterator[Edit]:
    for found in NUMBER.finditer(code):
        text = found[0]
        if text[:2].lower() == "0x":
            others = [f"0x{int(text, 16) ^ 1:02X}"]
        elif text.isdigit():
            value = int(text)
            others = [str(other) for other in
                      ([1 - value] if value < 2 else [value + 1, value - 1] if value < 10
                       else [value * 2, value // 2])]
        else:
            others = [repr(float(text) * factor or 1.0) for factor in (2, 0.5)]
        for other in others:
            yield found.start(), found.end(), other


def deletions(code: str, previous: str) -> Iterator[Edit]:
    """A statement that begins and ends on this line."""
    statement = code.strip()
    begins = previous.endswith((";", "{", "}", ")", ":", "else"))
    if (begins and code.startswith(" ") and statement.endswith(";") and statement[0] != "}"
            and statement.count("(") == statement.count(")")
            and not DECLARATION.match(statement) and not RELEASE.match(statement)):
        start = code.index(statement)
        yield start, start + len(statement), ";"


def changed_lines(line: str, code: str, previous: str) -> list[str]:
    changed = []
    for start, end, text in (*negations(code), *replacements(code), *constants(code),
                             *deletions(code, previous)):
        if text == "!(":
            end = closing(code, start - 1)
            text = f"!({line[start:end]})"
        changed.append(line[:start] + text + line[end:])
    return changed


def mutants_by_line(path: str, source: str) -> Iterator[list[Mutant]]:
    previous = ""
    for number, (line, code) in enumerate(zip(source.split("\n"), code_alone(source).split("\n"))):
        changed = changed_lines(line, code, previous)
        previous = code.strip() or previous
        if changed:
            yield [Mutant(path, number + 1, line, after) for after in changed]


def draw(sources: Mapping[str, str], seed: int) -> list[Mutant]:
    """One mutant of every line that has any, shuffled.

    A line's place comes from its text and not its number, so an edit elsewhere does not move it.
    """
    def lot(*words: object) -> bytes:
        return hashlib.sha256(repr((seed, words)).encode()).digest()

    drawn = []
    for path, source in sources.items():
        seen: Counter[str] = Counter()
        for choices in mutants_by_line(path, source):
            text = choices[0].before
            seen[text] += 1
            place = lot(path, text, seen[text])
            drawn.append((place, min(choices, key=lambda mutant: lot(place, mutant.after))))
    return [mutant for _, mutant in sorted(drawn)]


def found_again(mutant: Mutant, source: str) -> Mutant | None:
    """The mutant in a file that may have been edited since; None if its line is gone."""
    lines = [at + 1 for at, line in enumerate(source.split("\n")) if line == mutant.before]
    if not lines:
        return None
    return mutant._replace(line=min(lines, key=lambda line: abs(line - mutant.line)))
