#include <QBoxLayout>
#include <QHeaderView>
#include <QTableWidget>

#include "app/gui/results/views.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "app/gui/widgets/sheet.hpp"
#include "core/results/reports/circuit_summary.hpp"

namespace gibbsflow::gui {
namespace {

/// The circuit's figures, and then the variables. Empty for null.
std::vector<CircuitFigure> figuresOf(const Solution* solution) {
  if (solution == nullptr) return {};
  std::vector<CircuitFigure> figures = circuitSummary(*solution);
  for (const Member& variable : solution->flowsheet->project().entries(Section::variables)) {
    const Tag tag = solution->flowsheet->resolve(variable.key);
    figures.push_back({variable.key, tag.constant.isFormula() ? tag.constant.text() : tag.meaning, tag.dimension,
                       solution->read(tag).number});
  }
  return figures;
}

class SummaryView : public DocumentView {
 public:
  explicit SummaryView(Document& shown) : DocumentView(shown) {
    table_->setObjectName("summary");
    makeReadOnly(*table_);
    table_->horizontalHeader()->hide();
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->setStretchLastSection(true);
    table_->addAction(tr("Copy the summary"), QKeySequence::Copy, this, [this] { copyToClipboard(sheet_); })
        ->setShortcutContext(Qt::WidgetShortcut);
    none_->setAlignment(Qt::AlignCenter);
    QBoxLayout* column = makeColumn(this, 4);
    column->addWidget(table_);
    column->addWidget(none_);
  }

 protected:
  void refresh() override {
    const std::vector<CircuitFigure> figures = figuresOf(document().solution().get());
    const std::vector<CircuitFigure> frozen = figuresOf(document().baseline().get());
    table_->setHidden(figures.empty());
    none_->setHidden(!figures.empty());
    table_->setRowCount(static_cast<int>(figures.size()));
    sheet_.clear();
    for (const CircuitFigure& figure : figures) {
      const ShownUnit unit = document().unitOf(*figure.dimension);
      const double value = figure.value ? unit.fromDefault(*figure.value) : qQNaN();
      const auto before = std::ranges::find(frozen, figure.label, &CircuitFigure::label);
      const QStringList cells{qt(figure.label), shortNumber(value), qt(unit.symbol),
                              before != frozen.end() ? changeText(before->value, figure.value, unit) : "",
                              qt(figure.meaning)};
      for (int column = 0; column < cells.size(); ++column) {
        auto* item = new QTableWidgetItem(cells[column]);
        if (column == 1) item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
        if (column > 2) item->setForeground(palette().brush(QPalette::PlaceholderText));
        table_->setItem(static_cast<int>(sheet_.size()), column, item);
      }
      sheet_.push_back({cells[0], value, cells[2]});
    }
  }

 private:
  QTableWidget* table_ = new QTableWidget(0, 5);
  QLabel* none_ =
      makeParagraph(tr("Production, yield and product size appear here once a circuit is solved."), "muted");
  Sheet sheet_;
};

}  // namespace

QWidget* makeSummaryView(Document& document) {
  return new SummaryView(document);
}

}  // namespace gibbsflow::gui
