#include "gantt/scene.hpp"

#include "gantt/text.hpp"
#include "message/text.hpp"
#include "problem/closed_times.hpp"

#include <unitshop/gantt.hpp>

#include <algorithm>
#include <queue>
#include <utility>

namespace unitshop::detail::gantt {
namespace {

Piece forwards(Piece piece) {
    if (piece.end < piece.start) {
        std::swap(piece.start, piece.end);
    }
    return piece;
}

/// Releases and absences may keep all machines waiting for very long. The axis leaves out a wait of more operations.
constexpr int longest_wait = 48;
constexpr std::size_t most_stretches = 12;
constexpr std::size_t most_job_rows = 200;
/// For the breaks, and for each job's absences.
constexpr std::size_t most_intervals = 500;

/// The time that a piece is drawn with at most: a few times what the jobs would take one after another.
Rational longest_time(const Instance& instance) {
    return (Rational(instance.job_count()) * instance.machines * 4) + 20;
}

/// Cuts the axis at each long wait, and drops the bars for which there is then no stretch left.
void leave_out_waits(Scene& scene, const Instance& instance) {
    const Stretch whole = scene.stretches.front();
    scene.stretches = {{.begin = whole.begin, .end = whole.begin}};
    for (std::size_t index = 0; index < scene.bars.size(); ++index) {
        const Piece& piece = scene.bars[index].piece;
        if (const Rational start = piece.start.floor(); start - scene.end() > longest_wait) {
            if (scene.stretches.size() == most_stretches) {
                scene.bars.resize(index);
                return;
            }
            scene.notes.push_back(fmt::format("The wait from {} to {} is left out.",
                                              brief(clock_of(instance), scene.end()),
                                              brief(clock_of(instance), start)));
            scene.stretches.resize(index == 0 ? 0 : scene.stretches.size());
            scene.stretches.push_back({.begin = start, .end = start});
        }
        const Rational end = piece.end - piece.start > longest_time(instance) ? piece.start + 1 : piece.end;
        Stretch& last = scene.stretches.back();
        last.end = std::max({last.end, last.begin + 1, std::min(end.ceil(), whole.end)});
    }
    scene.stretches.back().end = std::max(scene.end(), scene.stretches.back().begin + 1);
}

/// Chooses the bars and the axis. One wild time must not squeeze the rest, so the axis ends after longest_time. With
/// availability, that counts from the last time that an instance can state.
void choose_bars(Scene& scene, const Instance& instance, const Schedule& schedule) {
    const Rational lowest = -instance.horizon();
    const Rational highest = longest_time(instance) + (instance.has_availability() ? limits::time : 0);
    std::priority_queue<std::pair<Rational, std::size_t>> earliest;
    for (std::size_t index = 0; index < schedule.size(); ++index) {
        Piece piece = forwards(schedule[index]);
        const bool in_view =
            piece.end > lowest && piece.start < highest && row_of(instance, piece.machine) <= max_gantt_machines;
        if (in_view && (earliest.size() <= max_gantt_pieces || piece.start < earliest.top().first)) {
            earliest.emplace(std::move(piece.start), index);
            if (earliest.size() > max_gantt_pieces + 1) {
                earliest.pop();
            }
        }
    }
    Rational complete_until = highest;
    if (earliest.size() > max_gantt_pieces) {
        complete_until = std::max<Rational>(earliest.top().first.floor(), 1);
        earliest.pop();
    }
    Stretch& axis = scene.stretches.emplace_back(Stretch{.begin = 0, .end = 1});
    for (; !earliest.empty(); earliest.pop()) {
        if (const Piece piece = forwards(schedule[earliest.top().second]); piece.start < complete_until) {
            axis.begin = std::clamp(piece.start.floor(), lowest, axis.begin);
            const Rational& end = piece.end > highest ? piece.start + 1 : piece.end;
            axis.end = std::clamp(end.ceil(), axis.end, complete_until);
            scene.bars.push_back({.piece = piece, .row = row_of(instance, piece.machine)});
        }
    }
    std::ranges::reverse(scene.bars);
}

void name_rows(Scene& scene, const Instance& instance) {
    const int machines = std::min(instance.machines, max_gantt_machines);
    for (int machine = 0; machine < machines; ++machine) {
        const bool named = !instance.machine_names.empty() && !instance.machine_names[machine].empty();
        scene.rows.push_back(named ? instance.machine_names[machine] : fmt::format("Machine {}", machine + 1));
    }
    if (std::ranges::find(scene.bars, machines, &Bar::row) != scene.bars.end()) {
        scene.rows.emplace_back("(unknown)");
    }
}

void share_rows(Scene& scene) {
    std::vector<Bar*> latest(scene.rows.size()); // In each row, the bar so far that ends last.
    for (Bar& bar : scene.bars) {
        Bar*& before = latest[bar.row];
        if (before != nullptr && bar.piece.start < before->piece.end) {
            before->part = before->part == Bar::Part::lower ? Bar::Part::lower : Bar::Part::upper;
            bar.part = before->part == Bar::Part::lower ? Bar::Part::upper : Bar::Part::lower;
        }
        if (before == nullptr || bar.piece.end > before->piece.end) {
            before = &bar;
        }
    }
}

/// Adds the due dates of the jobs that are drawn. The axis of a complete chart grows by up to a half to hold them.
void choose_due_dates(Scene& scene, const Instance& instance, const Schedule& schedule) {
    std::vector<Rational> completion(instance.jobs.size());
    for (const Piece& piece : schedule) {
        if (piece.job >= 0 && piece.job < instance.job_count() && piece.end > completion[piece.job]) {
            completion[piece.job] = piece.end;
        }
    }
    Stretch& last = scene.stretches.back();
    const Rational end = last.end;
    const Rational room = scene.bars.size() == schedule.size() ? (end - std::max<Rational>(last.begin, 0)) / 2 : 0;
    int outside = 0;
    for (const auto& [job, rank] : scene.appearance) {
        if (job < 0 || job >= instance.job_count()) {
            continue;
        }
        if (const Rational& due = *instance.jobs[job].due; scene.shows(due, due) || (due > end && due <= end + room)) {
            scene.due_dates.push_back({.job = job, .time = due, .lateness = completion[job] - due});
            last.end = std::max(last.end, due.ceil());
        } else {
            ++outside;
        }
    }
    std::ranges::stable_sort(scene.due_dates, {}, &DueDate::time);
    if (outside > 0) {
        scene.notes.push_back(fmt::format("Due dates outside the time shown: {}.", outside));
    }
}

/// Those that the axis shows, merged where they overlap. Sets `is_cut` if there are too many to draw them all.
std::vector<TimeInterval> on_axis(const Scene& scene, const std::vector<TimeInterval>& intervals, bool& is_cut) {
    const ClosedTimes merged(intervals);
    std::vector<TimeInterval> shown;
    std::ranges::copy_if(merged.intervals(), std::back_inserter(shown),
                         [&](const TimeInterval& interval) { return scene.shows(interval.from, interval.to); });
    is_cut = is_cut || shown.size() > most_intervals;
    shown.resize(std::min(shown.size(), most_intervals));
    return shown;
}

JobRow row_for(const Scene& scene, const Instance& instance, int index, bool& is_cut) {
    const Job& job = instance.jobs[index];
    const auto shown = [&](int time) { return brief(clock_of(instance), time); };
    JobRow row{.job = index};
    if (job.release && *job.release > scene.begin()) {
        row.closed.push_back({scene.begin(), *job.release, "is released at " + shown(*job.release)});
    }
    for (const auto& [from, to] : on_axis(scene, job.unavailable, is_cut)) {
        row.closed.push_back({from, to, fmt::format("is unavailable from {} to {}", shown(from), shown(to))});
    }
    if (job.deadline && *job.deadline < scene.end()) {
        row.closed.push_back({*job.deadline, scene.end(), "has its deadline at " + shown(*job.deadline)});
    }
    for (const Bar& bar : scene.bars) {
        if (bar.piece.job == index) {
            row.bars.push_back(bar);
        }
    }
    return row;
}

/// Adds the breaks, and a row for each job that is drawn. Those that come first have one, if there are too many.
void choose_job_rows(Scene& scene, const Instance& instance) {
    bool is_cut = false;
    scene.breaks = on_axis(scene, instance.breaks, is_cut);
    for (const auto& [job, rank] : scene.appearance) {
        if (job >= 0 && job < instance.job_count() && std::cmp_less(rank, most_job_rows)) {
            scene.job_rows.push_back(row_for(scene, instance, job, is_cut));
        }
    }
    if (scene.appearance.size() > most_job_rows) {
        scene.notes.push_back(fmt::format("Only the first {} of {} jobs have a row of their own.", most_job_rows,
                                          scene.appearance.size()));
    }
    if (is_cut) {
        scene.notes.push_back(
            fmt::format("Only the first {} breaks, or absences of a job, are shown.", most_intervals));
    }
}

} // namespace

bool Scene::shows(const Rational& from, const Rational& to) const {
    return std::ranges::any_of(stretches, [&](const Stretch& part) { return from <= part.end && to >= part.begin; });
}

int row_of(const Instance& instance, int machine) {
    if (machine < 0 || machine >= instance.machines) {
        return std::min(instance.machines, max_gantt_machines);
    }
    return machine < max_gantt_machines ? machine : max_gantt_machines + 1;
}

Scene scene_of(const Instance& instance, const Schedule& schedule) {
    Scene scene;
    choose_bars(scene, instance, schedule);
    if (instance.has_availability()) {
        leave_out_waits(scene, instance);
    }
    name_rows(scene, instance);
    share_rows(scene);
    for (const Bar& bar : scene.bars) {
        scene.appearance.emplace(bar.piece.job, static_cast<int>(scene.appearance.size()));
    }
    if (scene.bars.size() < schedule.size()) {
        scene.notes.push_back(fmt::format("Only {} of {} pieces are shown: those from time {} to {}.",
                                          scene.bars.size(), schedule.size(), brief(clock_of(instance), scene.begin()),
                                          brief(clock_of(instance), scene.end())));
    }
    if (instance.machines > max_gantt_machines) {
        scene.notes.push_back(
            fmt::format("Only the first {} of {} machines are shown.", max_gantt_machines, instance.machines));
    }
    if (uses_due_dates(instance.objective.type)) {
        choose_due_dates(scene, instance, schedule);
    }
    // These are the signs of a day that people have to follow.
    if (instance.has_availability() || is_maximum(instance.objective.type) || instance.start || instance.max_wait) {
        choose_job_rows(scene, instance);
    }
    return scene;
}

} // namespace unitshop::detail::gantt
