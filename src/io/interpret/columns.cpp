#include "io/interpret/columns.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <map>

namespace unitshop::detail {
namespace {

using Basis = Match::Basis;

/// A job, its number and its name stand in for each other, and so do those of a machine.
Meaning subject_of(Meaning meaning) {
    if (meaning == Meaning::job_number || meaning == Meaning::job_name) {
        return Meaning::job;
    }
    return meaning == Meaning::machine_number || meaning == Meaning::machine_name ? Meaning::machine : meaning;
}

/// "From" under "Away" is "Away from".
Match match_at(const Table& table, std::size_t position, TableKind kind) {
    const std::string& header = table.headers()[position];
    if (const std::string_view above = table.heading_above(position); kind == of_jobs && !above.empty()) {
        const Match both = match_of(normalised(fmt::format("{} {}", above, header)), kind);
        if (both.meaning == Meaning::unavailable_from || both.meaning == Meaning::unavailable_to) {
            return both;
        }
    }
    return match_of(normalised(header), kind);
}

} // namespace

Columns::Columns(const Table& table, TableKind kind, std::span<const std::size_t> taken)
    : table_(&table), kind_(kind), is_left_out_(table.headers().size()) {
    for (const std::size_t position : taken) {
        is_left_out_[position] = true;
    }
    for (std::size_t position = 0; position < is_left_out_.size(); ++position) {
        is_left_out_[position] = is_left_out_[position] || table.is_dismissed(position);
        if (const Match match = match_at(table, position, kind);
            match.meaning != Meaning::unknown && !is_left_out_[position]) {
            uses_.push_back({match, position});
        }
    }
    follow_options();
    read_in_context();
    pair_ends();
    keep_surest();
}

void Columns::follow_options() {
    std::size_t rank = table_->input().options().columns.size(); // It falls, so that the last choice wins.
    for (const ColumnChoice& choice : table_->input().options().columns) {
        const auto heading = std::ranges::find_if(headings(), [&](const Heading& known) {
            return (known.tables & kind_) != 0 && is_listed(normalised(choice.meaning).phrase, known.names);
        });
        if (heading == headings().end()) {
            continue;
        }
        if (const std::optional<std::size_t> position = table_->position_of(choice.header)) {
            std::erase_if(uses_,
                          [&](const Use& use) { return use.position == position && use.basis != Basis::chosen; });
            uses_.insert(uses_.begin(), {{Basis::chosen, --rank, heading->meaning}, *position});
            table_->input().found_header(choice.header);
        } else if (heading->guard == Heading::Guard::phrases || is_availability(heading->meaning)) {
            // A job's name may be meant for the other file, but no two kinds of table share one of these.
            table_->fail(table_->header_row(),
                         fmt::format("--column: the header has no {}", text::quote(choice.header)));
        }
    }
    std::ranges::stable_sort(uses_, {}, &Use::position);
}

bool Columns::is_relative(const Use& use, Relative kind) const {
    return use.basis != Basis::chosen && is_availability(use.meaning) &&
           detail::is_relative(normalised(table_->headers()[use.position]), kind);
}

/// "Away from, Until" and "Leaves, Back" are absences. "From" and "To" mean something only together.
void Columns::read_in_context() {
    Use* before = nullptr;
    for (Use& use : uses_) {
        if (before != nullptr && before->meaning == Meaning::unavailable_from && is_relative(use, Relative::end)) {
            use.meaning = Meaning::unavailable_to;
        } else if (before != nullptr && is_relative(*before, Relative::leaving) &&
                   is_relative(use, Relative::returning)) {
            before->meaning = Meaning::unavailable_from;
        }
        before = is_availability(use.meaning) ? &use : before;
    }
    if (!(*this)[Meaning::release] || !(*this)[Meaning::deadline]) {
        std::erase_if(uses_, [&](const Use& use) {
            return use.meaning <= Meaning::deadline && is_relative(use, Relative::bare_from_or_to);
        });
    }
}

/// Gives the first beginning of an absence the first end, and so on. If they do not pair off, none is read.
void Columns::pair_ends() {
    const auto is_half = [](const Use& use) {
        return use.meaning == Meaning::unavailable_from || use.meaning == Meaning::unavailable_to;
    };
    const bool pair_off = std::ranges::count(uses_, Meaning::unavailable_from, &Use::meaning) ==
                          std::ranges::count(uses_, Meaning::unavailable_to, &Use::meaning);
    auto end = uses_.begin();
    for (Use& use : uses_) {
        if (pair_off && use.meaning == Meaning::unavailable_from) {
            end = std::ranges::find(end, uses_.end(), Meaning::unavailable_to, &Use::meaning);
            use.partner = (end++)->position;
        } else if (!pair_off && is_half(use) && use.basis == Basis::chosen) {
            table_->fail(table_->header_row(), "--column: each unavailable_from needs an unavailable_to");
        }
    }
    std::erase_if(uses_, [&](const Use& use) { return is_half(use) && !use.partner; });
}

void Columns::keep_surest() {
    std::map<Meaning, Use> surest;
    std::map<Meaning, Basis> best_basis; // By subject.
    for (const Use& use : uses_) {
        Use& known = surest.try_emplace(use.meaning, use).first->second;
        known = use < known ? use : known;
        Basis& basis = best_basis.try_emplace(subject_of(use.meaning), use.basis).first->second;
        basis = std::min(basis, use.basis);
    }
    std::erase_if(uses_, [&](const Use& use) {
        const Use& best = surest.at(use.meaning);
        if (use.basis != best_basis.at(subject_of(use.meaning))) {
            return !is_availability(use.meaning) || use.meaning <= Meaning::deadline; // Absences add up.
        }
        if (use.basis == Basis::name && use.rank == best.rank && use.position != best.position) {
            table_->fail(table_->header_row(), use.position,
                         fmt::format("the column {} is also in {}", text::quote(table_->headers()[use.position]),
                                     table_->address(table_->header_row(), best.position)));
        }
        return !is_availability(use.meaning) && use.position != best.position;
    });
}

std::optional<std::size_t> Columns::operator[](Meaning meaning) const {
    const auto use = std::ranges::find(uses_, meaning, &Use::meaning);
    return use == uses_.end() ? std::nullopt : std::optional(use->position);
}

std::vector<std::size_t> Columns::unused() const {
    std::vector<bool> is_accounted_for = is_left_out_;
    for (const Use& use : uses_) {
        is_accounted_for[use.position] = true;
        is_accounted_for[use.partner.value_or(use.position)] = true;
    }
    std::vector<std::size_t> positions;
    for (std::size_t position = 0; position < is_accounted_for.size(); ++position) {
        if (!is_accounted_for[position]) {
            positions.push_back(position);
        }
    }
    return positions;
}

bool Columns::is_settled(Meaning meaning) const {
    return std::ranges::any_of(uses_, [&](const Use& use) {
        return use.meaning == meaning || (use.basis == Basis::chosen && subject_of(use.meaning) == subject_of(meaning));
    });
}

void Columns::account_for_unused(const std::function<bool(std::size_t)>& is_blank,
                                 const std::function<bool(std::size_t, Meaning)>& can_hold) const {
    std::vector<Heading> missing;
    std::ranges::copy_if(headings(), std::back_inserter(missing), [&](const Heading& heading) {
        return (heading.tables & kind_) != 0 && heading.guard != Heading::Guard::none && !is_settled(heading.meaning);
    });
    std::vector<std::size_t> ignored = unused();
    std::erase_if(ignored,
                  [&](std::size_t at) { return table_->headers()[at].empty() && (!is_blank || is_blank(at)); });
    for (const std::size_t position : ignored) {
        const Header header = normalised(text::lowercase(table_->headers()[position]));
        for (const Heading& heading : missing) {
            if (is_slip_for(header, heading) ||
                (heading.guard == Heading::Guard::phrases && std::ranges::count(header.words, heading.name()) > 0)) {
                const bool would_help = !can_hold || can_hold(position, heading.meaning);
                table_->fail(table_->header_row(), position,
                             fmt::format("unknown column {}; did you mean \"{}\"? {} {}",
                                         text::quote(table_->headers()[position]), heading.name(),
                                         would_help ? "Add " + table_->flag_to_read(position, heading.name()) + " or"
                                                    : "Its cells do not fit that; mend them, or add",
                                         table_->flags_to_ignore({position})));
            }
        }
    }
    if (!ignored.empty()) {
        table_->input().note("ignored columns: " + table_->names_of(ignored));
    }
}

} // namespace unitshop::detail
