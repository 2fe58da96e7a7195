#!/usr/bin/env python
"""Becomes the program of this file's name in the installed package. It finds the package without importing it, which is slow."""

import importlib.machinery
import os
import signal
import sys

name = os.path.basename(os.path.realpath(__file__))
package = importlib.machinery.PathFinder.find_spec("unitshop")
if package is None or package.origin is None:
    sys.exit(f"{name}: {sys.executable} does not find the package unitshop")
for number in signal.SIGPIPE, signal.SIGXFSZ:  # Python has set these to be ignored.
    signal.signal(number, signal.SIG_DFL)
program = os.path.join(os.path.dirname(package.origin), "bin", name)
os.execv(program, [program, *sys.argv[1:]])
