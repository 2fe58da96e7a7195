#pragma once

#include "gantt/text.hpp"

#include <array>
#include <iosfwd>
#include <set>
#include <string>
#include <string_view>

namespace unitshop::detail::gantt {

inline constexpr std::string_view ink = "#1f2328";
inline constexpr std::string_view faint = "#59636e";
inline constexpr std::string_view alarm = "#d1001c";
inline constexpr std::string_view white = "#fff";

struct Colour {
    std::string_view fill;
    std::string_view text;
};
/// Paul Tol's "muted" scheme, made for colour-blind readers.
inline constexpr std::array<Colour, 9> palette{{{"#88ccee", ink},
                                                {"#332288", white},
                                                {"#ddcc77", ink},
                                                {"#117733", white},
                                                {"#cc6677", ink},
                                                {"#882255", white},
                                                {"#44aa99", ink},
                                                {"#aa4499", white},
                                                {"#999933", ink}}};

struct Box {
    double x;
    double y;
    double width;
    double height;
};

/// Collects SVG shapes, in pixels. Text lies over all shapes, and badges over text. Tooltips may hold any bytes.
class Canvas {
public:
    void rect(const Box& box, std::string_view style, std::string_view tooltip = {});
    void hatch(const Box& box, std::string_view tooltip);
    /// Shades a time in which no work may be done. `kind` is its class in the SVG.
    void shade(const Box& box, std::string_view kind, std::string_view tooltip);
    /// Each of these is centred on the height `y`.
    void triangle(double x, double y, std::string_view fill, std::string_view tooltip);
    void text(double x, double y, const Text& line, std::string_view fill, std::string_view anchor = "start",
              std::string_view style = {});
    /// A number in a circle. It steps to the right if another is already there.
    void badge(double x, double y, std::size_t number);

    void write(std::ostream& out, double width, double height, const Text& title) const;

private:
    std::string shapes_;
    std::string texts_;
    std::string badges_;
    std::set<std::pair<long, long>> badge_places_;
    bool has_shade_ = false;
};

} // namespace unitshop::detail::gantt
