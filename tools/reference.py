"""reference.py INCLUDE OUT: generates the C++ reference from the headers under INCLUDE into OUT/html.

It fails if a public name has no comment. Doxygen's own warning misses enumerators and would ask for a comment on each
`operator==`, so the names are read from its XML. Operators, constructors and destructors bring no name of their own, and
one comment serves all the overloads of a name in one header.
"""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, parse


def has_comment(element: Element) -> bool:
    parts = element.findall("briefdescription") + element.findall("detaileddescription")
    return any(text.strip() for part in parts for text in part.itertext())


def header_of(element: Element) -> str:
    location = element.find("location")
    return "" if location is None else location.get("file", "")


def public_names(compound: Element) -> Iterator[tuple[str, str, bool]]:
    """Each with its header, and whether it has a comment."""
    scope = compound.findtext("compoundname", "")
    if compound.get("prot", "public") != "public" or "detail" in scope.split("::"):
        return
    if compound.get("kind") in ("class", "struct", "concept", "file"):
        yield header_of(compound), scope, has_comment(compound)
    for member in compound.iterfind("sectiondef/memberdef[@prot='public']"):
        name = member.findtext("name", "")
        is_nameless = name.startswith(("operator", "~")) or scope.split("::")[-1] == name
        # Doxygen takes a friend class, and the members of a private unnamed union, for public.
        if not is_nameless and "::" not in name and not name.endswith("_"):
            yield header_of(member), f"{scope}::{name}", has_comment(member)
        for value in member.iterfind("enumvalue"):
            yield header_of(member), f"{scope}::{name}::{value.findtext('name')}", has_comment(value)


def main(include: Path, out: Path) -> None:
    shutil.rmtree(out / "xml", ignore_errors=True)
    out.mkdir(parents=True, exist_ok=True)
    settings = Path(__file__).with_name("Doxyfile").read_text()
    settings += f'INPUT = unitshop\nOUTPUT_DIRECTORY = "{out.resolve()}"\n'
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=include, check=True)
    compounds = [compound for file in (out / "xml").glob("*.xml") for compound in parse(file).iter("compounddef")]
    names = [entry for compound in compounds for entry in public_names(compound)]
    missing = {(header, name) for header, name, _ in names} - {(header, name) for header, name, has in names if has}
    if missing:
        sys.exit("\n".join(f"{header}: {name} has no comment" for header, name in sorted(missing)))
    print(f"The reference starts at {out / 'html/files.html'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
