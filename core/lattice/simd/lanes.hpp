// The files of this folder are parts of kernels.cpp, which includes them once for each set of instructions.
#ifdef HWY_NAMESPACE
namespace gibbsflow::lattice::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, widestVector>;
using Vector = hn::Vec<Floats>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Floats()));

HWY_INLINE Vector all(float value) {
  return hn::Set(Floats(), value);
}

HWY_INLINE Vector load(const float* from) {
  return hn::LoadU(Floats(), from);
}

HWY_INLINE void store(Vector value, float* to) {
  hn::StoreU(value, Floats(), to);
}

/// Where the vector that covers cell z starts. The last one overlaps the one before, so that none needs a mask. That is
/// harmless, because no loop of the collision writes what it reads.
HWY_INLINE int startOf(int z, int height) {
  return z + lanes <= height ? z : height - lanes;
}

/// Asks memory for some populations of the next column. Each loop takes a few, to keep the memory busy throughout.
template <int First, int End>
HWY_INLINE void fetch(const Slots& ahead, int z) {
  if constexpr (First < End) {
    __builtin_prefetch(ahead[First] + z);
    fetch<First + 1, End>(ahead, z);
  }
}

}  // namespace gibbsflow::lattice::HWY_NAMESPACE
#endif
