"""Changes to JSON that a parser might get wrong: to its structure, its spelling, its text and its encoding."""

import json
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any


@dataclass
class Raw:
    """Text that is written as it is."""

    text: str


@dataclass
class Members:
    """An object. Unlike a dict, it may repeat a key."""

    pairs: list[list[Any]]


KEYS = """
    $schema version machines machine_names shop preemption time_unit start objective jobs name weight due type rate
    alpha coefficients points curves breakpoints pieces status lower_bound gap tolerance method verified notes
    completion schedule certificate job machine end kind order prices anchors multipliers unit nodes split time
    at_most load most least windows sorted w d id Weight due_date limit schedule_limit advice
    release deadline unavailable breaks max_wait periods crowded below pace cuts recursion shift shifts counts
""".split()
WORDS = """
    open parallel none integer any completion squared-completion squared-waiting squared-tardiness discounted
    exponential-lateness tardiness late-jobs polynomial piecewise-linear custom F1 F2 F3 F4 F5 F6 F7 f1 f4 f5 Open
    optimal within-tolerance feasible infeasible block assignment windows load-tree order-tree time count place J1 M1
    makespan max-lateness period-tree
""".split()
NAMES = ["scan", "Zoë", "€ 5", "\U0001f600", "2", "x/y", "9:30", "a b", 'q"\\', "E5", "Scan", "-1/00", "漢" * 400]
NUMBERS = """
    0 1 2 3 -1 -0 +1 01 1. .5 1.5 1.0 1e0 1E+1 2e-1 1e e1 1e10000 1e10001 0e-10001 1e10000001 0e99999999999999999999
    1/2 4/2 -3/2 +3/2 3/-2 1/0 0/00 1/02 1/ /2 1.5/2 1/2e1 0x10 1_0 --1 - . NaN Infinity 2000000001 -2000000001 100001
    2000000000 2100000000 2100000001 4294967297 18446744073709551617 1e7 1,5 ١ 9:30 09:00 9:5 9:60 24:00 25:30 0:00
    9:00:30 9:30am 12:00AM 12:15pm 0:30PM 13:00PM 9:30Am 9:30: 1234567:00
""".split() + ["", " 1", "1 ", "1\n", "2:15 PM", "2:15  PM", " 9:30"]
LONG_NUMBERS = ["0" * 9_999 + "1", "0" * 10_000 + "1", "1." + "0" * 9_998, "1." + "0" * 9_999, "0" * 50 + "3/2"]
ODD_VALUES = r"""
    null true false [] {} [[]] [null] [{}] [1] [1,2] [[1,2]] [[1,0]] [[1,1],[-1,1]] [[0,1e7]] [[0,10000001]] [1,2,3]
    [[0,1,0]] ["a"] ["a","b"] {"type":"F1"} {"version":1} [{"pieces":[[0,1,0]]}] [[0,0],[1,1]] nul True 'a' "\u0000"
    "\ud800" "\udc00" "\ud83d\ude00" "\ud83dx" "\ud83d\u0041" "\u00e" "\u+0e9" "\x41" "\/" "\u0031"
""".split()
SCRAPS = [*'{}[]",:\\ \t\r\n\0\f\x7f\u00a0\ufeff-+.e0/', "/**/", "//\n", "#", ",,", "null", "{}", "[" * 70]
BAD_BYTES = [
    bytes.fromhex(code)
    for code in "e9 80 81 c3 c3a9 c080 e08080 eda080 e282ac f09f9880 f4908080 f888808080 ff 00d8".split()
]
ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252"]


def editable(value: Any) -> Any:
    if isinstance(value, dict):
        return Members([[key, editable(member)] for key, member in value.items()])
    return [editable(item) for item in value] if isinstance(value, list) else value


def slots(value: Any) -> list[tuple[list[Any], int, str]]:
    """Every value inside `value`, as a list that holds it, its index there, and the key that leads to it."""
    found = []
    if isinstance(value, Members):
        for pair in value.pairs:
            found += [(pair, 1, pair[0]), *((holder, k, f"{pair[0]}.{path}") for holder, k, path in slots(pair[1]))]
    elif isinstance(value, list):
        for k, item in enumerate(value):
            found += [(value, k, ""), *slots(item)]
    return found


def any_slot(rng: Random, root: list[Any]) -> tuple[list[Any], int]:
    """Each kind of place is equally likely, so that a long schedule does not draw all the changes."""
    by_path: dict[str, list[tuple[list[Any], int]]] = {}
    for holder, k, path in slots(root):
        by_path.setdefault(path, []).append((holder, k))
    return rng.choice(rng.choice(list(by_path.values())))


def odd_value(rng: Random) -> Any:
    number = rng.choice(NUMBERS if rng.random() < 0.95 else LONG_NUMBERS)
    others = (rng.choice(WORDS), rng.choice(NAMES), Raw(rng.choice(ODD_VALUES)), None)
    return rng.choice((number, number, Raw(number), *others))


def change_structure(rng: Random, root: list[Any]) -> None:
    """Replaces, drops, repeats, adds or renames one part of the only item of `root`."""
    holder, k = any_slot(rng, root)
    value = holder[k]
    parts = value.pairs if isinstance(value, Members) else value if isinstance(value, list) else None
    how = rng.choice(("replace", "drop", "drop", "repeat", "add", "add", "rename"))
    if parts is None or how == "replace":
        holder[k] = [value] if rng.random() < 0.05 else odd_value(rng)
    elif how == "add" or not parts:
        parts.append([rng.choice(KEYS), odd_value(rng)] if isinstance(value, Members) else odd_value(rng))
    elif how == "drop":
        del parts[rng.randrange(len(parts))]
    elif how == "rename" and isinstance(value, Members):
        rng.choice(parts)[0] = rng.choice(KEYS)
    else:
        parts.append(rng.choice(parts))


def respelled(rng: Random, value: Any) -> Any:
    """The same number in other digits. Anything else is left as it is."""
    try:
        q = Fraction(value)
    except (TypeError, ValueError, ZeroDivisionError):
        return value
    ways: list[Any] = [f"{3 * q.numerator}/0{3 * q.denominator}"]
    if (q * 1000).denominator == 1:
        ways += [Raw(f"{q * 1000}e-3"), f"{q * 1000}.E-03", Raw(f"{q * 1000}.00e-3")]
    if q.denominator == 1 and q >= 0:
        ways += [Raw(str(q)), f"+0{q}", f".{q}e+{len(str(q))}"]
    return rng.choice(ways)


def written(rng: Random, value: Any, plain: bool) -> str:
    """`value` as text. Unless `plain`, its members come in any order, with any white space and any escapes."""

    def joined(parts: list[str]) -> str:
        return ",".join(part if plain else rng.choice(("", " ", "\r\n", "\t")) + part for part in parts)

    if isinstance(value, Raw):
        return value.text
    if isinstance(value, Members):
        pairs = value.pairs if plain else rng.sample(value.pairs, len(value.pairs))
        return "{" + joined([f"{written(rng, k, plain)} :{written(rng, v, plain)}" for k, v in pairs]) + "}"
    if isinstance(value, list):
        return "[" + joined([written(rng, item, plain) for item in value]) + "]"
    if isinstance(value, str) and not plain and rng.random() < 0.1:
        units = value.encode("utf-16-be").hex()
        return '"' + "".join("\\u" + units[k : k + 4] for k in range(0, len(units), 4)) + '"'
    return json.dumps(value, ensure_ascii=not plain and rng.random() < 0.3)


def encoded(rng: Random, text: str) -> bytes:
    """`text` in one of the encodings that the format allows."""
    encoding = rng.choice(ENCODINGS)
    needs_mark = "32" in encoding or "漢" in text
    marks = 0 if encoding == "cp1252" else rng.choice((1, 1, 2) if needs_mark else (0, 1, 1, 2))
    try:
        return ("\ufeff" * marks + text).encode(encoding)
    except UnicodeEncodeError:
        return text.encode()


def reworded(rng: Random, value: Any) -> bytes:
    """A file that means the same as `value`."""
    root = [editable(value)]
    for holder, k, path in slots(root):
        if "name" not in path and not isinstance(holder[k], bool) and rng.random() < 0.3:
            holder[k] = respelled(rng, holder[k])
    return encoded(rng, written(rng, root[0], plain=False))


def garbled(rng: Random, value: Any) -> bytes:
    """A file that is near `value`, and may mean something else or nothing."""
    root = [editable(value)]
    how = rng.choice(("structure",) * 7 + ("text", "text", "bytes"))
    if how == "structure":
        for _ in range(rng.choice((1, 1, 1, 2))):
            change_structure(rng, root)
    text = written(rng, root[0], plain=rng.random() < 0.7)
    if how == "text":
        at = rng.choice((0, len(text), *(rng.randrange(len(text)) for _ in range(6))))
        text = text[:at] + rng.choice(("", rng.choice(SCRAPS), rng.choice(SCRAPS))) + text[at + rng.randint(0, 1) :]
    if how != "bytes":
        return text.encode()
    data = encoded(rng, text)
    at = rng.choice([k + 1 for k, byte in enumerate(data) if byte == ord('"') and rng.random() < 0.1] + [len(data)])
    if (name := data.find(b"any text")) >= 0 and rng.random() < 0.8:
        at = name
    return data[:at] + b"".join(rng.choices(BAD_BYTES, k=rng.randint(1, 2))) + data[at:]
