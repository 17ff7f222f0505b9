#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace pugi {
class xml_attribute;
class xml_document;
class xml_node;
}  // namespace pugi

namespace gibbsflow::workbooks {

/// The zip archive of an .xlsx or .ods workbook. It counts what it unpacks, and never trusts a stated size.
class Package {
 public:
  /// The bytes must outlive it. Throws InputError.
  Package(std::string_view bytes, std::string name);

  /// Paths are compared in any letter case, and with either slash.
  bool has(std::string_view path) const;
  /// Empty if there is no such part. `mixedText` keeps the spaces between elements.
  pugi::xml_document part(std::string_view path, bool mixedText = false);

  void spend(std::size_t bytes);
  [[noreturn]] void refuse(const std::string& text) const;

 private:
  std::string name_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t> indices_;
  std::size_t unpacked_ = 0;
};

// Programs differ in the namespace prefixes that they write, so these compare names without them.
std::string_view localName(std::string_view name);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
pugi::xml_attribute attribute(pugi::xml_node node, std::string_view name);

}  // namespace gibbsflow::workbooks
