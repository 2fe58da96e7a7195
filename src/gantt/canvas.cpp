#include "gantt/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

namespace unitshop::detail::gantt {
namespace {

std::string element(std::string_view name, std::string_view attributes, std::string_view tooltip) {
    return tooltip.empty() ? fmt::format("<{} {}/>\n", name, attributes)
                           : fmt::format("<{0} {1}><title>{2}</title></{0}>\n", name, attributes, Text(tooltip).xml());
}

std::string text_element(double x, double y, const Text& line, std::string_view fill, std::string_view anchor,
                         std::string_view style) {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" fill=\"{}\" text-anchor=\"{}\"{}>{}</text>\n", x,
                       y + (0.35 * font_size), fill, anchor, style, line.xml());
}

} // namespace

void Canvas::rect(const Box& box, std::string_view style, std::string_view tooltip) {
    shapes_ += element("rect",
                       fmt::format(R"(x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" {})", box.x, box.y,
                                   box.width, box.height, style),
                       tooltip);
}

void Canvas::hatch(const Box& box, std::string_view tooltip) {
    rect({box.x, box.y, std::max(box.width, 2.0), box.height},
         fmt::format(R"svg(class="violation" rx="3" fill="url(#hatch)" stroke="{}" stroke-width="2")svg", alarm),
         tooltip);
}

void Canvas::shade(const Box& box, std::string_view kind, std::string_view tooltip) {
    if (!std::exchange(has_shade_, true)) {
        shapes_ +=
            R"svg(<defs><pattern id="shade" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)">
<rect width="5" height="5" fill="#d5dbe1"/><rect width="1" height="5" fill="#9aa4ae"/></pattern></defs>
)svg";
    }
    rect(box, fmt::format(R"svg(class="{}" fill="url(#shade)")svg", kind), tooltip);
}

void Canvas::triangle(double x, double y, std::string_view fill, std::string_view tooltip) {
    shapes_ += element("path", fmt::format(R"(class="due" d="M{:.1f} {:.1f}l5.5 10h-11z" fill="{}")", x, y - 5, fill),
                       tooltip);
}

void Canvas::text(double x, double y, const Text& line, std::string_view fill, std::string_view anchor,
                  std::string_view style) {
    texts_ += text_element(x, y, line, fill, anchor, style);
}

void Canvas::badge(double x, double y, std::size_t number) {
    for (int step = 0; step < 3 && !badge_places_.emplace(std::lround(x), std::lround(y)).second; ++step) {
        x += 16;
    }
    badges_ +=
        element("circle", fmt::format(R"(cx="{:.1f}" cy="{:.1f}" r="8" fill="{}" stroke="#fff")", x, y, alarm), {});
    badges_ += text_element(x, y - 0.5, Text(std::to_string(number)), white, "middle",
                            R"( font-size="10" font-weight="bold")");
}

void Canvas::write(std::ostream& out, double width, double height, const Text& title) const {
    out << fmt::format(R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}"
 viewBox="0 0 {0:.0f} {1:.0f}" font-family="Helvetica, Arial, sans-serif" font-size="{2}">
<title>{3}</title>
<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="2" height="6" fill="{4}" opacity=".4"/></pattern></defs>
<rect width="100%" height="100%" rx="8" fill="#fff"/>
)svg",
                       width, height, font_size, title.xml(), alarm)
        << shapes_ << texts_ << badges_ << "</svg>\n";
}

} // namespace unitshop::detail::gantt
