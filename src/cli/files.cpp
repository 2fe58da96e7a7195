#include "files.hpp"

#include "signals.hpp"
#include "terminal.hpp"

#include <algorithm>
#include <iostream>

namespace unitshop::cli {
namespace {

namespace fs = std::filesystem;

std::string extension_of(const std::string& path) {
    return text::lowercase(fs::path(path).extension().string());
}

bool is_standard_output(const std::optional<std::string>& path) {
    return path == "-" || path == "/dev/stdout";
}

bool is_same_file(const std::string& a, const std::string& b) {
    std::error_code error;
    if (a == "-" || b == "-" || fs::is_other(a, error)) {
        return false;
    }
    const auto resolved = [&](const std::string& path) {
        return fs::weakly_canonical(fs::absolute(path, error), error);
    };
    return resolved(a) == resolved(b) && !error;
}

/// Refuses a name that promises another kind of file than the option writes. Any other name is the user's business.
void require_fitting_name(const std::string& key, const std::string& path) {
    const auto is_among = [ending = extension_of(path) + ' '](std::string_view extensions) {
        return ending.size() > 1 && extensions.find(ending) != std::string_view::npos;
    };
    const bool is_foreign =
        is_among(".xlsx .xlsm .xlsb .xls .ods .numbers .parquet .docx .doc .odt .rtf .pptx .pdf .md .ics .yaml .yml "
                 ".zip .gz .xz .bz2 .zst .png .jpg .jpeg .gif .bmp .tif .tiff .webp .eps .ps .svgz ");
    if (key == "--gantt" && (is_foreign || is_among(".json .csv .tsv "))) {
        refuse("--gantt: the chart is SVG, not {}; name the file .svg, and open it in a browser to print or convert it",
               text::printable(extension_of(path)));
    }
    if (key == "--handouts" && (is_foreign || is_among(".json .csv .tsv .svg .xml .xhtml "))) {
        refuse("--handouts: they are a web page, not {}; name the file .html, and open it in a browser to print it or "
               "save it as PDF",
               text::printable(extension_of(path)));
    }
    if (key == "--save-instance" && is_table(path)) {
        refuse("--save-instance: the instance is written as JSON, not as {}", text::printable(extension_of(path)));
    }
    if (key != "--gantt" && key != "--handouts" && (is_foreign || is_among(".svg .html .htm .xml "))) {
        refuse("{}: unitshop does not write {} files here. Solutions and instances are .json, schedules are .csv, "
               "which a spreadsheet opens, --gantt draws an .svg chart, and --handouts writes an .html page",
               key, text::printable(extension_of(path)));
    }
}

/// Passes on the bytes of `source`, and keeps them. A pipe cannot be read twice, and a file may change.
class Recorder : public std::streambuf {
public:
    Recorder(std::streambuf& source, std::string& bytes) : source_(&source), bytes_(&bytes) {}

protected:
    int_type underflow() override {
        constexpr std::streamsize block = 1 << 16;
        const std::size_t known = bytes_->size();
        bytes_->resize(known + block);
        bytes_->resize(known + source_->sgetn(&(*bytes_)[known], block));
        setg(bytes_->data(), bytes_->data() + known, bytes_->data() + bytes_->size());
        return gptr() == egptr() ? traits_type::eof() : traits_type::to_int_type(*gptr());
    }

private:
    std::streambuf* source_;
    std::string* bytes_;
};

/// Passes bytes on to `target`, until a signal is waiting to end the process.
class Abandonable : public std::streambuf {
public:
    explicit Abandonable(std::streambuf& target) : target_(&target) {}

protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        if (TidyEnd::is_due()) {
            throw std::runtime_error("the write was abandoned");
        }
        return target_->sputn(bytes, count);
    }
    int_type overflow(int_type next) override {
        return next == traits_type::eof() ? 0 : target_->sputc(traits_type::to_char_type(next));
    }

private:
    std::streambuf* target_;
};

} // namespace

InputFile::InputFile(const std::string& path)
    : file_(path == "-" ? std::ifstream() : open_file(path)), name_(path == "-" ? "standard input" : path) {}

void InputFile::record(std::string& bytes) {
    recorder_ = std::make_unique<Recorder>(*stream().rdbuf(), bytes);
    recorded_.rdbuf(recorder_.get());
}

std::istream& InputFile::stream() {
    if (recorder_) {
        return recorded_;
    }
    return file_.is_open() ? file_ : std::cin;
}

void require_outputs(const Arguments& arguments, std::initializer_list<std::string> outputs,
                     std::initializer_list<std::string> inputs) {
    const TidyEnd tidy; // Each trial makes a file for a moment.
    std::vector<std::string> others = inputs;
    bool standard_output_is_taken = false;
    for (const std::string& key : outputs) {
        const std::optional<std::string> path = arguments.text(key);
        if (is_standard_output(path)) {
            if (std::exchange(standard_output_is_taken, true)) {
                refuse("{}: standard output can take only one file", key);
            }
            require_writable("/dev/fd/1");
        } else if (path) {
            for (const std::string& other : others) {
                if (arguments.has(other) && is_same_file(*path, *arguments.text(other))) {
                    refuse("{}: {} is also {}, and would be overwritten", key, text::printable(*path), other);
                }
            }
            require_fitting_name(key, *path);
            require_writable(*path);
            others.push_back(key);
        }
    }
}

bool writes_to_standard_output(const Arguments& arguments, std::initializer_list<std::string> outputs) {
    return std::ranges::any_of(outputs,
                               [&](const std::string& key) { return is_standard_output(arguments.text(key)); });
}

void save(const std::string& path, const std::function<void(std::ostream&)>& write) {
    if (is_standard_output(path)) {
        print(write);
    } else if (std::error_code ignored; fs::is_other(path, ignored)) {
        write_file(path, write); // A pipe may block for ever, and has no temporary file to remove.
    } else {
        const TidyEnd tidy;
        write_file(path, [&](std::ostream& file) {
            Abandonable buffer(*file.rdbuf());
            std::ostream out(&buffer);
            out.exceptions(std::ios::badbit);
            write(out);
        });
    }
}

bool is_table(const std::string& path) {
    return extension_of(path) == ".csv" || extension_of(path) == ".tsv";
}

void save_solution(const std::string& path, const Instance& instance, const Solution& solution,
                   const Verification& verification) {
    const char delimiter = extension_of(path) == ".csv" ? ',' : '\t';
    save(path, [&](std::ostream& out) {
        if (!is_table(path)) {
            write_verified_solution(out, instance, solution, verification);
        } else if (solution.schedule) {
            write_schedule_csv(out, instance, *solution.schedule, delimiter);
        } else {
            write_completion_csv(out, instance, solution.completion.value(), delimiter);
        }
    });
    if (solution.schedule_limit) {
        note(fmt::format("{} has checked completion times but no schedule ({})",
                         path == "-" ? "the output" : text::printable(path), reason_for(*solution.schedule_limit)));
    }
}

} // namespace unitshop::cli
