// Draws a scene as SVG, from top to bottom. A long axis is wrapped into bands, like lines of text, so that labels stay
// legible. Colour is never the only cue: bars carry labels, and violations carry hatching and a number.

#include "gantt/canvas.hpp"
#include "gantt/scene.hpp"
#include "message/text.hpp"

#include <unitshop/gantt.hpp>

#include <algorithm>
#include <cmath>

namespace unitshop::detail::gantt {
namespace {

// Lengths in pixels.
constexpr double margin = 24;
constexpr double line_height = 18;
constexpr double narrowest_plot = 520;
constexpr double widest_plot = 1000;
constexpr double widest_plot_with_job_rows = 1200;
constexpr double widest_name = 160;
constexpr double widest_label = 104;
constexpr double job_row_height = 18;

/// The stretch of time that one band shows, and where its rows begin.
struct Band {
    double begin;
    double end;
    double top;
    bool opens_stretch;
};

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// The first of 1, 2, 5, 10, 20, … that reaches `least`.
double round_step(double least) {
    double power = 1;
    while (5 * power < least) {
        power *= 10;
    }
    return power >= least ? power : power * (2 * power >= least ? 2 : 5);
}

/// What a chart says of its schedule, beside drawing it.
struct Caption {
    std::string outcome{}; ///< "Status: optimal" or the like.
    std::optional<Real> objective{};
    std::optional<Real> lower_bound{};
    std::span<const Violation> violations{};
    std::span<const std::string> notes{};
};

class Chart {
public:
    Chart(const Instance& instance, const Schedule& schedule, Caption caption)
        : instance_(&instance), clock_(clock_of(instance)), scene_(scene_of(instance, schedule)),
          caption_(std::move(caption)), violations_(caption_.violations) {
        choose_scale();
    }

    void write(std::ostream& out) && {
        const std::string title =
            counted(instance_->jobs.size(), "job") + " on " + counted(instance_->machines, "machine");
        draw_heading(title);
        for (const Stretch& stretch : scene_.stretches) {
            const double end = stretch.end.to_double();
            for (double begin = stretch.begin.to_double(); begin < end;) {
                const Band band{begin, std::min(begin + band_length_, end), y_, begin == stretch.begin.to_double()};
                draw_band(band);
                begin = band.end;
            }
        }
        draw_legend();
        draw_remarks();
        canvas_.write(out, right_ + margin, y_ + (margin / 2), Text(title));
    }

private:
    [[nodiscard]] bool is_known(int job) const { return job >= 0 && job < instance_->job_count(); }
    [[nodiscard]] bool is_named(int job) const { return is_known(job) && !instance_->jobs[job].name.empty(); }
    [[nodiscard]] static Text number(int job) { return Text(std::to_string(std::int64_t{job} + 1)); }
    [[nodiscard]] Text name(int job) const { return is_named(job) ? Text(instance_->jobs[job].name) : number(job); }
    [[nodiscard]] Text label(int job) const { return shows_names_ ? name(job) : number(job); }
    [[nodiscard]] Text row_name(const JobRow& row) const {
        return is_named(row.job) ? name(row.job) : Text(fmt::format("Job {}", row.job + 1));
    }
    [[nodiscard]] Colour colour(int job) const {
        return is_known(job) ? palette[scene_.appearance.at(job) % palette.size()] : Colour{"#ddd", ink};
    }
    [[nodiscard]] std::string clock(const Rational& time) const { return brief(clock_, time); }
    [[nodiscard]] double x_of(const Band& band, const Rational& time) const {
        return left_ + ((std::clamp(time.to_double(), band.begin, band.end) - band.begin) * scale_);
    }
    /// The box of a stretch of time in one row, or nothing if it is not in this band.
    [[nodiscard]] std::optional<Box> box_of(const Band& band, int row, const Rational& from, const Rational& to) const {
        const double start = from.to_double();
        if (row >= std::ssize(scene_.rows) || start >= band.end ||
            (to.to_double() <= band.begin && start < band.begin)) {
            return std::nullopt;
        }
        const double x = x_of(band, from);
        return Box{x, band.top + (row * row_height_) + 2, x_of(band, to) - x, row_height_ - 4};
    }

    void choose_scale() {
        double length = 0;
        double longest = 0;
        for (const Stretch& stretch : scene_.stretches) {
            length += (stretch.end - stretch.begin).to_double();
            longest = std::max(longest, (stretch.end - stretch.begin).to_double());
        }
        const auto rows = static_cast<double>(scene_.rows.size());
        const double most_bands =
            std::clamp(std::floor(200 / (rows + static_cast<double>(scene_.job_rows.size()))), 1.0, 12.0);
        double names = 0;
        double numbers = 0;
        for (const auto& [job, rank] : scene_.appearance) {
            names = std::max(names, name(job).width() + 10);
            numbers = std::max(numbers, number(job).width() + 6);
        }
        // Each band repeats the rows of the jobs, so a day is kept in one band for longer.
        const double widest = scene_.job_rows.empty() ? widest_plot : widest_plot_with_job_rows;
        shows_names_ = names <= widest_label && length * names <= most_bands * widest;
        const double unit = std::max(shows_names_ ? names : numbers, 24.0);
        const double bands = std::min(std::ceil(length / std::floor(widest / unit)), most_bands);
        band_length_ = std::min(std::ceil(length / bands), longest);
        const double plot = std::clamp(band_length_ * std::max(unit, 52.0), narrowest_plot, widest);
        scale_ = plot / band_length_;
        row_height_ = rows * bands <= 16 ? 36 : 22;
        tick_step_ = round_step(
            (std::max(Text(clock(scene_.end())).width(), Text(clock(scene_.end() - 1)).width()) + 24) / scale_);
        for (const std::string& row : scene_.rows) {
            left_ = std::max(left_, margin + std::min(Text(row).width(), widest_name) + 10);
        }
        for (const JobRow& row : scene_.job_rows) {
            left_ = std::max(left_, margin + std::min(row_name(row).width(), widest_name) + 10);
        }
        right_ = left_ + plot + (Text(clock(scene_.end())).width() / 2);
    }

    void draw_heading(const std::string& title) {
        const bool open = instance_->shop == Shop::open;
        std::string_view preemption = instance_->preemption == Preemption::any ? "free preemption" : "no preemption";
        if (!open && instance_->preemption == Preemption::integer) {
            preemption = "preemption at whole units";
        }
        canvas_.text(margin, margin + 4, Text(title), ink, "start", R"( font-size="16" font-weight="bold")");
        canvas_.text(margin, margin + 24,
                     Text(fmt::format("{}, {}", open ? "Open shop" : "Parallel machines", preemption)), faint);
        y_ = margin + 34;
        std::string result = fmt::format("Objective: {}", to_string(instance_->objective.type));
        if (caption_.objective) {
            result += " = " + brief_cost(*caption_.objective, Rounding::up);
        }
        if (caption_.objective && caption_.objective->is_rational() && clock_.start &&
            instance_->objective.type == ObjectiveType::makespan) {
            result += fmt::format(" (until {})", clock(caption_.objective->rational_part() / clock_.unit));
        }
        if (caption_.lower_bound && caption_.lower_bound != caption_.objective) {
            result += ", lower bound " + brief_cost(*caption_.lower_bound, Rounding::down);
        }
        paragraph(margin, caption_.outcome.empty() ? result : result + ". " + caption_.outcome + '.', ink);
        y_ += 12;
    }

    void draw_band(const Band& band) {
        const double width = (band.end - band.begin) * scale_;
        for (const std::string& row : scene_.rows) {
            canvas_.rect({left_, y_ + 2, width, row_height_ - 4}, R"(fill="#f3f5f7")");
            canvas_.text(left_ - 10, y_ + (row_height_ / 2), Text(row).cut_to(widest_name), ink, "end");
            y_ += row_height_;
        }
        draw_breaks(band, band.top + 2, y_ - 2, true);
        double first_label = left_; // Where the labels of the ticks begin.
        for (const std::int64_t tick : ticks_of(band)) {
            first_label = std::min(first_label, x_of(band, tick) - (Text(clock(tick)).width() / 2));
            canvas_.rect({x_of(band, tick) - 0.5, band.top, 1, y_ + 5 - band.top}, R"(fill="#d1d9e0")");
            canvas_.text(x_of(band, tick), y_ + 14, Text(clock(tick)), faint, "middle");
        }
        canvas_.text(std::min(left_ - 26, first_label - 6), y_ + 14, Text("Time"), faint, "end");
        y_ += 26;
        for (const Bar& bar : scene_.bars) {
            draw_bar(band, bar);
        }
        for (std::size_t index = 0; index < std::min(violations_.size(), max_violations); ++index) {
            mark_violation(band, index);
        }
        draw_due_dates(band);
        draw_job_rows(band);
        y_ += 12;
    }

    /// A band that is too short to reach a round time gets one tick at its beginning.
    [[nodiscard]] std::vector<std::int64_t> ticks_of(const Band& band) const {
        std::vector<std::int64_t> ticks;
        const auto step = static_cast<std::int64_t>(tick_step_);
        for (auto tick = static_cast<std::int64_t>(std::ceil(band.begin / tick_step_)) * step;
             static_cast<double>(tick) <= band.end; tick += step) {
            ticks.push_back(tick);
        }
        return ticks.empty() && band.opens_stretch ? std::vector{static_cast<std::int64_t>(band.begin)} : ticks;
    }

    /// The box of a stretch of time between two heights, or nothing if none of it is in this band.
    [[nodiscard]] std::optional<Box> box_between(const Band& band, const Rational& from, const Rational& to, double top,
                                                 double bottom) const {
        const double x = x_of(band, from);
        const double width = x_of(band, to) - x;
        return width > 0 ? std::optional(Box{x, top, width, bottom - top}) : std::nullopt;
    }

    void draw_breaks(const Band& band, double top, double bottom, bool is_labelled) {
        const Text word("Break");
        for (const auto& [from, to] : scene_.breaks) {
            const std::optional<Box> box = box_between(band, from, to, top, bottom);
            if (!box) {
                continue;
            }
            canvas_.shade(*box, "break", fmt::format("A break from {} to {}", clock(from), clock(to)));
            shows_shade_ = true;
            // Work inside a break is drawn over it, and the two labels must not meet.
            if (is_labelled && violations_.empty() && word.width() + 4 <= box->width) {
                canvas_.text(box->x + (box->width / 2), (top + bottom) / 2, word, ink, "middle");
            }
        }
    }

    /// Below the machines, each job that is not always there has a thin row with its closed times and its work.
    void draw_job_rows(const Band& band) {
        const double top = y_;
        const double bottom = top + (static_cast<double>(scene_.job_rows.size()) * job_row_height);
        if (scene_.job_rows.empty()) {
            return;
        }
        for (const JobRow& row : scene_.job_rows) {
            canvas_.rect({left_, y_ + 2, (band.end - band.begin) * scale_, job_row_height - 4}, R"(fill="#f3f5f7")");
            canvas_.text(left_ - 10, y_ + (job_row_height / 2), row_name(row).cut_to(widest_name), faint, "end");
            y_ += job_row_height;
        }
        for (const std::int64_t tick : ticks_of(band)) {
            canvas_.rect({x_of(band, tick) - 0.5, top - 3, 1, bottom - top + 3}, R"(fill="#d1d9e0")");
        }
        draw_breaks(band, top + 2, bottom - 2, false);
        for (y_ = top; const JobRow& row : scene_.job_rows) {
            for (const auto& [from, to, why] : row.closed) {
                if (const auto box = box_between(band, from, to, y_ + 2, y_ + job_row_height - 2)) {
                    canvas_.shade(*box, "closed", describe_job(*instance_, row.job) + ' ' + why);
                    shows_shade_ = true;
                }
            }
            for (const Piece& piece : row.pieces) {
                if (const auto box = box_between(band, piece.start, piece.end, y_ + 5, y_ + job_row_height - 5)) {
                    const double gap = std::min(box->width / 8, 1.0);
                    canvas_.rect({box->x + gap, box->y, box->width - (2 * gap), box->height},
                                 fmt::format(R"(class="visit" rx="2" fill="{}")", colour(row.job).fill),
                                 describe(piece));
                }
            }
            y_ += job_row_height;
        }
        y_ += 6;
    }

    [[nodiscard]] std::string describe(const Piece& piece) const {
        return fmt::format("{} on {} from {} to {}", describe_job(*instance_, piece.job),
                           describe_machine(*instance_, piece.machine), clock(piece.start), clock(piece.end));
    }

    void draw_bar(const Band& band, const Bar& bar) {
        const Piece& piece = bar.piece;
        std::optional<Box> box = box_of(band, bar.row, piece.start, piece.end);
        if (!box) {
            return;
        }
        if (bar.part != Bar::Part::whole) {
            box->height /= 2;
            box->y += bar.part == Bar::Part::lower ? box->height : 0;
        }
        const double gap = std::min(box->width / 8, 1.0);
        canvas_.rect({box->x + gap, box->y, std::max(box->width - (2 * gap), 0.5), box->height},
                     fmt::format(R"(class="piece" rx="{:.1f}" fill="{}")", 3 * gap, colour(piece.job).fill),
                     describe(piece));
        const bool label_fits = label(piece.job).width() + 4 <= box->width;
        const Text shown = label_fits ? label(piece.job) : number(piece.job);
        if (shown.width() + 3 <= box->width) {
            canvas_.text(box->x + (box->width / 2), box->y + (box->height / 2), shown, colour(piece.job).text,
                         "middle");
            needs_legend_ = needs_legend_ || (is_named(piece.job) && !(shows_names_ && label_fits));
        }
    }

    /// Hatches the place that a violation names, or else the pieces of its jobs that it is about.
    void mark_violation(const Band& band, std::size_t index) {
        const Violation& violation = violations_[index];
        bool first = true;
        const auto mark = [&](int row, const Rational& from, const Rational& to) {
            if (const auto box = box_of(band, row, std::min(from, to), std::max(from, to))) {
                canvas_.hatch(*box, violation.message);
                if (std::exchange(first, false)) {
                    canvas_.badge(std::min(box->x + 4, right_ - 32), box->y, index + 1);
                }
            }
        };
        const bool timed = violation.from && violation.to;
        if (timed && violation.machine) {
            mark(row_of(*instance_, *violation.machine), *violation.from, *violation.to);
            return;
        }
        for (const auto& [piece, row, part] : scene_.bars) {
            if (std::ranges::find(violation.jobs, piece.job) == violation.jobs.end() ||
                violation.machine.value_or(piece.machine) != piece.machine) {
                continue;
            }
            const Rational& from = timed ? std::max(piece.start, *violation.from) : piece.start;
            const Rational& to = timed ? std::min(piece.end, *violation.to) : piece.end;
            if (from < to) {
                mark(row, from, to);
            }
        }
    }

    /// Each due date takes the first level with room for its label. When all are full, it goes without one.
    void draw_due_dates(const Band& band) {
        constexpr std::size_t most_levels = 8;
        std::vector<double> taken_until;
        for (const auto& [job, time, lateness] : scene_.due_dates) {
            if (const double at = time.to_double();
                at > band.end || at < band.begin || (at == band.begin && !band.opens_stretch)) {
                continue;
            }
            const double x = x_of(band, time);
            const std::size_t level =
                std::ranges::find_if(taken_until, [&](double until) { return until < x - 6; }) - taken_until.begin();
            const double y = y_ + (static_cast<double>(level % most_levels) * line_height) + 8;
            canvas_.triangle(x, y, colour(job).fill, describe_job(*instance_, job) + " is due at " + clock(time));
            if (level < most_levels) {
                const Text late(lateness > 0 ? "+" + brief(lateness * clock_.unit) : "");
                const double end = x + 9 + label(job).width() + (lateness > 0 ? late.width() + 3 : 0);
                canvas_.text(x + 9, y, label(job), ink);
                if (lateness > 0) {
                    canvas_.text(end - late.width(), y, late, alarm);
                    shows_lateness_ = true;
                }
                taken_until.resize(std::max(taken_until.size(), level + 1));
                taken_until[level] = end;
                right_ = std::max(right_, end - (margin / 2));
            }
        }
        if (!taken_until.empty()) {
            canvas_.text(left_ - 26, y_ + 8, Text("Due"), faint, "end");
            y_ += static_cast<double>(taken_until.size()) * line_height;
        }
    }

    /// Gives the names of jobs that were labelled by number, unless there are too many to look up.
    void draw_legend() {
        constexpr std::size_t most_entries = 240;
        if (!needs_legend_ || scene_.appearance.size() > most_entries) {
            return;
        }
        double widest = 0;
        std::vector<std::pair<int, Text>> entries;
        for (const auto& [job, rank] : scene_.appearance) {
            if (is_named(job)) {
                entries.emplace_back(
                    job, Text(fmt::format("{} {}", job + 1, instance_->jobs[job].name)).cut_to(2 * widest_name));
                widest = std::max(widest, entries.back().second.width() + 30);
            }
        }
        double x = margin;
        for (const auto& [job, entry] : entries) {
            if (x + widest > right_ + margin) {
                x = margin;
                y_ += line_height;
            }
            canvas_.rect({x, y_ + 3, 11, 11}, fmt::format(R"(rx="2" fill="{}")", colour(job).fill));
            canvas_.text(x + 16, y_ + 8, entry, ink);
            x += widest;
        }
        y_ += line_height + 8;
    }

    void paragraph(double x, std::string_view words, std::string_view fill) {
        for (const Text& line : Text(words).wrapped_to(right_ - x)) {
            canvas_.text(x, y_ + 8, line, fill);
            y_ += line_height;
        }
    }

    void draw_remarks() {
        const std::size_t listed = std::min(violations_.size(), max_violations);
        for (std::size_t index = 0; index < listed; ++index) {
            canvas_.badge(margin + 8, y_ + 8, index + 1);
            paragraph(margin + 22, violations_[index].message, ink);
            y_ += 2;
        }
        if (listed < violations_.size()) {
            paragraph(margin, fmt::format("Further violations: {}.", violations_.size() - listed), faint);
        }
        if (shows_lateness_) {
            const std::string_view measure = clock_.start ? "many minutes " : "";
            paragraph(margin, fmt::format("A number after + is how {}late the job completes.", measure), faint);
        }
        if (shows_shade_) {
            paragraph(margin,
                      scene_.job_rows.empty()
                          ? "Shaded times are breaks."
                          : "Shaded times are breaks, or times at which the row's job is not available.",
                      faint);
        }
        for (const std::string& note : caption_.notes) {
            paragraph(margin, "Note: " + note, ink);
        }
        for (const std::string& note : scene_.notes) {
            paragraph(margin, note, faint);
        }
    }

    const Instance* instance_;
    UserClock clock_;
    Scene scene_;
    Caption caption_;
    std::span<const Violation> violations_;

    bool shows_names_ = false;
    double band_length_ = 1; // In operations.
    double tick_step_ = 1;
    double scale_ = 1; // Pixels for one operation.
    double row_height_ = 0;
    double left_ = margin + 56;
    double right_ = 0;

    Canvas canvas_;
    double y_ = 0; // How far down the drawing has come.
    bool needs_legend_ = false;
    bool shows_lateness_ = false;
    bool shows_shade_ = false;
};

} // namespace
} // namespace unitshop::detail::gantt

void unitshop::write_gantt(std::ostream& out, const Instance& instance, const Schedule& schedule,
                           std::span<const Violation> violations) {
    validate(instance);
    detail::gantt::Chart(instance, schedule, {.violations = violations}).write(out);
}

void unitshop::write_chart(std::ostream& out, const Instance& instance, const Solution& solution) {
    validate(instance);
    if (!solution.schedule) {
        detail::refuse("a chart needs a schedule, and the solution has none");
    }
    detail::gantt::Chart(instance, *solution.schedule,
                         {.outcome = solution.status ? fmt::format("Status: {}", to_string(*solution.status)) : "",
                          .objective = solution.objective,
                          .lower_bound = solution.lower_bound,
                          .notes = solution.notes})
        .write(out);
}

void unitshop::write_chart(std::ostream& out, const Instance& instance, const Schedule& schedule, const Report& report,
                           std::span<const std::string> notes) {
    validate(instance);
    detail::gantt::Chart(instance, schedule,
                         {.outcome = fmt::format("Verdict: {}", to_string(report.verdict)),
                          .objective = report.objective,
                          .lower_bound = report.lower_bound,
                          .violations = report.violations,
                          .notes = notes})
        .write(out);
}
