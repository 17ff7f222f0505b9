#include "core/results/reports/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include "core/dynamics/stability.hpp"
#include "core/model/parameters/display_units.hpp"
#include "core/results/reports/circuit_summary.hpp"

namespace gibbsflow {
namespace {

struct Column {
  std::string_view key;
  std::string_view title;
  int decimals;
};

using Row = std::vector<std::string>;

std::size_t widthOf(std::string_view text) {
  return std::count_if(text.begin(), text.end(),
                       [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; });
}

/// The first column is flush left, and the others flush right.
std::string layOut(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Row& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], widthOf(row[c]));
  }
  std::string text = "\n";
  for (const Row& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::string padding(widths[c] - widthOf(row[c]), ' ');
      text += c == 0 ? row[c] + padding : "  " + padding + row[c];
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

/// Fixed decimals keep a column in line, but must not turn a laboratory's flows into zeros.
std::string formatCell(std::optional<double> value, int decimals) {
  if (!value) return "–";
  const double size = std::abs(*value);
  if (size == 0) return "0";
  return size < 10 * std::pow(10.0, -decimals) || size >= 1e7 ? fmt::format("{:.2g}", *value)
                                                              : fmt::format("{:.{}f}", *value, decimals);
}

class Summary {
 public:
  Summary(const Solution& solution, const GridError* gridError)
      : solution_(solution), flowsheet_(*solution.flowsheet), gridError_(gridError) {}

  std::string text() const {
    return heading() + stability() + circuit() + tanks() + products() + choices() + warningCount();
  }

 private:
  std::string heading() const {
    double in = 0;
    double out = 0;
    for (const UnitReport& report : solution_.reports) in += report.intake.mass();
    for (std::size_t s = 0; s < flowsheet_.streams().size(); ++s) {
      const PlacedStream& stream = flowsheet_.streams()[s];
      if (!flowsheet_.units()[stream.from].type->hasInlet) in += solution_.streams[s].mass();
      if (!stream.to) out += solution_.streams[s].mass();
    }
    const std::string title = flowsheet_.title();
    return fmt::format(
        "{}Converged in {} pass{}, {:.1f} ms.\nBalance: {:.6g} t/h in, {:.6g} t/h out; every element closes to "
        "{:.1e}.\n",
        title.empty() ? "" : title + "\n\n", solution_.passes, solution_.passes == 1 ? "" : "es",
        1000 * solution_.seconds, in, out, solution_.massError());
  }

  std::string stability() const {
    const std::string words = describeStability(solution_);
    if (words.empty()) return "";
    return fmt::format("{} {}.\n", solution_.stability->rate > 0.0 ? "The steady state is" : "After a change it",
                       words);
  }

  std::string circuit() const {
    std::vector<Row> rows{{"The circuit", "", ""}};
    for (const CircuitFigure& figure : circuitSummary(solution_)) {
      const ShownUnit unit = units_.of(*figure.dimension);
      if (figure.value) rows.push_back({figure.label, formatCell(unit.fromDefault(*figure.value), 1), unit.symbol});
    }
    return rows.size() > 1 ? layOut(rows) : "";
  }

  ShownUnit unitOf(const std::string& tag) const { return units_.of(*flowsheet_.resolve(tag).dimension); }

  std::string cell(const std::string& tag, int decimals) const {
    const ShownUnit unit = unitOf(tag);
    const std::optional<double> number = solution_.number(tag);
    const std::string value = formatCell(number ? std::optional(unit.fromDefault(*number)) : std::nullopt, decimals);
    const std::optional<double> error = gridError_ != nullptr ? gridError_->of(tag) : std::nullopt;
    return error && *error > 0 ? fmt::format("{} ±{:.2g}", value, *error / unit.scale) : value;
  }

  std::string table(std::string_view title, const std::vector<std::string>& names,
                    std::span<const Column> columns) const {
    if (names.empty()) return "";
    std::vector<Row> rows{{std::string(title)}, {""}};
    for (const Column& column : columns) {
      rows[0].emplace_back(column.title);
      rows[1].emplace_back(unitOf(fmt::format("{}.{}", names.front(), column.key)).symbol);
    }
    for (const std::string& name : names) {
      Row& row = rows.emplace_back(Row{name});
      for (const Column& column : columns) row.push_back(cell(fmt::format("{}.{}", name, column.key), column.decimals));
    }
    return layOut(rows);
  }

  std::string tanks() const {
    constexpr Column columns[]{{"temperature", "T", 1},
                               {"a_c", "A/C", 3},
                               {"solids_concentration", "Solids", 0},
                               {"growth_rate", "Growth", 3},
                               {"d50", "d50", 1},
                               {"ssa", "Surface", 4},
                               {"precipitated", "Precipitated", 2}};
    std::vector<std::string> names;
    for (const PlacedUnit& unit : flowsheet_.units()) {
      const auto declares = [&unit](std::string_view key) {
        return std::any_of(unit.type->results.begin(), unit.type->results.end(),
                           [key](const Result& result) { return result.key == key; });
      };
      if (unit.type->hasContents && declares("growth_rate") && declares("precipitated")) names.push_back(unit.name);
    }
    return table("Tank", names, columns);
  }

  std::string products() const {
    constexpr Column columns[]{{"solids", "Solids", 2},     {"liquor", "Liquor", 2}, {"a_c", "A/C", 3},
                               {"d10", "d10", 1},           {"d50", "d50", 1},       {"d90", "d90", 1},
                               {"passing_45", "< 45 µm", 2}};
    std::vector<std::string> names;
    for (const PlacedStream& stream : flowsheet_.streams()) {
      if (!stream.to) names.push_back(stream.name);
    }
    const auto solids = [this](const std::string& name) {
      return solution_.streams[*flowsheet_.findStream(name)].solids();
    };
    std::stable_sort(names.begin(), names.end(),
                     [&](const std::string& a, const std::string& b) { return solids(a) > solids(b); });
    return table("Leaves the flowsheet", names, columns);
  }

  std::string choices() const {
    const auto reading = [this](const std::string& tag) {
      const std::optional<double> value = solution_.number(tag);
      const ShownUnit unit = unitOf(tag);
      return value ? fmt::format("{:.6g}{}{}", unit.fromDefault(*value), unit.symbol.empty() ? "" : " ", unit.symbol)
                   : "undefined";
    };
    std::vector<Row> variables{{"Variable", "Value"}};
    for (const Member& variable : flowsheet_.project().entries(Section::variables))
      variables.push_back({variable.key, reading(variable.key)});
    std::vector<Row> controllers{{"Controller", "Sets", "To", "So that", "Is"}};
    for (const Controller& controller : flowsheet_.controllers()) {
      controllers.push_back({controller.name, controller.adjust, reading(controller.name), controller.target.text,
                             reading(controller.target.text)});
    }
    return (variables.size() > 1 ? layOut(variables) : "") + (controllers.size() > 1 ? layOut(controllers) : "");
  }

  std::string warningCount() const {
    const auto count = [](const std::vector<Message>& messages) {
      return std::count_if(messages.begin(), messages.end(),
                           [](const Message& message) { return message.severity == Severity::warning; });
    };
    const auto warnings = count(flowsheet_.messages()) + count(solution_.messages) +
                          (gridError_ != nullptr ? count(gridError_->messages()) : 0);
    return warnings == 0
               ? "\nNo warnings.\n"
               : fmt::format("\n{} warning{}, given above on standard error.\n", warnings, warnings == 1 ? "" : "s");
  }

  const Solution& solution_;
  const Flowsheet& flowsheet_;
  const GridError* gridError_;
  DisplayUnits units_{flowsheet_.project()};
};

}  // namespace

std::string summarise(const Solution& solution, const GridError* gridError) {
  return Summary(solution, gridError).text();
}

}  // namespace gibbsflow
