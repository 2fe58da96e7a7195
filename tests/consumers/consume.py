"""Uses unitshop as other projects do, outside the source tree. The argument is a build folder after ./run proofs."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command: str | Path, cwd: Path | None = None, succeeds: bool = True) -> str:
    done = subprocess.run(command, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if (done.returncode == 0) != succeeds:
        sys.exit(f"{shlex.join(map(str, command))} ended with {done.returncode}:\n{done.stdout}")
    return done.stdout


def expect(what: str, actual: str, expected: str) -> None:
    if actual != expected:
        sys.exit(f"{what}: expected\n{expected}\nbut got\n{actual}")
    print(f"ok: {what}", flush=True)


def expect_in(what: str, part: str, whole: str) -> None:
    if not part or part not in whole:
        sys.exit(f"{what}: expected\n{part}\nin\n{whole}")
    print(f"ok: {what}", flush=True)


def make(project: Path, build: Path, *options: str) -> None:
    run("cmake", "-S", project, "-B", build, "-G", "Ninja", *options)
    run("cmake", "--build", build, "--parallel", str(os.cpu_count()))


def consume(what: str, project: Path, build: Path, *options: str) -> None:
    make(project, build, *options)
    expect(what, run(build / "solves") + run(build / "checks"), "276/5\noptimal\n")


def consume_without_clp(projects: Path, prefix: Path, scratch: Path) -> None:
    """pkg-config is shown a folder that holds only what the checker needs."""
    (scratch / "pc").mkdir()
    for package in ("gmp", "gmpxx", "mpfr"):
        shutil.copy(Path(run("pkg-config", "--variable=pcfiledir", package).strip(), f"{package}.pc"), scratch / "pc")
    cmake = ["env", f"PKG_CONFIG_LIBDIR={scratch}/pc", "cmake", f"-DCMAKE_PREFIX_PATH={prefix}", "-G", "Ninja"]
    run(*cmake, "-S", projects / "checker", "-B", scratch / "checker", "-DCMAKE_DISABLE_FIND_PACKAGE_rapidcheck=ON")
    run("cmake", "--build", scratch / "checker")
    expect("the component check, without Clp and RapidCheck", run(scratch / "checker/checks"), "optimal\n")
    refusal = run(*cmake, "-S", projects / "package", "-B", scratch / "refused", succeeds=False)
    expect_in("the whole library asks for Clp", "unitshop::unitshop needs Clp", refusal)


def consume_testkit(project: Path, prefix: Path, build: Path) -> None:
    make(project, build, f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_CXX_COMPILER=clang++-19")
    page = (ROOT / "docs/testkit.md").read_text()
    for code in re.findall(r"^```cpp\n(.*?)^```$", page, re.DOTALL | re.MULTILINE):
        expect_in("testkit.md quotes the project", code, "".join(file.read_text() for file in project.glob("*.?pp")))
    expect_in("the kit finds and shrinks the error of Lemma 1, as testkit.md shows", run(build / "one_call"), page)
    expect_in("a RapidCheck property", "OK, passed 100 tests", run("env", "RC_PARAMS=seed=1", build / "property"))
    crash = run(build / "fuzzer", "-seed=1", "-runs=100000", cwd=build, succeeds=False)
    expect_in("the libFuzzer target finds the error too", "suboptimal: the answer costs", crash)
    run("g++", "-std=c++20", project / "property.cpp", *pkg_config(prefix, "unitshop-testkit"), "-o", build / "plain")
    expect_in("the kit through pkg-config", "OK, passed", run("env", "RC_PARAMS=seed=1", build / "plain"))


def pkg_config(prefix: Path, package: str) -> list[str]:
    folder = next(prefix.rglob("unitshop.pc")).parent
    return shlex.split(run("env", f"PKG_CONFIG_PATH={folder}", "pkg-config", "--cflags", "--libs", package))


def run_documented_programs(prefix: Path, scratch: Path) -> None:
    """Each cpp block of the docs is a whole program, and the text block after it is what it prints."""
    flags = pkg_config(prefix, "unitshop")
    shutil.copytree(ROOT / "docs", scratch / "docs")
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)
        for (language, code), (_, output) in zip(blocks, [*blocks[1:], ("", "")]):
            if language == "cpp" and page.name != "testkit.md":
                (scratch / "example.cpp").write_text(code)
                run("g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "example.cpp", *flags, cwd=scratch)
                printed = run("env", f"PATH={prefix}/bin:{os.environ['PATH']}", "./a.out", cwd=scratch)
                expect(f"a program of {page.name}, through pkg-config", printed, output)


def verify_installed(what: str, prefix: Path, clinic: Path) -> None:
    link = prefix.parent / f"link to {prefix.name}"
    link.symlink_to(prefix / "bin/unitshop")
    for command in ([str(link)], ["env", f"PATH={prefix}/bin", "unitshop"]):
        expect_in(f"{what} finds its verifier", '"verified": true', run(*command, "solve", clinic, "--verified", "--json"))


def snapshot(repository: Path) -> str:
    """The URL of a new git repository that holds the working tree."""
    for name in run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    run("git", "init", "--initial-branch=main", cwd=repository)
    run("git", "add", ".", cwd=repository)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Snapshot", cwd=repository)
    return repository.as_uri()


def main(build: Path, scratch: Path) -> None:
    projects = shutil.copytree(Path(__file__).parent, scratch / "projects")
    clinic = ROOT / "docs/examples/clinic.json"
    answer = run(build / "unitshop", "solve", clinic)

    run("cmake", "--install", build, "--prefix", scratch / "prefix")
    expect("the installed command", run(scratch / "prefix/bin/unitshop", "solve", clinic), answer)
    verify_installed("the installed command", scratch / "prefix", clinic)
    consume("find_package, static, GCC", projects / "package", scratch / "found", f"-DCMAKE_PREFIX_PATH={scratch}/prefix")
    consume_without_clp(projects, scratch / "prefix", scratch)
    consume_testkit(projects / "testkit", scratch / "prefix", scratch / "kit")
    run_documented_programs(scratch / "prefix", scratch)

    refusal = run("cpack", "-B", scratch / "no-deb", "-D", "CPACK_UNITSHOP_BUILD_FOLDER=/dev/null", cwd=build, succeeds=False)
    expect_in("no .deb where the verifier cannot be built", "must hold unitshop-verify", refusal)
    run("cpack", "-B", scratch / "deb", cwd=build)
    run("dpkg-deb", "--extract", next((scratch / "deb").glob("*.deb")), scratch / "unpacked")
    expect("the packaged command", run(scratch / "unpacked/usr/bin/unitshop", "solve", clinic), answer)
    verify_installed("the packaged command", scratch / "unpacked/usr", clinic)
    consume("the unpacked .deb", projects / "package", scratch / "from-deb", f"-DCMAKE_PREFIX_PATH={scratch}/unpacked/usr")

    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{package}=ON" for package in ("GTest", "rapidcheck", "CLI11")]
    consume("FetchContent, shared, Clang, without the test packages", projects / "subproject", scratch / "fetched",
            f"-DUNITSHOP_URL={snapshot(scratch / 'repository')}", "-DBUILD_SHARED_LIBS=ON", "-DUNITSHOP_INSTALL=ON",
            "-DCMAKE_CXX_COMPILER=clang++-19", "-DCMAKE_UNITY_BUILD=ON", *hidden)
    run("cmake", "--install", scratch / "fetched", "--prefix", scratch / "shared")
    minor_version = run(build / "unitshop", "--version").split()[1].rpartition(".")[0]
    for library in ("libunitshop.so", "libunitshop-check.so"):
        dynamic = run("objdump", "--private-headers", next((scratch / "shared").rglob(library)))
        expect(f"the soname of {library}", re.findall(r"SONAME +(\S+)", dynamic)[0], f"{library}.{minor_version}")
    consume("find_package, shared", projects / "package", scratch / "found-shared", f"-DCMAKE_PREFIX_PATH={scratch}/shared")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
