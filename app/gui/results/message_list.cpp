#include <QBoxLayout>
#include <QListWidget>
#include <utility>

#include "app/gui/results/views.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"

namespace gibbsflow::gui {
namespace {

class MessageList : public DocumentView {
 public:
  explicit MessageList(Document& shown) : DocumentView(shown) {
    list_->setWordWrap(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setResizeMode(QListView::Adjust);
    list_->setSpacing(3);
    list_->setIconSize({16, 16});
    none_->setAlignment(Qt::AlignCenter);
    QBoxLayout* column = makeColumn(this);
    column->addWidget(list_);
    column->addWidget(none_);
    const auto reveal = [this](const QListWidgetItem* item) { document().reveal(item->data(Qt::UserRole).toString()); };
    connect(list_, &QListWidget::itemClicked, this, reveal);
    connect(list_, &QListWidget::itemActivated, this, reveal);
  }

 protected:
  void refresh() override {
    const std::vector<Message> messages = document().messages();
    list_->setHidden(messages.empty());
    none_->setHidden(!messages.empty());
    if (messages == std::exchange(shown_, messages)) return;
    list_->clear();
    for (const Message& message : messages) {
      auto* item = new QListWidgetItem(severityIcon(message.severity), lineOf(message), list_);
      item->setData(Qt::UserRole, qt(message.tag));
      item->setToolTip(plainTip(qt(message.tag)));
    }
  }

 private:
  QListWidget* list_ = new QListWidget;
  QLabel* none_ = makeLabel(tr("There are no errors or warnings."), "muted");
  std::vector<Message> shown_;
};

}  // namespace

QWidget* makeMessageList(Document& document) {
  return new MessageList(document);
}

}  // namespace gibbsflow::gui
