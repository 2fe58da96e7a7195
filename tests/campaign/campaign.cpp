// Runs cross_check on many numbered cases. A case depends only on the seed and its number, so shards need not talk to
// each other: each keeps a tally in a file of its own, from which it resumes, and the report adds the files up.

#include "support/cross_check.hpp"
#include "support/instances.hpp"

#include <unitshop/error.hpp>
#include <unitshop/hunt.hpp>
#include <unitshop/io.hpp>

#include <fmt/format.h>

#include <charconv>
#include <chrono>
#include <fstream>
#include <map>
#include <span>
#include <sstream>

namespace {

using namespace unitshop;
using testkit::Choices;
namespace fs = std::filesystem;

constexpr std::string_view usage = "usage: ./run campaign N [--shard I/K] [--seed S] [--out DIR] [--report]";

struct Campaign {
    std::uint64_t cases = 0;
    std::uint64_t shard = 1;
    std::uint64_t shards = 1;
    std::uint64_t seed = 0;
    fs::path folder{};
    bool only_reports = false;
    /// Names this program's files, since a tally made by another build says nothing about this one.
    std::string prefix{};
};

/// How often each thing was covered, beside the totals "cases" and "faults".
using Tally = std::map<std::string, std::uint64_t>;

std::uint64_t parse_count(std::string_view word) {
    std::uint64_t count = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), count);
    if (error != std::errc() || end != word.data() + word.size()) {
        throw InvalidInput(fmt::format("\"{}\" is not a whole number\n{}", word, usage));
    }
    return count;
}

Campaign parse(const fs::path& program, std::span<char*> words) {
    Campaign campaign{.folder = program.parent_path() / "results"};
    for (std::size_t k = 0; k < words.size(); ++k) {
        const std::string_view word = words[k];
        const std::string_view value = k + 1 < words.size() ? words[k + 1] : "";
        if (word == "--report") {
            campaign.only_reports = true;
        } else if (!word.starts_with('-')) {
            campaign.cases = parse_count(word);
        } else if (word == "--shard" && value.find('/') != std::string_view::npos) {
            campaign.shard = parse_count(value.substr(0, value.find('/')));
            campaign.shards = parse_count(value.substr(value.find('/') + 1));
            ++k;
        } else if (word == "--seed") {
            campaign.seed = parse_count(value);
            ++k;
        } else if (word == "--out" && !value.empty()) {
            campaign.folder = value;
            ++k;
        } else {
            throw InvalidInput(std::string(usage));
        }
    }
    if (campaign.cases == 0 || campaign.shard < 1 || campaign.shard > campaign.shards) {
        throw InvalidInput(fmt::format("N must be positive, and I from 1 to K\n{}", usage));
    }
    std::ostringstream binary;
    binary << open_file(program).rdbuf();
    campaign.prefix = fmt::format("build-{:016x}-seed-{}-", std::hash<std::string>()(binary.str()), campaign.seed);
    return campaign;
}

Tally read_tally(const fs::path& file) {
    Tally tally;
    std::ifstream in(file);
    std::uint64_t count = 0;
    for (std::string name; in >> count >> std::ws && std::getline(in, name);) {
        tally[name] = count;
    }
    return tally;
}

void write_tally(const fs::path& file, const Tally& tally) {
    write_file(file, [&](std::ostream& out) {
        for (const auto& [name, count] : tally) {
            out << count << ' ' << name << '\n';
        }
    });
}

/// A faulty case is saved as it was drawn, and shrunk.
void run_case(const Campaign& campaign, std::uint64_t number, Tally& tally) {
    constexpr std::uint64_t odd_multiplier = 0x9E3779B97F4A7C15; // Keeps the cases of different seeds apart.
    Choices choices = Choices::from_seed((campaign.seed * odd_multiplier) + number);
    const Instance drawn = any_instance(choices, {.agreeable_due_dates = choices.one_in(3),
                                                  .unprovable_curves = true,
                                                  .availability = choices.one_in(3),
                                                  .waiting = choices.one_in(6)});
    // Breaks alone take a route of their own, and are seldom drawn.
    const Instance instance = choices.one_in(5) ? test::with_only_breaks(drawn) : drawn;
    const auto checked = [&](const Instance& candidate) {
        Choices rest = choices;
        return test::cross_check(candidate, rest);
    };
    const test::CrossCheck result = checked(instance);
    ++tally["cases"];
    for (const std::string& name : result.covered) {
        ++tally[name];
    }
    if (result.fault) {
        ++tally["faults"];
        const fs::path stem = campaign.folder / fmt::format("{}case-{}", campaign.prefix, number);
        const Instance small =
            shrink(instance, [&](const Instance& other) { return checked(other).fault.has_value(); });
        write_file(stem.string() + ".json", [&](std::ostream& out) { write_instance(out, instance); });
        write_file(stem.string() + "-shrunk.json", [&](std::ostream& out) { write_instance(out, small); });
        fmt::print(stderr, "case {}: {}; see {}-shrunk.json\n", number, *result.fault, stem.string());
    }
}

/// The tallies of this build and seed, added up. Shards of two different K would count cases twice.
Tally merged(const Campaign& campaign, std::string division) {
    Tally total;
    for (const fs::directory_entry& entry : fs::directory_iterator(campaign.folder)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with(campaign.prefix) && name.ends_with(".tally")) {
            const std::string its_division = name.substr(name.rfind("-of-"));
            if (!division.empty() && its_division != division) {
                throw InvalidInput(fmt::format("{} is from another number of shards; keep that number, or use --out",
                                               entry.path().string()));
            }
            division = its_division;
            for (const auto& [covered, count] : read_tally(entry.path())) {
                total[covered] += count;
            }
        }
    }
    return total;
}

/// Runs the cases shard, shard + shards, … that the shard's file does not count yet.
void run_shard(const Campaign& campaign) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::seconds between_saves(5);
    const std::string division = fmt::format("-of-{}.tally", campaign.shards);
    merged(campaign, division);
    const fs::path file = campaign.folder / fmt::format("{}shard-{}{}", campaign.prefix, campaign.shard, division);
    Tally tally = read_tally(file);
    Clock::time_point saved = Clock::now();
    for (std::uint64_t number = campaign.shard + (tally["cases"] * campaign.shards); number <= campaign.cases;
         number += campaign.shards) {
        run_case(campaign, number, tally);
        if (Clock::now() - saved > between_saves) {
            write_tally(file, tally);
            saved = Clock::now();
        }
    }
    write_tally(file, tally);
}

/// Exits with 1 if a case was faulty, and with 4 if a report was asked for and cases are missing.
int report(const Campaign& campaign) {
    Tally total = merged(campaign, "");
    const std::uint64_t cases = std::exchange(total["cases"], 0);
    const std::uint64_t faults = std::exchange(total["faults"], 0);
    for (const auto& [covered, count] : total) {
        if (count > 0) {
            fmt::print("{:>12}  {}\n", count, covered);
        }
    }
    fmt::print("{} of {} cases, {} faults\n", cases, campaign.cases, faults);
    if (faults > 0) {
        return 1;
    }
    return campaign.only_reports && cases < campaign.cases ? 4 : 0;
}

} // namespace

int main(int argc, char** argv) try {
    const Campaign campaign = parse(argv[0], std::span(argv, argc).subspan(1));
    fs::create_directories(campaign.folder);
    if (!campaign.only_reports) {
        run_shard(campaign);
    }
    return report(campaign);
} catch (const std::exception& error) {
    std::fprintf(stderr, "campaign: %s\n", error.what());
    return 2;
}
