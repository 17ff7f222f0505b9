#include "core/base/numerics/heap.hpp"

#include "core/base/system.hpp"

void gibbsflow::prepareHeap() {
  os::keepHeapInHugePages();
}
