#pragma once

#include <QWidget>

#include "core/base/value.hpp"

class QComboBox;
class QLineEdit;

namespace gibbsflow::gui {

/// The options of a simulation, as they are typed.
class VesselForm : public QWidget {
  Q_OBJECT

 public:
  VesselForm();

  /// For readVesselProblem.
  Value options() const;
  /// Fills the box, or picks the impeller, with this key.
  void set(const QString& key, const QString& text);

 signals:
  void changed();

 private:
  void chooseFile();

  QComboBox* shape_;
  QComboBox* constant_;
  std::vector<QLineEdit*> boxes_;
};

}  // namespace gibbsflow::gui
