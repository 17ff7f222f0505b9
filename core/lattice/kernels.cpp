#include "core/lattice/kernels.hpp"

#include "core/lattice/smagorinsky.hpp"

// Highway includes this file again for each set of instructions. Only its headers are used, since its library
// calibrates a timer whenever a program starts.
#ifndef HWY_TARGET_INCLUDE
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_BROKEN_EMU128 1  // so that the fall-back is the scalar one with every compiler
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_TARGET_INCLUDE "core/lattice/kernels.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
// In this order, since each uses those before it.
#include "core/lattice/simd/lanes.hpp"
//
#include "core/lattice/simd/collision.hpp"
#include "core/lattice/simd/eddies.hpp"
#include "core/lattice/simd/fluxes.hpp"

namespace gibbsflow::lattice::HWY_NAMESPACE {

Kernels kernels(std::string_view name) {
  return {name, gather, relax, audit, scatter, crossFaces, faceValues, moveValues, moveCarrier, join};
}

}  // namespace gibbsflow::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gibbsflow::lattice {

std::vector<Kernels> availableKernels() {
  std::vector<Kernels> found;
#if HWY_TARGETS & HWY_AVX3
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
    found.push_back(N_AVX3::kernels("avx512"));
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2"))
    found.push_back(N_AVX2::kernels("avx2"));
#endif
#if HWY_TARGETS & HWY_SSE4
  if (__builtin_cpu_supports("sse4.2")) found.push_back(N_SSE4::kernels("sse4"));
#endif
#if HWY_ARCH_ARM_A64 && (HWY_TARGETS & HWY_NEON)
  found.push_back(N_NEON::kernels("neon"));
#endif
  found.push_back(N_SCALAR::kernels("plain"));
  return found;
}

}  // namespace gibbsflow::lattice
#endif
