#include "io/interpret/roster.hpp"

#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

bool is_digits(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

/// Without the apostrophe that keeps a spreadsheet from reading a formula.
std::string_view unguarded(std::string_view cell) {
    return cell.starts_with('\'') ? text::trimmed(cell.substr(1)) : cell;
}

/// "7" for "007" and "7.0", and any other cell as it is.
std::string_view plain_digits(std::string_view cell) {
    const std::string_view whole = cell.substr(0, cell.size() - (cell.ends_with(".0") ? 2 : 0));
    return is_digits(whole) ? whole.substr(std::min(whole.find_first_not_of('0'), whole.size() - 1)) : cell;
}

} // namespace

Labels::Labels(const Table& table, Names names) : table_(&table), names_(std::move(names)) {
    names_.trim();
    for (int index = 0; exists(index); ++index) {
        if (const std::string_view digits = plain_digits(names_.all()[index]); digits != names_.all()[index]) {
            const auto [entry, is_new] = respelled_.emplace(digits, index);
            entry->second = is_new ? index : Names::several;
        }
    }
}

bool Labels::is_called(int index, std::string_view cell) const {
    return exists(index) && (names_.all()[index] == cell || names_.all()[index] == unguarded(cell));
}

std::optional<int> Labels::named(std::string_view cell) {
    if (const std::optional<int> found = names_.find(cell)) {
        return found;
    }
    const std::string_view plain = plain_digits(unguarded(cell));
    if (const auto entry = respelled_.find(plain); entry != respelled_.end()) {
        return entry->second;
    }
    return plain.size() == cell.size() ? std::nullopt : names_.find(plain);
}

std::optional<int> Labels::shown_as(std::string_view cell) {
    if (const std::optional<int> found = named(cell)) {
        return found;
    }
    const std::string lower = cell.size() < 20 ? text::lowercase(cell) : "";
    for (const std::string_view prefix : {names_.noun(), names_.noun().substr(0, 1)}) {
        if (const std::string_view rest = lower.starts_with(prefix) ? text::trimmed(cell.substr(prefix.size())) : "";
            is_digits(rest)) {
            return index_from(parse_number(rest, limits::digits)) - first_number();
        }
    }
    if (!shown_) {
        shown_.emplace();
        for (int index = 0; exists(index); ++index) {
            shown_->emplace_back(text::lowercase(text::label(names_.all()[index])), index);
        }
        std::ranges::sort(*shown_);
    }
    const bool is_cut = cell.size() > 3 && cell.ends_with("...");
    const std::string wanted = text::lowercase(text::label(unguarded(is_cut ? cell.substr(0, cell.size() - 3) : cell)));
    const auto fits = [&](auto entry) {
        return entry != shown_->end() && (is_cut ? entry->first.starts_with(wanted) : entry->first == wanted);
    };
    const auto first = std::ranges::lower_bound(*shown_, std::pair{wanted, 0});
    if (wanted.empty() || !fits(first)) {
        return std::nullopt;
    }
    return fits(first + 1) ? Names::several : first->second;
}

std::optional<int> Labels::numbered(std::string_view cell) {
    return is_digits(cell) ? shown_as((names_.noun() == "job" ? 'J' : 'M') + std::string(cell)) : std::nullopt;
}

int Labels::required(std::size_t position, std::string_view name) {
    return table_->located(position, [&] { return names_.required(shown_as(name), name); });
}

Roster::Roster(const Table& table, CellNumbers& numbers, Names names, const Positions& positions)
    : table_(&table), numbers_(&numbers), labels_(table, std::move(names)),
      number_(positions.number ? positions.number : positions.either), name_(positions.name),
      may_hold_names_(!positions.number), number_given_(number_ && name_ ? labels_.names().all().size() : 0) {
    if (!number_ && !name_) {
        table.fail(table.row(), fmt::format("the header has no \"{0}\" column; if it has another name, add --column "
                                            "{0}=HEADER",
                                            labels_.names().noun()));
    }
}

int Roster::index() {
    ++rows_;
    if (!number_) {
        return by_name(*name_);
    }
    const int found = may_hold_names_ ? by_either() : by_number();
    const std::string_view name = name_ ? table_->text(*name_) : "";
    return name.empty() ? found : by_name_beside(found, name);
}

int Roster::by_name_beside(int numbered, std::string_view name) {
    std::optional<int> index = labels_.is_called(numbered, name) ? numbered : labels_.named(name);
    // We write control characters escaped, and a spreadsheet may change the case.
    if (!index && labels_.exists(numbered) && labels_.shown_as(name) == numbered) {
        index = numbered;
    }
    const auto stray = strays_.find(numbered);
    const bool is_taken = labels_.exists(numbered) && number_given_[numbered] == numbered;
    const bool has_one_name = index == numbered ? stray == strays_.end() || !stray->second.index
                                                : !is_taken && (stray == strays_.end() || stray->second.index == index);
    if (index && (!labels_.exists(*index) || !has_one_name || number_given_[*index].value_or(numbered) != numbered)) {
        table_->fail(table_->row(), *name_,
                     fmt::format("{} and the {} {} in {} do not go together as in other rows; mend the row, or add {} "
                                 "to go by the names, or {} to go by the numbers",
                                 text::quote(name), labels_.names().noun(), numbered + labels_.first_number(),
                                 table_->address(table_->row(), *number_), table_->flags_to_ignore({*number_}),
                                 table_->flags_to_ignore({*name_})));
    }
    if (index != numbered && stray == strays_.end()) {
        strays_.emplace(numbered, Stray{.name = std::string(name), .index = index, .row = table_->row()});
    }
    if (index) {
        number_given_[*index] = numbered;
    }
    return index.value_or(numbered);
}

void Roster::settle_names() const {
    const std::string_view noun = labels_.names().noun();
    const auto moved = std::ranges::find_if(strays_, [](const auto& entry) { return entry.second.index.has_value(); });
    const auto lost = std::ranges::find_if(strays_, [](const auto& entry) { return !entry.second.index; });
    const bool has_names = !std::ranges::all_of(labels_.names().all(), &std::string_view::empty);
    if (lost != strays_.end() && has_names) {
        const std::string cause =
            fmt::format("{} is not among the {}s, or no longer", text::quote(lost->second.name), noun);
        if (moved != strays_.end()) {
            table_->fail(lost->second.row, *name_, cause + "; remove the rows that have this name, or list it again");
        }
        table_->input().warn(
            Doubt::numbering, table_->place(lost->second.row, *name_),
            fmt::format("{}, so the row goes by its number, {}. Remove the rows that have this name, or add {}", cause,
                        lost->first + labels_.first_number(), table_->flags_to_ignore({*name_})));
    } else if (moved != strays_.end()) {
        table_->input().report(fmt::format(
            "its {0}s go by their names, since their numbers have changed: {1} is {0} {2} there, and {0} {3} now", noun,
            text::quote(moved->second.name), moved->first + labels_.first_number(),
            *moved->second.index + labels_.first_number()));
    }
}

int Roster::by_number() {
    if (const auto whole = short_whole_number(table_->text(*number_)); whole && *whole <= limits::jobs) {
        return static_cast<int>(*whole) - labels_.first_number();
    }
    const Rational number = numbers_->number(*number_, table_->text(*number_));
    return table_->located(*number_, [&] { return index_from(number); }) - labels_.first_number();
}

int Roster::by_either() {
    const std::string_view cell = table_->text(*number_);
    if (!is_digits(cell.substr(cell.starts_with('-') ? 1 : 0)) && !is_digits(plain_digits(cell))) {
        const bool is_numeric = !cell.empty() && cell.find_first_not_of("0123456789+-.,eE") == std::string_view::npos;
        if (is_numeric && !labels_.named(cell)) {
            return by_number();
        }
        const int found = by_name(*number_);
        has_sure_name_ = has_sure_name_ || labels_.is_called(found, cell);
        return found;
    }
    const int numbered = by_number();
    // A column of names beside it makes this one a column of numbers.
    if (name_) {
        return numbered;
    }
    const std::optional<int> named = labels_.named(cell);
    if (!named || (named == numbered && labels_.exists(numbered)) || labels_.is_called(numbered, cell)) {
        has_sure_number_ = has_sure_number_ || (!named && labels_.exists(numbered));
        return numbered;
    }
    if (!labels_.exists(numbered)) {
        has_sure_name_ = true;
        return by_name(*number_);
    }
    if (if_numbers_.empty()) {
        first_doubt_ = {table_->place(table_->row(), *number_), text::quote(cell)};
    }
    if_numbers_.emplace_back(rows_ - 1, numbered);
    if (named == Names::several) {
        has_sure_number_ = true;
        return numbered;
    }
    return by_name(*number_);
}

std::vector<Roster::Correction> Roster::settle() {
    settle_names();
    if (if_numbers_.empty() || has_sure_name_ != has_sure_number_) {
        return has_sure_number_ ? std::move(if_numbers_) : std::vector<Correction>();
    }
    const std::string noun(labels_.names().noun());
    const std::string doubt = fmt::format("the number of one {} and the name of another", noun);
    const std::string remedy =
        table_->flag_to_read(*number_, noun + "_name") + " or " + table_->flag_to_read(*number_, noun + "_number");
    if (has_sure_name_) {
        refuse("{}: {} is ambiguous: it is {}; add {}", first_doubt_.first, first_doubt_.second, doubt, remedy);
    }
    table_->input().warn(Doubt::numbering, first_doubt_.first,
                         fmt::format("{} is {}, and the column is read as names. To say which, add {}",
                                     first_doubt_.second, doubt, remedy));
    return {};
}

} // namespace unitshop::detail
