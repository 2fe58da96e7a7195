#include "io/workbook/archive.hpp"

#include "message/text.hpp"

#include <unitshop/limits.hpp>

#include <zip.h>

#include <array>
#include <filesystem>

namespace unitshop::detail {
namespace {

/// Some programs write <x:row> for <row>.
struct PrefixRemover : pugi::xml_tree_walker {
    bool for_each(pugi::xml_node& node) override {
        if (const std::string_view name = node.name(); name.find(':') != std::string_view::npos) {
            node.set_name(std::string(name.substr(name.find(':') + 1)).c_str());
        }
        return true;
    }
};

} // namespace

Archive::Archive(Input& input)
    : input_(&input), bytes_(input.take_archive()), zip_(nullptr, zip_discard), bytes_left_(limits::workbook_bytes) {
    zip_source_t* const source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
    zip_.reset(source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!zip_) {
        zip_source_free(source);
        input.fail(
            "it is a workbook or a zip archive that is damaged or cut short; save it again, or save the sheet as CSV");
    }
}

std::string Archive::unpacked(const std::string& part) {
    const auto refuse_part = [&](std::string_view cause) {
        input_->fail(fmt::format("its part {} cannot be read: {}", text::quote(part), text::printable(cause)));
    };
    const auto require_room = [&](std::uint64_t bytes) {
        if (std::cmp_greater(bytes, bytes_left_)) {
            input_->fail(fmt::format("unpacked, it is past the limit of {} bytes for a workbook; save the sheet as CSV",
                                     limits::workbook_bytes));
        }
    };
    zip_stat_t stated{};
    if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) {
        refuse_part("it is missing");
    }
    require_room(stated.size);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), stated.index, 0),
                                                                 zip_fclose);
    if (!file) {
        refuse_part(zip_strerror(zip_.get()));
    }
    // The stated size may be false.
    std::string content;
    std::array<char, Input::block> block{};
    while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
        if (count < 0) {
            refuse_part(zip_file_strerror(file.get()));
        }
        require_room(content.size() + count);
        content.append(block.data(), count);
    }
    bytes_left_ -= std::ssize(content);
    return content;
}

std::unique_ptr<pugi::xml_document> Archive::xml(const std::string& part) {
    const std::string content = unpacked(part);
    auto document = std::make_unique<pugi::xml_document>();
    const pugi::xml_parse_result result =
        document->load_buffer(content.data(), content.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (!result) {
        input_->fail(fmt::format("its part {} is not XML: {} at byte {}. Save it as .xlsx, or save the sheet as CSV",
                                 text::quote(part), text::lowercase(result.description()), result.offset));
    }
    PrefixRemover remover;
    document->traverse(remover);
    return document;
}

std::vector<Archive::Link> Archive::links_of(const std::string& part) {
    const std::filesystem::path path = '/' + part;
    const std::string list =
        (path.parent_path() / "_rels" / (path.filename().string() + ".rels")).relative_path().string();
    std::vector<Link> links;
    if (zip_name_locate(zip_.get(), list.c_str(), ZIP_FL_NOCASE) < 0) {
        return links;
    }
    const auto document = xml(list);
    for (const pugi::xml_node link : document->document_element().children("Relationship")) {
        const std::string type = link.attribute("Type").value();
        links.push_back(
            {.id = link.attribute("Id").value(),
             .type = type.substr(type.rfind('/') + 1),
             .part =
                 (path.parent_path() / link.attribute("Target").value()).lexically_normal().relative_path().string()});
    }
    return links;
}

} // namespace unitshop::detail
