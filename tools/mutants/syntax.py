"""The expressions of a C++ file as they are written, with their types, from Clang's dump of the syntax tree."""

import json
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

Json = dict[str, Any]
FUNCTIONS = {"FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl", "CXXDestructorDecl", "CXXConversionDecl"}
# Code that is evaluated by the compiler, or that the compiler has made up.
NOT_RUN = {"StaticAssertDecl", "ConceptDecl", "ConceptSpecializationExpr", "ConstantExpr", "TemplateArgument",
           "ParmVarDecl", "BindingDecl", "CXXDefaultArgExpr", "CXXDefaultInitExpr", "UnaryExprOrTypeTraitExpr"}


@cache
def contents(file: Path) -> bytes:
    return file.read_bytes()


def text_of(file: Path, start: int, end: int) -> str:
    """On one line, without comments."""
    return " ".join(re.sub(r"//.*|/\*.*?\*/", "", contents(file)[start:end].decode()).split())


@dataclass
class Expression:
    """Clang has several nodes for one stretch of text when it adds conversions. This stands for all of them."""

    file: Path
    start: int
    end: int
    function: str  # The named function that holds it, or else the class.
    role: str  # "statement", "loop" for the condition of one, or "".
    kind: str = ""  # Clang's name for the innermost node.
    type: str = ""  # Before any conversion, without const or namespaces.
    is_condition: bool = False  # It is used as a bool.
    parts: list["Expression"] = field(default_factory=list)

    @property
    def text(self) -> str:
        return text_of(self.file, self.start, self.end)

    @property
    def operator(self) -> str:
        """What stands between the two parts of a binary operation, whether it is built in or overloaded."""
        if len(self.parts) != 2 or (self.parts[0].start, self.parts[1].end) != (self.start, self.end):
            return ""
        return text_of(self.file, self.parts[0].end, self.parts[1].start)


def plain_type(node: Json) -> str:
    names = node.get("type", {})
    return re.sub(r"\bconst |\w+::", "", names.get("desugaredQualType", names.get("qualType", "")))


def stretch(node: Json) -> tuple[Path, int, int] | None:
    """Where a node is written. None if it is made up, or comes from one use of a macro."""
    first, last = (node.get("range", {}).get(side, {}) for side in ("begin", "end"))
    in_macro = "expansionLoc" in last
    first, last = first.get("expansionLoc", first), last.get("expansionLoc", last)
    if "offset" not in first or "offset" not in last or (in_macro and first["offset"] == last["offset"]):
        return None
    end = last["offset"] + last["tokLen"]
    if in_macro and (arguments := re.match(rb"\((?:[^()]|\([^()]*\))*\)", contents(first["file"])[end:])):
        end += arguments.end()
    return first["file"], first["offset"], end


def comparisons(node: Json) -> Iterator[Json]:
    """The calls of == and <=> under `node`, outermost first."""
    if node.get("kind") == "CXXOperatorCallExpr":
        if node["inner"][0]["inner"][0]["referencedDecl"]["name"] in ("operator==", "operator<=>"):
            yield node
    for child in node.get("inner", []):
        yield from comparisons(child)


def children(node: Json) -> Iterator[tuple[Json, str]]:
    """Those that the programmer wrote, each with its role."""
    kind = node.get("kind")
    if kind == "CXXRewrittenBinaryOperator":  # a < b has become (a <=> b) < 0, or 0 < (b <=> a).
        operands = next(comparisons(node))["inner"][1:]
        yield from ((operand, "") for operand in sorted(operands, key=lambda operand: stretch(operand) or ()))
        return
    for index, child in enumerate(node.get("inner", [])):
        is_made_up = (kind == "LambdaExpr" and index > 0) or (kind == "CXXForRangeStmt" and 2 <= index <= 6)
        is_operator = kind == "CXXOperatorCallExpr" and index == 0
        tests_declared = node.get("hasVar") and index == 1 + node.get("hasInit", 0)  # The test in `if (auto x = …)`.
        is_constraint = (kind in FUNCTIONS or kind == "FunctionTemplateDecl") and "valueCategory" in child
        if not (is_made_up or is_operator or tests_declared or is_constraint):
            is_loop = (kind, index) in (("ForStmt", 2), ("WhileStmt", 0))
            is_statement = kind == "CompoundStmt" or (kind == "CaseStmt" and index > 0)
            yield child, "statement" if is_statement else "loop" if is_loop else ""


def collect(node: Json, role: str, function: str, within: Expression | None, found: list[Expression]) -> None:
    """Adds the expressions under `node` to the parts of `within`, or to `found` where they are part of none."""
    kind = node.get("kind", "")
    is_default = kind in FUNCTIONS and (node.get("isImplicit") or node.get("explicitlyDefaulted"))
    if kind in NOT_RUN or is_default or (kind == "VarDecl" and node.get("constexpr")):
        return
    if "valueCategory" not in node:
        is_named = kind in FUNCTIONS or (kind == "CXXRecordDecl" and "name" in node)
        if is_named and not (function and node["name"] == "operator()"):
            function = node["name"]
        within = None
    elif (place := stretch(node)) and not (kind == "CXXThisExpr" and node.get("implicit")):
        if within is None or place != (within.file, within.start, within.end):
            parts = within.parts if within else found
            within = Expression(*place, function, role)
            parts.append(within)
        within.kind, within.type = kind, plain_type(node)
        within.is_condition |= within.type == "bool" and node["valueCategory"] == "prvalue"
    else:
        return
    for child, child_role in children(node):
        collect(child, child_role, function, within, found)


def expressions(source: Path, flags: list[str]) -> list[Expression]:
    """The outermost expressions in the namespace unitshop, from `source` and all that it includes. Those of a template
    come once for each instantiation."""
    command = ["clang++-19", *flags, "-fsyntax-only", "-Xclang", "-ast-dump=json", "-Xclang", "-ast-dump-filter=unitshop"]
    dump = subprocess.run([*command, source], check=True, stdout=subprocess.PIPE, text=True).stdout
    file = Path()

    def with_file(item: Json) -> Json:
        """The dump names a location's file only when it differs from the one before."""
        nonlocal file
        if "offset" in item:
            file = item["file"] = Path(item["file"]) if "file" in item else file
        return item

    found: list[Expression] = []
    for declaration in json.loads("[" + dump.replace("\n}\n{", "\n},{") + "]", object_hook=with_file):
        collect(declaration, "", "", None, found)
    return found
