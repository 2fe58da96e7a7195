#pragma once

#include <unitshop/rational.hpp>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <vector>

/// @file
/// Who does what, and when.

namespace unitshop {

/// A stretch of work on one job by one machine, from `start` to `end`.
struct Piece {
    int job = 0;      ///< From 0.
    int machine = 0;  ///< From 0.
    Rational start{}; ///< In operations.
    Rational end{};   ///< In operations.

    friend bool operator==(const Piece&, const Piece&) = default;
};

/// A list of pieces in any order, feasible or not. A piece with integer times takes 16 bytes.
/// It is a std::ranges::forward_range.
class Schedule {
public:
    /// Yields pieces by value. It is a std::forward_iterator, and an input iterator to the algorithms of C++17.
    class Iterator {
    public:
        using iterator_concept = std::forward_iterator_tag; ///< For ranges.
        using iterator_category = std::input_iterator_tag;  ///< For the algorithms of C++17.
        using value_type = Piece;                           ///< What it yields.
        using difference_type = std::ptrdiff_t;             ///< A distance in pieces.
        using pointer = void;                               ///< There is no stored Piece to point to.
        using reference = Piece;                            ///< A copy.

        Iterator() = default;
        Iterator(const Schedule& schedule, std::size_t index) : schedule_(&schedule), index_(index) {}
        Piece operator*() const { return (*schedule_)[index_]; }
        Iterator& operator++() {
            ++index_;
            return *this;
        }
        Iterator operator++(int) { return {*schedule_, index_++}; }
        friend bool operator==(const Iterator&, const Iterator&) = default;

    private:
        const Schedule* schedule_ = nullptr;
        std::size_t index_ = 0;
    };

    Schedule() = default;
    Schedule(std::initializer_list<Piece> pieces);

    /// Throws InvalidInput past limits::operations pieces.
    void add(const Piece& piece);
    /// Makes room for so many pieces.
    void reserve(std::size_t pieces) { entries_.reserve(pieces); }

    /// The number of pieces.
    [[nodiscard]] std::size_t size() const noexcept { return entries_.size(); }
    /// Whether it has no piece.
    [[nodiscard]] bool empty() const noexcept { return entries_.empty(); }
    [[nodiscard]] Piece operator[](std::size_t index) const {
        const Entry& entry = entries_[index];
        return {.job = entry.job, .machine = entry.machine, .start = time(entry.start), .end = time(entry.end)};
    }
    /// The job of a piece, without copying its times.
    [[nodiscard]] int job_of(std::size_t index) const { return entries_[index].job; }
    /// The same for its machine.
    [[nodiscard]] int machine_of(std::size_t index) const { return entries_[index].machine; }
    /// The pieces come in the order in which they were added.
    [[nodiscard]] Iterator begin() const { return {*this, 0}; }
    /// Past the last piece.
    [[nodiscard]] Iterator end() const { return {*this, size()}; }

    friend bool operator==(const Schedule& a, const Schedule& b);

private:
    /// A time t ≥ 0 stands for itself, and t < 0 for other_times_[−t − 1].
    using PackedTime = std::int32_t;
    struct Entry {
        int job;
        int machine;
        PackedTime start;
        PackedTime end;
    };

    [[nodiscard]] PackedTime pack(const Rational& time);
    [[nodiscard]] Rational time(PackedTime packed) const {
        return packed >= 0 ? Rational(packed) : other_times_[static_cast<std::size_t>(-(packed + 1))];
    }

    std::vector<Entry> entries_;
    std::vector<Rational> other_times_;
};

/// The end of each job's last piece, or 0 if it has none. Throws InvalidInput if a piece's job is not in 0 … jobs − 1.
[[nodiscard]] std::vector<Rational> completion_times(const Schedule& schedule, int jobs);
/// Each job's last end, less its first start, less its work; 0 if it has no piece. Throws as completion_times does.
[[nodiscard]] std::vector<Rational> waiting_times(const Schedule& schedule, int jobs);

} // namespace unitshop
