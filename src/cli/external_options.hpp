#pragma once

// Options that `hunt` shares with `check`, `generate` and `export`.

#include "command.hpp"

#include <unitshop/export.hpp>
#include <unitshop/external.hpp>
#include <unitshop/generate.hpp>

namespace unitshop::cli {

/// --no-load-rule, --big-m, --permute, --rescale, --rewrite and --model-seed, for chosen_judging and chosen_model.
[[nodiscard]] std::vector<Option> hardening_options();

/// --claim, --assume-optimal, --gap, --abs-gap and --exact.
[[nodiscard]] std::vector<Option> judging_options();
[[nodiscard]] JudgeOptions chosen_judging(const Arguments& arguments);

/// --format and --model.
[[nodiscard]] std::vector<Option> model_options();
/// `format` applies unless --format is given.
[[nodiscard]] ExportOptions chosen_model(const Arguments& arguments, ModelFormat format);

/// --seed and --family.
[[nodiscard]] std::vector<Option> family_options();
[[nodiscard]] std::uint64_t chosen_seed(const Arguments& arguments);
[[nodiscard]] std::optional<InstanceFamily> chosen_family(const Arguments& arguments);

/// An option's value from 1 to `most`.
[[nodiscard]] int count_or(const Arguments& arguments, const std::string& key, int otherwise, int most);

} // namespace unitshop::cli
