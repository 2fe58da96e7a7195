#include "io/names.hpp"

#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {

Names Names::of_jobs(const Instance& instance) {
    std::vector<std::string_view> names(instance.jobs.size());
    std::ranges::transform(instance.jobs, names.begin(), &Job::name);
    return {"job", std::move(names)};
}

Names Names::of_machines(const Instance& instance) {
    std::vector<std::string_view> names(instance.machine_names.begin(), instance.machine_names.end());
    names.resize(std::clamp(instance.machines, 0, limits::machines));
    return {"machine", std::move(names)};
}

void Names::trim() {
    std::ranges::transform(names_, names_.begin(), text::trimmed);
}

std::optional<int> Names::find(std::string_view name) {
    if (!index_of_) {
        index_of_.emplace();
        for (int index = 0; index < std::ssize(names_); ++index) {
            if (!names_[index].empty()) {
                const auto [entry, is_new] = index_of_->emplace(names_[index], index);
                entry->second = is_new ? index : several;
            }
        }
    }
    const auto entry = index_of_->find(name);
    return entry == index_of_->end() ? std::nullopt : std::optional(entry->second);
}

int Names::required(std::optional<int> found, std::string_view name) const {
    if (found == several) {
        refuse("{} is ambiguous, since several {}s have this name; use numbers", text::quote(name), noun_);
    }
    if (found) {
        return *found;
    }
    if (name.empty()) {
        refuse("it is empty");
    }
    std::string hint;
    const auto differs_by_case = [lower = text::lowercase(name)](std::string_view known) {
        return known.size() == lower.size() && text::lowercase(known) == lower;
    };
    if (std::ranges::all_of(names_, &std::string_view::empty)) {
        hint = "; the instance gives no names, so use numbers";
    } else if (const auto alike = std::ranges::find_if(names_, differs_by_case); alike != names_.end()) {
        hint = fmt::format("; did you mean {}?", text::quote(*alike));
    } else if (text::combining_accents(name) > 0 || std::ranges::any_of(names_, text::combining_accents)) {
        hint = "; accents stored apart from their letters match only when both files store them so";
    }
    refuse("no {} is called {}{}", noun_, text::quote(name), hint);
}

} // namespace unitshop::detail
