// Draws a scene as SVG, from top to bottom. A long axis is wrapped into bands, like lines of text, so that labels stay
// legible. Colour is never the only cue: bars carry labels, and violations carry hatching and a number.

#include "gantt/canvas.hpp"
#include "gantt/scene.hpp"
#include "message/text.hpp"

#include <unitshop/gantt.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace unitshop::detail::gantt {
namespace {

// Lengths in pixels.
constexpr double margin = 24;
constexpr double line_height = 18;
constexpr double narrowest_plot = 520;
constexpr double widest_plot = 1000;
constexpr double widest_plot_with_job_rows = 1200;
constexpr double widest_name = 240;
constexpr double narrowest_label = 24;
constexpr double widest_label = 112;
constexpr double label_padding = 8;
constexpr double label_line_height = 13;
constexpr double job_row_height = 22;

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

/// A warning without the advice on flags that ends it, which is of no use to whoever is handed the chart.
std::string without_flags(std::string_view note) {
    const std::size_t first_end = std::min(note.find(". "), note.find("; "));
    const std::size_t flag = note.find(" --", first_end);
    if (flag == std::string_view::npos) {
        return std::string(note);
    }
    std::size_t end = first_end;
    for (const std::string_view mark : {". ", "; "}) {
        const std::size_t at = note.rfind(mark, flag);
        end = at == std::string_view::npos ? end : std::max(end, at);
    }
    return std::string(note.substr(0, end)) + '.';
}

/// What a chart says of its schedule, beside drawing it.
struct Caption {
    std::string_view title{}; ///< The user's, if any.
    std::string outcome{};    ///< "Status: optimal" or the like.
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
        const std::string size =
            counted(instance_->jobs.size(), "job") + " on " + counted(instance_->machines, "machine");
        const Text title(has_title() ? caption_.title : size);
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
        canvas_.write(out, right_ + margin, y_ + (margin / 2), title);
    }

private:
    [[nodiscard]] bool has_title() const { return !text::trimmed(caption_.title).empty(); }
    [[nodiscard]] bool is_known(int job) const { return job >= 0 && job < instance_->job_count(); }
    [[nodiscard]] bool is_named(int job) const { return is_known(job) && !instance_->jobs[job].name.empty(); }
    [[nodiscard]] static Text number(int job) { return Text(std::to_string(std::int64_t{job} + 1)); }
    [[nodiscard]] Text name(int job) const { return is_named(job) ? Text(instance_->jobs[job].name) : number(job); }
    [[nodiscard]] Text label(int job) const {
        return labels_.contains(job) ? name(job).cut_to(widest_label) : number(job);
    }
    [[nodiscard]] Text row_name(const JobRow& row) const {
        return is_named(row.job) ? name(row.job) : Text(fmt::format("Job {}", row.job + 1));
    }
    /// Where jobs have rows, colours tell the machines apart. There are too few for each job to have its own.
    [[nodiscard]] Colour colour(int job) const {
        return is_known(job) && scene_.job_rows.empty() ? palette[scene_.appearance.at(job) % palette.size()]
                                                        : Colour{"#9aa4ae", ink};
    }
    [[nodiscard]] Colour colour(const Bar& bar) const {
        return scene_.job_rows.empty() ? colour(bar.piece.job) : palette[bar.row % palette.size()];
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

    /// The least width of a bar that shows every name in full, in one line or two, and in the jobs' rows every
    /// machine's. Past widest_label, names are shortened instead.
    [[nodiscard]] double width_for_names() const {
        double width = narrowest_label;
        for (const auto& [job, rank] : scene_.appearance) {
            for (const Text shown = name(job); width < widest_label && !shown.fits_two_lines(width - label_padding);) {
                width += 4;
            }
        }
        for (const std::string& row : scene_.job_rows.empty() ? std::span<const std::string>() : scene_.rows) {
            width = std::max(width, Text(row).width() + label_padding);
        }
        return std::min(width, widest_label);
    }

    /// A job keeps its number if its name would be shortened to that of another.
    void choose_labels() {
        std::map<std::vector<Text>, std::set<Text>> names_shown_as;
        const double room = std::min(scale_, 2 * widest_label) - label_padding;
        for (const auto& [job, rank] : scene_.appearance) {
            if (is_named(job)) {
                names_shown_as[labels_[job] = name(job).in_two_lines(room)].insert(name(job));
            }
        }
        std::erase_if(labels_, [&](const auto& entry) { return names_shown_as[entry.second].size() > 1; });
    }

    void choose_scale() {
        double length = 0;
        double longest = 0;
        for (const Stretch& stretch : scene_.stretches) {
            length += (stretch.end - stretch.begin).to_double();
            longest = std::max(longest, (stretch.end - stretch.begin).to_double());
        }
        const auto rows = static_cast<double>(scene_.rows.size());
        const double most_bands = std::clamp(std::floor(200 / rows), 1.0, scene_.job_rows.empty() ? 12.0 : 24.0);
        const double names = width_for_names();
        double numbers = narrowest_label;
        for (const auto& [job, rank] : scene_.appearance) {
            numbers = std::max(numbers, number(job).width() + 6);
        }
        // Each band has rows for its jobs, so a day is kept in one band for longer.
        const double widest = scene_.job_rows.empty() ? widest_plot : widest_plot_with_job_rows;
        const bool shows_names = length <= most_bands * std::floor(widest / names);
        const double unit = shows_names ? std::max(names, numbers) : numbers;
        const double bands = std::min(std::ceil(length / std::floor(widest / unit)), most_bands);
        band_length_ = std::min(std::ceil(length / bands), longest);
        const double plot = std::clamp(band_length_ * std::max(unit, 52.0), narrowest_plot, widest);
        scale_ = plot / band_length_;
        if (shows_names) {
            choose_labels();
        }
        const bool wraps = std::ranges::any_of(labels_, [](const auto& entry) { return entry.second.size() > 1; });
        row_height_ = wraps || rows * bands <= 16 ? 36 : 22;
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

    void draw_heading(const Text& title) {
        const bool open = instance_->shop == Shop::open;
        std::string_view preemption = instance_->preemption == Preemption::any ? "free preemption" : "no preemption";
        if (!open && instance_->preemption == Preemption::integer) {
            preemption = "preemption at whole units";
        }
        constexpr double title_size = 16;
        constexpr double boldness = 1.1;
        y_ = margin - 4;
        for (const Text& line : title.wrapped_to((right_ - margin) * font_size / (title_size * boldness))) {
            canvas_.text(margin, y_ + 8, line, ink, "start",
                         fmt::format(R"( font-size="{}" font-weight="bold")", title_size));
            y_ += 20;
        }
        if (!has_title() || scene_.job_rows.empty()) {
            paragraph(margin, fmt::format("{}, {}", open ? "Open shop" : "Parallel machines", preemption), faint);
        }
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
            canvas_.text(left_ - 10, y_ + (row_height_ / 2), Text(row).abridged_to(widest_name), ink, "end");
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

    /// Below the machines, each job with work in this band has a row: where it has to be, and its closed times.
    void draw_job_rows(const Band& band) {
        std::vector<const JobRow*> rows;
        for (const JobRow& row : scene_.job_rows) {
            const auto is_in_band = [&](const Bar& bar) {
                return box_of(band, bar.row, bar.piece.start, bar.piece.end).has_value();
            };
            if (std::ranges::any_of(row.bars, is_in_band)) {
                rows.push_back(&row);
            }
        }
        if (rows.empty()) {
            return;
        }
        const double top = y_;
        for (const JobRow* row : rows) {
            canvas_.rect({left_, y_ + 2, (band.end - band.begin) * scale_, job_row_height - 4}, R"(fill="#f3f5f7")");
            canvas_.text(left_ - 10, y_ + (job_row_height / 2), row_name(*row).abridged_to(widest_name), ink, "end");
            y_ += job_row_height;
        }
        for (const std::int64_t tick : ticks_of(band)) {
            canvas_.rect({x_of(band, tick) - 0.5, top - 3, 1, y_ - top + 3}, R"(fill="#d1d9e0")");
        }
        draw_breaks(band, top + 2, y_ - 2, false);
        for (y_ = top; const JobRow* row : rows) {
            draw_job_row(band, *row);
            y_ += job_row_height;
        }
        y_ += 14;
    }

    void draw_job_row(const Band& band, const JobRow& row) {
        const auto box_from = [&](const Rational& from, const Rational& to) {
            return box_between(band, from, to, y_ + 2, y_ + job_row_height - 2);
        };
        for (const auto& [from, to, why] : row.closed) {
            if (const auto box = box_from(from, to)) {
                canvas_.shade(*box, "closed", describe_job(*instance_, row.job) + ' ' + why);
                shows_shade_ = true;
            }
        }
        for (const Bar& bar : row.bars) {
            const auto box = box_from(bar.piece.start, bar.piece.end);
            if (!box) {
                continue;
            }
            const double gap = std::min(box->width / 8, 1.0);
            canvas_.rect({box->x + gap, box->y, box->width - (2 * gap), box->height},
                         fmt::format(R"(class="visit" rx="2" fill="{}")", colour(bar).fill), describe(bar.piece));
            const Text machine(scene_.rows[bar.row]);
            if (const double room = box->width - 4; room >= std::min(machine.width(), 4 * font_size)) {
                canvas_.text(box->x + (box->width / 2), box->y + (box->height / 2), machine.abridged_to(room),
                             colour(bar).text, "middle");
            }
        }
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
                     fmt::format(R"(class="piece" rx="{:.1f}" fill="{}")", 3 * gap, colour(bar).fill), describe(piece));
        const auto fits = [&](const std::vector<Text>& lines) {
            return (lines.size() == 1 || box->height >= 2 * label_line_height) &&
                   std::ranges::all_of(lines, [&](const Text& line) { return line.width() + 3 <= box->width; });
        };
        const auto label = labels_.find(piece.job);
        const bool shows_name = label != labels_.end() && fits(label->second);
        const std::vector<Text> lines = shows_name ? label->second : std::vector{number(piece.job)};
        if (!fits(lines)) {
            return;
        }
        double y = box->y + ((box->height - (static_cast<double>(lines.size() - 1) * label_line_height)) / 2);
        for (const Text& line : lines) {
            canvas_.text(box->x + (box->width / 2), y, line, colour(bar).text, "middle");
            y += label_line_height;
        }
        if (!shows_name && is_named(piece.job)) {
            numbered_.insert(piece.job);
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
        if (numbered_.empty() || numbered_.size() > most_entries) {
            return;
        }
        double widest = 0;
        std::vector<std::pair<int, Text>> entries;
        for (const int job : numbered_) {
            entries.emplace_back(
                job, Text(fmt::format("{}: {}", job + 1, instance_->jobs[job].name)).abridged_to(2 * widest_name));
            widest = std::max(widest, entries.back().second.width() + 30);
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
            paragraph(margin, "Shaded times are breaks, or times at which somebody is not there.", faint);
        }
        for (const std::string& note : caption_.notes) {
            paragraph(margin, "Note: " + without_flags(note), ink);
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

    std::map<int, std::vector<Text>> labels_; // The lines in the bars of each job that goes by its name.
    double band_length_ = 1;                  // In operations.
    double tick_step_ = 1;
    double scale_ = 1; // Pixels for one operation.
    double row_height_ = 0;
    double left_ = margin + 56;
    double right_ = 0;

    Canvas canvas_;
    double y_ = 0;           // How far down the drawing has come.
    std::set<int> numbered_; // The jobs whose number stands for their name somewhere.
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
    write_chart(out, instance, solution, "");
}

void unitshop::write_chart(std::ostream& out, const Instance& instance, const Solution& solution,
                           std::string_view title) {
    validate(instance);
    if (!solution.schedule) {
        detail::refuse("a chart needs a schedule, and the solution has none");
    }
    detail::gantt::Chart(instance, *solution.schedule,
                         {.title = title,
                          .outcome = solution.status ? fmt::format("Status: {}", to_string(*solution.status)) : "",
                          .objective = solution.objective,
                          .lower_bound = solution.lower_bound,
                          .notes = solution.notes})
        .write(out);
}

void unitshop::write_chart(std::ostream& out, const Instance& instance, const Schedule& schedule, const Report& report,
                           std::span<const std::string> notes) {
    write_chart(out, instance, schedule, report, notes, "");
}

void unitshop::write_chart(std::ostream& out, const Instance& instance, const Schedule& schedule, const Report& report,
                           std::span<const std::string> notes, std::string_view title) {
    validate(instance);
    detail::gantt::Chart(instance, schedule,
                         {.title = title,
                          .outcome = fmt::format("Verdict: {}", to_string(report.verdict)),
                          .objective = report.objective,
                          .lower_bound = report.lower_bound,
                          .violations = report.violations,
                          .notes = notes})
        .write(out);
}
