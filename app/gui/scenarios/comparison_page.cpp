#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QSplitter>
#include <QTableWidget>
#include <algorithm>
#include <cmath>

#include "app/gui/document/pins.hpp"
#include "app/gui/plots/plot.hpp"
#include "app/gui/results/charts.hpp"
#include "app/gui/scenarios/comparison.hpp"
#include "app/gui/scenarios/scenario_bar.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "app/gui/wording.hpp"

namespace gibbsflow::gui {
namespace {

/// Solves the ways one after another while it is seen.
class ComparisonPage : public DocumentView {
 public:
  ComparisonPage(Document& shown, QAction* newScenario) : DocumentView(shown) {
    table_->setObjectName("comparison");
    makeReadOnly(*table_);
    table_->horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
    problems_->setObjectName("problem");
    problems_->setContentsMargins(10, 0, 10, 6);
    profile_->addItems(profileTitles());
    profile_->setAccessibleName(tr("Result down the row"));
    auto* plots = new QWidget;
    QBoxLayout* stack = makeColumn(plots, 4);
    stack->addWidget(sizes_, 1);
    stack->addWidget(profile_, 0, Qt::AlignHCenter);
    stack->addWidget(row_, 1);
    auto* halves = new QSplitter;
    halves->setChildrenCollapsible(false);
    halves->addWidget(table_);
    halves->addWidget(plots);
    halves->setSizes({1100, 900});
    QBoxLayout* column = makeColumn(this);
    column->addLayout(makeTools(newScenario));
    column->addWidget(problems_);
    column->addWidget(makeRule());
    column->addWidget(halves, 1);

    connect(profile_, &QComboBox::currentIndexChanged, this, &ComparisonPage::display);
    connect(&solver_, &LiveSolver::finished, this, [this](const std::shared_ptr<const Solution>& outcome) {
      Way& way = *std::ranges::find(ways_, outcome->flowsheet, &Way::flowsheet);
      if (outcome->solved()) way.solution = outcome;
      if (!outcome->solved()) way.status = humanText(outcome->statusText());
      solveNext();
    });
  }

 protected:
  void refresh() override {
    if (!ways_.empty() && compared_.root() == document().written().root()) return;
    compared_ = document().written();
    ways_ = waysOf(compared_, document().registry());
    solveNext();
  }

 private:
  QBoxLayout* makeTools(QAction* newScenario) {
    QToolButton* add = makeButton({}, {}, true);
    add->setDefaultAction(newScenario);
    QToolButton* copy = makeButton("copy", tr("Copy the table"), true);
    copy->setObjectName("copyTable");
    connect(copy, &QToolButton::clicked, this, [this] { copyToClipboard(sheet_); });
    auto* entry = new ValueEdit;
    entry->setPlaceholderText(tr("Type a result's tag to pin it"));
    entry->completeTags(document(), ValueEdit::Completion::tags);
    entry->setMinimumWidth(30 * fontMetrics().averageCharWidth());
    connect(entry, &ValueEdit::entered, this, [this, entry](const QString& tag) {
      if (!tag.trimmed().isEmpty()) pin(document(), tag.trimmed());
      if (isPinned(document().project(), tag.trimmed())) entry->clear();
    });
    QBoxLayout* tools = makeRow(nullptr, 8, 8);
    tools->addWidget(add);
    tools->addWidget(copy);
    tools->addWidget(entry);
    tools->addWidget(
        new ElidedLabel(tr("A scenario is another way to run the plant: make one, then change any parameters."),
                        "muted"),
        1);
    return tools;
  }

  void solveNext() {
    solver_.cancel();
    const auto waits = [](const Way& way) { return way.solution == nullptr && way.status.isEmpty(); };
    // From cold, as the command line does, since a circuit may have more than one steady state.
    if (const auto next = std::ranges::find_if(ways_, waits); next != ways_.end())
      solver_.solve(next->flowsheet, nullptr);
    display();
  }

  /// To the table as text, and to the clipboard's sheet in full.
  void append(const QVariant& exact, const QString& text, bool muted = false) {
    const int column = static_cast<int>(sheet_.back().size());
    sheet_.back() << exact;
    auto* item = new QTableWidgetItem(text);
    if (column > 1) item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    if (muted) item->setForeground(palette().brush(QPalette::PlaceholderText));
    table_->setItem(table_->rowCount() - 1, column, item);
  }

  void appendRow(const ComparedRow& row) {
    table_->insertRow(table_->rowCount());
    sheet_.emplace_back();
    append(row.label, row.label);
    QTableWidgetItem& label = *table_->item(table_->rowCount() - 1, 0);
    label.setToolTip(plainTip(row.tip));
    if (row.dimension == nullptr) {
      QFont bold = font();
      bold.setWeight(QFont::DemiBold);
      label.setSizeHint({1, 1});  // a heading runs across the table, and widens no column
      table_->setSpan(label.row(), 0, 1, table_->columnCount());
      return label.setFont(bold);
    }
    const ShownUnit unit = document().unitOf(*row.dimension);
    append(qt(unit.symbol), qt(unit.symbol), true);
    const std::optional<double>& base = row.values.front().number;
    for (const TagValue& value : row.values) {
      const double shown = value.number ? unit.fromDefault(*value.number) : qQNaN();
      value.text.empty() ? append(shown, shortNumber(shown)) : append(qt(value.text), qt(value.text));
      if (&value == &row.values.front()) continue;
      const double change = base ? shown - unit.fromDefault(*base) : qQNaN();
      append(change, changeText(base, value.number, unit), true);
    }
  }

  void display() {
    QStringList headings{"", ""};
    QStringList problems;
    for (const Way& way : ways_) {
      headings << way.name;
      if (&way != &ways_.front()) headings << tr("Change");
      if (!way.status.isEmpty()) problems << tr("%1 is not solved. %2").arg(way.name, way.status);
      for (const Message& message : way.solution != nullptr ? way.solution->messages : std::vector<Message>()) {
        if (message.severity == Severity::warning) problems << way.name + ": " + lineOf(message);
      }
    }
    constexpr int mostProblems = 4;
    problems_->setText(problems.mid(0, mostProblems).join('\n'));
    problems_->setHidden(problems.empty());
    table_->setRowCount(0);
    table_->setColumnCount(static_cast<int>(headings.size()));
    table_->setHorizontalHeaderLabels(headings);
    sheet_ = {QVariantList(headings.begin(), headings.end())};
    for (const ComparedRow& row : comparedRows(compared_, ways_)) appendRow(row);
    table_->resizeColumnsToContents();
    for (int column = 2; column < table_->columnCount(); ++column)
      table_->setColumnWidth(column, std::max(table_->columnWidth(column), 11 * fontMetrics().averageCharWidth()));
    std::vector<Chart> charts = comparisonCharts(ways_, profile_->currentIndex(), document().units());
    sizes_->setChart(std::move(charts[0]));
    row_->setChart(std::move(charts[1]));
  }

  Project compared_;
  std::vector<Way> ways_;
  Sheet sheet_;
  LiveSolver solver_;
  QTableWidget* table_ = new QTableWidget;
  QLabel* problems_ = makeParagraph({}, "warning");
  QComboBox* profile_ = new QComboBox;
  Plot* sizes_ = new Plot;
  Plot* row_ = new Plot;
};

}  // namespace

QWidget* makeComparisonPage(Document& document, QAction* newScenario) {
  return new ComparisonPage(document, newScenario);
}

}  // namespace gibbsflow::gui
