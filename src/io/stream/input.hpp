#pragma once

#include <unitshop/io.hpp>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

namespace unitshop::detail {

/// A text stream as UTF-8, a block at a time, whether it was saved as UTF-8, UTF-16, UTF-32 or Windows-1252. Binary
/// data and input past limits::file_bytes are refused.
class Input {
public:
    static constexpr int end = -1;
    /// Bytes read at once.
    static constexpr std::size_t block = std::size_t{1} << 16;

    /// With the default options. `notice` is told of warnings too.
    Input(std::istream& in, std::string_view name, Notice notice = {});
    Input(std::istream& in, std::string_view name, Reading& reading);

    /// Whether it is a zip archive, as a workbook is. To ask before any text is looked at, which would refuse one.
    [[nodiscard]] bool is_archive();
    /// All its bytes, up to limits::workbook_bytes.
    [[nodiscard]] std::string take_archive();

    /// Some of the text that comes next; empty only at the end. At the start it is the whole first block, so a format
    /// can be recognised from it without consuming anything. It is valid until the call after its last byte is
    /// consumed.
    [[nodiscard]] std::string_view ahead() {
        if (rest_.empty()) {
            refill();
        }
        return rest_;
    }
    /// The next byte, or `end`.
    [[nodiscard]] int peek() { return ahead().empty() ? end : static_cast<unsigned char>(rest_.front()); }
    /// Requires that ahead() has shown this many bytes.
    void consume(std::size_t bytes = 1) { rest_.remove_prefix(bytes); }
    /// Consumes the next byte if it is `wanted`.
    bool take(char wanted) {
        const bool found = peek() == static_cast<unsigned char>(wanted);
        consume(found ? 1 : 0);
        return found;
    }
    /// Appends bytes to `text` while they are `wanted`. Returns false if `text` grew past `longest`.
    template <class Predicate> bool take_while(std::string& text, std::size_t longest, Predicate wanted) {
        while (!ahead().empty() && text.size() <= longest) {
            std::size_t length = 0;
            while (length < rest_.size() && wanted(rest_[length])) {
                ++length;
            }
            text.append(rest_.substr(0, length));
            consume(length);
            if (!rest_.empty()) {
                break;
            }
        }
        return text.size() <= longest;
    }
    /// Bytes consumed so far.
    [[nodiscard]] std::int64_t offset() const { return decoded_bytes_ - std::ssize(rest_); }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const ReadOptions& options() const { return reading_->options; }
    [[nodiscard]] bool accepts(Doubt doubt) const { return std::ranges::count(options().accepted, doubt) > 0; }
    /// The sheet that was read from each workbook so far.
    [[nodiscard]] std::vector<std::string>& sheets_read() const { return reading_->sheets_read; }
    /// Records that a header of the options was found.
    void found_header(const std::string& header) const { reading_->found_headers.push_back(header); }

    /// These put the input's name before `message`.
    [[noreturn]] void fail(std::string_view message) const;
    /// For what does not put the answer in doubt.
    void note(std::string_view message) const;
    /// For what the report must say, though the user asked for it.
    void report(std::string_view message) const;
    /// For what may make the answer one to another question. Throws InvalidInput if the options are strict.
    void warn(Doubt doubt, std::string_view message) const { warn(doubt, name_, message); }
    /// The same for a `place` that begins with the input's name.
    void warn(Doubt doubt, std::string_view place, std::string_view message) const;

private:
    void add_to_report(std::string sentence) const;
    void refill();
    void read_block();
    void recognise_start();
    void use_encoding(const char* encoding);
    void decode();
    bool convert();

    std::istream* in_;
    std::string name_;
    std::unique_ptr<Reading> own_reading_; // If the caller gave none.
    Reading* reading_;
    std::string raw_;  // Read, and not yet decoded.
    std::string text_; // The decoded block.
    std::string_view rest_;
    bool has_begun_ = false; // Whether the first block was decoded.
    std::int64_t raw_bytes_ = 0;
    std::int64_t decoded_bytes_ = 0;
    std::string_view encoding_; // Empty while everything has been ASCII.
    std::shared_ptr<void> converter_;
};

} // namespace unitshop::detail
