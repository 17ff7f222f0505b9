#include "core/results/reports/workbook.hpp"

#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>

#include "core/base/messages/message.hpp"
#include "core/base/system.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t longestCell = 32'000;
constexpr std::size_t mostSeries = 255;
constexpr std::array<lxw_color_t, 8> colours{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                             0xE69F00, 0x56B4E9, 0x555555, 0x8C564B};

void check(lxw_error error) {
  if (error != LXW_NO_ERROR) throw InputError("", fmt::format("cannot write the workbook: {}", lxw_strerror(error)));
}

/// Valid UTF-8 of at most this many characters.
std::string shortened(std::string_view text, std::size_t characters) {
  std::string kept;
  while (!text.empty() && characters-- > 0) appendUtf8(kept, takeCharacter(text));
  return kept;
}

/// The library takes a chart's label for a formula if it starts with =, and writes control characters as they are.
std::string chartLabel(std::string_view text) {
  std::string label = shortened(text, 250);
  std::replace_if(
      label.begin(), label.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return label.starts_with('=') ? " " + label : label;
}

/// Left to itself, a spreadsheet would add a whole decade for a value just past the last.
void setLogarithmic(lxw_chart_axis* axis, const ReportTable& table, std::size_t column) {
  chart_axis_set_log_base(axis, 10);
  double highest = 0;
  for (const Row& row : table.rows) highest = std::max(highest, row[column].number());
  if (highest > 0) chart_axis_set_max(axis, highest);
}

/// Where a table was written.
struct Sheet {
  const ReportTable* table = nullptr;
  std::string name;
  std::size_t rows = 0;
};

class Workbook {
 public:
  /// `streamed` keeps only one row in memory, at the price of charts that hold no copy of their data.
  Workbook(const std::string& fileName, bool streamed) {
    lxw_workbook_options options{.constant_memory = streamed};
    book_.reset(workbook_new_opt(fileName.c_str(), &options));
    if (!book_) check(LXW_ERROR_MEMORY_MALLOC_FAILED);
    heading_ = workbook_add_format(book_.get());
    format_set_bold(heading_);
    format_set_bg_color(heading_, 0xDDE6F0);
    format_set_bottom(heading_, LXW_BORDER_THIN);
    for (std::size_t i = 0; i < numberFormats.size(); ++i) {
      for (lxw_format** format : {&numbers_[i], &leftNumbers_[i]}) {
        *format = workbook_add_format(book_.get());
        format_set_num_format(*format, numberFormats[i]);
      }
      format_set_align(leftNumbers_[i], LXW_ALIGN_LEFT);
    }
  }

  Sheet addTable(const ReportTable& table, bool isSummary) {
    if (table.columns.size() > LXW_COL_MAX) refuse(table, LXW_COL_MAX, "columns");
    Sheet written{&table, freeName(table.name)};
    lxw_worksheet* sheet = addSheet(written.name);
    std::vector<std::size_t> widths;
    for (const ReportColumn& column : table.columns) {
      const std::string heading = shortened(column.heading(), longestCell);
      check(worksheet_write_string(sheet, 0, static_cast<lxw_col_t>(widths.size()), heading.c_str(), heading_));
      widths.push_back(std::max<std::size_t>(heading.size(), 10));
    }
    table.forEachRow([&](const Row& row) {
      if (++written.rows >= LXW_ROW_MAX) refuse(table, LXW_ROW_MAX, "rows");
      for (std::size_t i = 0; i < row.size(); ++i) {
        writeCell(sheet, static_cast<lxw_row_t>(written.rows), static_cast<lxw_col_t>(i), row[i], isSummary);
        widths[i] = std::max(widths[i], row[i].text().size());
      }
    });
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const auto column = static_cast<lxw_col_t>(i);
      worksheet_set_column(sheet, column, column, std::min(static_cast<double>(widths[i]) + 2, 100.0), nullptr);
    }
    worksheet_freeze_panes(sheet, 1, 1);
    return written;
  }

  void addCharts(const std::vector<Sheet>& sources) {
    constexpr int rowsPerChart = 20;
    constexpr int columnsPerChart = 10;
    lxw_worksheet* sheet = nullptr;
    int placed = 0;
    for (const Sheet& source : sources) {
      for (const ReportChart& chart : source.table->charts) {
        if (source.rows == 0 || chart.series.empty()) continue;
        if (sheet == nullptr) sheet = addSheet(freeName("Charts"));
        worksheet_set_portrait(sheet);
        lxw_chart_options size{.x_offset = 8, .y_offset = 8, .x_scale = 1.3, .y_scale = 1.33};
        check(worksheet_insert_chart_opt(sheet, placed / 2 * rowsPerChart,
                                         static_cast<lxw_col_t>(placed % 2 * columnsPerChart), draw(chart, source),
                                         &size));
        ++placed;
      }
    }
  }

  void close() { check(workbook_close(book_.release())); }

 private:
  static constexpr std::array<const char*, 7> numberFormats{"0.00000", "0.0000", "0.000",    "0.00",
                                                            "0.0",     "0",      "0.000E+00"};

  static constexpr int wholeFormat = 5;

  [[noreturn]] static void refuse(const ReportTable& table, int limit, std::string_view what) {
    throw InputError(table.name, fmt::format("a sheet holds at most {} {}; write a .csv report", limit, what));
  }

  lxw_worksheet* addSheet(const std::string& name) {
    lxw_worksheet* sheet = workbook_add_worksheet(book_.get(), name.c_str());
    if (sheet == nullptr) check(LXW_ERROR_CREATING_TMPFILE);
    worksheet_set_landscape(sheet);
    worksheet_fit_to_pages(sheet, 1, 0);
    return sheet;
  }

  /// Excel allows 31 characters, without some marks, and no two names that differ only in case.
  std::string freeName(std::string_view wanted) const {
    std::string base = shortened(wanted, 26);
    const auto forbidden = [](unsigned char c) {
      return c < ' ' || std::string_view("[]:*?/\\'").find(static_cast<char>(c)) != std::string_view::npos;
    };
    std::replace_if(base.begin(), base.end(), forbidden, '_');
    if (base.empty() || lxw_strcasecmp(base.c_str(), "History") == 0) base += "_";
    std::string name = base;
    for (int copy = 2; workbook_validate_sheet_name(book_.get(), name.c_str()) == LXW_ERROR_SHEETNAME_ALREADY_USED;) {
      name = fmt::format("{} {}", base, copy++);
    }
    return name;
  }

  /// Shows about five digits. The cell holds them all.
  static std::size_t formatFor(double number) {
    const double size = std::abs(number);
    if (size >= 1e7 || (size > 0 && size < 1e-3)) return numberFormats.size() - 1;
    if (std::abs(number - std::round(number)) < 1e-9) return wholeFormat;
    return std::clamp(static_cast<int>(std::floor(std::log10(size))) + 1, 0, wholeFormat);
  }

  void writeCell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const Value& cell, bool alignLeft) const {
    if (cell.isNumber() && std::isfinite(cell.number())) {
      check(worksheet_write_number(sheet, row, column, cell.number(),
                                   (alignLeft ? leftNumbers_ : numbers_)[formatFor(cell.number())]));
    } else if (cell.isText()) {
      check(worksheet_write_string(sheet, row, column, shortened(cell.text(), longestCell).c_str(), nullptr));
    }
  }

  lxw_chart* draw(const ReportChart& chart, const Sheet& source) const {
    using Kind = ReportChart::Kind;
    const std::vector<ReportColumn>& columns = source.table->columns;
    constexpr std::array<uint8_t, 4> types{LXW_CHART_SCATTER_STRAIGHT, LXW_CHART_LINE, LXW_CHART_SCATTER,
                                           LXW_CHART_BAR};
    lxw_chart* drawn = workbook_add_chart(book_.get(), types.at(static_cast<std::size_t>(chart.kind)));
    for (std::size_t i = 0; i < std::min(chart.series.size(), mostSeries); ++i) {
      addSeries(drawn, chart, chart.series[i], source, colours[i % colours.size()]);
    }
    if (chart.kind == Kind::parity) {
      ReportChart::Series equal = chart.series[0];
      equal.column = chart.across;
      equal.name = "equal";
      addSeries(drawn, {.kind = Kind::curves, .across = chart.across}, equal, source, 0x999999);
    }
    lxw_chart_font titleFont{.size = 12, .bold = LXW_TRUE};
    chart_title_set_name(drawn, chartLabel(chart.title).c_str());
    chart_title_set_name_font(drawn, &titleFont);

    // The library's x axis is the horizontal one, which in a bar chart carries the values.
    lxw_chart_axis* across = chart.kind == Kind::bars ? drawn->y_axis : drawn->x_axis;
    lxw_chart_axis* values = chart.kind == Kind::bars ? drawn->x_axis : drawn->y_axis;
    const std::string valueTitle =
        chart.valueTitle.empty() ? columns[chart.series[0].column].heading() : chart.valueTitle;
    chart_axis_set_name(across, chartLabel(columns[chart.across].heading()).c_str());
    chart_axis_set_name(values, chartLabel(valueTitle).c_str());
    lxw_chart_line faint{.color = 0xDDDDDD};
    chart_axis_major_gridlines_set_line(values, &faint);
    chart_axis_set_label_position(across, LXW_CHART_AXIS_LABEL_POSITION_LOW);
    if (chart.logarithmic) setLogarithmic(across, *source.table, chart.across);
    if (chart.toHundred) chart_axis_set_max(values, 100);
    if (chart.kind == Kind::bars) chart_axis_set_reverse(across);
    if (chart.series.size() == 1) chart_legend_set_position(drawn, LXW_CHART_LEGEND_NONE);
    return drawn;
  }

  static void addSeries(lxw_chart* drawn, const ReportChart& chart, const ReportChart::Series& series,
                        const Sheet& source, lxw_color_t colour) {
    const auto first = static_cast<lxw_row_t>(series.firstRow + 1);
    const auto last = static_cast<lxw_row_t>(series.rows == 0 ? source.rows : series.firstRow + series.rows);
    const auto across = static_cast<lxw_col_t>(chart.across);
    const auto column = static_cast<lxw_col_t>(series.column);
    const std::string name = series.name.empty() ? source.table->columns[series.column].heading() : series.name;
    lxw_chart_series* added = chart_add_series(drawn, nullptr, nullptr);
    chart_series_set_categories(added, source.name.c_str(), first, across, last, across);
    chart_series_set_values(added, source.name.c_str(), first, column, last, column);
    chart_series_set_name(added, chartLabel(name).c_str());

    lxw_chart_line line{.color = colour, .width = 1.75};
    lxw_chart_fill fill{.color = colour};
    if (chart.kind == ReportChart::Kind::bars) {
      chart_series_set_fill(added, &fill);
      chart_set_series_overlap(drawn, 100);
      return;
    }
    if (chart.kind != ReportChart::Kind::parity) chart_series_set_line(added, &line);
    if (chart.kind == ReportChart::Kind::curves) {
      chart_series_set_marker_type(added, LXW_CHART_MARKER_NONE);
    } else {
      chart_series_set_marker_type(added, LXW_CHART_MARKER_CIRCLE);
      chart_series_set_marker_fill(added, &fill);
      chart_series_set_marker_line(added, &line);
    }
  }

  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, &lxw_workbook_free};
  lxw_format* heading_ = nullptr;
  std::array<lxw_format*, numberFormats.size()> numbers_{};
  std::array<lxw_format*, numberFormats.size()> leftNumbers_{};
};

}  // namespace

std::string workbookBytes(const Report& report) {
  const os::PlainLocale withPoints;  // the library prints numbers with printf
  const os::ScratchFile file;
  Workbook book(utf8(file.path()), std::ranges::any_of(report.tables, [](const ReportTable& table) {
                  return static_cast<bool>(table.streamRows);
                }));
  book.addTable(report.summary, true);
  std::vector<Sheet> sheets;
  for (const ReportTable& table : report.tables) sheets.push_back(book.addTable(table, false));
  book.addCharts(sheets);
  book.close();
  return readFile(file.path(), std::numeric_limits<std::size_t>::max());
}

}  // namespace gibbsflow
