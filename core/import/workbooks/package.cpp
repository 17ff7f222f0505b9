#include "core/import/workbooks/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <pugixml.hpp>

#include "core/base/limits.hpp"
#include "core/base/messages/message.hpp"
#include "core/base/text/files.hpp"
#include "core/base/text/folding.hpp"

namespace gibbsflow::workbooks {
namespace {

constexpr long tagsPerCell = 5;

/// One spelling for a part's name, which may have %20 for a space in the archive, in a link to it, or in both.
std::string keyOf(std::string_view path) {
  std::string key;
  for (std::size_t i = 0; i < path.size(); ++i) {
    auto code = static_cast<unsigned char>(path[i]);
    const char* digits = path.data() + i + 1;
    if (code == '%' && i + 2 < path.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2) i += 2;
    key += static_cast<char>(code == '\\' ? '/' : code);
  }
  return foldText(std::string_view(key).substr(key.starts_with('/') ? 1 : 0));
}

}  // namespace

Package::Package(std::string_view bytes, std::string name) : name_(std::move(name)), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    refuse("the workbook is damaged or cut short");
  }
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
    if (const char* path = zip_get_name(archive_.get(), index, 0)) indices_.emplace(keyOf(path), index);
  }
}

bool Package::has(std::string_view path) const {
  return indices_.contains(keyOf(path));
}

pugi::xml_document Package::part(std::string_view path, bool mixedText) {
  pugi::xml_document document;
  const auto found = indices_.find(keyOf(path));
  if (found == indices_.end()) return document;
  const std::string damaged =
      fmt::format("the workbook is damaged, or has a password: its part {} cannot be read", abridged(path));
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive_.get(), found->second, 0),
                                                                zip_fclose);
  if (!file) refuse(damaged);
  std::string xml;
  std::array<char, 65536> block;
  while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
    if (count < 0) refuse(damaged);
    spend(count);
    xml.append(block.data(), count);
  }
  // Each tag costs far more memory than its bytes.
  if (std::count(xml.begin(), xml.end(), '<') > tagsPerCell * limits::tableCells) {
    refuse(fmt::format("the workbook has more than the limit of {} cells", limits::tableCells));
  }
  const unsigned spaces = mixedText ? pugi::parse_ws_pcdata : pugi::parse_ws_pcdata_single;
  if (!document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_embed_pcdata | spaces)) {
    refuse(damaged);
  }
  return document;
}

void Package::spend(std::size_t bytes) {
  unpacked_ += bytes;
  if (unpacked_ > limits::unpackedXlsxBytes) {
    refuse("unpacked, the workbook is larger than the limit of " + describeBytes(limits::unpackedXlsxBytes));
  }
}

void Package::refuse(const std::string& text) const {
  throw InputError("", text, {name_});
}

std::string_view localName(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent) {
    if (localName(node.name()) == name) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return localName(node.name()) == name; });
}

pugi::xml_attribute attribute(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute each) { return localName(each.name()) == name; });
}

}  // namespace gibbsflow::workbooks
