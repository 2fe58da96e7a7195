// The keys of a certificate that need format version 2.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/io.hpp>

#include <gmock/gmock.h>

#include <sstream>

namespace unitshop::test {
namespace {

class LaterCertificates : public testing::Test {
protected:
    /// `members` are those of the certificate.
    [[nodiscard]] Solution read(const std::string& members) const {
        std::istringstream file(R"({"completion": [2, 2], "certificate": {)" + members + "}}");
        return read_solution(file, "file", instance);
    }
    [[nodiscard]] std::string written(const Solution& solution) const {
        std::ostringstream file;
        write_solution(file, instance, solution);
        return file.str();
    }

    Instance instance = open_shop(2, {}, {1, 1});
};

TEST_F(LaterCertificates, EachNewKeyNeedsVersion2AndIsWrittenWithIt) {
    const std::vector<std::pair<std::string, std::string>> uses{
        {"period-tree", R"("kind": "period-tree")"},
        {"cuts", R"("kind": "load-tree", "cuts": [{}])"},
        {"order", R"("kind": "load-tree", "order": [2, 1])"},
        {"below", R"("kind": "load-tree", "below": "1/2")"},
        {"pace", R"("kind": "load-tree", "nodes": [{"pace": [[2, 1]]}, {"load": []}])"},
        {"cuts", R"("kind": "load-tree", "nodes": [{}, {"cuts": [[1, 1]]}])"},
        {"periods", R"("kind": "load-tree", "nodes": [{"periods": [[1, 1]]}])"},
        {"recursion", R"("kind": "load-tree", "nodes": [{"recursion": true}])"},
        {"crowded", R"("kind": "load-tree", "nodes": [{"crowded": true}])"}};
    for (const auto& use : uses) {
        EXPECT_TRUE(
            refuses([&] { return read(use.second + R"(, "version": 1)"); }, use.first + R"(" needs "version": 2)"));
        const Solution solution = read(use.second);
        EXPECT_EQ(read(use.second + R"(, "version": 2)"), solution);
        EXPECT_THAT(written(solution), testing::Not(testing::HasSubstr(R"("version": 1)"))) << use.second;
        std::istringstream file(written(solution));
        EXPECT_EQ(read_solution(file, "file", instance), solution) << use.second;
    }
    EXPECT_THAT(written(read(R"("version": 2, "kind": "load-tree", "cuts": [], "nodes": [{"recursion": false}])")),
                testing::Not(testing::HasSubstr(R"("version": 2)")));
}

TEST_F(LaterCertificates, CountsNeedVersion3AndNameJobsFromOne) {
    const std::string tree = R"("kind": "period-tree", "counts": [[[2, 5, 3], [1, 4, 1]], []])";
    const Solution solution = read(tree);
    EXPECT_EQ(std::get<LoadTree>(solution.certificate.value()).counts,
              (std::vector<std::vector<CountTerm>>{{{1, 5, 3}, {0, 4, 1}}, {}}));
    EXPECT_THAT(written(solution), testing::HasSubstr(R"({"version": 3, "kind": "period-tree")"));
    EXPECT_THAT(written(solution), testing::HasSubstr("[[2, 5, 3], [1, 4, 1]]"));
    EXPECT_TRUE(refuses([&] { return read(tree + R"(, "version": 2)"); }, R"(counts" needs "version": 3)"));
    EXPECT_TRUE(refuses([&] { return read(R"("kind": "period-tree", "counts": [[[1, 2]]])"); }, "[job, time, weight]"));
}

TEST_F(LaterCertificates, ShiftsCountJobsFromOne) {
    const Solution solution = read(R"("kind": "load-tree", "cuts": [{"shift": "1/3", "shifts": [[2, "-1/3"]]}])");
    EXPECT_EQ(std::get<LoadTree>(solution.certificate.value()).cuts,
              (std::vector<LoadCut>{{.shift = {1, 3}, .shifts = {{1, {-1, 3}}}}}));
    EXPECT_THAT(written(solution), testing::HasSubstr(R"({"shift": "1/3", "shifts": [[2, "-1/3"]]})"));
    EXPECT_TRUE(refuses([&] { return read(R"("kind": "load-tree", "cuts": [{"most": []}])"); }, "most"));
}

} // namespace
} // namespace unitshop::test
