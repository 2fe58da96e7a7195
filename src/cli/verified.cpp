#include "verified.hpp"

#include "display.hpp"
#include "options.hpp"
#include "terminal.hpp"

#include <limits>

namespace unitshop::cli {

Option verified_option() {
    return {"--verified", "", "Also run the checker that is proved in Coq"};
}

Option save_instance_option() {
    return {"--save-instance", "FILE.json",
            "Save the instance as it was read, so unitshop-verify can repeat the check"};
}

void save_instance(const Arguments& arguments, const Instance& instance) {
    if (const auto path = arguments.text("--save-instance")) {
        save(*path, [&](std::ostream& out) { write_instance(out, instance); });
    }
}

Verified::Verified(const Arguments& arguments) {
    if (!arguments.has("--verified")) {
        return;
    }
    const auto verifier = verifier_beside_program();
    if (!verifier) {
        refuse("--verified needs unitshop-verify beside this program, and this build has none. In unitshop's sources, "
               "./run builds it with Coq when it is first given --verified, and cmake --install then installs it");
    }
    options_ = {.verifier = *verifier, .tolerance = chosen_tolerance(arguments)};
}

Instance Verified::load_instance(const Arguments& arguments, Reading& reading) {
    if (!options_) {
        return cli::load_instance(arguments, reading);
    }
    const InstanceOverrides overrides = instance_overrides(arguments);
    InputFile file(*arguments.text("INSTANCE"));
    file.record(instance_bytes_);
    return read_instance(file.stream(), file.name(), overrides, reading);
}

void Verified::record_solution(InputFile& file) {
    if (options_) {
        file.record(solution_bytes_);
        solution_file_ = &file;
    }
}

void Verified::run(const std::function<Verification(const VerifyOptions&)>& verify) {
    if (solution_file_ != nullptr) { // The reader of a proof stops at its first false step.
        solution_file_->stream().ignore(std::numeric_limits<std::streamsize>::max());
    }
    if (options_) {
        const Interrupt interrupt;
        const TidyEnd tidy;
        StatusLine status;
        status.show("running the checker that is proved in Coq; Ctrl-C stops");
        options_->stop = interrupt.token();
        options_->instance_bytes = instance_bytes_;
        options_->solution_bytes = solution_bytes_;
        result_ = verify(*options_);
    }
}

std::string Verified::show() const {
    return result_ ? show_field("Verified", (result_->is_confirmed() ? "yes: " : "no: ") + result_->message) : "";
}

int Verified::finish(int usual) const {
    if (!result_ || result_->is_confirmed()) {
        return usual;
    }
    const std::string why = "the answer is not verified: " + result_->message;
    if (result_->outcome == Confirmation::failed) {
        throw InvalidInput(why);
    }
    note(why);
    return usual == exit_code::success ? exit_code::unproved : usual;
}

} // namespace unitshop::cli
