#pragma once

// The version of these headers, for `#if`. CMakeLists.txt takes the version of the project from these three lines.

// NOLINTBEGIN(*-macro-to-enum, *-macro-usage)
#define UNITSHOP_VERSION_MAJOR 1
#define UNITSHOP_VERSION_MINOR 1
#define UNITSHOP_VERSION_PATCH 0
// NOLINTEND(*-macro-to-enum, *-macro-usage)
