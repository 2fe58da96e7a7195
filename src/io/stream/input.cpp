#include "io/stream/input.hpp"

#include "message/text.hpp"

#include <unitshop/limits.hpp>
#include <unitshop/watch.hpp>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

namespace unitshop {

std::ifstream open_file(const std::filesystem::path& file) {
    const std::string name = text::printable(file.string());
    std::error_code error;
    if (std::filesystem::is_directory(file, error)) {
        detail::refuse("{}: cannot read it: it is a directory", name);
    }
    if (const auto size = std::filesystem::file_size(file, error);
        !error && std::cmp_greater(size, limits::file_bytes)) {
        detail::refuse("{}: it has {} bytes, and the limit for a file is {}", name, size, limits::file_bytes);
    }
    std::ifstream in(file, std::ios::binary);
    if (!in) {
        detail::refuse("{}: cannot read it: {}", name, std::generic_category().message(errno));
    }
    return in;
}

} // namespace unitshop

namespace unitshop::detail {
namespace {

using namespace std::string_view_literals;

struct Mark {
    std::string_view bytes;
    const char* meaning;
};

constexpr auto byte_order_marks = std::to_array<Mark>({{"\xEF\xBB\xBF", "UTF-8"},
                                                       {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                       {"\xFF\xFE", "UTF-16LE"},
                                                       {"\xFE\xFF", "UTF-16BE"}});
constexpr std::string_view archive_mark = "PK\3\4";
constexpr auto binary_formats = std::to_array<Mark>(
    {{archive_mark, "a workbook or a zip archive, and not text"},
     {"\xD0\xCF\x11\xE0", "an old or encrypted workbook; save the sheet as CSV, or as .xlsx without a password"},
     {"%PDF-", "a PDF document; save the table as CSV"},
     {"PAR1\x15", "a Parquet file; save the table as CSV"},
     {"\x1F\x8B", "compressed; unpack it first"}});

bool is_ascii(std::string_view text) {
    unsigned char bits = 0;
    for (const char byte : text) {
        bits |= static_cast<unsigned char>(byte);
    }
    return bits < 0x80;
}

/// In Windows-1252 such a letter would read "Ã©" or the like, which no one means.
bool has_utf8_accent(std::string_view text) {
    const auto is_pair = [](char a, char b) { return a == '\xC3' && (static_cast<unsigned char>(b) & 0xC0U) == 0x80U; };
    return std::ranges::adjacent_find(text, is_pair) != text.end();
}

/// Without a mark, UTF-16 shows in mostly ASCII text as a zero in every other byte.
const char* unmarked_utf16(std::string_view start) {
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) {
        zeros[i % 2] += start[i] == '\0' ? 1 : 0;
    }
    const auto [fewer, more] = std::ranges::minmax(zeros);
    if (more <= start.size() / 4 || fewer > more / 8) {
        return nullptr;
    }
    return zeros[0] == more ? "UTF-16BE" : "UTF-16LE";
}

} // namespace

Input::Input(std::istream& in, std::string_view name, Notice notice)
    : in_(&in), name_(text::printable(name)),
      own_reading_(std::make_unique<Reading>(Reading{.options = {.notice = std::move(notice)}})),
      reading_(own_reading_.get()) {}

Input::Input(std::istream& in, std::string_view name, Reading& reading)
    : in_(&in), name_(text::printable(name)), reading_(&reading) {}

void Input::fail(std::string_view message) const {
    refuse("{}: {}", name_, message);
}

void Input::note(std::string_view message) const {
    if (options().notice) {
        options().notice(fmt::format("{}: {}", name_, message));
    }
}

void Input::report(std::string_view message) const {
    add_to_report(fmt::format("{}: {}", name_, message));
}

void Input::warn(Doubt doubt, std::string_view place, std::string_view message) const {
    if (accepts(doubt)) {
        return;
    }
    if (options().strict) {
        refuse("{}: {} (refused by --strict)", place, message);
    }
    add_to_report(fmt::format("{}: {}", place, message));
}

void Input::add_to_report(std::string sentence) const {
    if (own_reading_ && options().notice) {
        options().notice(sentence);
    }
    reading_->notes.push_back(std::move(sentence));
}

bool Input::is_archive() {
    if (raw_bytes_ == 0 && !in_->eof()) {
        read_block();
    }
    return !has_begun_ && raw_.starts_with(archive_mark);
}

std::string Input::take_archive() {
    while (!in_->eof()) {
        read_block();
        if (raw_bytes_ > limits::workbook_bytes) {
            fail(fmt::format("it is past the limit of {} bytes for a workbook; save the sheet as CSV",
                             limits::workbook_bytes));
        }
    }
    return std::exchange(raw_, {});
}

void Input::refill() {
    text_.clear();
    if (!has_begun_) {
        static_cast<void>(is_archive()); // It reads the first block.
        has_begun_ = true;
        recognise_start();
        decode();
    }
    while (text_.empty() && !in_->eof()) {
        read_block();
        decode();
    }
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
        fail(fmt::format("it is not text: byte {} is zero", decoded_bytes_ + zero + 1));
    }
    decoded_bytes_ += std::ssize(text_);
    rest_ = text_;
}

void Input::read_block() {
    Watch::look();
    const std::size_t kept = raw_.size();
    raw_.resize(kept + block);
    in_->read(&raw_[kept], block);
    if (in_->bad() || (in_->fail() && !in_->eof())) {
        fail("cannot read it");
    }
    raw_.resize(kept + in_->gcount());
    raw_bytes_ += in_->gcount();
    if (raw_bytes_ > limits::file_bytes) {
        fail(fmt::format("it is past the limit of {} bytes for a file", limits::file_bytes));
    }
}

void Input::recognise_start() {
    for (const Mark& format : binary_formats) {
        if (raw_.starts_with(format.bytes)) {
            fail(fmt::format("it is {}", format.meaning));
        }
    }
    for (const Mark& mark : byte_order_marks) {
        if (raw_.starts_with(mark.bytes)) {
            use_encoding(mark.meaning);
            // Some tools add a mark to a file that has one.
            while (raw_.starts_with(mark.bytes)) {
                raw_.erase(0, mark.bytes.size());
            }
            return;
        }
    }
    if (const char* encoding = unmarked_utf16(std::string_view(raw_).substr(0, 1024))) {
        use_encoding(encoding);
    }
}

void Input::use_encoding(const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        fail(fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
    }
    converter_.reset(converter, iconv_close);
    encoding_ = encoding;
}

void Input::decode() {
    if (encoding_.empty()) {
        if (is_ascii(raw_)) {
            text_.swap(raw_);
            return;
        }
        use_encoding("UTF-8");
        if (convert()) {
            return;
        }
        // Two encodings in one file have no right reading.
        if (!is_ascii(text_) || has_utf8_accent(raw_)) {
            fail(fmt::format("byte {} is not UTF-8, though other text in it is; save the file as UTF-8",
                             decoded_bytes_ + text_.size() + 1));
        }
        use_encoding("WINDOWS-1252");
        note("it is not UTF-8, so it is read as Windows-1252; save it as UTF-8 if names look wrong");
    }
    if (!convert()) {
        fail(fmt::format("it is not valid {} after {} bytes of text; save it as UTF-8", encoding_,
                         decoded_bytes_ + text_.size()));
    }
}

/// Moves raw_ to text_, except for a character that the block's end has cut. If raw_ is not valid it
/// stays, and text_ gets the part before the fault.
bool Input::convert() {
    text_.resize(3 * raw_.size());
    char* from = raw_.data();
    char* to = text_.data();
    std::size_t unread = raw_.size();
    std::size_t room = text_.size();
    const bool stopped = iconv(converter_.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1);
    const bool is_invalid = stopped && (errno != EINVAL || in_->eof());
    text_.resize(text_.size() - room);
    if (is_invalid) {
        return false;
    }
    raw_.erase(0, raw_.size() - unread);
    return true;
}

} // namespace unitshop::detail
