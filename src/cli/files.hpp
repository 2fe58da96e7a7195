#pragma once

// The files that a command line names. "-" is standard input or output.

#include "command.hpp"

#include <unitshop/io.hpp>
#include <unitshop/verify.hpp>

#include <fstream>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>

namespace unitshop::cli {

/// An open file or standard input, with its name for messages.
class InputFile {
public:
    explicit InputFile(const std::string& path);

    /// From now on, all that is read is appended to `bytes` too.
    void record(std::string& bytes);

    [[nodiscard]] std::istream& stream();
    [[nodiscard]] const std::string& name() const { return name_; }

private:
    std::ifstream file_;
    std::string name_;
    std::unique_ptr<std::streambuf> recorder_;
    std::istream recorded_{nullptr};
};

/// Before any long work, refuses the options `outputs` if they name a file that cannot be written, one whose extension
/// promises another format, or one that another of them or of `inputs` names too.
void require_outputs(const Arguments& arguments, std::initializer_list<std::string> outputs,
                     std::initializer_list<std::string> inputs);
/// Whether one of `outputs` names standard output, which should then hold nothing else.
[[nodiscard]] bool writes_to_standard_output(const Arguments& arguments, std::initializer_list<std::string> outputs);

void save(const std::string& path, const std::function<void(std::ostream&)>& write);
/// Whether `path` ends in .csv or .tsv.
[[nodiscard]] bool is_table(const std::string& path);
/// Writes the schedule if `path` is a table, and JSON otherwise.
void save_solution(const std::string& path, const Instance& instance, const Solution& solution,
                   const Verification& verification = {});

} // namespace unitshop::cli
