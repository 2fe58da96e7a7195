"""The kinds of small change that make mutants, and source files in which a switch turns on any one of them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from syntax import Expression, contents

INTEGERS = {"int", "unsigned int", "long", "unsigned long"}
EXACT = {"Rational", "Real"}
NUMBERS = INTEGERS | EXACT
BOUNDARIES = {"<": ["<="], "<=": ["<"], ">": [">="], ">=": [">"]}
ONE_SIDED = {"==": ["<=", ">="], "!=": ["<", ">"]}
ASSIGNMENTS = {"+=": ["-="], "-=": ["+="]}
PAIRS = [("floor", "ceil"), ("left_slope", "right_slope"), ("piece_at", "piece_after"), ("is_convex", "is_concave"),
         ("earliest_completion", "latest_completion"), ("front", "back"), ("after", "until"), ("start", "end"),
         ("low", "high"), ("MPFR_RNDD", "MPFR_RNDU")]
OPPOSITES = dict(PAIRS) | {second: first for first, second in PAIRS}
RULES = r"(detail::)?(require|refuse_unless)[(<]"  # Their first argument decides, and the others are wording.
WORDING = r"(detail::)?refuse\(|why::|throw "
NO_RESULT = r"poll[(.]|\(\*poll_\)|\w+\.reserve\(|__builtin_prefetch\("  # Progress, and hints about memory.


@dataclass(frozen=True)
class Mutant:
    """The expression at start:end of a file gives way to `replacement`."""

    file: Path
    start: int
    end: int
    type: str  # "void" for a statement, "bool" for a condition, "Rational" or "Real", or "" to leave it to C++.
    replacement: str
    name: str  # Unique, and the same wherever its function moves within its file.

    @property
    def line(self) -> int:
        return contents(self.file).count(b"\n", 0, self.start) + 1


def with_operator(node: Expression, operators: list[str]) -> list[str]:
    return [f"{node.parts[0].text} {operator} {node.parts[1].text}" for operator in operators]


def statement_changes(node: Expression) -> Iterator[str]:
    """Leaves it out, adds in place of subtracting, or forgets the sum so far."""
    if not re.match(RULES, node.text):
        yield "void()"
    if node.operator in ASSIGNMENTS and node.parts[0].type in NUMBERS:
        yield from with_operator(node, ASSIGNMENTS[node.operator])
        if node.operator == "+=":  # Not plainly `=`, which the other instantiations of a template may lack.
            yield f"({node.parts[0].text} = {{}}, {node.text})"


def condition_changes(node: Expression, parent: Expression | None) -> Iterator[str]:
    """Makes it constant, moves a boundary, or tests only one side of an equation."""
    # Making one half of `a && b` false is the same as making it all false, and making it all true is easier to catch
    # than making one half true. So the halves get one constant and the whole gets the other.
    context = parent.operator if parent else ""
    is_negated = parent is not None and parent.text == f"!{node.text}"
    if node.text != "true" and node.operator != "&&" and context != "||" and node.role != "loop" and not is_negated:
        yield "true"
    if node.text != "false" and node.operator != "||" and context != "&&" and not is_negated:
        yield "false"
    if node.operator in BOUNDARIES:
        yield from with_operator(node, BOUNDARIES[node.operator])
    elif node.operator in ONE_SIDED and all(p.type in NUMBERS and not p.text.isdigit() for p in node.parts):
        yield from with_operator(node, ONE_SIDED[node.operator])


def literal_steps(node: Expression, parent: Expression | None) -> list[int]:
    if not node.text.isdigit() or (parent and any("ordering" in part.type for part in parent.parts)):
        return []  # The result of <=> can be compared with a literal 0 only.
    if parent and parent.operator in BOUNDARIES:  # Moving the boundary has been a step to the other side.
        return [1 if parent.operator in (">", "<=") else -1]
    return [1, -1] if int(node.text) <= 2 else [1]


def number_changes(node: Expression, parent: Expression | None) -> Iterator[str]:
    """Is off by one, loses an operand, or has the wrong sign."""
    callee = node.parts[0].text if node.kind in ("CallExpr", "CXXMemberCallExpr") and node.parts else ""
    if node.kind == "IntegerLiteral":
        yield from (str(int(node.text) + step) for step in literal_steps(node, parent))
    elif node.operator in ("+", "-") and all(part.type in NUMBERS for part in node.parts):
        if not node.parts[1].text.isdigit():
            yield from [node.parts[0].text, *with_operator(node, ["-" if node.operator == "+" else "+"])]
    elif node.operator in ("*", "/", "%"):
        yield from (part.text for part in node.parts[: 2 if node.operator == "*" else 1])
    elif len(node.parts) == 1 and node.text == f"-{node.parts[0].text}":
        yield node.parts[0].text
    elif re.fullmatch(r"std::(min|max)(<.*>)?", callee):
        yield from (part.text for part in node.parts[1:])
    elif callee and not re.search(r"^mp|(move|exchange|size|sign)$", callee):
        yield f"{node.text} + 1"


def opposite(node: Expression) -> Iterator[str]:
    """Takes the other one of a pair of names."""
    is_call = node.kind in ("CallExpr", "CXXMemberCallExpr") and bool(node.parts)
    is_value = node.kind in ("MemberExpr", "DeclRefExpr") and "(" not in node.type and "<bound" not in node.type
    name = node.parts[0].text if is_call else node.text if is_value else ""
    found = re.search(r"\w+$", name)
    is_local = node.kind == "DeclRefExpr" and not name.isupper()
    of_piece = is_value and bool(node.parts) and re.search("Piece|Entry", node.parts[0].type)
    if found and found[0] in OPPOSITES and not is_local and (of_piece or found[0] not in ("start", "end")):
        yield name[: found.start()] + OPPOSITES[found[0]] + node.text[len(name) :]


def shortened(text: str) -> str:
    return text if len(text) <= 64 else f"{text[:44]}…{text[-19:]}"


def mutants_of(node: Expression, parent: Expression | None = None) -> Iterator[Mutant]:
    if re.match(NO_RESULT, node.text) or (re.match(WORDING, node.text) and node.role != "statement"):
        return
    exact = node.type if node.type in EXACT else ""
    changes = [(exact, text) for text in opposite(node)]
    if node.role == "statement":
        changes = [("void", text) for text in statement_changes(node)]
    elif node.is_condition and node.kind != "ParenExpr":
        changes += [("bool", text) for text in condition_changes(node, parent)]
    elif node.type in NUMBERS:
        changes += [(exact, text) for text in number_changes(node, parent)]
    for result, text in changes:
        before, after = node.text, text
        if len(node.parts) == 0 and node.kind.endswith(("Literal", "LiteralExpr")):  # Alone it would be hard to find.
            left = contents(node.file)[: node.start].rpartition(b"\n")[2].decode().lstrip()
            before = " ".join(left.split(" ")[-3:]) + before
        name = f"{node.file.name} {node.function}: {shortened(before).strip()} -> {shortened(after).strip()}"
        yield Mutant(node.file, node.start, node.end, result, text, name)
    if not re.match(WORDING, node.text):
        for part in node.parts[1:2] if re.match(RULES, node.text) else node.parts:
            yield from mutants_of(part, node if node.kind != "ParenExpr" or parent is None else parent)


def all_mutants(nodes: Iterable[Expression]) -> list[Mutant]:
    """Each once, in the order of the files. A name that recurs gets a number."""
    unique = {(m.file, m.start, -m.end, m.replacement): m for node in nodes for m in mutants_of(node)}
    seen: Counter[str] = Counter()
    mutants: list[Mutant] = []
    for _, mutant in sorted(unique.items()):
        seen[mutant.name] += 1
        mutants.append(replace(mutant, name=f"{mutant.name} #{seen[mutant.name]}") if seen[mutant.name] > 1 else mutant)
    return mutants


def switchable(file: Path, mutants: list[Mutant]) -> bytes:
    """The file with a choice around the expression of each of its mutants. Choices nest, and lines stay in place."""
    insertions: list[tuple[int, int, int, str]] = []
    for number, mutant in enumerate(mutants):
        if mutant.file == file:
            is_cast = mutant.type in ("void", "bool")
            cast = f"static_cast<{mutant.type}>" if is_cast else ""
            keep = f"::mutants::kept<{mutant.type}>" if mutant.type in EXACT else cast
            opening = f"(IS_MUTANT({number}) ? {keep}({mutant.replacement}) : {cast}("
            insertions += [(mutant.start, -mutant.end, not is_cast, opening), (mutant.end, -len(contents(file)) - 1, 0, "))")]
    text = bytearray(contents(file))
    for position, _, _, inserted in sorted(insertions, reverse=True):
        text[position:position] = inserted.encode()
    return bytes(text)
