#pragma once

#include <cstddef>

/// Input past one of these is refused at once, by name. docs/limits.md lists them for users.
namespace gibbsflow::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

inline constexpr std::size_t projectBytes = 64 * mebibyte;
inline constexpr int projectValues = 1'000'000;  ///< numbers, texts, lists and groups
inline constexpr int nesting = 64;
inline constexpr int units = 20'000;
inline constexpr int streams = 60'000;
inline constexpr int variables = 20'000;
inline constexpr int presets = 2'000;
inline constexpr int controllers = 2'000;
inline constexpr int outlets = 1'000;  ///< of one splitter
inline constexpr int nameBytes = 500;
inline constexpr int bins = 120;
inline constexpr int refine = 32;
inline constexpr int cells = 1'200;  ///< bins times refine
inline constexpr int formulaLength = 4'000;
inline constexpr int sweepCases = 10'000'000;

inline constexpr std::size_t tableBytes = 32 * mebibyte;
inline constexpr std::size_t unpackedXlsxBytes = 48 * mebibyte;  ///< all the parts that are read, together
inline constexpr int tableColumns = 16'384;
inline constexpr int tableCells = 1'000'000;  ///< empty ones before the end of a row count too

}  // namespace gibbsflow::limits
