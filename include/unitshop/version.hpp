#pragma once

/// @file
/// The version of these headers, for `#if`. CMakeLists.txt takes the version of the project from these three lines.

// NOLINTBEGIN(*-macro-to-enum, *-macro-usage)
/// Programs keep working while this stays the same.
#define UNITSHOP_VERSION_MAJOR 1
/// Rises when something is added.
#define UNITSHOP_VERSION_MINOR 1
/// Rises when something is mended.
#define UNITSHOP_VERSION_PATCH 0
// NOLINTEND(*-macro-to-enum, *-macro-usage)
