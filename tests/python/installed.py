"""installed.py wheel|source: tries the installed package as a newcomer would. It needs nothing but Python."""

import importlib.metadata
import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import unitshop as us

THREE = us.Instance(machines=2, preemption="any", objective="F2", jobs=[us.Job(weight=w) for w in (3, 3, 2)])
SYSTEM = re.compile(r"lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s)\.so\.\d+")


def output_of(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def try_source():
    assert us.find_verifier() is None
    try:
        us.solve(THREE, verified=True)
    except us.InvalidInput as error:
        assert "built from source, which leaves unitshop-verify out" in str(error)
    else:
        raise AssertionError("it verified without a verifier")


def try_wheel():
    assert us.verify(THREE, us.solve(THREE)) and us.solve(THREE, verified=True).verification
    us.write_instance("three.json", THREE)
    scripts = Path(sys.executable).parent
    assert json.loads(
        output_of(scripts / "unitshop", "solve", "three.json", "--verified", "--json", "-o", "best.json")
    )["verified"]
    assert json.loads(output_of(scripts / "unitshop-verify", "three.json", "best.json"))["verdict"] == "optimal"

    package, wheel = Path(us.__file__).resolve().parent, importlib.metadata.distribution("unitshop")
    assert re.search(r"^Tag: cp312-abi3-manylinux_", wheel.read_text("WHEEL"), re.MULTILINE)
    licences, bundled = wheel.read_text("licenses/README.txt"), set()
    for program in [*package.glob("bin/*"), *package.glob("_core*.so")]:
        for name, place in re.findall(r"(\S+) => (\S+)", output_of("/usr/bin/ldd", program)):
            if not SYSTEM.fullmatch(name):
                assert Path(place).resolve().parent == package.with_name("unitshop.libs"), (program, name)
                bundled.add(re.split(r"[-.]", name)[0])
    assert "libgmp" in bundled
    for library in bundled:
        file = re.search(rf"^{library}[-.].*, see (\S+)$", licences, re.MULTILINE)[1]
        assert "copyright" in wheel.read_text(f"licenses/{file}").lower()


assert us.solve(THREE).objective == Fraction(276, 5)
{"wheel": try_wheel, "source": try_source}[sys.argv[1]]()
print(f"ok: from {sys.argv[1]}, on Python {sys.version.split()[0]}")
