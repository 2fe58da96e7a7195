#pragma once

/// @file
/// The whole library. A program that links unitshop::check alone includes <unitshop/check.hpp> instead.

#include <unitshop/availability.hpp>
#include <unitshop/certificate.hpp>
#include <unitshop/certificate_file.hpp>
#include <unitshop/check.hpp>
#include <unitshop/clock.hpp>
#include <unitshop/construct.hpp>
#include <unitshop/costs.hpp>
#include <unitshop/curve.hpp>
#include <unitshop/enumeration.hpp>
#include <unitshop/error.hpp>
#include <unitshop/export.hpp>
#include <unitshop/external.hpp>
#include <unitshop/gantt.hpp>
#include <unitshop/generate.hpp>
#include <unitshop/hunt.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/io.hpp>
#include <unitshop/limits.hpp>
#include <unitshop/objective.hpp>
#include <unitshop/paper_models.hpp>
#include <unitshop/point.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/proof.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/reading.hpp>
#include <unitshop/real.hpp>
#include <unitshop/schedule.hpp>
#include <unitshop/solution.hpp>
#include <unitshop/solve.hpp>
#include <unitshop/text.hpp>
#include <unitshop/time_unit.hpp>
#include <unitshop/verify.hpp>
#include <unitshop/version.hpp>
