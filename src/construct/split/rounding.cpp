// One machine's plan without augmenting paths.
//
// Split every bin into cells at the ends of its fragments, so that d fragments cover each cell. Sharing every cell
// equally among them gives each job its unit. The shares are edges between cells and jobs, and shifting time round a
// cycle of them changes no total. They are added one by one, and each cycle is shifted until an edge is empty. The
// forest that remains has at most n more edges than cells, so it adds at most n cells.

#include "construct/split/rounding.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace unitshop::detail {
namespace {

/// Part of a cell for a fragment. The amount is d times its length, which saves a division.
struct Share {
    int cell = 0;
    int fragment = 0;
    Rational amount{};
};

/// The nodes are the jobs and then the cells. Each holds the edge to its parent.
class ShareForest {
public:
    explicit ShareForest(int jobs) : jobs_(jobs), nodes_(jobs) {}

    void add_cells(std::size_t count) { nodes_.resize(nodes_.size() + count); }

    void add(int job, Share share) {
        const int cell = jobs_ + share.cell;
        make_root(cell);
        // If the way up from the job ends at the cell, the new edge closes a cycle. It gains what the jobs' edges lose.
        int least = job;
        int top = job;
        for (; nodes_[top].parent != root; top = nodes_[top].parent) {
            if (top < jobs_ && nodes_[top].share.amount < nodes_[least].share.amount) {
                least = top;
            }
        }
        if (top == cell) {
            const Rational shift = nodes_[least].share.amount;
            for (int node = job; node != cell; node = nodes_[node].parent) {
                Rational& amount = nodes_[node].share.amount;
                amount = node < jobs_ ? amount - shift : amount + shift;
            }
            share.amount += shift;
            nodes_[least].parent = root;
        }
        nodes_[cell] = {job, std::move(share)};
    }

    /// The shares that are not empty, by cell.
    [[nodiscard]] std::vector<Share> shares() && {
        std::vector<Share> shares;
        for (Node& node : nodes_) {
            if (node.parent != root && !node.share.amount.is_zero()) {
                shares.push_back(std::move(node.share));
            }
        }
        std::ranges::sort(shares, {}, [](const Share& share) { return std::tie(share.cell, share.fragment); });
        return shares;
    }

private:
    static constexpr int root = -1;

    struct Node {
        int parent = root;
        Share share{};
    };

    /// Turns round the edges on the way from `node` to its root.
    void make_root(int node) {
        for (Node reversed; node != root;) {
            std::swap(nodes_[node], reversed);
            std::swap(node, reversed.parent);
        }
    }

    int jobs_;
    std::vector<Node> nodes_;
};

/// The ends of a bin's fragments, in order and once each.
std::vector<Moment> ends_of(const MachinePlan& plan, const MachinePlan::Bin& bin) {
    std::vector<Moment> ends;
    for (const int id : bin.fragments()) {
        ends.push_back(plan.fragment(id).stretch.from);
        ends.push_back(plan.fragment(id).stretch.to);
    }
    std::sort(ends.begin(), ends.end());
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    return ends;
}

} // namespace

void plan_by_rounding(MachinePlan& plan, int depth, Moments& moments, const Poll& poll) {
    ShareForest forest(plan.idle_job() + 1);
    std::vector<Stretch> cells;
    for (int index = 0; index < plan.bin_count(); ++index) {
        const MachinePlan::Bin& bin = plan.bin(index);
        const std::vector<Moment> ends = ends_of(plan, bin);
        const auto first_cell = static_cast<int>(cells.size());
        for (std::size_t k = 1; k < ends.size(); ++k) {
            cells.push_back({ends[k - 1], ends[k]});
        }
        forest.add_cells(ends.size() - 1);
        for (const int id : bin.fragments()) {
            const Fragment& fragment = plan.fragment(id);
            auto k = static_cast<int>(std::lower_bound(ends.begin(), ends.end(), fragment.stretch.from) - ends.begin());
            for (; ends[k] < fragment.stretch.to; ++k) {
                poll(10);
                forest.add(fragment.job, {first_cell + k, id, cells[first_cell + k].length()});
            }
        }
    }
    for (const Share& share : std::move(forest).shares()) {
        poll();
        Moment& from = cells[share.cell].from;
        const Moment to = moments.at(from.exact() + (share.amount / depth));
        const int job = plan.fragment(share.fragment).job;
        const MachinePlan::Move move{{{std::exchange(from, to), to}, share.fragment, job}};
        plan.augment({&move, 1}, job);
    }
}

} // namespace unitshop::detail
