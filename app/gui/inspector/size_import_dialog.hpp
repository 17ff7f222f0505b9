#pragma once

#include <QDialog>
#include <QTimer>

#include "core/import/size_analysis.hpp"

class QComboBox;
class QFormLayout;
class QLabel;
class QPlainTextEdit;

namespace gibbsflow::gui {

class Plot;

/// Reads a size analysis from a file or from pasted text, shows how it was understood, and takes corrections.
class SizeImportDialog : public QDialog {
  Q_OBJECT

 public:
  explicit SizeImportDialog(QWidget* parent);

  /// Once the dialog has been accepted.
  const MeasuredCurve& curve() const { return curve_; }
  /// Throws InputError.
  void load(const QString& path);
  void takeText(const QString& text);

 private:
  QWidget* makeSource();
  QWidget* makePreview();
  QComboBox* addCorrection(const QString& label, const char* name, const QStringList& choices);
  std::vector<QComboBox*> corrections() const { return {sheet_, sample_, unit_, values_, edge_, basis_}; }
  void offerSheets(const std::vector<Table>& tables);
  void forgetCorrections();
  void read();
  void showSample(const SizeAnalysis& analysis);

  std::string bytes_;
  std::string name_;
  MeasuredCurve curve_;
  QTimer pause_;
  QLabel* source_ = nullptr;
  QPlainTextEdit* text_ = nullptr;
  QFormLayout* corrections_ = nullptr;
  QComboBox* sheet_ = nullptr;
  QComboBox* sample_ = nullptr;
  QComboBox* unit_ = nullptr;
  QComboBox* values_ = nullptr;
  QComboBox* edge_ = nullptr;
  QComboBox* basis_ = nullptr;
  Plot* plot_ = nullptr;
  QLabel* understood_ = nullptr;
  QLabel* doubts_ = nullptr;
  QPushButton* use_ = nullptr;
};

}  // namespace gibbsflow::gui
