#include "core/base/numerics/heap.hpp"

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && __has_include(<gnu/libc-version.h>)
#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

void gibbsflow::prepareHeap() {
  constexpr std::size_t hugePage = std::size_t{2} << 20;
  constexpr std::size_t reserve = 48 * hugePage;  // only addresses, until they are used
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  char* block = static_cast<char*>(std::malloc(reserve));
  if (block == nullptr) return;
  const std::size_t toBoundary = hugePage - reinterpret_cast<std::uintptr_t>(block) % hugePage;
  madvise(block + toBoundary, reserve - hugePage, MADV_HUGEPAGE);
  // The addresses before the first huge page stay taken, so that what follows starts in it.
  [[maybe_unused]] static void* const volatile skipped = std::realloc(block, toBoundary);
}
#else
void gibbsflow::prepareHeap() {}
#endif
