#pragma once

#include <gibbsflow/gibbsflow.hpp>

// The engine's structures as plain data, which is all that crosses to Python. _engine.pyi gives each shape.
namespace gibbsflow::python {

Value plain(std::span<const Message> messages);
Value plain(const ReportTable& table);
Value plain(const Findings& findings);
Value plain(const Case& each);
Value plain(const Tag& tag);
Value plain(const TagValue& value);
Value plain(const SizeAnalysis& analysis);

/// Its units and streams.
Value outlineOf(const Flowsheet& flowsheet);

template <typename Items>
Value plainList(const Items& items) {
  Value list = Value::list();
  for (const auto& item : items) list.items().push_back(plain(item));
  return list;
}

}  // namespace gibbsflow::python
