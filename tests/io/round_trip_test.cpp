// What is written reads back as it was, and a change of clock changes no cost.

#include "external/read/tree.hpp"
#include "io/formats.hpp"
#include "support/property.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/io.hpp>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <bit>
#include <sstream>

namespace unitshop::test {
namespace {

std::string any_name(Choices& choices) {
    return choices.pick<std::string>({"", "a", "1", "3", "=SUM(A1)", "'=SUM(A1)", " -1", "a,b;c", "say \"hi\"",
                                      "two\nlines\r", "\t", "Dagný 𝄞", "back\\slash", "\x1b[31m", "J2", "job",
                                      "Total"});
}

Instance any_named_instance(Choices& choices) {
    Instance instance = any_instance(choices, {.availability = choices.one_in(3)});
    for (Job& job : instance.jobs) {
        job.name = any_name(choices);
    }
    instance.machine_names.resize(choices.one_in(2) ? instance.machines : 0);
    for (std::string& name : instance.machine_names) {
        name = any_name(choices);
    }
    instance.time_unit = choices.pick<Rational>({1, 15, {9, 8}, {1, 3}});
    instance.start = choices.pick<std::optional<Rational>>({std::nullopt, 0, 1380});
    return instance;
}

Rational any_number(Choices& choices) {
    return Rational(choices.between(-3, 40), choices.pick({1, 1, 2, 7, 8})) *
           (choices.one_in(9) ? pow(Rational(10), 400) : 1);
}

template <class Make> auto any_list(Choices& choices, Make make) {
    std::vector<decltype(make())> items(choices.between(0, 4));
    std::ranges::generate(items, make);
    return items;
}

/// Feasible or not, and with jobs and machines that may not exist.
Schedule any_schedule(Choices& choices) {
    Schedule schedule;
    for (int count = choices.between(0, 8); count > 0; --count) {
        schedule.add({choices.between(-2, 7), choices.between(-2, 6), any_number(choices), any_number(choices)});
    }
    return schedule;
}

Certificate any_certificate(Choices& choices) {
    const auto index = [&] { return choices.between(-1, 9); };
    const auto number = [&] { return any_number(choices); };
    const auto real = [&] { return Real::exp(choices.between(-2, 2), number()) + number(); };
    const auto sparse = [&] { return any_list(choices, [&] { return Multiplier{index(), number()}; }); };
    const auto load_node = [&] {
        return choices.pick<LoadTree::Node>(
            {LoadLeaf{sparse(), sparse(), sparse()}, TimeSplit{index(), number()}, CountSplit{index(), index()}});
    };
    const auto order_node = [&] {
        return choices.pick<OrderTree::Node>(
            {OrderLeaf{sparse(), sparse(), sparse()}, TimeSplit{index(), number()}, PlaceSplit{index(), index()}});
    };
    switch (choices.between(0, 4)) {
    case 0: return BlockCertificate{any_list(choices, index)};
    case 1: return AssignmentCertificate{any_list(choices, number)};
    case 2: return WindowCertificate{any_list(choices, index), any_list(choices, number), any_list(choices, real)};
    case 3: return LoadTree{any_list(choices, load_node), choices.one_in(2) ? std::optional(number()) : std::nullopt};
    default: return OrderTree{any_list(choices, index), any_list(choices, order_node)};
    }
}

/// A JSON string with an escape for every character, by its UTF-16 code units.
std::string all_escaped(std::string_view utf8) {
    std::string text;
    for (std::size_t at = 0; at < utf8.size();) {
        const auto first = static_cast<unsigned char>(utf8[at++]);
        std::uint32_t code = first & (0x7FU >> std::countl_one(first));
        for (int following = std::countl_one(first) - 1; following > 0; --following) {
            code = (code << 6U) | (static_cast<unsigned char>(utf8[at++]) & 0x3FU);
        }
        text += code < 0x10000 ? fmt::format("\\u{:04x}", code)
                               : fmt::format("\\u{:x}\\u{:x}", 0xD7C0 + (code >> 10U), 0xDC00 + (code & 0x3FFU));
    }
    return '"' + text + '"';
}

std::string respelled(detail::Tree tree) {
    using Kind = detail::Tree::Kind;
    if (tree.kind == Kind::scalar) {
        return tree.text == "null" ? tree.text : all_escaped(tree.text);
    }
    std::ranges::stable_sort(tree.children, {}, &detail::Tree::key);
    std::string text;
    for (const detail::Tree& child : tree.children) {
        text += (text.empty() ? "" : ",\n\t") + (tree.kind == Kind::object ? all_escaped(child.key) + " : " : "") +
                respelled(child);
    }
    return tree.kind == Kind::object ? '{' + text + '}' : '[' + text + ']';
}

/// The text as written, and as another program might write it again: keys sorted, and everything escaped.
std::vector<std::string> spellings(const std::string& json) {
    return {json, respelled(detail::parse_json(json, {"file", 1}))};
}

TEST(RoundTrip, Instances) {
    for_all(300, drawn_by([&](Choices& choices) { return any_named_instance(choices); }), [](const Instance& instance) {
        std::ostringstream out;
        write_instance(out, instance);
        for (const std::string& text : spellings(out.str())) {
            std::istringstream in(text);
            EXPECT_TRUE(read_instance(in, "file") == instance) << text;
        }
    });
}

TEST(RoundTrip, Solutions) {
    for_all(300, [](Choices& choices) {
        const Instance instance{.time_unit = choices.pick<Rational>({1, {15, 2}})};
        const Solution solution{.status = choices.pick({Status::optimal, Status::within_tolerance, Status::feasible}),
                                .objective = any_number(choices),
                                .lower_bound = any_number(choices),
                                .completion = any_list(choices, [&] { return any_number(choices); }),
                                .schedule = any_schedule(choices),
                                .certificate = any_certificate(choices),
                                .tolerance = any_number(choices),
                                .method = any_name(choices)};
        std::ostringstream out;
        write_solution(out, instance, solution);
        for (const std::string& text : spellings(out.str())) {
            std::istringstream in(text);
            EXPECT_TRUE(read_solution(in, "file", instance) == solution) << text;
        }
    });
}

TEST(RoundTrip, MoreLongFractionsThanWriterAndReaderRemember) {
    Solution solution{.completion = std::vector<Rational>()};
    for (int k = 0; k < 10000; ++k) {
        solution.completion->push_back((k % 2 == 0 ? 1 : -1) /
                                       (pow(Rational(2), (k % 3 == 0 ? 63 : 150)) + (k % 1500)));
    }
    std::stringstream file;
    write_solution(file, {}, solution);
    EXPECT_TRUE(read_solution(file, "file", {}) == solution);
}

TEST(RoundTrip, SchedulesInCsv) {
    for_all(400, drawn_by([&](Choices& choices) { return any_named_instance(choices); }),
            [](const Instance& instance, Choices& choices) {
                const Schedule schedule = any_schedule(choices);
                std::stringstream file;
                write_schedule_csv(file, instance, schedule, choices.pick({',', '\t', ';'}));
                EXPECT_TRUE(read_solution(file, "file", instance).schedule == schedule) << file.str();
            });
}

TEST(RoundTrip, CharactersAcrossTheEndOfABlock) {
    for (std::size_t shift = 0; shift < 4; ++shift) {
        Instance instance{.jobs = {{.name = std::string(shift, 'x')}}};
        while (instance.jobs[0].name.size() < 3 * detail::Input::block) {
            instance.jobs[0].name += "𝄞";
        }
        std::stringstream file;
        write_instance(file, instance);
        EXPECT_TRUE(read_instance(file, "file") == instance);
    }
}

TEST(Writers, KeepJsonValidWhenANameIsNotUtf8) {
    std::ostringstream out;
    write_instance(out, {.jobs = {{.name = "a\xFF\xED\xA0\x80\xC3"}}});
    EXPECT_THAT(out.str(), testing::HasSubstr(R"("a\ufffd\ufffd\ufffd\ufffd\ufffd")"));
}

TEST(Writers, ReportAFailedStream) {
    std::ostream nowhere(nullptr);
    EXPECT_TRUE(refuses([&] { write_instance(nowhere, {}); }, "cannot write"));
}

TEST(Clock, AChangeKeepsEveryCost) {
    for_all(300, instances(), [](const Instance& before, Choices& choices) {
        const auto unit = choices.pick<Rational>({2, 15, {7, 3}});
        Instance after = before;
        detail::change_clock(after, unit);
        const int job = choices.between(0, before.job_count() - 1);
        const Rational time = before.machines + Rational(choices.between(0, 12), 2);
        if (before.objective.type == ObjectiveType::squared_waiting) {
            // Its shift, the least completion time, is m operations on either clock.
            EXPECT_EQ(Costs(after).value(job, time), before.jobs[job].weight * pow((time - before.machines) * unit, 2));
        } else {
            EXPECT_EQ(Costs(after).value(job, time), Costs(before).value(job, time * unit));
        }
    });
}

} // namespace
} // namespace unitshop::test
