#include "io/stream/output.hpp"

#include <unitshop/hunt.hpp>

namespace unitshop {
namespace {

using detail::JsonText;

void write_smallest_model(detail::Output& json, const Finding& finding) {
    if (const std::optional<SmallestModel>& model = finding.smallest_model) {
        json << ", \"smallest_model\": {\"file\": " << JsonText{model->file.native()}
             << ", \"columns\": " << model->columns << ", \"rows\": " << model->rows
             << ", \"shape\": " << JsonText{model->shape} << ", \"rewrites\": ";
        json.strings(model->rewrites);
        json << '}';
    }
}

} // namespace

void write_report(std::ostream& out, const HuntResult& result) {
    detail::Output json(out);
    json << "{\"planned\": " << result.planned << ", \"runs\": " << result.done() << ", \"correct\": " << result.correct
         << ", \"tolerated\": " << result.tolerated << ", \"no_answer\": " << result.no_answer
         << ", \"wrong\": " << result.wrong << ", \"crashes\": " << result.crashes
         << ", \"timeouts\": " << result.timeouts << ",\n \"findings\": ";
    json.lines(result.findings, [&](const Finding& finding) {
        json << "{\"run\": " << finding.run << ", \"outcome\": " << JsonText{to_string(finding.outcome)}
             << ", \"jobs\": " << finding.instance.job_count() << ", \"machines\": " << finding.instance.machines
             << ", \"folder\": " << JsonText{finding.folder.native()} << ", \"message\": " << JsonText{finding.message}
             << ", \"cause\": " << JsonText{finding.cause} << ", \"seed\": " << static_cast<std::int64_t>(finding.seed);
        write_smallest_model(json, finding);
        if (finding.verification) {
            json << ", \"verified\": " << (finding.is_verified() ? "true" : "false")
                 << ", \"verification\": " << JsonText{finding.verification->message};
        }
        json << '}';
    });
    json << ",\n \"causes\": ";
    json.lines(group_by_cause(result), [&](const FindingGroup& group) {
        const Finding& smallest = group.smallest;
        json << "{\"cause\": " << JsonText{smallest.cause} << ", \"outcome\": " << JsonText{to_string(smallest.outcome)}
             << ", \"count\": " << static_cast<std::int64_t>(group.runs.size())
             << ", \"smallest_run\": " << smallest.run << ", \"folder\": " << JsonText{smallest.folder.native()};
        write_smallest_model(json, smallest);
        json << '}';
    });
    json << "}\n";
    json.flush();
}

} // namespace unitshop
