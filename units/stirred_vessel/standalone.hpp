#pragma once

#include <optional>
#include <type_traits>

#include "core/model/parameters/reading.hpp"

namespace gibbsflow {

/// Parameters that stand outside any project, where formulas mean nothing. `name` starts the tags of messages.
class Standalone {
 public:
  Standalone(Value given, std::string name);
  /// Those of a small JSON file, whose messages then show their lines. Throws InputError.
  static Standalone ofFile(const std::filesystem::path& path, std::string name);

  /// Gives what `reader` makes of them, or throws InputError with every fault. `reader` must change nothing outside
  /// itself, since it may be called again with example values to explain a key that was not used.
  template <typename Reader>
  auto read(const Reader& reader) const {
    std::optional<std::invoke_result_t<Reader, Parameters&>> first;
    run([&](Parameters& in) {
      auto made = reader(in);
      if (!first) first.emplace(std::move(made));
    });
    return std::move(*first);
  }

 private:
  void run(const Declare& declare) const;

  Value given_;
  std::string name_;
  std::shared_ptr<const Project> source_;
};

}  // namespace gibbsflow
