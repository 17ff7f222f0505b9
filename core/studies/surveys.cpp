#include "core/studies/surveys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/import/size_analysis.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

using Column = TagSheet::Column;
using Role = Column::Role;

constexpr double usualRelativeDeviation = 0.02;

using CurvePoint = MeasuredCurve::Point;

class SurveyReader {
 public:
  SurveyReader(TagSheet& sheet, TagSheet::Rows rows, const TableSource& source, const Flowsheet& flowsheet,
               const Deviations& stated)
      : sheet_(sheet),
        ofCourse_(rows == TagSheet::Rows::course),
        folder_(source.path.parent_path()),
        flowsheet_(flowsheet),
        stated_(stated),
        surveys_{.files = source.files()} {}

  Surveys read() {
    checkColumns();
    for (std::size_t row = 0; row < sheet_.rowCount(); ++row) readRow(row);
    if (!surveys_.measurements.empty() && !ofCourse_)
      sheet_.noteRows(Severity::notice, unmeasured_, "left out, as nothing is measured");
    surveys_.messages = sheet_.finish();
    if (surveys_.measurements.empty()) {
      sheet_.refuse("nothing is measured: no column has a result's tag, such as product.d50, and a number under it");
    }
    fillDeviations();
    return std::move(surveys_);
  }

 private:
  const Column* find(Role role, std::string_view tag) const {
    const auto found = std::ranges::find_if(
        sheet_.columns(), [&](const Column& column) { return column.role == role && column.tag.text == tag; });
    return found != sheet_.columns().end() ? &*found : nullptr;
  }

  void checkColumns() {
    for (const Column& column : sheet_.columns()) {
      if (column.role == Role::parameter) surveys_.parameters.push_back(column.tag);
      if (column.role == Role::deviation && find(Role::result, column.tag.text) == nullptr) {
        sheet_.note(Severity::error, {}, column, "this deviation belongs to no column of measurements");
      }
    }
  }

  void readRow(std::size_t row) {
    const Column* weights = find(Role::weight, "");
    const double weight = weights != nullptr ? sheet_.number(row, *weights, dim::none).value_or(1) : 1;
    if (weight < 0) sheet_.note(Severity::error, row, *weights, fmt::format("the weight {} is under 0", weight));
    if (weight <= 0) return;

    const std::size_t before = surveys_.measurements.size();
    for (const Column& column : sheet_.columns()) {
      if (column.role == Role::result) readResult(row, column);
      if (column.role == Role::distribution) readDistribution(row, column);
    }
    if (surveys_.measurements.size() == before) return unmeasured_.push_back(row);
    weights_.push_back(weight);
    surveys_.labels.push_back(sheet_.label(row));
    surveys_.rows.push_back(row);
    surveys_.lines.push_back(sheet_.line(row));
    if (ofCourse_) return;
    Row& settings = surveys_.settings.emplace_back();
    for (const Column& column : sheet_.columns()) {
      if (column.role == Role::parameter) settings.push_back(readSetting(row, column));
    }
  }

  Value readSetting(std::size_t row, const Column& column) {
    Value cell = sheet_.setting(row, column);
    const Dimension& dimension = *column.tag.dimension;
    if (sheet_.text(row, column).empty()) {
      sheet_.note(Severity::warning, row, column, "this survey has no value, so the project's own is used");
    } else if (cell.isNumber() && !rangeOf(column.tag).contains(cell.number())) {
      sheet_.note(Severity::error, row, column,
                  fmt::format("{} is not allowed: it must be {}", formatQuantity(cell.number(), dimension),
                              rangeOf(column.tag).describe(dimension)));
    }
    return cell;
  }

  std::optional<Deviation> statedFor(std::string_view series) const {
    const auto found = std::ranges::find(stated_, series, &Deviations::value_type::first);
    return found != stated_.end() ? std::optional(found->second) : std::nullopt;
  }

  void readResult(std::size_t row, const Column& column) {
    const std::optional<double> value = sheet_.number(row, column, *column.tag.dimension);
    if (!value) return;
    std::optional<Deviation> deviation = statedFor(column.tag.text);
    if (const Column* own = find(Role::deviation, column.tag.text); own != nullptr && !sheet_.text(row, *own).empty()) {
      Column inUnit = *own;
      if (inUnit.unit.empty()) inUnit.unit = column.unit;
      try {
        deviation = Deviation::parse(sheet_.quantityText(row, inUnit), column.tag);
        // A bare number beside "68", in a column of per cent, is in that column's points.
        if (own->unit.empty() && !sheet_.text(row, *own).ends_with('%')) deviation->relative = false;
      } catch (const QuantityError& error) {
        sheet_.note(Severity::error, row, *own, error.what());
      }
    }
    add(column.tag, *value, column.tag.text, deviation);
  }

  /// The cell is "FILE" or "FILE#SAMPLE".
  void readDistribution(std::size_t row, const Column& column) {
    const std::string written = sheet_.text(row, column);
    if (written.empty()) return;
    const std::string stream(splitTag(column.tag.text).name);
    try {
      for (const CurvePoint& point : pointsToFit(readCurve(written, row, column))) {
        add(flowsheet_.resolve(fmt::format("{}.passing_{}", stream, roundToDigits(point.size, 10))),
            100 * point.passing, stream + ".psd", statedFor(stream + ".psd"));
      }
    } catch (const InputError& error) {
      sheet_.note(Severity::error, row, column, fmt::format("\"{}\" cannot be used: {}", written, error.what()));
    }
  }

  std::vector<CurvePoint> readCurve(const std::string& written, std::size_t row, const Column& column) {
    std::error_code unknown;
    const std::size_t mark =
        std::filesystem::exists(folder_ / written, unknown) ? std::string::npos : written.find('#');
    const std::filesystem::path path = folder_ / written.substr(0, mark);
    const std::string sample = mark == std::string::npos ? "" : written.substr(mark + 1);
    surveys_.files.push_back(path);
    const SizeAnalysis analysis = readSizeAnalysis(path, {.sample = sample});
    for (const Message& message : analysis.sample().messages) {
      sheet_.note(message.severity, row, column, fmt::format("{}: {}", written, message.text));
    }
    return analysis.sample().curve.points();
  }

  void add(const Tag& tag, double value, std::string series, std::optional<Deviation> deviation) {
    std::vector<Tag>& results = surveys_.results;
    const std::size_t result = std::ranges::find(results, tag.text, &Tag::text) - results.begin();
    if (result == results.size()) results.push_back(tag);
    surveys_.measurements.push_back(
        {surveys_.labels.size(), result, value, 1, deviation.has_value(), std::move(series)});
    deviations_.push_back(deviation);
  }

  /// A relative deviation is of the value, but of no less than a tenth of the column's mean, so that a reading near
  /// zero does not outweigh all the others.
  void fillDeviations() {
    std::vector<double> sums(surveys_.results.size());
    std::vector<double> counts(sums.size());
    for (const Measurement& each : surveys_.measurements) {
      sums[each.result] += std::abs(each.value);
      counts[each.result] += 1;
    }
    for (std::size_t i = 0; i < deviations_.size(); ++i) {
      Measurement& each = surveys_.measurements[i];
      const Deviation deviation = deviations_[i].value_or(
          each.series.ends_with(".psd") ? Deviation{usualPassingDeviation} : Deviation{usualRelativeDeviation, true});
      const double size = std::max(std::abs(each.value), 0.1 * sums[each.result] / counts[each.result]);
      each.deviation = deviation.value * (deviation.relative && size > 0 ? size : 1) / std::sqrt(weights_[each.survey]);
    }
  }

  TagSheet& sheet_;
  bool ofCourse_;
  std::filesystem::path folder_;
  const Flowsheet& flowsheet_;
  const Deviations& stated_;
  Surveys surveys_;
  std::vector<std::size_t> unmeasured_;               // rows
  std::vector<double> weights_;                       // by survey
  std::vector<std::optional<Deviation>> deviations_;  // by measurement
};

}  // namespace

std::vector<CurvePoint> pointsToFit(const std::vector<CurvePoint>& curve) {
  std::set<std::size_t> chosen;
  for (const double wanted : {0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95}) {
    const auto miss = [wanted](const CurvePoint& point) { return std::abs(point.passing - wanted); };
    if (!curve.empty()) chosen.insert(std::ranges::min_element(curve, {}, miss) - curve.begin());
  }
  std::vector<CurvePoint> points;
  for (const std::size_t index : chosen) points.push_back(curve[index]);
  return points;
}

Deviation Deviation::parse(std::string_view text, const Tag& tag) {
  // A/C may be written as 68 %, but it is no share, whose deviation is in points.
  const bool ratio = tag.text.ends_with(".a_c") || tag.text.ends_with(".c_s");
  const bool relative = text.ends_with('%') && (ratio || !hasUnitOf(text, *tag.dimension));
  const Dimension& difference = tag.dimension == &dim::temperature ? dim::temperatureDifference : *tag.dimension;
  const double value = parseQuantity(text, relative ? dim::fraction : difference);
  if (value <= 0) throw QuantityError(fmt::format("the standard deviation \"{}\" must be above 0", text));
  return {value, relative};
}

Surveys readSurveys(const std::filesystem::path& path, const Flowsheet& flowsheet, const Deviations& stated) {
  return readSurveys(TableSource{path}, flowsheet, stated);
}

Surveys readSurveys(const TableSource& source, const Flowsheet& flowsheet, const Deviations& stated) {
  TagSheet sheet(source, flowsheet, TagSheet::Rows::surveys);
  return SurveyReader(sheet, TagSheet::Rows::surveys, source, flowsheet, stated).read();
}

Surveys readMeasurements(TagSheet& sheet, const TableSource& source, const Flowsheet& flowsheet,
                         const Deviations& stated) {
  return SurveyReader(sheet, TagSheet::Rows::course, source, flowsheet, stated).read();
}

}  // namespace gibbsflow
