#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>

#include "app/gui/plots/plot.hpp"
#include "app/gui/results/liquor_chart.hpp"
#include "app/gui/results/views.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"

namespace gibbsflow::gui {
namespace {

class LiquorView : public DocumentView {
 public:
  explicit LiquorView(Document& shown) : DocumentView(shown) {
    properties_->setObjectName("property");
    properties_->setAccessibleName(tr("Property"));
    for (const LiquorProperty each : {LiquorProperty::solubility, LiquorProperty::density, LiquorProperty::viscosity})
      properties_->addItem(labelOf(keyOf(each)));
    axes_->setObjectName("against");
    axes_->setAccessibleName(tr("Against"));
    axes_->addItems({tr("against temperature"), tr("against caustic")});
    auto* choose = new QPushButton(tr("Choose the law"));
    choose->setObjectName("chooseLaw");

    auto* side = new QWidget;
    side->setFixedWidth(axes_->sizeHint().width() + 24);
    QBoxLayout* column = makeColumn(side, 6, 4);
    for (QWidget* part : std::initializer_list<QWidget*>{properties_, axes_, choose}) column->addWidget(part);
    column->addWidget(makeParagraph(tr("Select a tank or a stream to see the curves of its liquor."), "muted"));
    column->addStretch();
    QBoxLayout* row = makeRow(this, 0, 0);
    row->addWidget(side);
    row->addWidget(plot_, 1);

    for (QComboBox* box : {properties_, axes_}) connect(box, &QComboBox::activated, this, &LiquorView::refreshSoon);
    connect(choose, &QPushButton::clicked, this,
            [this] { document().reveal(qt(liquorLawsName) + '.' + qt(keyOf(chosenProperty())) + ".model"); });
  }

 protected:
  void refresh() override {
    const Solution* solution = document().solution().get();
    if (solution == nullptr)
      return plot_->setChart({.placeholder = tr("The liquor's laws appear here once the flowsheet is solved.")});
    plot_->setChart(liquorChart(*solution, document().selection().value(0).toStdString(), chosenProperty(),
                                static_cast<LiquorAxis>(axes_->currentIndex()), document().units()));
  }

 private:
  LiquorProperty chosenProperty() const { return static_cast<LiquorProperty>(properties_->currentIndex()); }

  QComboBox* properties_ = new QComboBox;
  QComboBox* axes_ = new QComboBox;
  Plot* plot_ = new Plot;
};

}  // namespace

QWidget* makeLiquorView(Document& document) {
  return new LiquorView(document);
}

}  // namespace gibbsflow::gui
