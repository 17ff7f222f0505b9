#include "app/gui/vessel/vessel_page.hpp"

#include <fmt/core.h>

#include <QComboBox>
#include <QEvent>
#include <QFormLayout>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <QSplitter>

#include "app/gui/paths.hpp"
#include "app/gui/plots/plot.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/vessel/vessel_charts.hpp"
#include "app/gui/vessel/vessel_form.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/results/file_guard.hpp"
#include "core/studies/project_files.hpp"

namespace gibbsflow::gui {
namespace {

namespace fs = std::filesystem;

constexpr int barSteps = 1000;

QPushButton* makePushButton(const char* name, const QString& text) {
  auto* button = new QPushButton(text);
  button->setObjectName(name);
  return button;
}

/// Beside the project, under a name that no file has yet.
fs::path freshFlowPath(const fs::path& project) {
  for (int number = 1;; ++number) {
    fs::path path = project.parent_path() / pathFromUtf8(fmt::format("{}-flow-{}.json", utf8(project.stem()), number));
    if (std::error_code unknown; !fs::exists(path, unknown)) return path;
  }
}

}  // namespace

VesselPage::VesselPage(Document& document)
    : DocumentView(document),
      controls_(new QScrollArea),
      form_(new VesselForm),
      take_(makePushButton("takeFromTank", tr("Take from the selected tank"))),
      run_(makePushButton("runVessel", {})),
      bar_(new QProgressBar),
      status_(makeParagraph()),
      figures_(new QFormLayout),
      use_(makePushButton("useFlow", tr("Use the flow in the selected tanks"))),
      fields_(makePushButton("saveFields", tr("Save the fields for ParaView…"))),
      slice_(new Plot),
      power_(new Plot) {
  auto* splitter = new QSplitter;
  splitter->setChildrenCollapsible(false);
  splitter->addWidget(makeControls());
  splitter->addWidget(makeViews());
  splitter->setStretchFactor(1, 1);
  splitter->setSizes({44 * fontMetrics().averageCharWidth(), 600});
  makeColumn(this)->addWidget(splitter);

  connect(take_, &QPushButton::clicked, this, &VesselPage::takeFromTank);
  connect(run_, &QPushButton::clicked, this, &VesselPage::runOrStop);
  connect(use_, &QPushButton::clicked, this, &VesselPage::useInTanks);
  connect(fields_, &QPushButton::clicked, this, &VesselPage::saveFields);
  connect(&job_, &VesselJob::advanced, this, &VesselPage::refreshSoon);
  connect(&job_, &VesselJob::ended, this, &VesselPage::finish);
  connect(form_, &VesselForm::changed, this, &VesselPage::refreshSoon);
  connect(&document, &Document::selectionChanged, this, &VesselPage::refreshSoon);
}

QWidget* VesselPage::makeControls() {
  run_->setProperty("role", "primary");
  bar_->setRange(0, barSteps);
  bar_->setTextVisible(false);
  figures_->setRowWrapPolicy(QFormLayout::WrapLongRows);
  status_->setObjectName("vesselStatus");
  auto* panel = new QWidget;
  QBoxLayout* column = makeColumn(panel, 12, 8);
  column->addWidget(makeLabel(tr("Stirred vessel"), "title"));
  for (QWidget* widget : std::initializer_list<QWidget*>{form_, take_, run_, bar_, status_}) column->addWidget(widget);
  column->addLayout(figures_);
  column->addWidget(use_);
  column->addWidget(fields_);
  column->addWidget(
      makeParagraph(tr("β0 rests on a fit for calcium oxalate, and the slurry is treated as one phase."), "muted"));
  column->addStretch();
  controls_->setWidgetResizable(true);
  controls_->setWidget(panel);
  return controls_;
}

QWidget* VesselPage::makeViews() {
  auto* quantity = new QComboBox;
  quantity->setObjectName("sliceQuantity");
  quantity->setAccessibleName(tr("Quantity shown"));
  quantity->addItems(sliceQuantityTitles());
  auto* plane = new QComboBox;
  plane->setAccessibleName(tr("Plane shown"));
  plane->addItems({tr("Upright, between two baffles"), tr("Level, through the impeller")});
  QBoxLayout* choices = makeRow(nullptr, 6);
  for (QComboBox* box : {quantity, plane}) {
    choices->addWidget(box);
    connect(box, &QComboBox::currentIndexChanged, this, [this, quantity, plane] {
      job_.setView({static_cast<VesselSlice::Quantity>(quantity->currentIndex()),
                    static_cast<VesselSlice::Plane>(plane->currentIndex())});
    });
  }
  choices->addStretch();
  slice_->setObjectName("vesselSlice");
  slice_->installEventFilter(this);
  power_->setObjectName("vesselPower");
  auto* plots = new QSplitter;
  plots->addWidget(slice_);
  plots->addWidget(power_);
  plots->setSizes({2000, 1100});
  auto* views = new QWidget;
  QBoxLayout* column = makeColumn(views);
  column->addLayout(choices);
  column->addWidget(plots, 1);
  return views;
}

std::vector<std::string> VesselPage::selectedTanks() const {
  std::vector<std::string> tanks;
  for (const PlacedUnit& unit : document().flowsheet()->units()) {
    if (document().selection().contains(qt(unit.name)) &&
        lookUp(*document().flowsheet(), unit.name + ".agitation.reynolds"))
      tanks.push_back(unit.name);
  }
  return tanks;
}

bool VesselPage::canProceed() const {
  return job_.stopped() && form_->options() == started_;
}

void VesselPage::refresh() {
  const bool anyTank = !selectedTanks().empty();
  form_->setEnabled(!job_.running());
  take_->setEnabled(anyTank && !job_.running());
  run_->setText(job_.running() ? tr("Stop") : canProceed() ? tr("Continue") : tr("Run"));
  bar_->setVisible(job_.running());
  use_->setEnabled(anyTank && job_.finished() != nullptr);
  use_->setToolTip(anyTank ? QString() : tr("Select tanks in the flowsheet first"));
  fields_->setEnabled(job_.finished() != nullptr);
  showProgress();
}

bool VesselPage::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Resize) refreshSoon();
  return false;
}

void VesselPage::showProgress() {
  const VesselJob::Snapshot snapshot = job_.snapshot();
  const QSize labels = QSize(10, 5) * fontMetrics().height();  // about the room that the axes and the colour scale take
  slice_->setChart(sliceChart(snapshot, (slice_->size() - labels).expandedTo({1, 1})));
  power_->setChart(powerChart(snapshot));
  if (!job_.running() || !(snapshot.progress.revolutions > 0)) return;
  bar_->setValue(static_cast<int>(barSteps * snapshot.progress.revolutions / snapshot.progress.total));
  say(sentence(qt(snapshot.progress.text())), "muted");
}

void VesselPage::say(const QString& text, const char* role) {
  status_->setText(text);
  setStyleProperty(*status_, "role", role);
}

void VesselPage::takeFromTank() {
  const std::string tank = selectedTanks().front();
  for (const Field& field : document().flowsheet()->fields(tank)) {
    const QString key = qt(field.path).remove("agitation.");
    if (!field.active || (field.path != "volume" && !field.path.starts_with("agitation."))) continue;
    if (key == "impeller") form_->set(key, qt(field.value.text()));
    if (field.value.isNumber()) form_->set(key, QString::number(field.value.number()));
  }
  if (const std::optional<double> viscosity = document().result(tank + ".agitation.kinematic_viscosity"))
    form_->set("kinematic_viscosity", QString::number(*viscosity, 'g', 3));
}

void VesselPage::runOrStop() {
  if (job_.running()) return job_.stop();
  try {
    if (canProceed()) {
      job_.proceed();
    } else {
      std::vector<Message> messages;
      job_.start(readVesselProblem(form_->options(), messages));
      started_ = form_->options();
      messages_ = std::move(messages);
      savedFlow_.clear();
      bar_->reset();
      while (figures_->rowCount() > 0) figures_->removeRow(0);
    }
    say(tr("Starting…"), "muted");
  } catch (const InputError& error) {
    const Message& first = error.messages().front();
    say(first.place.line > 0 ? tr("Line %1 of the vessel file: %2").arg(first.place.line).arg(lineOf(first))
                             : lineOf(first),
        "error");
  }
  refreshSoon();
}

void VesselPage::finish(const QString& failure) {
  refreshSoon();
  if (!failure.isEmpty()) return say(failure, "error");
  if (job_.stopped()) return say(tr("Stopped, with no result yet."), "muted");
  const VesselResults results = job_.finished()->results();
  for (const char* tag :
       {"reynolds", "power_number", "power.dissipation", "flow_number", "beta0_mean", "beta0_observed"}) {
    const VesselFigure figure = results.figure(tag);
    const QString error = std::isnan(figure.error) ? QString() : " ± " + shortNumber(figure.error, 1);
    QLabel* value = makeLabel(shortNumber(figure.value, 3) + error + (figure.unit.empty() ? "" : " m³/s"));
    value->setObjectName(tag);
    value->setTextInteractionFlags(Qt::TextSelectableByMouse);
    figures_->addRow(qt(figure.label), value);
  }
  QStringList lines;
  for (const std::vector<Message>& list : {messages_, results.messages}) {
    for (const Message& message : list) lines << sentence(lineOf(message));
  }
  const QString finished =
      selectedTanks().empty() ? tr("Finished. To use the flow, select tanks on the Flowsheet page.") : tr("Finished.");
  say(lines.isEmpty() ? finished : lines.join('\n'), lines.isEmpty() ? "muted" : "warning");
  constexpr int afterLayout = 100;  // ms
  QTimer::singleShot(afterLayout, this, [this] { controls_->ensureWidgetVisible(use_); });
}

void VesselPage::useInTanks() {
  const fs::path project = document().project().path();
  if (std::error_code unknown; !fs::exists(savedFlow_, unknown)) {
    const fs::path path = project.empty()
                              ? pathOf(askSavePath(this, tr("Save the flow"), tr("Flows (*.json)"), "flow.json"))
                              : freshFlowPath(project);
    const auto save = [&] {
      FileGuard(document().project()).writes(path, "the flow");
      job_.finished()->results().flow.save(path);
    };
    if (path.empty() || !reportingFailure(this, tr("Save the flow"), save)) return;
    savedFlow_ = path;
  }
  const std::vector<std::string> tanks = selectedTanks();
  const std::shared_ptr<const Flowsheet> before = document().flowsheet();
  const bool done = document().edit(tr("Use the simulated flow"), [&](Project& edited) {
    for (const std::string& tank : tanks) {
      const auto set = [&](const char* key, Value value) {
        setParameter(edited, document().registry(), tank + ".agitation." + key, std::move(value));
      };
      const auto stirred = [](const Field& field) {
        return field.path == "agitation.speed" && field.active && !field.written.isNull();
      };
      if (std::ranges::none_of(before->fields(tank), stirred)) {
        set("speed", *started_.find("speed"));
        set("kinematic_viscosity", "liquor");
      }
      edited.erase(tank + ".agitation.zones");
      set("flow", nameFromProject(savedFlow_, project));
    }
  });
  if (done)
    say(tr("The flow is saved as %1, and the selected tanks use it at their own size and speed.")
            .arg(qtPath(savedFlow_.filename())),
        "muted");
}

void VesselPage::saveFields() {
  const fs::path path = pathOf(askSavePath(this, tr("Save the fields"), tr("VTK image data (*.vti)"), "vessel.vti"));
  if (path.empty()) return;
  reportingFailure(this, tr("Save the fields"), [&] {
    FileGuard(document().project()).writes(path, "the fields");
    job_.finished()->writeFields(path);
  });
}

}  // namespace gibbsflow::gui
