#pragma once

#include "io/stream/input.hpp"

#include <pugixml.hpp>

#include <memory>
#include <string>
#include <vector>

struct zip;

namespace unitshop::detail {

/// A zip archive of XML parts that refer to each other, as the Open Packaging Conventions have it. It unpacks
/// limits::workbook_bytes at most, in all.
class Archive {
public:
    /// A part's reference to another.
    struct Link {
        std::string id;
        std::string type; ///< The last word of it, such as "worksheet".
        std::string part;
    };

    explicit Archive(Input& input);

    /// Refuses a part that is missing, damaged or no XML. Its elements lose their namespace prefixes.
    [[nodiscard]] std::unique_ptr<pugi::xml_document> xml(const std::string& part);
    /// Those of `part`, or of the archive itself if that is "".
    [[nodiscard]] std::vector<Link> links_of(const std::string& part);

private:
    [[nodiscard]] std::string unpacked(const std::string& part);

    const Input* input_;
    std::string bytes_;
    std::unique_ptr<zip, void (*)(zip*)> zip_;
    std::int64_t bytes_left_;
};

} // namespace unitshop::detail
