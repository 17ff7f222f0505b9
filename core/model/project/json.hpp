#pragma once

#include <string>
#include <string_view>

#include "core/base/value.hpp"
#include "core/model/project/source_text.hpp"

namespace gibbsflow {

/// Reads JSON, with comments allowed and duplicate keys refused. Throws InputError.
Value parseJson(const SourceText& source);
Value parseJson(std::string_view text);

/// What a user typed for a value: a number, true, false, null, a JSON list or object, or else text as it is.
Value parseTyped(std::string_view typed);

/// On one line.
std::string inlineJson(const Value& value);

/// Over several lines where one would be long. `indent` is that of the line on which the value starts.
std::string formatJson(const Value& value, std::string_view indent = "");

/// `text`, which reads as `original`, changed as little as it takes to read as `edited`. Comments and layout stay.
std::string rewriteJson(std::string_view text, const Value& original, const Value& edited);

}  // namespace gibbsflow
