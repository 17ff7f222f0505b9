#include "core/base/version.hpp"

namespace gibbsflow {

std::string_view version() {
  return GIBBSFLOW_VERSION;
}

}  // namespace gibbsflow
