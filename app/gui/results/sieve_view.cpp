#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>
#include <algorithm>
#include <utility>

#include "app/gui/document/analyses.hpp"
#include "app/gui/inspector/analysis_commands.hpp"
#include "app/gui/results/views.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "app/gui/widgets/sheet.hpp"
#include "core/model/sizes/project_sieves.hpp"
#include "core/model/sizes/sieve_report.hpp"
#include "core/results/reports/circuit_summary.hpp"
#include "species/distribution.hpp"

namespace gibbsflow::gui {
namespace {

/// One stream as a stack of sieves would show it, beside its laboratory analysis if it has one.
class SieveView : public DocumentView {
 public:
  explicit SieveView(Document& shown) : DocumentView(shown) {
    streams_->setObjectName("stream");
    streams_->setAccessibleName(tr("Stream"));
    series_->setObjectName("series");
    series_->setAccessibleName(tr("Sieves"));
    series_->setEditable(true);
    series_->setInsertPolicy(QComboBox::NoInsert);
    series_->setToolTip(tr("Choose a series, or type apertures, such as 45, 75, 106"));
    hold_->setObjectName("hold");
    fit_->setObjectName("fit");
    note_->setObjectName("misfit");
    table_->setObjectName("sieves");
    makeReadOnly(*table_);
    table_->horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
    table_->addAction(tr("Copy the table"), QKeySequence::Copy, this, [this] { copyToClipboard(sheet_); })
        ->setShortcutContext(Qt::WidgetShortcut);
    auto* side = new QWidget;
    side->setFixedWidth(26 * fontMetrics().averageCharWidth());
    QBoxLayout* column = makeColumn(side, 6, 4);
    for (QWidget* part : std::initializer_list<QWidget*>{streams_, series_, hold_, fit_, note_})
      column->addWidget(part);
    column->addStretch();
    QBoxLayout* row = makeRow(this, 0, 0);
    row->addWidget(side);
    row->addWidget(table_, 1);

    connect(streams_, &QComboBox::textActivated, this, [this](const QString& name) {
      stream_ = name;
      refreshSoon();
    });
    connect(series_, &QComboBox::currentTextChanged, this, &SieveView::refreshSoon);
    connect(hold_, &QPushButton::clicked, this, [this] { askForAnalysis(this, document(), stream_); });
    connect(fit_, &QPushButton::clicked, this, [this] { fitToAnalysis(document(), stream_); });
  }

 protected:
  void refresh() override {
    const Solution* solution = document().solution().get();
    listStreams(solution);
    const std::string name = stream_.toStdString();
    const std::optional<MeasuredCurve> analysis = analysisOf(*document().flowsheet(), name);
    hold_->setEnabled(document().project().sectionOf(name) == Section::streams);
    fit_->setVisible(analysis.has_value());
    table_->setRowCount(0);
    note_->clear();
    if (stream_.isEmpty()) return note_->setText(tr("No stream carries solids yet."));
    try {
      fill(*solution, chosenSeries(analysis), analysis);
      if (const std::optional<double> misfit = analysis ? misfitOf(*analysis, *solution, name) : std::nullopt)
        note_->setText(tr("Misfit: %1 points of % passing").arg(shortNumber(misfit, 2)));
    } catch (const InputError& error) {
      note_->setText(sentence(qt(error.messages().front().text)));
    }
  }

 private:
  void listStreams(const Solution* solution) {
    QStringList names;
    for (std::size_t i = 0; solution != nullptr && i < solution->streams.size(); ++i) {
      if (solution->streams[i].gibbsiteFlow() > 0) names << qt(solution->flowsheet->streams()[i].name);
    }
    const QString selected = document().selection().value(0);
    if (std::exchange(followed_, selected) != selected && names.contains(selected)) stream_ = selected;
    if (!names.contains(stream_)) {
      const std::optional<std::size_t> product = solution != nullptr ? productOf(*solution) : std::nullopt;
      stream_ = product ? qt(solution->flowsheet->streams()[*product].name) : names.value(0);
    }
    if (names != std::exchange(listed_, names)) {
      streams_->clear();
      streams_->addItems(names);
    }
    streams_->setCurrentText(stream_);
  }

  /// Throws InputError.
  SieveSeries chosenSeries(const std::optional<MeasuredCurve>& analysis) {
    std::vector<SieveSeries> all;
    if (analysis) {
      std::vector<double> apertures;
      for (const MeasuredCurve::Point& point : analysis->points()) apertures.push_back(point.size);
      all.push_back(makeSieveSeries(tr("The laboratory's").toStdString(), apertures));
    }
    std::ranges::copy(sievesOf(document().project()), std::back_inserter(all));
    std::ranges::copy(standardSieveSeries(), std::back_inserter(all));
    QStringList titles;
    for (const SieveSeries& series : all) {
      const bool standard = std::ranges::count(standardSieveSeries(), series.name, &SieveSeries::name) > 0;
      titles << (standard ? sentence(qt(series.description)) : qt(series.name));
    }
    if (titles != offered_) {
      const QSignalBlocker quiet(series_);
      const QString kept = series_->currentText() == offered_.value(0) ? titles.front() : series_->currentText();
      offered_ = titles;
      series_->clear();
      series_->addItems(titles);
      series_->setCurrentText(kept);
    }
    const qsizetype chosen = titles.indexOf(series_->currentText());
    return chosen >= 0 ? all[chosen] : chooseSieves(series_->currentText().toStdString(), all);
  }

  void fill(const Solution& solution, const SieveSeries& series, const std::optional<MeasuredCurve>& analysis) {
    const Stream& stream = solution.streams[*solution.flowsheet->findStream(stream_.toStdString())];
    const PassingCurve curve(solution.flowsheet->grid(), stream.cells);
    const ShownUnit unit = document().unitOf(dim::size);
    QStringList headings{withUnit(tr("Aperture"), unit), tr("Mesh"), tr("On the sieve (%)"), tr("Passing (%)")};
    if (analysis) headings << tr("Laboratory (%)") << tr("Difference");
    table_->setColumnCount(static_cast<int>(headings.size()));
    table_->setHorizontalHeaderLabels(headings);
    table_->setColumnHidden(1, series.sieves.front().mesh.empty());
    sheet_ = {QVariantList(headings.begin(), headings.end())};
    for (const SieveLine& line : sieveAnalysis(series, [&](double size) { return curve.passing(size); })) {
      const bool pan = line.sieve.aperture == 0;
      QVariantList cells{pan ? QVariant(tr("Pan")) : unit.fromDefault(line.sieve.aperture), qt(line.sieve.mesh),
                         line.retained.value_or(qQNaN()), pan ? qQNaN() : line.passing.value_or(qQNaN())};
      if (analysis) {
        const double measured = pan ? qQNaN() : 100 * analysis->passing(line.sieve.aperture).value_or(qQNaN());
        const double difference = cells.back().toDouble() - measured;
        cells << measured << difference;
      }
      appendRow(cells);
    }
    table_->resizeColumnsToContents();
  }

  void appendRow(const QVariantList& cells) {
    sheet_.push_back(cells);
    table_->insertRow(table_->rowCount());
    for (int column = 0; column < cells.size(); ++column) {
      const double value = cells[column].toDouble();
      const QString text = cells[column].typeId() != QMetaType::Double ? cells[column].toString()
                           : qIsNaN(value)                             ? QString()
                           : column == 0                               ? QString::number(value, 'g', 4)
                                                                       : QString::number(value, 'f', 2);
      auto* item = new QTableWidgetItem(text);
      item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
      table_->setItem(table_->rowCount() - 1, column, item);
    }
  }

  QString stream_;
  QString followed_;
  QStringList listed_;
  QStringList offered_;
  Sheet sheet_;
  QComboBox* streams_ = new QComboBox;
  QComboBox* series_ = new QComboBox;
  QPushButton* hold_ = new QPushButton(tr("Laboratory analysis…"));
  QPushButton* fit_ = new QPushButton(tr("Fit to it"));
  QLabel* note_ = makeParagraph({}, "muted");
  QTableWidget* table_ = new QTableWidget;
};

}  // namespace

QWidget* makeSieveView(Document& document) {
  return new SieveView(document);
}

}  // namespace gibbsflow::gui
