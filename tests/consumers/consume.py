"""Uses unitshop as other projects do, outside the source tree. The argument is a finished build folder."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command: str | Path, cwd: Path | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{shlex.join(map(str, command))} failed:\n{done.stdout}")
    return done.stdout


def expect(what: str, actual: str, expected: str) -> None:
    if actual != expected:
        sys.exit(f"{what}: expected\n{expected}\nbut got\n{actual}")
    print(f"ok: {what}", flush=True)


def consume(what: str, project: Path, build: Path, *options: str) -> None:
    run("cmake", "-S", project, "-B", build, "-G", "Ninja", *options)
    run("cmake", "--build", build, "--parallel", str(os.cpu_count()))
    expect(what, run(build / "solves") + run(build / "checks"), "276/5\noptimal\n")


def run_documented_programs(prefix: Path, scratch: Path) -> None:
    """Each cpp block of the docs is a whole program, and the text block after it is what it prints."""
    os.environ["PKG_CONFIG_PATH"] = str(next(prefix.rglob("unitshop.pc")).parent)
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", "unitshop"))
    shutil.copytree(ROOT / "docs", scratch / "docs")
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)
        for (language, code), (_, output) in zip(blocks, [*blocks[1:], ("", "")]):
            if language == "cpp":
                (scratch / "example.cpp").write_text(code)
                run("g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "example.cpp", *flags, cwd=scratch)
                expect(f"a program of {page.name}, through pkg-config", run("./a.out", cwd=scratch), output)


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
    consume("find_package, static, GCC", projects / "package", scratch / "found", f"-DCMAKE_PREFIX_PATH={scratch}/prefix")
    run_documented_programs(scratch / "prefix", scratch)

    run("cpack", "-B", scratch / "deb", cwd=build)
    run("dpkg-deb", "--extract", next((scratch / "deb").glob("*.deb")), scratch / "unpacked")
    expect("the packaged command", run(scratch / "unpacked/usr/bin/unitshop", "solve", clinic), answer)
    consume("the unpacked .deb", projects / "package", scratch / "from-deb", f"-DCMAKE_PREFIX_PATH={scratch}/unpacked/usr")

    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{package}=ON" for package in ("GTest", "rapidcheck", "CLI11")]
    consume("FetchContent, shared, Clang, without the test packages", projects / "subproject", scratch / "fetched",
            f"-DUNITSHOP_URL={snapshot(scratch / 'repository')}", "-DBUILD_SHARED_LIBS=ON", "-DUNITSHOP_INSTALL=ON",
            "-DCMAKE_CXX_COMPILER=clang++-19", "-DCMAKE_UNITY_BUILD=ON", *hidden)
    run("cmake", "--install", scratch / "fetched", "--prefix", scratch / "shared")
    consume("find_package, shared", projects / "package", scratch / "found-shared", f"-DCMAKE_PREFIX_PATH={scratch}/shared")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
