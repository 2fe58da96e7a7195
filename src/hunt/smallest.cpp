#include "hunt/smallest.hpp"

#include "external/export/disguise.hpp"
#include "external/export/rewrite/rewrite.hpp"
#include "external/export/witness.hpp"
#include "external/judge/allowances.hpp"
#include "external/judge/wording.hpp"
#include "hunt/cause.hpp"
#include "hunt/reductions.hpp"

#include <algorithm>
#include <sstream>

namespace unitshop::detail::inline external {
namespace {

constexpr int most_calls_on_models = 1000;

/// The fault of an answer, and a sentence on it. `judging` has its gaps in the units of the file's objective.
std::pair<Fault, std::string> fault_of(const Specimen& specimen, const SolverOutput& output,
                                       const JudgeOptions& judging) {
    if (output.claim == SolverClaim::infeasible && specimen.has_witness) {
        return {Fault::denies, "its status is " + text::quote(output.status)};
    }
    if (output.proof && output.proof->verdict == Verdict::false_claim) {
        return {Fault::misproves, fmt::format("line {} of its proof: {}", output.proof->line, output.proof->message)};
    }
    const bool has_point = output.claim == SolverClaim::optimal || output.claim == SolverClaim::within_gap ||
                           output.claim == SolverClaim::feasible;
    if (!has_point || !output.defect.empty()) {
        return {Fault::none, ""};
    }
    const FileAnswer answer(specimen.mip, output, judging);
    if (const std::vector<std::string> broken = answer.broken_rules(); !broken.empty()) {
        return {Fault::breaks, "in the solution that it gives, " + broken.front()};
    }
    if (!answer.objective_holds()) {
        return {Fault::misstates, fmt::format("it states the objective {}, but its values cost {}",
                                              decimal(output.objective->value), decimal(answer.objective()))};
    }
    if (specimen.has_witness && claims_optimality(output, judging) &&
        answer.least_objective() - declared_gap(judging, answer.objective()) >
            specimen.mip.objective_at(specimen.point)) {
        return {Fault::dearer,
                fmt::format("it calls a solution optimal whose objective is {}", decimal(answer.objective()))};
    }
    return {Fault::none, ""};
}

class ModelShrinker {
public:
    ModelShrinker(const Run& run, const Rational& scale) : run_(run), judging_(run.judging()) {
        if (judging_.abs_gap) {
            *judging_.abs_gap *= scale;
        }
    }

    /// Whether the solver fails on `whole` as it did in the run.
    bool start(const Specimen& whole, Outcome outcome) {
        // A failure that is well clear of any solver's default gap has to stay so, or it would shrink into that gap.
        const Rational declared = std::exchange(judging_.gap, std::max<Rational>(judging_.gap, {1, 1000}));
        best_ = attempt(whole);
        if (best_.fault == Fault::none) {
            judging_.gap = declared;
            best_ = attempt(whole);
        }
        return best_.fault != Fault::none && best_.trial.outcome == outcome;
    }

    /// Drops whole kinds, and then single steps.
    void drop_rewrites(std::vector<RewriteStep> steps,
                       const std::function<Specimen(std::span<const RewriteStep>)>& make) {
        const auto try_without = [&](const auto& is_dropped) {
            std::vector<RewriteStep> fewer = steps;
            if (std::erase_if(fewer, is_dropped) > 0 && accept(make(fewer), true)) {
                steps = std::move(fewer);
            }
        };
        for (std::size_t before = 0; std::exchange(before, steps.size()) != steps.size();) {
            for (const int kind : kinds_of(steps)) {
                try_without([&](const RewriteStep& step) { return step.kind == kind; });
            }
            for (const RewriteStep& single : std::vector(steps.rbegin(), steps.rend())) {
                try_without([&](const RewriteStep& step) { return step.seed == single.seed; });
            }
        }
        best_.rewrites = kinds_of(steps);
    }

    ShrunkModel reduce() && {
        Specimen renamed = best_.specimen;
        tidy(renamed.mip);
        accept(std::move(renamed), true);
        for (bool has_changed = true; std::exchange(has_changed, false);) {
            for (const Reduction& reduction : reductions()) {
                has_changed = sweep(reduction) || has_changed;
            }
        }
        return std::move(best_);
    }

private:
    static std::vector<int> kinds_of(std::span<const RewriteStep> steps) {
        std::vector<int> kinds;
        for (const RewriteStep& step : steps) {
            if (std::ranges::count(kinds, step.kind) == 0) {
                kinds.push_back(step.kind);
            }
        }
        return kinds;
    }

    ShrunkModel attempt(Specimen specimen) {
        std::ostringstream text;
        write_model(text, specimen.mip, run_.model.format);
        Fault fault = Fault::none;
        Trial trial = try_command(std::move(text).str(), run_, [&](Trial& judged) {
            const SolverOutput output = read_solver_output(judged.output, solution_name);
            std::tie(fault, judged.message) = fault_of(specimen, output, judging_);
            if (fault == Fault::misproves) {
                judged.cause = cause_of_false_proof(output.proof->message);
            }
            const Outcome otherwise =
                output.claim == SolverClaim::no_solution ? Outcome::no_answer : Outcome::tolerated;
            judged.outcome = fault == Fault::none ? otherwise : Outcome::wrong;
        });
        ++calls_;
        timeouts_ += trial.outcome == Outcome::timeout ? 1 : 0;
        fault = trial.outcome == Outcome::crash && !run_.stop.stop_requested() ? Fault::crashes : fault;
        return {std::move(specimen), fault, std::move(trial), best_.rewrites};
    }

    [[nodiscard]] bool is_spent() const {
        return calls_ >= most_calls_on_models || timeouts_ >= most_timeouts_in_shrinking || run_.stop.stop_requested();
    }

    /// Takes `smaller` if it is a sound model on which the solver fails alike.
    bool accept(Specimen smaller, bool is_known_to_be_bounded) {
        const Mip& mip = smaller.mip;
        if (is_spent() || !mip.can_be_written() || !mip.is_exact_in_doubles() ||
            (run_.model.format == ModelFormat::opb && !mip.is_pseudo_boolean()) ||
            (smaller.has_witness && !mip.allows(smaller.point))) {
            return false;
        }
        ShrunkModel tried = attempt(std::move(smaller));
        const bool is_alike = loses_a_solution(best_.fault)
                                  ? loses_a_solution(tried.fault)
                                  : tried.fault == best_.fault && tried.trial.cause == best_.trial.cause;
        // A solver that gives up on an unbounded model may look as if it had crashed.
        const bool needs_a_bound = tried.fault == Fault::denies || tried.fault == Fault::crashes;
        if (!is_alike || (needs_a_bound && !is_known_to_be_bounded && !is_plainly_bounded(tried.specimen.mip))) {
            return false;
        }
        best_ = std::move(tried);
        return true;
    }

    /// Tries a reduction at every place, from the last to the first. In bulk it takes half of them at a time, then a
    /// quarter, and so on.
    bool sweep(const Reduction& reduction) {
        const auto places = [&] { return reduction.places(best_.specimen.mip); };
        bool has_changed = false;
        for (std::size_t width = reduction.in_bulk ? std::max<std::size_t>(places() / 2, 1) : 1; width > 0;
             width /= 2) {
            for (std::size_t end = places(); end > 0 && !is_spent();
                 end = std::min(end - std::min(end, width), places())) {
                Specimen smaller = best_.specimen;
                bool applies = false;
                for (std::size_t place = end; place > end - std::min(end, width); --place) {
                    applies = reduction.apply(smaller, place - 1) || applies;
                }
                tidy(smaller.mip);
                has_changed = (applies && accept(std::move(smaller), false)) || has_changed;
            }
        }
        return has_changed;
    }

    const Run& run_;
    JudgeOptions judging_;
    ShrunkModel best_;
    int calls_ = 0;
    int timeouts_ = 0;
};

} // namespace

std::optional<ShrunkModel> shrink_model(const Instance& instance, const Trial& trial, const Run& run) {
    const ModelFormat format = run.model.format;
    const Hardening& hardening = run.model.hardening;
    if (trial.outcome == Outcome::timeout || run.options.command.empty() || format == ModelFormat::mzn ||
        format == ModelFormat::json) {
        return std::nullopt;
    }
    const Formulation formulation = formulate(instance, run.model);
    const Mip plain = disguised(formulation.program, hardening);
    const std::optional<std::vector<Rational>> witness =
        witness_for(instance, formulation, hardening, run.judging().solve);
    const auto make = [&](std::span<const RewriteStep> steps) {
        Specimen specimen{plain, witness.value_or(std::vector<Rational>(plain.columns.size()))};
        if (hardening.rewrite) {
            Rewritten model = rewritten(plain, format, steps, specimen.point);
            specimen = {std::move(model.mip), std::move(model.point)};
        }
        specimen.has_witness = specimen.mip.allows(specimen.point);
        specimen.takes_integers = std::ranges::any_of(plain.columns, &Mip::Column::integer);
        return specimen;
    };
    const std::vector<RewriteStep> steps =
        hardening.rewrite ? draw_rewrites(hardening.seed) : std::vector<RewriteStep>();
    ModelShrinker shrinker(run, formulation.program.scale);
    if (!plain.is_exact_in_doubles() || !shrinker.start(make(steps), trial.outcome)) {
        return std::nullopt;
    }
    shrinker.drop_rewrites(steps, make);
    return std::move(shrinker).reduce();
}

} // namespace unitshop::detail::inline external
