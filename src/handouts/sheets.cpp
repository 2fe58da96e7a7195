#include "handouts/sheets.hpp"

#include "io/interpret/grid.hpp"
#include "message/text.hpp"
#include "problem/closed_times.hpp"

#include <unitshop/handouts.hpp>

#include <algorithm>

namespace unitshop::detail::handouts {
namespace {

class SheetMaker {
public:
    explicit SheetMaker(const Instance& instance) : instance_(&instance), breaks_(instance.breaks) {}

    Sheets make(const Schedule& schedule) && {
        constexpr int cells_of_summary_row = 4;
        count_cells((std::int64_t{instance_->job_count()} * cells_of_summary_row) + instance_->machines);
        std::vector<Piece> visits;
        for (const Piece& piece : schedule) {
            if (piece.job >= 0 && piece.job < instance_->job_count() && piece.machine >= 0 &&
                piece.machine < instance_->machines && piece.start < piece.end) {
                count_cells(2 * cells_of_entry);
                visits.push_back(piece);
            }
        }
        std::ranges::stable_sort(visits, {}, &Piece::start);
        sheets_.people = grid_labels(Names::of_jobs(*instance_));
        sheets_.stations = grid_labels(Names::of_machines(*instance_));
        sheets_.slips.resize(sheets_.people.size());
        sheets_.lists.resize(sheets_.stations.size());
        if (!visits.empty()) {
            make_grid(visits);
            make_slips_and_lists(visits);
        }
        return std::move(sheets_);
    }

private:
    static constexpr std::int64_t cells_of_entry = 2;

    void count_cells(std::int64_t more) {
        cells_ += more;
        if (cells_ > max_handout_cells) {
            refuse("the hand-outs would have more cells than the limit of {}", max_handout_cells);
        }
    }

    void make_grid(std::span<const Piece> visits) {
        std::vector<Rational> cuts;
        for (const Piece& visit : visits) {
            cuts.insert(cuts.end(), {visit.start, visit.end});
        }
        const auto [begin, end] = std::ranges::minmax(cuts);
        for (const TimeInterval& pause : breaks_.intervals()) {
            for (const int time : {pause.from, pause.to}) {
                if (begin < time && time < end) {
                    cuts.emplace_back(time);
                }
            }
        }
        std::ranges::sort(cuts);
        cuts.erase(std::ranges::unique(cuts).begin(), cuts.end());
        count_cells(std::ssize(cuts) * (instance_->machines + 1));
        std::vector<GridRow>& grid = sheets_.grid;
        for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
            grid.push_back({.from = cuts[k],
                            .to = cuts[k + 1],
                            .is_break = breaks_.met_by(cuts[k], cuts[k + 1]) != nullptr,
                            .people = std::vector<std::vector<int>>(instance_->machines)});
        }
        for (const Piece& visit : visits) {
            for (auto row = std::ranges::lower_bound(grid, visit.start, {}, &GridRow::from);
                 row != grid.end() && row->from < visit.end; ++row) {
                count_cells(row->people[visit.machine].empty() ? 0 : 1);
                row->people[visit.machine].push_back(visit.job);
                row->is_break = false;
            }
        }
    }

    /// Appends the time between two visits, cut where a break or an absence begins or ends. A break comes first.
    void add_gap(std::vector<Entry>& entries, Rational from, const Rational& to, const ClosedTimes& absences) {
        while (from < to) {
            Entry entry{.from = from, .to = to, .kind = Entry::Kind::free};
            for (const auto& [closed, kind] :
                 {std::pair{&std::as_const(breaks_), Entry::Kind::in_break}, std::pair{&absences, Entry::Kind::away}}) {
                const TimeInterval* met = closed->met_by(from, entry.to);
                if (met != nullptr && met->from <= from) {
                    entry = {.from = from, .to = std::min<Rational>(entry.to, met->to), .kind = kind};
                    break;
                }
                entry.to = met != nullptr ? Rational(met->from) : entry.to;
            }
            count_cells(cells_of_entry);
            from = entry.to;
            entries.push_back(std::move(entry));
        }
    }

    /// `visits` with the gaps before, between and after them. In a broken plan they may overlap.
    std::vector<Entry> with_gaps(std::span<const Entry> visits, Rational from, const Rational& to,
                                 const ClosedTimes& absences) {
        std::vector<Entry> entries;
        for (const Entry& visit : visits) {
            add_gap(entries, from, visit.from, absences);
            entries.push_back(visit);
            from = std::max(from, visit.to);
        }
        add_gap(entries, from, to, absences);
        return entries;
    }

    void make_slips_and_lists(std::span<const Piece> visits) {
        for (const Piece& visit : visits) {
            sheets_.slips[visit.job].push_back({.from = visit.start, .to = visit.end, .other = visit.machine});
            sheets_.lists[visit.machine].push_back({.from = visit.start, .to = visit.end, .other = visit.job});
        }
        for (std::size_t person = 0; person < sheets_.slips.size(); ++person) {
            if (std::vector<Entry>& slip = sheets_.slips[person]; !slip.empty()) {
                const ClosedTimes absences(instance_->jobs[person].unavailable);
                slip = with_gaps(slip, slip.front().from, slip.back().to, absences);
            }
        }
        for (std::vector<Entry>& list : sheets_.lists) {
            list = with_gaps(list, sheets_.grid.front().from, sheets_.grid.back().to, ClosedTimes({}));
        }
    }

    const Instance* instance_;
    ClosedTimes breaks_;
    Sheets sheets_;
    std::int64_t cells_ = 0;
};

} // namespace

Sheets sheets_of(const Instance& instance, const Schedule& schedule) {
    return SheetMaker(instance).make(schedule);
}

} // namespace unitshop::detail::handouts
