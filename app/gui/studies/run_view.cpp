#include "app/gui/studies/run_view.hpp"

#include <QComboBox>
#include <QGridLayout>
#include <QScrollArea>
#include <QSplitter>
#include <QTabWidget>

#include "app/gui/plots/plot.hpp"
#include "app/gui/studies/report_table_view.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/results/reports/shown_report.hpp"

namespace gibbsflow::gui {
namespace {

/// Null if the tables have no charts.
QWidget* makeChartGrid(const std::vector<ReportTable>& tables) {
  std::vector<Chart> charts;
  for (const ReportTable& table : tables) {
    for (const ReportChart& chart : table.charts) charts.push_back(chartOf(chart, table));
  }
  if (charts.empty()) return nullptr;
  auto* area = new QScrollArea;
  area->setWidgetResizable(true);
  auto* all = new QWidget;
  auto* grid = new QGridLayout(all);
  grid->setContentsMargins({});
  grid->setSpacing(0);
  const int across = charts.size() == 4 ? 2 : 3;
  for (int i = 0; i < std::ssize(charts); ++i) {
    auto* plot = new Plot;
    plot->setMinimumHeight(200);
    plot->setChart(std::move(charts[i]));
    grid->addWidget(plot, i / across, i % across);
  }
  area->setWidget(all);
  return area;
}

}  // namespace

RunView::RunView(Run run, const DisplayUnits& units) : run_(std::move(run)) {
  for (std::vector<ReportColumn>* columns : {&run_.inputs, &run_.outputs}) {
    for (ReportColumn& column : *columns) {
      SweepAxis* axis =
          columns == &run_.inputs && units_.size() < run_.grid.size() ? &run_.grid[units_.size()] : nullptr;
      ShownUnit& unit = units_.emplace_back(units.ofSymbol(column.unit));
      if (axis != nullptr && axis->logarithmic && unit.offset != 0)
        unit = DisplayUnits().ofSymbol(column.unit);  // equal ratios would not stay so
      if (axis != nullptr)
        *axis = {unit.fromDefault(axis->from), unit.fromDefault(axis->to), axis->count, axis->logarithmic};
      column = {humanTag(column.title), unit.symbol};
    }
  }
  cases_.table = {run_.type == StudyType::simulate ? "Rows" : "Cases", caseColumns(run_)};
  for (ReportTable& table : run_.findings.tables) convertToDisplayUnits(table, units);
  addParts(run_.findings.tables, showsCases(run_));
}

RunView::RunView(Report comparison) {
  run_.findings.tables = std::move(comparison.tables);
  addParts(run_.findings.tables, false);
}

void RunView::addParts(const std::vector<ReportTable>& tables, bool withCases) {
  auto* tabs = new QTabWidget;
  const auto addTable = [tabs](const ReportTable& table) {
    auto* view = new ReportTableView(table);
    tabs->addTab(view, qt(table.name).replace('&', "&&"));
    return view;
  };
  for (const ReportTable& table : tables) addTable(table);
  QWidget* plots = makeChartGrid(tables);
  if (withCases) {
    caseTable_ = addTable(cases_.table);
    connect(caseTable_, &QTableView::doubleClicked, this,
            [this](const QModelIndex& index) { emit caseChosen(cases_.numbers.at(index.row())); });
    if (plots == nullptr && run_.type != StudyType::fit) plots = makeCasePlots();
  }

  auto* splitter = new QSplitter(Qt::Vertical);
  splitter->setChildrenCollapsible(false);
  if (plots != nullptr) splitter->addWidget(plots);
  splitter->addWidget(tabs);
  splitter->setSizes({2000, 900});
  makeColumn(this)->addWidget(splitter);
}

QComboBox* RunView::addChoice(QBoxLayout& row, const QString& title, const QStringList& items, int chosen) {
  auto* choice = new QComboBox;
  choice->setObjectName(title);
  choice->addItems(items);
  choice->setCurrentIndex(chosen);
  connect(choice, &QComboBox::currentIndexChanged, this, &RunView::drawCases);
  row.addWidget(makeLabel(title, "muted"));
  row.addWidget(choice);
  row.addSpacing(8);
  return choice;
}

QWidget* RunView::makeCasePlots() {
  auto* all = new QWidget;
  QBoxLayout* column = makeColumn(all);
  QBoxLayout* choices = makeRow();
  choices->setContentsMargins(10, 0, 10, 8);
  const std::vector<std::size_t> axes = varyingAxes(run_);
  const bool maps = axes.size() > 1;
  QStringList outputs;
  for (const ReportColumn& output : run_.outputs) outputs << qt(output.title);
  outputChoices_ = {
      addChoice(*choices, maps ? tr("Map") : tr("Left axis"), outputs, 0),
      addChoice(*choices, maps ? tr("Second map") : tr("Right axis"), outputs + QStringList(tr("none")), 1)};
  for (std::size_t i = 0; i + 2 < axes.size(); ++i) {
    const SweepAxis& axis = run_.grid[axes[i]];
    QStringList values;
    for (std::size_t k = 0; k < std::min(axis.count, mostCases / 4); ++k) values << qt(cellText(axis.at(k), 6));
    sliceChoices_[axes[i]] = addChoice(*choices, qt(run_.inputs[axes[i]].heading()), values, 0);
  }
  const bool opens = run_.type != StudyType::simulate;
  choices->addWidget(new ElidedLabel(opens ? tr("Click a point to open its case.") : QString(), "muted"), 1);
  column->addLayout(choices);

  QBoxLayout* plots = makeRow(nullptr, 0, 0);
  for (int i = 0; i < (maps ? 2 : 1); ++i) {
    plots->addWidget(casePlots_.emplace_back(new Plot), 1);
    connect(casePlots_.back(), &Plot::pointClicked, this, [this](int /*series*/, int index) {
      if (const std::size_t number = caseNumbers_.at(index); number != 0) emit caseChosen(number);
    });
  }
  column->addLayout(plots, 1);
  return all;
}

void RunView::readCases(const RunStore& store, std::size_t last) {
  if (caseTable_ == nullptr) return;
  const std::size_t held = cases_.numbers.size();
  const auto hold = [this](const Case& each) {
    cases_.numbers.push_back(each.number);
    Row& row = cases_.table.rows.emplace_back(caseRow(each));
    for (std::size_t i = 0; i < units_.size(); ++i) {
      if (row[i].isNumber()) row[i] = units_[i].fromDefault(row[i].number());
    }
  };
  store.forEachCase(run_.id, hold, held == 0 ? 1 : cases_.numbers.back() + 1, std::min(last, mostCases));
  if (cases_.numbers.size() == held) return;
  caseTable_->showNewRows();
  drawCases();
}

void RunView::drawCases() {
  std::vector<std::size_t> outputs;
  for (const QComboBox* choice : outputChoices_) {
    const auto output = static_cast<std::size_t>(choice->currentIndex());
    if (output < run_.outputs.size()) outputs.push_back(output);
  }
  std::vector<std::size_t> slice(run_.grid.size());
  for (const auto& [axis, choice] : sliceChoices_) slice[axis] = choice->currentIndex();
  for (std::size_t i = 0; i < casePlots_.size(); ++i) {
    casePlots_[i]->setVisible(i < outputs.size());
    if (i >= outputs.size()) continue;
    CaseChart drawn =
        casePlots_.size() == 1 ? caseCurves(run_, cases_, outputs) : caseMap(run_, cases_, outputs[i], slice);
    caseNumbers_ = std::move(drawn.caseNumbers);
    casePlots_[i]->setChart(std::move(drawn.chart));
  }
}

}  // namespace gibbsflow::gui
