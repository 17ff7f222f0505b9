#pragma once

#include <QWidget>

#include "core/results/store/run_store.hpp"

class QLabel;
class QToolButton;
class QTreeWidget;

namespace gibbsflow::gui {

/// The runs of the store that the window uses: the user's own, until another is chosen.
class RunHistory : public QWidget {
  Q_OBJECT

 public:
  RunHistory();

  const std::filesystem::path& path() const { return path_; }
  /// Opens or makes it when first asked. Throws InputError.
  std::shared_ptr<const RunStore> store();
  /// Throws InputError, and then keeps the present store.
  void useStore(const std::filesystem::path& path);
  /// While a study writes to the store, no other can be chosen.
  void setLocked(bool locked);
  void reload();

  /// Of this study of this project. Throws InputError.
  std::optional<RunId> latestRun(const Project& project, const std::string& study);

 signals:
  /// `second` is 0 unless two runs are selected.
  void chosen(gibbsflow::RunId first, gibbsflow::RunId second);
  void storeChanged();

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void chooseStore();

  std::filesystem::path path_;
  std::shared_ptr<const RunStore> store_;
  QLabel* name_;
  QToolButton* choose_;
  QTreeWidget* runs_;
};

}  // namespace gibbsflow::gui
