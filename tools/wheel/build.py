"""build.py BUILD: packs the library, the command and the verifier of that build folder into BUILD/wheel/unitshop-*.whl.

`./run wheel` runs it with the Python that has the tools. The libraries that the wheel bundles are Debian's, and so are
the texts of their licences.
"""

import importlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The wheel leaves only these to the user's system: the C library and the C++ runtime.
SYSTEM = re.compile(r"ld-linux.*|lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s)\.so\.\d+")
# These are compiled into the programs, so no loader lists them.
COMPILED_IN = {"libcli11-dev": "unitshop", "ocaml": "unitshop-verify", "libzarith-ocaml-dev": "unitshop-verify",
               "libcoq-stdlib": "unitshop-verify"}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def packages_loaded_by(program: Path) -> dict[str, str]:
    """The Debian package of each library that will be bundled, with the library's name."""
    packages = {}
    for name, path in re.findall(r"(\S+) => (/\S+)", output_of("ldd", program)):
        if not SYSTEM.fullmatch(name):
            file = str(Path(path).resolve()).removeprefix("/usr")  # dpkg may know it under /lib.
            packages[output_of("dpkg-query", "--search", f"*{file}").partition(":")[0]] = name
    return packages


def gather_licences(programs: Path, folder: Path) -> None:
    packages = packages_loaded_by(programs / "unitshop") | packages_loaded_by(programs / "unitshop-verify") | COMPILED_IN
    folder.mkdir()
    index = ["The wheel holds these works of others. `apt source PACKAGE=VERSION` gives the source of a Debian package.\n"]
    for package, holder in sorted(packages.items()):
        notice = Path("/usr/share/doc", package, "copyright").read_text()
        (folder / f"{package}.txt").write_text(notice)
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", notice):  # A notice may only point to the text.
            shutil.copy(Path("/usr/share/common-licenses", name), folder / f"{name}.txt")
        version = output_of("dpkg-query", "--show", "--showformat=${Version}\n", package).split()[0]
        index.append(f"{holder}: {package}={version}, see {package}.txt")
    nanobind = Path(importlib.import_module("nanobind").include_dir()).parent
    shutil.copy(next(nanobind.parent.glob("nanobind-*.dist-info/**/LICENSE")), folder / "nanobind.txt")
    # Its hash map has its licence at the head of each file.
    header = (nanobind / "ext/robin_map/include/tsl/robin_map.h").read_text()
    (folder / "robin-map.txt").write_text(header[: header.index("*/") + 2] + "\n")
    index.append("_core: nanobind and robin-map, see nanobind.txt and robin-map.txt")
    (folder / "README.txt").write_text("\n".join(index) + "\n")


def bundle_libraries(wheel: Path, folder: Path) -> None:
    """auditwheel copies in what manylinux does not promise. That promise includes zlib, so it gets a stricter one."""
    policy_files = importlib.import_module("auditwheel.policy")._POLICY_JSON_MAP
    glibc = importlib.import_module("auditwheel.libc").Libc.GLIBC
    policies = json.loads(policy_files[glibc].read_text())
    for policy in policies:
        policy["lib_whitelist"] = list(filter(SYSTEM.fullmatch, policy["lib_whitelist"]))
    policy_files[glibc] = wheel.with_name("policy.json")
    policy_files[glibc].write_text(json.dumps(policies))
    os.environ["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"  # For patchelf.
    sys.argv = ["auditwheel", "repair", "--wheel-dir", str(folder), str(wheel)]
    if importlib.import_module("auditwheel.main").main():
        sys.exit("auditwheel could not bundle the libraries")


def main(build: Path) -> None:
    folder, parts, binding = build / "wheel", build / "wheel-parts", build / "wheel-binding"
    for old in folder, parts:
        shutil.rmtree(old, ignore_errors=True)
    prefix, licences = parts / "prefix", parts / "licences"
    output_of("cmake", "--install", build, "--prefix", prefix)
    output_of("strip", prefix / "bin/unitshop", prefix / "bin/unitshop-verify")
    gather_licences(prefix / "bin", licences)
    settings = {"cmake.source-dir": "tools/wheel", "build-dir": binding, "wheel.py-api": "cp312",
                "cmake.define.UNITSHOP_PREFIX": prefix, "cmake.define.UNITSHOP_LICENCES": licences}
    output_of(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-build-isolation", "--no-deps", "--no-index",
              *(f"--config-settings={key}={value}" for key, value in settings.items()), "--wheel-dir", parts, ROOT)
    bundle_libraries(next(parts.glob("*.whl")), folder)
    print(next(folder.glob("*.whl")))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
