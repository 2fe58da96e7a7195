#pragma once

#include "convert.hpp"

#include <sstream>

namespace unitshop::python {

/// A file to read, given by its path or as a pair of a name and its content.
class Source {
public:
    explicit Source(nb::handle source) {
        if (nb::isinstance<nb::tuple>(source)) {
            name_ = text_from(source[0]);
            stream_ = std::make_unique<std::istringstream>(text_from(source[1]));
        } else {
            name_ = path_from(source).string();
            stream_ = std::make_unique<std::ifstream>(open_file(name_));
        }
    }

    /// Reads all of it now, and returns its bytes. They last as long as this object, and `stream` then gives them.
    [[nodiscard]] std::string_view hold_in_memory() {
        std::ostringstream bytes;
        bytes << stream_->rdbuf();
        auto held = std::make_unique<std::istringstream>(std::move(bytes).str());
        const std::string_view view = held->view();
        stream_ = std::move(held);
        return view;
    }

    [[nodiscard]] std::istream& stream() const { return *stream_; }
    [[nodiscard]] const std::string& name() const { return name_; }

private:
    std::string name_;
    std::unique_ptr<std::istream> stream_;
};

} // namespace unitshop::python
