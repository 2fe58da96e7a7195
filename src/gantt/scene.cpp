#include "gantt/scene.hpp"

#include "gantt/text.hpp"
#include "message/text.hpp"

#include <unitshop/gantt.hpp>

#include <algorithm>
#include <queue>

namespace unitshop::detail::gantt {
namespace {

Piece forwards(Piece piece) {
    if (piece.end < piece.start) {
        std::swap(piece.start, piece.end);
    }
    return piece;
}

/// Chooses the bars and the axis. One wild time must not squeeze the rest, so the axis stays within a few times what
/// the jobs would take one after another.
void choose_bars(Scene& scene, const Instance& instance, const Schedule& schedule) {
    const Rational lowest = -instance.horizon();
    const Rational highest = (Rational(instance.job_count()) * instance.machines * 4) + 20;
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
    scene.end = 1;
    for (; !earliest.empty(); earliest.pop()) {
        if (const Piece piece = forwards(schedule[earliest.top().second]); piece.start < complete_until) {
            scene.begin = std::clamp(piece.start.floor(), lowest, scene.begin);
            const Rational& end = piece.end > highest ? piece.start + 1 : piece.end;
            scene.end = std::clamp(end.ceil(), scene.end, complete_until);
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
    const Rational last = scene.bars.size() == schedule.size() ? scene.end * Rational(3, 2) : scene.end;
    int outside = 0;
    for (const auto& [job, rank] : scene.appearance) {
        if (job < 0 || job >= instance.job_count()) {
            continue;
        }
        if (const Rational& due = *instance.jobs[job].due; due >= scene.begin && due <= last) {
            scene.due_dates.push_back({.job = job, .time = due, .lateness = completion[job] - due});
            scene.end = std::max(scene.end, due.ceil());
        } else {
            ++outside;
        }
    }
    std::ranges::stable_sort(scene.due_dates, {}, &DueDate::time);
    if (outside > 0) {
        scene.notes.push_back(fmt::format("Due dates outside the time shown: {}.", outside));
    }
}

} // namespace

int row_of(const Instance& instance, int machine) {
    if (machine < 0 || machine >= instance.machines) {
        return std::min(instance.machines, max_gantt_machines);
    }
    return machine < max_gantt_machines ? machine : max_gantt_machines + 1;
}

Scene scene_of(const Instance& instance, const Schedule& schedule) {
    Scene scene;
    choose_bars(scene, instance, schedule);
    name_rows(scene, instance);
    share_rows(scene);
    for (const Bar& bar : scene.bars) {
        scene.appearance.emplace(bar.piece.job, static_cast<int>(scene.appearance.size()));
    }
    if (scene.bars.size() < schedule.size()) {
        scene.notes.push_back(fmt::format("Only {} of {} pieces are shown: those from time {} to {}.",
                                          scene.bars.size(), schedule.size(), brief(clock_of(instance), scene.begin),
                                          brief(clock_of(instance), scene.end)));
    }
    if (instance.machines > max_gantt_machines) {
        scene.notes.push_back(
            fmt::format("Only the first {} of {} machines are shown.", max_gantt_machines, instance.machines));
    }
    if (uses_due_dates(instance.objective.type)) {
        choose_due_dates(scene, instance, schedule);
    }
    return scene;
}

} // namespace unitshop::detail::gantt
