#include <QBoxLayout>
#include <QGridLayout>
#include <QHeaderView>
#include <QListWidget>
#include <QScrollArea>
#include <QTableWidget>
#include <utility>

#include "app/gui/plots/plot.hpp"
#include "app/gui/results/charts.hpp"
#include "app/gui/results/views.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "app/gui/wording.hpp"

namespace gibbsflow::gui {
namespace {

Chart noResults() {
  return {.placeholder = QObject::tr("Results appear here once the flowsheet is solved.")};
}

class SizesView : public DocumentView {
 public:
  explicit SizesView(Document& shown) : DocumentView(shown) {
    list_->setFixedWidth(18 * fontMetrics().averageCharWidth() + 20);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setSelectionMode(QAbstractItemView::NoSelection);
    list_->setUniformItemSizes(true);
    list_->setSpacing(2);
    list_->setToolTip(tr("The ticked streams are plotted, and so are those selected on the drawing."));
    QBoxLayout* row = makeRow(this, 0, 0);
    row->addWidget(list_);
    row->addWidget(cumulative_, 1);
    row->addWidget(byBin_, 1);
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
      ticked_.removeAll(item->text());
      if (item->checkState() == Qt::Checked) ticked_ << item->text();
      chosenByUser_ = true;
      refreshSoon();
    });
    connect(&shown, &Document::projectChanged, this, [this](Document::Change change) {
      if (change != Document::Change::everything) return;
      chosenByUser_ = false;
      listed_.clear();
    });
  }

 protected:
  void refresh() override {
    const Solution* solution = document().solution().get();
    if (solution != nullptr) listStreams(*solution);
    const bool solids = solution != nullptr && !listed_.empty();
    list_->setVisible(solids);
    byBin_->setVisible(solids && roomForBoth());
    if (solution == nullptr) return cumulative_->setChart(noResults());
    if (!solids)
      return cumulative_->setChart(
          {.placeholder = tr("No stream carries solids yet. Recycle some seed, or give a feed solids.")});
    QStringList streams = ticked_;
    constexpr int mostSelected = 6;
    for (const QString& name : document().selection()) {
      if (listed_.contains(name) && !streams.contains(name) && streams.size() < ticked_.size() + mostSelected)
        streams << name;
    }
    cumulative_->setChart(
        sizeChart(*solution, document().baseline().get(), streams, SizeView::cumulative, document().units()));
    byBin_->setChart(sizeChart(*solution, document().baseline().get(), streams, SizeView::byBin, document().units()));
    byBin_->setHidden(streams.empty() || !roomForBoth());
  }

  void resizeEvent(QResizeEvent* /*event*/) override { refreshSoon(); }

 private:
  bool roomForBoth() const { return width() - list_->width() >= 30 * fontMetrics().height(); }

  void listStreams(const Solution& solution) {
    QStringList names;
    for (std::size_t i = 0; i < solution.streams.size(); ++i) {
      if (solution.streams[i].gibbsiteFlow() > 0) names << qt(solution.flowsheet->streams()[i].name);
    }
    if (names == std::exchange(listed_, names)) return;
    ticked_.removeIf([&](const QString& name) { return !names.contains(name); });
    if (!chosenByUser_ || ticked_.empty()) ticked_ = tellingStreams(solution);
    names = ticked_ + names;
    names.removeDuplicates();
    const QSignalBlocker quiet(list_);
    list_->clear();
    for (const QString& name : names) {
      (new QListWidgetItem(name, list_))->setCheckState(ticked_.contains(name) ? Qt::Checked : Qt::Unchecked);
    }
  }

  QListWidget* list_ = new QListWidget;
  Plot* cumulative_ = new Plot;
  Plot* byBin_ = new Plot;
  QStringList listed_;
  QStringList ticked_;
  bool chosenByUser_ = false;
};

/// As many plots as there are charts, on two lines if there is the height.
class ChartsView : public DocumentView {
 public:
  using Source = std::function<std::vector<Chart>(const Solution&)>;

  ChartsView(Document& shown, Source source, QString ifNone)
      : DocumentView(shown), source_(std::move(source)), ifNone_(std::move(ifNone)) {
    auto* scroll = new QScrollArea;
    scroll->setWidgetResizable(true);
    scroll->setWidget(new QWidget);
    scroll->widget()->setLayout(grid_);
    grid_->setContentsMargins({});
    grid_->setSpacing(0);
    makeColumn(this)->addWidget(scroll);
  }

 protected:
  void refresh() override {
    std::vector<Chart> charts =
        document().solution() != nullptr ? source_(*document().solution()) : std::vector{noResults()};
    if (charts.empty()) charts.push_back({.placeholder = ifNone_});
    while (plots_.size() < charts.size())
      plots_.emplace_back(new Plot(grid_->parentWidget()))->setMinimumWidth(15 * fontMetrics().height());
    count_ = static_cast<int>(charts.size());
    arrange();
    for (std::size_t i = 0; i < plots_.size(); ++i) {
      plots_[i]->setVisible(i < charts.size());
      if (i < charts.size()) plots_[i]->setChart(std::move(charts[i]));
    }
  }

  void resizeEvent(QResizeEvent* /*event*/) override { arrange(); }

 private:
  void arrange() {
    const bool twoLines = count_ > 3 && height() >= 21 * fontMetrics().height();
    const int columns = twoLines ? (count_ + 1) / 2 : std::max(count_, 1);
    if (columns == std::exchange(columns_, columns) && grid_->count() == count_) return;
    for (Plot* plot : plots_) grid_->removeWidget(plot);
    for (int place = 0; place < count_; ++place) grid_->addWidget(plots_[place], place / columns, place % columns);
  }

  int count_ = 0;
  int columns_ = 0;
  Source source_;
  QString ifNone_;
  QGridLayout* grid_ = new QGridLayout;
  std::vector<Plot*> plots_;
};

class ConvergenceView : public DocumentView {
 public:
  explicit ConvergenceView(Document& shown) : DocumentView(shown) {
    balance_->setHorizontalHeaderLabels({tr("In (Mmol/h)"), tr("Out (Mmol/h)"), tr("Relative error")});
    balance_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    balance_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    balance_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    balance_->setSelectionMode(QAbstractItemView::NoSelection);
    side_->setFixedWidth(3 * fontMetrics().horizontalAdvance(tr("Relative error")) + 110);
    QBoxLayout* column = makeColumn(side_, 8, 6);
    column->addWidget(heading_);
    column->addWidget(balance_, 1);
    summary_->setAlignment(Qt::AlignTop);
    column->addWidget(summary_, 1);
    QBoxLayout* row = makeRow(this, 0, 0);
    row->addWidget(plot_, 1);
    row->addWidget(side_);
  }

 protected:
  void refresh() override {
    const Solution* attempt = (document().attempt() != nullptr ? document().attempt() : document().solution()).get();
    plot_->setChart(attempt != nullptr ? convergenceChart(*attempt) : noResults());
    side_->setVisible(attempt != nullptr);
    if (attempt == nullptr) return;
    summary_->setText(attempt->solved() ? "" : humanText(attempt->statusText()));
    summary_->setHidden(attempt->solved());
    heading_->setText(attempt->solved() ? tr("Balance of the elements") : tr("Why it failed"));
    balance_->setVisible(attempt->solved());
    balance_->setRowCount(0);
    for (const ElementBalance& element : attempt->balance) {
      if (element.in == 0 && element.out == 0) continue;
      const int row = balance_->rowCount();
      balance_->insertRow(row);
      balance_->setVerticalHeaderItem(row, new QTableWidgetItem(qt(element.element)));
      const QStringList cells{shortNumber(element.in, 7), shortNumber(element.out, 7), shortNumber(element.error(), 2)};
      for (int column = 0; column < cells.size(); ++column) {
        balance_->setItem(row, column, new QTableWidgetItem(cells[column]));
        balance_->item(row, column)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
      }
    }
  }

 private:
  Plot* plot_ = new Plot;
  QWidget* side_ = new QWidget;
  QLabel* heading_ = makeLabel({}, "heading");
  QTableWidget* balance_ = new QTableWidget(0, 3);
  QLabel* summary_ = makeParagraph({}, "error");
};

}  // namespace

QWidget* makeSizesView(Document& document) {
  return new SizesView(document);
}

QWidget* makeProfilesView(Document& document) {
  const auto source = [&document](const Solution& solution) {
    return profileCharts(solution, document.baseline().get(), document.units());
  };
  return new ChartsView(document, source,
                        QObject::tr("Profiles run down a row of tanks, and this flowsheet has none."));
}

QWidget* makeSizeFunctionsView(Document& document) {
  const auto source = [&document](const Solution& solution) {
    return sizeFunctionCharts(solution, document.selection(), document.units());
  };
  return new ChartsView(document, source,
                        QObject::tr("No unit here has an agglomeration kernel, a partition curve or the like."));
}

QWidget* makeConvergenceView(Document& document) {
  return new ConvergenceView(document);
}

}  // namespace gibbsflow::gui
