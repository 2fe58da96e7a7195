#include "files.hpp"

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

} // namespace

InputFile::InputFile(const std::string& path)
    : file_(path == "-" ? std::ifstream() : open_file(path)), name_(path == "-" ? "standard input" : path) {}

std::istream& InputFile::stream() {
    return file_.is_open() ? file_ : std::cin;
}

void require_outputs(const Arguments& arguments, std::initializer_list<std::string> outputs,
                     std::initializer_list<std::string> inputs) {
    std::vector<std::string> others = inputs;
    bool standard_output_is_taken = false;
    for (const std::string& key : outputs) {
        const std::optional<std::string> path = arguments.text(key);
        if (is_standard_output(path)) {
            if (std::exchange(standard_output_is_taken, true)) {
                refuse("{}: standard output can take only one file", key);
            }
        } else if (path) {
            for (const std::string& other : others) {
                if (arguments.has(other) && is_same_file(*path, *arguments.text(other))) {
                    refuse("{}: {} is also {}, and would be overwritten", key, text::printable(*path), other);
                }
            }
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
    } else {
        write_file(path, write);
    }
}

bool is_table(const std::string& path) {
    return extension_of(path) == ".csv" || extension_of(path) == ".tsv";
}

void save_solution(const std::string& path, const Instance& instance, const Solution& solution) {
    save(path, [&](std::ostream& out) {
        if (is_table(path)) {
            write_schedule_csv(out, instance, solution.schedule.value(), extension_of(path) == ".csv" ? ',' : '\t');
        } else {
            write_solution(out, instance, solution);
        }
    });
}

} // namespace unitshop::cli
