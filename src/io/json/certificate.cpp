// Certificates in JSON, as docs/certificates.md lays them out. Only their form is judged here: a list that is absent is
// empty, and an index may be out of range. The rules are the checker's.

#include "io/formats.hpp"
#include "io/json/reader.hpp"
#include "io/stream/output.hpp"
#include "message/text.hpp"
#include "proof/adapter.hpp"

#include <algorithm>
#include <array>

namespace unitshop::detail {
namespace {

/// In the order of the alternatives of Certificate. The last is a LoadTree `by_periods`.
constexpr auto kinds =
    std::to_array<std::string_view>({"block", "assignment", "windows", "load-tree", "order-tree", "period-tree"});
constexpr std::int64_t longest_list = limits::operations;

/// The keys that an object had, for when one of its own members decides which are allowed.
class SeenKeys {
public:
    void add(std::string_view key) { keys_.push_back(key); }
    [[nodiscard]] std::size_t size() const { return keys_.size(); }
    [[nodiscard]] std::optional<std::string_view> first_outside(JsonReader::Keys allowed) const {
        const auto found =
            std::ranges::find_if(keys_, [&](std::string_view key) { return std::ranges::count(allowed, key) == 0; });
        return found == keys_.end() ? std::nullopt : std::optional(*found);
    }

private:
    std::vector<std::string_view> keys_;
};

std::vector<Multiplier> read_multipliers(JsonReader& json) {
    return json.list_of(longest_list, [&] {
        std::vector<Rational> pair = json.tuple(2, "[index, value]");
        return Multiplier{.index = json.whole(pair[0]), .value = std::move(pair[1])};
    });
}

/// Moves the indices of a list by job between counting from 0, as we do, and from 1, as a file does.
std::vector<Multiplier> renumbered(std::vector<Multiplier> by_job, int step) {
    for (Multiplier& entry : by_job) {
        entry.index = static_cast<int>(std::clamp<std::int64_t>(
            std::int64_t{entry.index} + step, std::numeric_limits<int>::min(), std::numeric_limits<int>::max()));
    }
    return by_job;
}

LoadCut read_cut(JsonReader& json) {
    LoadCut cut;
    json.object({"load", "pace", "cuts", "shift", "shifts"}, 0, [&](std::string_view key) {
        if (key == "shift") {
            cut.shift = json.number();
        } else if (key == "shifts") {
            cut.shifts = renumbered(read_multipliers(json), -1);
        } else if (key == "cuts") {
            cut.cuts = read_multipliers(json);
        } else {
            (key == "load" ? cut.load : cut.pace) = read_multipliers(json);
        }
    });
    return cut;
}

std::vector<CountTerm> read_count(JsonReader& json) {
    return json.list_of(longest_list, [&] {
        const std::vector<Rational> term = json.tuple(3, "[job, time, weight]");
        return CountTerm{.job = json.whole(term[0]) - 1, .time = json.whole(term[1]), .weight = json.whole(term[2])};
    });
}

Real read_real(JsonReader& json) {
    if (json.peek() != '[') {
        return json.number();
    }
    std::vector<Real::Term> terms = json.list_of(longest_list, [&] {
        std::vector<Rational> pair = json.tuple(2, "[coefficient, exponent]");
        return Real::Term{.coefficient = std::move(pair[0]), .exponent = std::move(pair[1])};
    });
    return json.located([&] { return Real(std::move(terms)); });
}

/// A node of either tree, since "kind" may come after "nodes". An empty leaf suits both.
using AnyNode = std::variant<std::monostate, LoadLeaf, OrderLeaf, TimeSplit, CountSplit, PlaceSplit>;

struct NodeMembers {
    SeenKeys seen{};
    std::optional<std::string> split{};
    int index = 0;
    Rational at_most{};
    LoadLeaf load_leaf{};
    OrderLeaf order_leaf{};
};

using KeyedList = std::pair<std::string_view, std::vector<Multiplier> LoadLeaf::*>;
constexpr auto load_leaf_lists = std::to_array<KeyedList>({{"load", &LoadLeaf::load},
                                                           {"periods", &LoadLeaf::periods},
                                                           {"most", &LoadLeaf::most},
                                                           {"least", &LoadLeaf::least},
                                                           {"pace", &LoadLeaf::pace},
                                                           {"cuts", &LoadLeaf::cuts}});

std::vector<Multiplier>& list_named(NodeMembers& node, std::string_view key) {
    if (const auto* found = std::ranges::find(load_leaf_lists, key, &KeyedList::first);
        found != load_leaf_lists.end()) {
        return node.load_leaf.*found->second;
    }
    if (key == "windows") {
        return node.order_leaf.windows;
    }
    return key == "sorted" ? node.order_leaf.sorted : node.order_leaf.prices;
}

AnyNode split_from(const JsonReader& json, NodeMembers node) {
    constexpr auto splits = std::to_array<std::string_view>({"time", "count", "place"});
    if (std::ranges::count(splits, *node.split) == 0) {
        json.fail(text::unknown_word("split", *node.split, splits));
    }
    const std::string_view subject = node.split == "count" ? "time" : "job";
    if (node.seen.size() != 3 || node.seen.first_outside({"split", subject, "at_most"})) {
        json.fail(fmt::format(R"(a {} split has "{}" and "at_most", and nothing else)", *node.split, subject));
    }
    if (node.split == "time") {
        return TimeSplit{.job = node.index - 1, .at_most = std::move(node.at_most)};
    }
    if (node.split == "count") {
        return CountSplit{.time = node.index, .at_most = json.whole(node.at_most)};
    }
    return PlaceSplit{.job = node.index - 1, .at_most = json.whole(node.at_most)};
}

/// Sets `later_key` if the node has a key that version 1 does not know.
AnyNode read_node(JsonReader& json, std::optional<std::string_view>& later_key) {
    NodeMembers node;
    const auto member = [&](std::string_view key) {
        node.seen.add(key);
        if (key == "split") {
            node.split = json.string();
        } else if (key == "job" || key == "time") {
            node.index = json.index();
        } else if (key == "at_most") {
            node.at_most = json.number();
        } else if (key == "recursion" || key == "crowded") {
            (key == "recursion" ? node.load_leaf.recursion : node.load_leaf.crowded) = json.boolean();
        } else {
            list_named(node, key) = read_multipliers(json);
        }
    };
    json.object({"split", "job", "time", "at_most", "load", "most", "least", "windows", "sorted", "prices", "pace",
                 "cuts", "recursion", "periods", "crowded"},
                0, member);
    if (node.split) {
        return split_from(json, std::move(node));
    }
    if (node.seen.size() == 0) {
        return {};
    }
    if (!node.seen.first_outside({"load", "most", "least", "pace", "cuts", "recursion", "periods", "crowded"})) {
        later_key = later_key ? later_key : node.seen.first_outside({"load", "most", "least"});
        return std::move(node.load_leaf);
    }
    if (node.seen.first_outside({"windows", "sorted", "prices"})) {
        json.fail("a leaf has either load, most and least, or windows, sorted and prices");
    }
    return std::move(node.order_leaf);
}

template <class Node> std::vector<Node> nodes_of(const JsonReader& json, std::vector<AnyNode> any_nodes) {
    std::vector<Node> nodes;
    nodes.reserve(any_nodes.size());
    const auto add = [&]<class Kind>(Kind& node) {
        if constexpr (std::same_as<Kind, std::monostate>) {
            nodes.emplace_back();
        } else if constexpr (std::constructible_from<Node, Kind>) {
            nodes.emplace_back(std::move(node));
        } else {
            json.fail(fmt::format("node {} belongs to the other kind of tree", nodes.size() + 1));
        }
    };
    for (AnyNode& node : any_nodes) {
        std::visit(add, node);
    }
    return nodes;
}

struct CertificateMembers {
    SeenKeys seen{};
    std::string kind{};
    std::vector<int> order{};
    std::vector<Rational> prices{};
    std::vector<Rational> anchors{};
    std::vector<Real> multipliers{};
    std::vector<AnyNode> nodes{};
    std::optional<Rational> unit{};
    std::vector<LoadCut> cuts{};
    std::optional<Rational> below{};
    std::optional<std::vector<std::vector<CountTerm>>> counts{};
    std::optional<bool> restated{};
    int version = latest_format_version;
    std::optional<std::string_view> later_key{}; ///< The first key of a leaf that version 1 does not know.
};

LoadTree load_tree_from(const JsonReader& json, CertificateMembers found) {
    const bool by_periods = found.kind == "period-tree";
    const auto later_key = found.seen.first_outside({"version", "kind", "unit", "nodes"});
    json.require_version(found.version, 3, found.counts ? "counts" : "");
    json.require_version(found.version, 2,
                         by_periods ? kinds.back() : later_key.value_or(found.later_key.value_or("")));
    return {.nodes = nodes_of<LoadTree::Node>(json, std::move(found.nodes)),
            .unit = std::move(found.unit),
            .cuts = std::move(found.cuts),
            .order = std::move(found.order),
            .by_periods = by_periods,
            .below = std::move(found.below),
            .counts = std::move(found.counts).value_or(std::vector<std::vector<CountTerm>>())};
}

Certificate certificate_from(const JsonReader& json, CertificateMembers found) {
    const auto allow = [&](JsonReader::Keys keys) {
        if (const auto key = found.seen.first_outside(keys)) {
            json.fail(fmt::format(R"(the kind "{}" does not take "{}")", found.kind, *key));
        }
    };
    if (found.kind == "block") {
        allow({"version", "kind", "restated", "order"});
        return BlockCertificate{std::move(found.order)};
    }
    if (found.kind == "assignment") {
        allow({"version", "kind", "restated", "prices"});
        return AssignmentCertificate{std::move(found.prices)};
    }
    if (found.kind == "windows") {
        allow({"version", "kind", "restated", "order", "anchors", "multipliers"});
        return WindowCertificate{std::move(found.order), std::move(found.anchors), std::move(found.multipliers)};
    }
    if (found.kind == "load-tree" || found.kind == "period-tree") {
        allow({"version", "kind", "restated", "unit", "nodes", "cuts", "order", "below", "counts"});
        return load_tree_from(json, std::move(found));
    }
    if (found.kind == "order-tree") {
        allow({"version", "kind", "order", "nodes"});
        return OrderTree{std::move(found.order), nodes_of<OrderTree::Node>(json, std::move(found.nodes))};
    }
    json.fail(found.kind.empty() ? "\"kind\" is missing" : text::unknown_word("kind", found.kind, kinds));
}

class Writer {
public:
    explicit Writer(Output& out) : out_(out) {}

    void operator()(const BlockCertificate& block) { member("order").indices(block.order); }
    void operator()(const AssignmentCertificate& assignment) { member("prices").numbers(assignment.prices); }
    void operator()(const WindowCertificate& windows) {
        member("order").indices(windows.order);
        member("anchors").numbers(windows.anchors);
        member("multipliers").list(windows.multipliers, [&](const Real& value) { real(value); });
    }
    void operator()(const LoadTree& tree) {
        if (tree.unit) {
            member("unit") << JsonNumber{*tree.unit};
        }
        if (tree.below) {
            member("below") << JsonNumber{*tree.below};
        }
        if (!tree.order.empty()) {
            member("order").indices(tree.order);
        }
        if (!tree.cuts.empty()) {
            member("cuts").lines(tree.cuts, [&](const LoadCut& entry) { cut(entry); });
        }
        if (!tree.counts.empty()) {
            member("counts").lines(tree.counts, [&](const std::vector<CountTerm>& terms) { count(terms); });
        }
        member("nodes").lines(tree.nodes, [&](const LoadTree::Node& node) { std::visit(*this, node); });
    }
    void operator()(const OrderTree& tree) {
        member("order").indices(tree.order);
        member("nodes").lines(tree.nodes, [&](const OrderTree::Node& node) { std::visit(*this, node); });
    }

    void operator()(const TimeSplit& split) {
        out_ << R"({"split": "time", "job": )" << std::int64_t{split.job} + 1 << R"(, "at_most": )"
             << JsonNumber{split.at_most} << '}';
    }
    void operator()(const CountSplit& split) {
        out_ << R"({"split": "count", "time": )" << split.time << R"(, "at_most": )" << split.at_most << '}';
    }
    void operator()(const PlaceSplit& split) {
        out_ << R"({"split": "place", "job": )" << std::int64_t{split.job} + 1 << R"(, "at_most": )" << split.at_most
             << '}';
    }
    void operator()(const LoadLeaf& node) {
        open();
        for (const auto& [key, list] : load_leaf_lists) {
            multipliers(key, node.*list);
        }
        if (node.recursion) {
            inner_member("recursion") << "true";
        }
        if (node.crowded) {
            inner_member("crowded") << "true";
        }
        out_ << '}';
    }
    void operator()(const OrderLeaf& node) {
        open();
        multipliers("windows", node.windows);
        multipliers("sorted", node.sorted);
        multipliers("prices", node.prices);
        out_ << '}';
    }

private:
    Output& member(std::string_view key) { return out_ << ",\n  \"" << key << "\": "; }

    void real(const Real& value) {
        if (value.is_rational()) {
            out_ << JsonNumber{value.rational_part()};
            return;
        }
        std::vector<Real::Term> terms = value.terms();
        if (!value.rational_part().is_zero()) {
            terms.push_back({.coefficient = value.rational_part(), .exponent = 0});
        }
        out_.list(terms, [&](const Real::Term& term) { out_.numbers({term.coefficient, term.exponent}); });
    }

    void count(const std::vector<CountTerm>& terms) {
        out_.list(terms, [&](const CountTerm& term) {
            out_ << '[' << std::int64_t{term.job} + 1 << ", " << term.time << ", " << term.weight << ']';
        });
    }

    void cut(const LoadCut& entry) {
        open();
        multipliers("load", entry.load);
        multipliers("pace", entry.pace);
        multipliers("cuts", entry.cuts);
        if (!entry.shift.is_zero()) {
            inner_member("shift") << JsonNumber{entry.shift};
        }
        multipliers("shifts", renumbered(entry.shifts, 1));
        out_ << '}';
    }

    // A leaf or a cut is an object on one line, without the members that are empty.
    void open() {
        out_ << '{';
        separator_ = "";
    }
    Output& inner_member(std::string_view key) {
        return out_ << std::exchange(separator_, ", ") << '"' << key << "\": ";
    }
    void multipliers(std::string_view key, const std::vector<Multiplier>& list) {
        if (!list.empty()) {
            inner_member(key).list(list, [&](const Multiplier& entry) {
                out_ << '[' << entry.index << ", " << JsonNumber{entry.value} << ']';
            });
        }
    }

    Output& out_;
    std::string_view separator_;
};

} // namespace

std::optional<Certificate> read_certificate(JsonReader& json) {
    CertificateMembers found;
    const auto member = [&](std::string_view key) {
        found.seen.add(key);
        if (key == "version") {
            found.version = json.version(latest_format_version);
        } else if (key == "kind") {
            found.kind = json.string();
        } else if (key == "restated") {
            found.restated = json.boolean();
        } else if (key == "order") {
            found.order = json.list_of(longest_list, [&] { return json.index() - 1; });
        } else if (key == "multipliers") {
            found.multipliers = json.list_of(longest_list, [&] { return read_real(json); });
        } else if (key == "nodes") {
            found.nodes = json.list_of(longest_list, [&] { return read_node(json, found.later_key); });
        } else if (key == "cuts") {
            found.cuts = json.list_of(longest_list, [&] { return read_cut(json); });
        } else if (key == "counts") {
            found.counts = json.list_of(longest_list, [&] { return read_count(json); });
        } else if (key == "unit" || key == "below") {
            (key == "unit" ? found.unit : found.below) = json.number();
        } else {
            (key == "prices" ? found.prices : found.anchors) = json.numbers(longest_list);
        }
    };
    json.object({"version", "kind", "restated", "order", "prices", "anchors", "multipliers", "unit", "nodes", "cuts",
                 "below", "counts"},
                0, member);
    if (found.seen.size() == 0) {
        return std::nullopt;
    }
    json.require_version(found.version, 3, found.restated ? "restated" : "");
    const bool restated = found.restated.value_or(false);
    Certificate certificate = certificate_from(json, std::move(found));
    set_restated(certificate, restated);
    return certificate;
}

int version_of(const Certificate& certificate) {
    const auto* tree = std::get_if<LoadTree>(&certificate);
    if (is_restated(certificate) || (tree != nullptr && !tree->counts.empty())) {
        return 3;
    }
    const auto is_later = [](const LoadTree::Node& node) {
        const auto* leaf = std::get_if<LoadLeaf>(&node);
        return leaf != nullptr && (!leaf->pace.empty() || !leaf->cuts.empty() || !leaf->periods.empty() ||
                                   leaf->recursion || leaf->crowded);
    };
    const bool has_later_keys = tree != nullptr && (tree->by_periods || tree->below || !tree->cuts.empty() ||
                                                    !tree->order.empty() || std::ranges::any_of(tree->nodes, is_later));
    return has_later_keys ? 2 : format_version;
}

void write_certificate(Output& out, const Certificate& certificate) {
    const auto* tree = std::get_if<LoadTree>(&certificate);
    const std::string_view kind = tree != nullptr && tree->by_periods ? kinds.back() : kinds[certificate.index()];
    out << R"({"version": )" << version_of(certificate) << R"(, "kind": )" << JsonText{kind};
    if (is_restated(certificate)) {
        out << R"(, "restated": true)";
    }
    std::visit(Writer(out), certificate);
    out << '}';
}

} // namespace unitshop::detail
