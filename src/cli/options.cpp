#include "options.hpp"

#include "display.hpp"
#include "files.hpp"

#include <unitshop/clock.hpp>

#include <ctime>

namespace unitshop::cli {
namespace {

/// Since the first call, which comes as reading begins.
std::chrono::duration<double> processor_time() {
    static const std::clock_t start = std::clock();
    return std::chrono::duration<double>(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
}

/// Brackets are passed over, so a list can be pasted from JSON.
std::vector<Rational> parse_numbers(std::string_view text) {
    constexpr std::string_view separators = ",;: []\"";
    std::vector<Rational> numbers;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t stop = text.find_first_of(separators, start);
        numbers.push_back(Rational::parse(text.substr(start, stop - start)));
        start = text.find_first_not_of(separators, stop);
    }
    if (numbers.empty() || text.find(",,") != std::string_view::npos) {
        refuse("a number is missing in {}", text::quote(text));
    }
    return numbers;
}

std::vector<Point> parse_points(std::string_view text) {
    const std::vector<Rational> numbers = parse_numbers(text);
    if (numbers.size() % 2 != 0) {
        refuse("each point needs an x and a y, as in 0:0,5:10");
    }
    std::vector<Point> points;
    for (std::size_t k = 0; k < numbers.size(); k += 2) {
        points.push_back({.x = numbers[k], .y = numbers[k + 1]});
    }
    return points;
}

std::vector<std::string> parse_names(std::string_view text) {
    std::vector<std::string> names;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t stop = std::min(text.find(',', start), text.size());
        if (names.emplace_back(text::trimmed(text.substr(start, stop - start))).empty()) {
            refuse("name {} is empty", names.size());
        }
        start = stop + 1;
    }
    return names;
}

Rational parse_positive(std::string_view text) {
    Rational value = Rational::parse(text);
    if (value.sign() <= 0) {
        refuse("must be positive, not {}", text::quote(text));
    }
    return value;
}

std::chrono::duration<double> parse_seconds(std::string_view text) {
    constexpr int years_away = 1'000'000'000;
    const Rational seconds = Rational::parse(text);
    if (seconds.sign() < 0) {
        refuse("may not be negative, but is {}", text::quote(text));
    }
    return std::chrono::duration<double>(std::min<Rational>(seconds, years_away).to_double());
}

} // namespace

std::vector<Option> instance_options() {
    return {
        {"-m,--machines", "M", "The number of machines"},
        {"--machine-names", "A,B,...", "A name for each machine"},
        {"--shop", "KIND", "open (default) or parallel"},
        {"--preemption", "KIND", "none (default), integer or any"},
        {"--objective", "TYPE",
         "completion (F1), squared-completion (F2), squared-waiting (F3),\n"
         "squared-tardiness (F4), discounted (F5), exponential-lateness (F6),\n"
         "tardiness, late-jobs, polynomial, piecewise-linear,\n"
         "makespan (when the last job ends) or max-lateness"},
        {"--rate", "R", "For discounted: 1 - e^(-R C)"},
        {"--alpha", "A", "For exponential-lateness: e^(A (C - due))"},
        {"--coefficients", "A0,A1,...", "For polynomial: A0 + A1 C + ..."},
        {"--points", "X:Y,X:Y,...", "For piecewise-linear: the cost is Y at time X"},
        {"--max-wait", "T", "No job waits longer than this in all between its first start and its last end"},
    };
}

InstanceOverrides instance_overrides(const Arguments& arguments) {
    const auto machines = arguments.integer("--machines", 1, limits::machines);
    return {.machines = machines ? std::optional(static_cast<int>(*machines)) : std::nullopt,
            .shop = arguments.parsed("--shop", text::parse_shop),
            .preemption = arguments.parsed("--preemption", text::parse_preemption),
            .objective = arguments.parsed("--objective", text::parse_objective_type),
            .rate = arguments.parsed("--rate", parse_positive),
            .alpha = arguments.parsed("--alpha", parse_positive),
            .coefficients = arguments.parsed("--coefficients", parse_numbers),
            .points = arguments.parsed("--points", parse_points),
            .machine_names = arguments.parsed("--machine-names", parse_names),
            .time_unit = arguments.parsed("--time-unit", parse_positive),
            .start = arguments.parsed("--start", parse_start),
            .breaks = arguments.has("--break") ? std::optional(arguments.all("--break")) : std::nullopt,
            .max_wait = arguments.parsed("--max-wait", [](std::string_view text) { return Rational::parse(text); })};
}

Option instance_argument() {
    return {.names = "INSTANCE",
            .help = "JSON, a job list (CSV, .xlsx, Markdown or JSON) or a Taillard file; - is standard input",
            .required = true};
}

Instance load_instance(const Arguments& arguments, Reading& reading) {
    const InstanceOverrides overrides = instance_overrides(arguments);
    InputFile file(*arguments.text("INSTANCE"));
    return read_instance(file.stream(), file.name(), overrides, reading);
}

std::vector<Option> solver_options() {
    return {{"--time-limit", "S", "Stop after S seconds with the best answer so far, as Ctrl-C does"},
            {"--tree-memory", "MIB", "The memory that a search may use for its tree, in MiB (default 512)"},
            {"--tolerance", "T", "The relative gap to prove when the optimum is irrational (default 1e-12)"}};
}

Rational chosen_tolerance(const Arguments& arguments) {
    return arguments.parsed("--tolerance", parse_positive).value_or(default_tolerance());
}

Watch watch_over_reading(const Arguments& arguments) {
    return Watch([limit = arguments.parsed("--time-limit", parse_seconds)] {
        constexpr std::chrono::milliseconds grace(250); // So that a limit of 0 still gives an answer.
        if (limit && processor_time() > *limit + grace) {
            throw Stopped(fmt::format("{}, while reading", reason_for(Limit::time)));
        }
    });
}

SolverRun::SolverRun(const Arguments& arguments) {
    options_.build_schedule = !arguments.has("--no-schedule");
    options_.tolerance = chosen_tolerance(arguments);
    if (const auto limit = arguments.parsed("--time-limit", parse_seconds)) {
        options_.time_limit = *limit - std::min(*limit, processor_time()); // Reading has used some.
    }
    options_.stop = interrupt_.token();
    options_.hard_limits = true;
    if (const auto mebibytes = arguments.integer("--tree-memory", 0, 1 << 30)) {
        options_.max_tree_bytes = static_cast<std::size_t>(*mebibytes) << 20U;
    }
    if (StatusLine::is_visible()) {
        options_.on_progress = [this](const Progress& progress) { search_ = progress; };
        options_.on_activity = [this](const Activity& activity) {
            if (activity.elapsed >= std::chrono::milliseconds(100)) { // A short run would only flicker.
                status_.show(show_progress(activity, search_));
            }
        };
    }
}

} // namespace unitshop::cli
