// What a release wrote still opens, whole. Each folder here is named after a release and holds its files, which must
// never change: NAME.json is an instance, and NAME.solution.* are its solutions.

#include <unitshop/unitshop.hpp>

#include <gtest/gtest.h>

#include <map>
#include <set>
#include <sstream>

namespace unitshop {
namespace {

namespace fs = std::filesystem;

std::string contents(const fs::path& file) {
    std::ostringstream text;
    text << open_file(file).rdbuf();
    return text.str();
}

/// The decimal that stands for an irrational value is read as an exact fraction, and written back as one.
std::string without_rounded_values(const std::string& json, const Instance& instance) {
    std::istringstream lines(json);
    std::string kept;
    for (std::string line; std::getline(lines, line);) {
        const bool is_value = line.starts_with(R"( "objective")") || line.starts_with(R"( "lower_bound")") ||
                              line.starts_with(R"( "gap")");
        kept += is_value && !Costs(instance).is_rational() ? "" : line + '\n';
    }
    return kept;
}

/// Nothing may be lost in reading, so writing gives the same file again. Version 1 must stay version 1.
Solution read_whole(const fs::path& file, const Instance& instance) {
    const Solution solution = read_solution(file, instance);
    std::ostringstream again;
    if (file.extension() == ".csv") {
        write_schedule_csv(again, instance, solution.schedule.value());
    } else {
        write_solution(again, instance, solution);
    }
    EXPECT_EQ(without_rounded_values(again.str(), instance), without_rounded_values(contents(file), instance));
    std::istringstream in(again.str());
    EXPECT_EQ(read_solution(in, "again", instance), solution);
    return solution;
}

TEST(Released, FilesOpenWholeAndKeepTheirVerdicts) {
    const std::map<Status, Verdict> verdict_for{{Status::optimal, Verdict::optimal},
                                                {Status::within_tolerance, Verdict::within_tolerance},
                                                {Status::feasible, Verdict::unproved},
                                                {Status::infeasible, Verdict::proved_infeasible}};
    std::set<std::string_view> kinds;
    for (const fs::path& file : fs::recursive_directory_iterator(UNITSHOP_SOURCE_DIR "/tests/compatibility")) {
        if (file.stem().extension() != ".solution") {
            continue;
        }
        SCOPED_TRACE(file);
        const fs::path instance_file = (file.parent_path() / file.stem()).replace_extension(".json");
        const Instance instance = read_instance(instance_file);
        std::ostringstream again;
        write_instance(again, instance);
        EXPECT_EQ(again.str(), contents(instance_file));

        const Solution solution = read_whole(file, instance);
        if (!solution.certificate) {
            EXPECT_EQ(judge(instance, solution).verdict, Verdict::optimal);
            continue;
        }
        kinds.insert(proof_of(solution).value().kind());
        EXPECT_EQ(check(instance, solution).verdict, verdict_for.at(solution.status.value()));
    }
    EXPECT_GE(kinds.size(), 6U);
}

} // namespace
} // namespace unitshop
