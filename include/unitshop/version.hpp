#pragma once

/// @file
/// The version of these headers, for `#if`. CMakeLists.txt takes the version of the project from these three lines.

// NOLINTBEGIN(*-macro-to-enum, *-macro-usage)
/// While this stays the same, the source of a program keeps working. It must be compiled again for each minor version.
#define UNITSHOP_VERSION_MAJOR 1
/// Rises when something is added, which may change the layout of a struct. It is part of the soname.
#define UNITSHOP_VERSION_MINOR 2
/// Rises when something is mended, and no layout changes.
#define UNITSHOP_VERSION_PATCH 0
// NOLINTEND(*-macro-to-enum, *-macro-usage)
