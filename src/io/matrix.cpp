// Open-shop benchmark files. A plain matrix is "n m" and n rows of m times, perhaps after a line of bounds. Taillard's
// layout has more numbers on the first line, and a second matrix with each job's machines. Captions are passed over.

#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

constexpr std::size_t longest_line = limits::result_digits;
constexpr int most_other_lines = 1000;

bool starts_like_number(std::string_view line) {
    return !line.empty() && ((line.front() >= '0' && line.front() <= '9') || line.front() == '*' ||
                             (line.size() > 1 && line.front() == '-' && line[1] >= '0' && line[1] <= '9'));
}

struct Line {
    std::int64_t number = 0;
    std::vector<Rational> values{};
    bool is_starred = false;
    bool follows_caption = false;
};

class MatrixReader {
public:
    explicit MatrixReader(Input& input) : input_(&input) {}

    Draft read() {
        const Line size = read_size();
        jobs_ = count(size, 0, limits::jobs, "jobs");
        machines_ = count(size, 1, limits::machines, "machines");
        Draft draft;
        draft.instance.machines = machines_;
        draft.instance.time_unit = read_times();
        if (line_ && (size.values.size() > 2 || line_->follows_caption)) {
            read_machine_orders();
        }
        if (line_) {
            fail(*line_, fmt::format("more numbers follow the {} jobs; a file holds one instance", jobs_));
        }
        draft.instance.jobs.resize(jobs_);
        return draft;
    }

private:
    [[noreturn]] void fail(const Line& line, std::string_view cause) const {
        refuse("{}:{}: {}", input_->name(), line.number, cause);
    }

    /// Moves on to the next line of numbers, and returns the one that it leaves.
    std::optional<Line> advance() {
        std::optional<Line> left = std::exchange(line_, std::nullopt);
        Line line;
        for (int others = 0; input_->peek() != Input::end; ++others) {
            line.number = ++lines_read_;
            text_.clear();
            if (!input_->take_while(text_, longest_line, [](char c) { return c != '\n' && c != '\r'; }) ||
                others > most_other_lines) {
                fail(line, fmt::format("it is past the limit of {} characters in a line, or {} lines without numbers",
                                       longest_line, most_other_lines));
            }
            input_->take('\r');
            input_->take('\n');
            const std::string_view content = text::trimmed(std::string_view(text_).substr(0, text_.find('#')));
            if (starts_like_number(content)) {
                split(content, line);
                line_ = std::move(line);
                break;
            }
            line.follows_caption = line.follows_caption || !content.empty();
        }
        return left;
    }

    void split(std::string_view content, Line& line) const {
        constexpr std::string_view gaps = " \t*";
        line.is_starred = content.find('*') != std::string_view::npos;
        try {
            for (std::size_t from = content.find_first_not_of(gaps); from != std::string_view::npos;) {
                const std::size_t to = content.find_first_of(gaps, from);
                line.values.push_back(parse_number(content.substr(from, to - from), limits::digits));
                from = content.find_first_not_of(gaps, to);
            }
        } catch (const InvalidInput& error) {
            fail(line, error.what());
        }
    }

    Line read_size() {
        advance();
        std::optional<Line> first = advance();
        // A pair that the next line does not fit, while that line is itself a pair, is a pair of bounds.
        if (first && line_ &&
            (first->is_starred || first->values.size() == 1 ||
             (first->values.size() == 2 && line_->values.size() == 2 && first->values[1] != 2))) {
            first = advance();
        }
        if (!first || first->values.size() < 2) {
            fail(first.value_or(Line{.number = lines_read_}), "expected the numbers of jobs and machines");
        }
        return *first;
    }

    [[nodiscard]] int count(const Line& line, std::size_t position, int most, std::string_view noun) const {
        try {
            return count_from(line.values[position], most);
        } catch (const InvalidInput& error) {
            fail(line, fmt::format("{}: {}", noun, error.what()));
        }
    }

    Line read_row(int job, std::string_view noun) {
        if (!line_) {
            fail({.number = lines_read_},
                 fmt::format("the file ends after the {} of {} of its {} jobs", noun, job, jobs_));
        }
        if (std::ssize(line_->values) != machines_) {
            fail(*line_,
                 fmt::format(
                     "job {} has {} {}, but the file states {} jobs on {} machines; a job list needs a header instead",
                     job + 1, line_->values.size(), noun, jobs_, machines_));
        }
        return *advance();
    }

    Rational read_times() {
        Rational unit;
        for (int job = 0; job < jobs_; ++job) {
            const Line row = read_row(job, "times");
            unit = job == 0 ? row.values.front() : unit;
            const auto other = std::ranges::find_if(row.values, [&](const Rational& time) { return time != unit; });
            if (other != row.values.end()) {
                fail(row,
                     fmt::format("job {} has the time {}, but the first time is {}; unitshop needs all times equal{}",
                                 job + 1, *other, unit,
                                 other->is_zero() || unit.is_zero() ? ", and no job may skip a machine" : ""));
            }
            if (unit.sign() <= 0) {
                fail(row, fmt::format("the times are {}, and must be positive", unit));
            }
        }
        return unit;
    }

    /// With equal times their order means nothing, but each job must visit each machine.
    void read_machine_orders() {
        for (int job = 0; job < jobs_; ++job) {
            Line row = read_row(job, "machines");
            std::ranges::sort(row.values);
            const int first = row.values.front().is_zero() ? 0 : 1;
            for (int k = 0; k < machines_; ++k) {
                if (row.values[k] != first + k) {
                    fail(row, fmt::format("job {} must name each of the {} machines once", job + 1, machines_));
                }
            }
        }
        // Some copies end with the best known makespan.
        if (line_ && line_->values.size() == 1) {
            advance();
        }
    }

    Input* input_;
    std::string text_;
    std::optional<Line> line_;
    std::int64_t lines_read_ = 0;
    int jobs_ = 0;
    int machines_ = 0;
};

} // namespace

bool has_size_line(std::string_view start) {
    constexpr std::string_view digits = "0123456789";
    for (int count = 0; count < most_other_lines && !start.empty(); ++count) {
        const std::size_t length = std::min(start.find_first_of("\r\n"), start.size() - 1) + 1;
        const std::string_view line = text::trimmed(start.substr(0, length));
        start.remove_prefix(length);
        const std::size_t gap = line.find_first_not_of(digits);
        const std::size_t second = line.find_first_not_of(" \t", gap);
        if (gap > 0 && second > gap && second < line.size() && digits.find(line[second]) != std::string_view::npos) {
            return true;
        }
    }
    return false;
}

std::optional<Draft> read_matrix(Input& input) {
    return has_size_line(input.ahead()) ? std::optional(MatrixReader(input).read()) : std::nullopt;
}

} // namespace unitshop::detail
