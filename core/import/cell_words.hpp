#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The words that people, spreadsheets and historians write where a table might have had a number.
namespace gibbsflow {

/// Whether `word` is one of `words`, which are set apart by spaces.
bool isAmongWords(std::string_view word, std::string_view words);

/// The runs of letters in a text, folded.
std::vector<std::string> splitWords(std::string_view text);
/// Whether a text has one of `words`.
bool saysAny(std::string_view text, std::string_view words);
/// Whether it has one of `words`, and nothing but these and `others`.
bool saysOnly(std::string_view text, std::string_view words, std::string_view others);

/// Nothing, a dash, n/a, NaN or null.
bool isGap(std::string_view text);

/// What a historian, a laboratory or a formula gives for a value that it does not have: Bad, I/O Timeout, #DIV/0!.
bool isStatusWord(std::string_view text);

/// A number that stands for "no value", such as -9999 or 32767.
bool isPlaceholder(double number);

/// Of any dimension.
bool isUnitOfMeasure(std::string_view text);

enum class Statistic { sum, mean, median, least, most, deviation, count, other };

/// What a row with this label, such as "Std. dev." or "Monthly average", holds instead of a measurement.
std::optional<Statistic> namesStatistic(std::string_view label);

}  // namespace gibbsflow
