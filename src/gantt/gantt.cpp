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
constexpr double widest_name = 160;
constexpr double widest_label = 104;

/// The stretch of time that one band shows, and where its rows begin.
struct Band {
    double begin;
    double end;
    double top;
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
        const double end = scene_.end.to_double();
        for (double begin = scene_.begin.to_double(); begin < end;) {
            const Band band{begin, std::min(begin + band_length_, end), y_};
            draw_band(band);
            begin = band.end;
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
        const double length = (scene_.end - scene_.begin).to_double();
        const auto rows = static_cast<double>(scene_.rows.size());
        const double most_bands = std::clamp(std::floor(200 / rows), 1.0, 12.0);
        double names = 0;
        double numbers = 0;
        for (const auto& [job, rank] : scene_.appearance) {
            names = std::max(names, name(job).width() + 10);
            numbers = std::max(numbers, number(job).width() + 6);
        }
        shows_names_ = names <= widest_label && length * names <= most_bands * widest_plot;
        const double unit = std::max(shows_names_ ? names : numbers, 24.0);
        const double bands = std::min(std::ceil(length / std::floor(widest_plot / unit)), most_bands);
        band_length_ = std::ceil(length / bands);
        const double plot = std::clamp(band_length_ * std::max(unit, 52.0), narrowest_plot, widest_plot);
        scale_ = plot / band_length_;
        row_height_ = rows * bands <= 16 ? 36 : 22;
        tick_step_ =
            round_step((std::max(Text(clock(scene_.end)).width(), Text(clock(scene_.end - 1)).width()) + 24) / scale_);
        for (const std::string& row : scene_.rows) {
            left_ = std::max(left_, margin + std::min(Text(row).width(), widest_name) + 10);
        }
        right_ = left_ + plot + (Text(clock(scene_.end)).width() / 2);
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
        const auto step = static_cast<std::int64_t>(tick_step_);
        for (auto tick = static_cast<std::int64_t>(std::ceil(band.begin / tick_step_)) * step;
             static_cast<double>(tick) <= band.end; tick += step) {
            canvas_.rect({x_of(band, tick) - 0.5, band.top, 1, y_ + 5 - band.top}, R"(fill="#d1d9e0")");
            canvas_.text(x_of(band, tick), y_ + 14, Text(clock(tick)), faint, "middle");
        }
        canvas_.text(left_ - 26, y_ + 14, Text("Time"), faint, "end");
        y_ += 26;
        for (const Bar& bar : scene_.bars) {
            draw_bar(band, bar);
        }
        for (std::size_t index = 0; index < std::min(violations_.size(), max_violations); ++index) {
            mark_violation(band, index);
        }
        draw_due_dates(band);
        y_ += 12;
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
                     fmt::format("{} on {} from {} to {}", describe_job(*instance_, piece.job),
                                 describe_machine(*instance_, piece.machine), clock(piece.start), clock(piece.end)));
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
            if (const double at = time.to_double(); at > band.end || (at <= band.begin && time != scene_.begin)) {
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
