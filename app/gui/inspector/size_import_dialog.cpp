#include "app/gui/inspector/size_import_dialog.hpp"

#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QGuiApplication>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>

#include "app/gui/paths.hpp"
#include "app/gui/plots/plot.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/base/limits.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/import/table.hpp"
#include "units/distributions/table_entry.hpp"

namespace gibbsflow::gui {
namespace {

/// The first entry of each list of corrections leaves it to the reader.
template <typename Enum>
std::optional<Enum> correctionIn(const QComboBox& box) {
  return box.currentIndex() > 0 ? std::optional(static_cast<Enum>(box.currentIndex() - 1)) : std::nullopt;
}

template <typename Enum>
void showFound(QComboBox& box, Enum found) {
  if (box.currentIndex() == 0)
    box.setItemText(0, SizeImportDialog::tr("As found: %1").arg(box.itemText(static_cast<int>(found) + 1)));
}

/// The reader's advice names the options of the command line.
QString adviceOf(const std::vector<Message>& messages) {
  QStringList lines;
  for (const Message& message : messages) {
    QString text = qt(message.text);
    for (const char* option : {"unit", "values", "edge", "basis", "sample", "sheet"})
      text.replace(QString("--") + option, "“" + labelOf(option) + "”");
    lines << (message.place.line > 0 ? SizeImportDialog::tr("Line %1: %2").arg(message.place.line).arg(text)
                                     : sentence(text));
  }
  return lines.join('\n');
}

Chart chartOf(const SizeSample& sample) {
  Chart chart{.x = {withUnit(SizeImportDialog::tr("Size"), dim::size), true},
              .y = {SizeImportDialog::tr("Mass passing (%)"), false, 0, 104}};
  QStringList percentiles;
  for (const int percent : {10, 50, 90}) {
    percentiles << QString("d%1 %2").arg(percent).arg(
        shortQuantity(sample.curve.percentile(percent / 100.0), dim::size));
  }
  chart.title = percentiles.join("     ");
  Series read{.name = SizeImportDialog::tr("As read"), .style = Series::Style::linePoints};
  for (const MeasuredCurve::Point& point : tellingPoints(sample.curve)) {
    read.x.push_back(point.size);
    read.y.push_back(100 * point.passing);
  }
  Series printed{.name = SizeImportDialog::tr("Stated in the file"), .style = Series::Style::points, .colour = 1};
  for (const PrintedPercentile& percentile : sample.printed) {
    printed.x.push_back(percentile.size);
    printed.y.push_back(percentile.percent);
  }
  chart.series.push_back(std::move(read));
  if (!printed.x.empty()) chart.series.push_back(std::move(printed));
  return chart;
}

}  // namespace

SizeImportDialog::SizeImportDialog(QWidget* parent) : QDialog(parent) {
  setWindowTitle(tr("Import a size analysis"));
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  use_ = buttons->addButton(tr("Use this curve"), QDialogButtonBox::AcceptRole);
  use_->setObjectName("use");
  QBoxLayout* halves = makeRow(nullptr, 0, 16);
  halves->addWidget(makeSource(), 2);
  halves->addWidget(makePreview(), 3);
  QBoxLayout* column = makeColumn(this, 12, 12);
  column->addLayout(halves);
  column->addWidget(buttons);
  use_->setDefault(true);
  resizeWithinScreen(*this, {980, 600});

  pause_.setSingleShot(true);
  pause_.setInterval(200);
  connect(&pause_, &QTimer::timeout, this, &SizeImportDialog::read);
  connect(text_, &QPlainTextEdit::textChanged, this, [this] {
    bytes_ = text_->toPlainText().toStdString();
    use_->setEnabled(false);
    pause_.start();
  });
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  read();
}

QWidget* SizeImportDialog::makeSource() {
  auto* open = new QPushButton(icon("open"), tr("&Open a file…"));
  open->setObjectName("open");
  auto* paste = new QPushButton(icon("copy"), tr("&Paste"));
  paste->setObjectName("paste");
  for (QPushButton* button : {open, paste}) button->setAutoDefault(false);
  source_ = new ElidedLabel({}, "muted");
  text_ = new QPlainTextEdit;
  text_->setLineWrapMode(QPlainTextEdit::NoWrap);
  text_->setPlaceholderText(tr("Paste or type sizes and their amounts here."));
  connect(open, &QPushButton::clicked, this, [this] {
    const QString path = QFileDialog::getOpenFileName(this, tr("Open a size analysis"));
    if (!path.isEmpty()) reportingFailure(this, tr("The file could not be read"), [&] { load(path); });
  });
  connect(paste, &QPushButton::clicked, this, [this] { takeText(QGuiApplication::clipboard()->text()); });
  QBoxLayout* commands = makeRow();
  commands->addWidget(open);
  commands->addWidget(paste);
  commands->addWidget(source_, 1);

  corrections_ = new QFormLayout;
  sheet_ = addCorrection(tr("Sheet"), "sheet", {});
  sample_ = addCorrection(tr("Sample"), "sample", {});
  unit_ = addCorrection(tr("Unit"), "unit",
                        {"µm", "mm", "nm", tr("inch"), tr("US mesh"), tr("Tyler mesh"), tr("BS mesh"), "phi", "m"});
  values_ = addCorrection(tr("Values"), "values",
                          {tr("the amount in each class"), tr("cumulative passing"), tr("cumulative retained")});
  edge_ = addCorrection(tr("Edge"), "edge",
                        {tr("a size is its class's lower edge"), tr("a size is its class's upper edge"),
                         tr("a size is its class's middle")});
  basis_ =
      addCorrection(tr("Basis"), "basis", {tr("by mass or volume"), tr("by number"), tr("by length"), tr("by area")});
  auto* half = new QWidget;
  QBoxLayout* column = makeColumn(half, 0, 8);
  column->addLayout(commands);
  column->addWidget(text_, 1);
  column->addLayout(corrections_);
  return half;
}

QComboBox* SizeImportDialog::addCorrection(const QString& label, const char* name, const QStringList& choices) {
  auto* box = new QComboBox;
  box->setObjectName(name);
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->addItems(QStringList{tr("As found")} + choices);
  corrections_->addRow(label, box);
  connect(box, &QComboBox::activated, this, [this, box] {
    if (box == sheet_) sample_->setCurrentIndex(0);  // another sheet has other samples
    read();
  });
  return box;
}

QWidget* SizeImportDialog::makePreview() {
  plot_ = new Plot;
  doubts_ = makeParagraph();
  doubts_->setObjectName("doubts");
  understood_ = makeParagraph();
  understood_->setObjectName("understood");
  auto* account = new QScrollArea;
  account->setWidgetResizable(true);
  account->setWidget(new QWidget);
  QBoxLayout* lines = makeColumn(account->widget(), 0, 6);
  lines->addWidget(doubts_);
  lines->addWidget(understood_);
  lines->addStretch();
  auto* half = new QWidget;
  QBoxLayout* column = makeColumn(half, 0, 8);
  column->addWidget(plot_, 2);
  column->addWidget(account, 1);
  return half;
}

void SizeImportDialog::forgetCorrections() {
  for (QComboBox* box : corrections()) box->setCurrentIndex(0);
  name_.clear();
}

void SizeImportDialog::takeText(const QString& text) {
  forgetCorrections();
  text_->setPlainText(text);
  read();
}

void SizeImportDialog::load(const QString& path) {
  std::string bytes = readFile(pathOf(path), limits::tableBytes);
  const std::string text = bytes.size() < limits::mebibyte ? decodeText(bytes) : "";
  const bool workbook = bytes.starts_with("PK") || bytes.starts_with("\xD0\xCF");
  text_->setPlainText(workbook ? "" : qt(text));
  text_->setPlaceholderText(tr("This file's text is not shown."));
  forgetCorrections();
  bytes_ = std::move(bytes);
  name_ = QFileInfo(path).fileName().toStdString();
  read();
}

void SizeImportDialog::read() {
  pause_.stop();
  source_->setText(qt(name_));
  use_->setEnabled(false);
  understood_->clear();
  doubts_->clear();
  for (QComboBox* box : corrections()) box->setItemText(0, tr("As found"));
  plot_->setChart(
      {.placeholder =
           bytes_.empty()
               ? tr("Open an instrument's export or a sieve sheet, as text or a workbook, or paste its table.")
               : tr("There is no curve yet.")});
  const auto nameIn = [](const QComboBox& box) {
    return box.currentIndex() > 0 ? box.currentText().toStdString() : "";
  };
  corrections_->setRowVisible(sheet_, false);
  try {
    if (!bytes_.empty()) {
      const std::vector<Table> tables = parseTables(bytes_, name_);
      offerSheets(tables);
      showSample(findSizeAnalysis(
          tables, {correctionIn<SizeUnit>(*unit_), correctionIn<SizeValues>(*values_), correctionIn<SizeEdge>(*edge_),
                   nameIn(*sample_), correctionIn<SizeBasis>(*basis_), nameIn(*sheet_)}));
    }
  } catch (const InputError& error) {
    setStyleProperty(*doubts_, "role", "error");
    doubts_->setText(adviceOf(error.messages()));
  }
  doubts_->setHidden(doubts_->text().isEmpty());
}

void SizeImportDialog::offerSheets(const std::vector<Table>& tables) {
  const int chosen = sheet_->currentIndex();
  sheet_->clear();
  sheet_->addItem(tr("As found"));
  if (tables.size() < 2) return;
  for (const Table& table : tables) sheet_->addItem(qt(table.sheet));
  sheet_->setCurrentIndex(chosen < sheet_->count() ? chosen : 0);
  corrections_->setRowVisible(sheet_, true);
}

void SizeImportDialog::showSample(const SizeAnalysis& analysis) {
  const SizeSample& sample = analysis.sample();
  const bool chosen = sample_->currentIndex() > 0;
  sample_->clear();
  sample_->addItem(chosen ? tr("As found") : tr("As found: %1").arg(qt(sample.name)));
  for (const SizeSample& each : analysis.samples) sample_->addItem(qt(each.name));
  sample_->setCurrentIndex(chosen ? static_cast<int>(analysis.chosen) + 1 : 0);
  showFound(*unit_, sample.unit);
  showFound(*values_, sample.values);
  showFound(*edge_, sample.edge);
  showFound(*basis_, sample.basis);

  QStringList lines;
  for (const std::string& line : sample.understood) lines << sentence(qt(line));
  understood_->setText(lines.join('\n'));
  setStyleProperty(*doubts_, "role", "warning");
  doubts_->setText(adviceOf(sample.messages));
  plot_->setChart(chartOf(sample));
  curve_ = sample.curve;
  use_->setEnabled(true);
}

}  // namespace gibbsflow::gui
