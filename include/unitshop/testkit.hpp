#pragma once

/// @file
/// For testing a scheduler of your own against unitshop. Link unitshop::testkit, which brings RapidCheck with it.
/// docs/testkit.md has a worked example.

#include <unitshop/testkit/choices.hpp>
#include <unitshop/testkit/draw.hpp>
#include <unitshop/testkit/enumerator.hpp>
#include <unitshop/testkit/generators.hpp>
#include <unitshop/testkit/harness.hpp>
#include <unitshop/unitshop.hpp>

#include <rapidcheck.h>
