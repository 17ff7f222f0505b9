// Includes every header of release 0.2.0 by its path, and uses each name that they declared, with the types that it
// had. The list of names comes from scripts/list-released-names.py.
#include <utility>

#include "headers-0.2.0.inc"

namespace gibbsflow {
namespace {

/// Has the call compiled and linked, and never run.
template <typename Call, typename Outcome, typename... Arguments>
Outcome (*use(Call /*call*/, Outcome (* /*signature*/)(Arguments...)))(Arguments...) {
  return [](Arguments... arguments) -> Outcome { return Call()(std::forward<Arguments>(arguments)...); };
}

template <typename Type>
Type* instance = nullptr;

}  // namespace

#define PASSED static_cast<decltype(arguments)>(arguments)...
#define USE(call, ...) \
  use([](auto&&... arguments) -> decltype(auto) { return call; }, std::add_pointer_t<__VA_ARGS__>());
#define TYPE(name) static_assert(!std::is_void_v<name>);
#define CONSTANT(name) static_assert(sizeof(name) > 0);
#define FIELD(type, name, ...) static_assert(std::is_same_v<decltype(type::name), __VA_ARGS__>);
#define FUNCTION(name, ...) USE(name(PASSED), __VA_ARGS__)
#define METHOD(type, name, ...) USE(instance<type>->name(PASSED), __VA_ARGS__)
#define CONSTRUCTOR(type, ...) USE(delete new type(PASSED), __VA_ARGS__)

void useEveryName() {  // NOLINT(readability-function-size): a generated list
#include "names-0.2.0.inc"
}

}  // namespace gibbsflow
