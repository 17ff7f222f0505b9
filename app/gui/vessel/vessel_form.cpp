#include "app/gui/vessel/vessel_form.hpp"

#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>

#include "app/gui/text.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int standardShapes = 2;  // the files come after them, and the last item asks for another

}  // namespace

VesselForm::VesselForm() : shape_(new QComboBox), constant_(new QComboBox) {
  auto* rows = new QFormLayout(this);
  rows->setContentsMargins({});
  shape_->setObjectName("vesselShape");
  shape_->addItem(tr("Rushton turbine"), "rushton");
  shape_->addItem(tr("Pitched blade"), "pitched_blade");
  shape_->addItem(tr("From a vessel file…"));
  shape_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  rows->addRow(tr("Shape"), shape_);
  const auto addBox = [&](const char* key, const QString& label, const QString& unit, const char* text,
                          const QString& tip) {
    auto* box = new ValueEdit;
    box->setObjectName(QString("vessel.") + key);
    box->setUnit(unit);
    box->showValue(text);
    box->setToolTip(tip);
    connect(box, &QLineEdit::textChanged, this, &VesselForm::changed);
    rows->addRow(label, box);
    boxes_.push_back(box);
  };
  addBox("volume", tr("Volume"), "m³", "0.1",
         tr("Of the liquid. Leave it empty for the size that a vessel file gives."));
  addBox("speed", tr("Speed"), "rpm", "43", tr("Of the impeller"));
  addBox("kinematic_viscosity", tr("Kinematic viscosity"), "m²/s", "1e-6",
         tr("Bayer liquor has 1.6e-6 to 2.6e-6 m²/s"));
  constant_->addItem(tr("Crude"), "crude");
  constant_->addItem(tr("Refined"), "refined");
  rows->addRow(tr("Collision constant"), constant_);
  addBox("cells", tr("Cells across"), {}, "54", tr("50 to 60 give a quick look. 120 take 25 times as long as 54."));
  addBox("head_start", tr("Head start"), tr("revolutions"), "0",
         tr("On a grid half as fine, at a sixteenth of the cost. After 20 of these, a spin-up of 2 is enough."));
  addBox("spin_up", tr("Spin-up"), tr("revolutions"), "20", tr("Before anything is measured"));
  addBox("revolutions", tr("Measured for"), tr("revolutions"), "10", tr("The particles are added when this begins"));

  connect(shape_, &QComboBox::activated, this, [this](int index) {
    if (index == shape_->count() - 1) chooseFile();
  });
  for (const QComboBox* box : {shape_, constant_})
    connect(box, &QComboBox::currentIndexChanged, this, &VesselForm::changed);
}

void VesselForm::chooseFile() {
  const QString path = QFileDialog::getOpenFileName(this, tr("Open a vessel file"), {}, tr("Vessel files (*.json)"));
  if (!path.isEmpty()) shape_->insertItem(standardShapes, QFileInfo(path).fileName(), path);
  shape_->setCurrentIndex(path.isEmpty() ? 0 : standardShapes);
}

Value VesselForm::options() const {
  Value given = Value::object({{shape_->currentIndex() < standardShapes ? "impeller" : "vessel",
                                shape_->currentData().toString().toStdString()},
                               {"collision_constant", constant_->currentData().toString().toStdString()}});
  for (const QLineEdit* box : boxes_) {
    if (const QString text = box->text().trimmed(); !text.isEmpty())
      given[box->objectName().section('.', 1).toStdString()] = parseTyped(text.toStdString());
  }
  return given;
}

void VesselForm::set(const QString& key, const QString& text) {
  if (key == "impeller" && shape_->currentIndex() < standardShapes) shape_->setCurrentIndex(shape_->findData(text));
  if (auto* box = findChild<QLineEdit*>("vessel." + key)) box->setText(text);
}

}  // namespace gibbsflow::gui
