// The reader of workbooks. A change to a packed file would only break its checksum, so input that is no archive is
// taken as XML, parted by form feeds into a sheet, the shared strings and the styles, and is packed here.

#include "target.hpp"

#include <unitshop/io.hpp>

#include <zip.h>

#include <sstream>

using namespace unitshop;
using namespace unitshop::test;

namespace {

std::string packed(const std::string& text) {
    std::vector<std::pair<const char*, std::string>> parts{
        {"_rels/.rels", R"(<R><Relationship Type="/officeDocument" Target="book"/></R>)"},
        {"book", R"(<workbook><sheets><sheet name="Day" r:id="1"/></sheets></workbook>)"},
        {"_rels/book.rels", R"(<R><Relationship Id="1" Type="/worksheet" Target="sheet"/>
            <Relationship Type="/sharedStrings" Target="strings"/><Relationship Type="/styles" Target="styles"/></R>)"}};
    std::istringstream in(text);
    for (const char* name : {"sheet", "strings", "styles"}) {
        std::string xml;
        parts.emplace_back(name, std::getline(in, xml, '\f') ? xml : "<none/>");
    }
    zip_source_t* const file = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(file);
    zip_t* const archive = zip_open_from_source(file, ZIP_TRUNCATE, nullptr);
    for (const auto& [name, xml] : parts) {
        const zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
        zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    }
    expect(zip_close(archive) == 0 && zip_source_open(file) == 0, "the parts can be packed");
    std::string bytes(text.size() + 4096, '\0');
    bytes.resize(zip_source_read(file, bytes.data(), bytes.size()));
    zip_source_close(file);
    zip_source_free(file);
    return bytes;
}

} // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text(data, data + size);
    const std::string workbook = text.starts_with("PK\3\4") ? text : packed(text);
    const InstanceOverrides day{.machines = 2, .objective = ObjectiveType::completion, .time_unit = 15, .start = 540};
    std::istringstream in(workbook);
    if (auto instance = unless_refused([&] { return read_instance(in, "input", day); })) {
        // JSON cannot hold a name that is not UTF-8.
        for (Job& job : instance->jobs) {
            job.name.clear();
        }
        std::stringstream file;
        write_instance(file, *instance);
        expect(std::ssize(file.str()) > limits::digits || read_instance(file, "copy") == instance,
               "the instance reads back", file.str());
    }
    if (!has_long_exponent({data, size})) {
        std::istringstream again(workbook);
        const Instance two_jobs{.machines = 2, .jobs = {{.name = "A"}, {.name = "B"}}, .time_unit = 15, .start = 540};
        const auto plan = unless_refused([&] { return read_solution(again, "input", two_jobs); });
        expect(!plan || plan->schedule || plan->completion, "a plan has times");
    }
    return 0;
}
