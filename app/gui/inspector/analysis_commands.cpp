#include "app/gui/inspector/analysis_commands.hpp"

#include <QLocale>
#include <QMimeData>
#include <QUrl>

#include "app/gui/document/analyses.hpp"
#include "app/gui/inspector/size_import_dialog.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/studies/surveys.hpp"

namespace gibbsflow::gui {

void askForAnalysis(QWidget* parent, Document& document, const QString& stream, const QMimeData* source) {
  auto* dialog = new SizeImportDialog(parent->window());
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(QObject::tr("Hold a size analysis against %1").arg(stream));
  QObject::connect(dialog, &QDialog::accepted, dialog, [dialog, &document, stream] {
    holdAnalysis(document, stream, dialog->curve());
    document.setSelection({stream});
  });
  dialog->open();
  if (source == nullptr) return;
  const QUrl file = source->urls().value(0);
  if (!file.isLocalFile()) return dialog->takeText(source->text());
  reportingFailure(dialog, QObject::tr("The file could not be read"), [&] { dialog->load(file.toLocalFile()); });
}

void fitToAnalysis(Document& document, const QString& stream) {
  const std::optional<MeasuredCurve> analysis = analysisOf(*document.flowsheet(), stream.toStdString());
  if (!analysis) return;
  Value headings = Value::list();
  Value measured = Value::list();
  Value deviations = Value::list();
  for (const auto& [size, passing] : pointsToFit(analysis->points())) {
    const std::string tag =
        (stream + ".passing_" + QString::number(size, 'f', QLocale::FloatingPointShortest)).toStdString();
    headings.items().emplace_back(tag);
    measured.items().emplace_back(QString::number(100 * passing, 'g', 10).toDouble());
    deviations.items().push_back(Value::object({{"tag", tag}, {"value", usualPassingDeviation}}));
  }
  const QString name = QObject::tr("Fit to %1's analysis").arg(stream);
  document.edit(QObject::tr("Add a study"), [&](Project& project) {
    Value& study = project.root()["studies"][name.toStdString()];
    if (!study.isObject()) study = Value::object({{"type", "fit"}, {"adjust", usualAdjustments(document)}});
    study["data"] = Value::list({headings, measured});
    study["sd"] = deviations;
  });
  emit document.studyRequested(name);
}

}  // namespace gibbsflow::gui
