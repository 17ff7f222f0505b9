#include "core/results/store/run_store.hpp"

#include <SQLiteCpp/Column.h>
#include <fmt/chrono.h>

#include "core/base/system.hpp"
#include "core/base/version.hpp"
#include "core/model/project/json.hpp"
#include "core/results/store/database.hpp"
#include "core/results/store/findings_json.hpp"
#include "core/results/store/run_files.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

using Statement = SQLite::Statement;

std::string textAt(const Statement& row, int column) {
  return row.getColumn(column).getString();
}

std::size_t countAt(const Statement& row, int column) {
  return static_cast<std::size_t>(row.getColumn(column).getInt64());
}

StudyStatus statusNamed(std::string_view name) {
  for (const StudyStatus status : {StudyStatus::cancelled, StudyStatus::notReached, StudyStatus::done}) {
    if (nameOf(status) == name) return status;
  }
  return StudyStatus::unfinished;
}

/// `id` 0 gives all.
std::vector<RunSummary> summaries(Database& database, RunId id) {
  std::vector<RunSummary> all;
  database.query(
      "SELECT id, name, type, runs.status, started, program, project_path, planned_cases, count(number), "
      "total(cases.status = 'solved') FROM runs LEFT JOIN cases ON run = id WHERE ? IN (0, id) GROUP BY id ORDER BY id",
      [&](const Statement& row) {
        const std::optional<StudyType> type = findStudyType(textAt(row, 2));
        if (!type) database.refuse(fmt::format("a run has the unknown type \"{}\"", textAt(row, 2)));
        all.push_back({row.getColumn(0).getInt64(), textAt(row, 1), *type, statusNamed(textAt(row, 3)), textAt(row, 4),
                       textAt(row, 5), textAt(row, 6), countAt(row, 7), countAt(row, 8), countAt(row, 9)});
      },
      id);
  return all;
}

std::optional<RunId> findRun(Database& database, const std::string& fingerprint) {
  std::optional<RunId> id;
  database.query(
      "SELECT id FROM runs WHERE fingerprint = ?", [&](const Statement& row) { id = row.getColumn(0).getInt64(); },
      fingerprint);
  return id;
}

RunId insertRun(Database& database, const Run& run, std::span<const RunFile> files) {
  if (run.type == StudyType::simulate) database.useNewestFormat();
  database.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?, 'unfinished', ?, ?, ?, ?, ?, ?, '{}')", run.fingerprint,
                   run.name, std::string(nameOf(run.type)), run.started, run.program, run.projectPath, run.project,
                   inlineJson(run.study), run.plannedCases);
  const RunId id = database.lastInserted();
  std::size_t position = 0;
  for (const auto* columns : {&run.inputs, &run.outputs}) {
    const std::string role = columns == &run.inputs ? "input" : "output";
    for (const ReportColumn& column : *columns) {
      database.execute("INSERT INTO tags VALUES (?, ?, ?, ?, ?)", id, ++position, role, column.title, column.unit);
    }
  }
  position = 0;
  for (const SweepAxis& axis : run.grid) {
    database.execute("INSERT INTO axes VALUES (?, ?, ?, ?, ?, ?)", id, ++position, Value(axis.from), Value(axis.to),
                     axis.count, axis.logarithmic);
  }
  for (const RunFile& file : files) {
    database.execute("INSERT INTO files VALUES (?, ?, ?, ?)", id, file.tag, file.name, Database::Bytes{file.bytes});
  }
  return id;
}

/// False if another process has already stored this case.
bool insertCase(Database& database, RunId run, const Case& each) {
  if (database.execute("INSERT OR IGNORE INTO cases VALUES (?, ?, ?, ?)", run, each.number, each.status,
                       each.warnings) == 0) {
    return false;
  }
  std::size_t position = 0;
  for (const Row* cells : {&each.inputs, &each.outputs}) {
    for (const Value& cell : *cells) {
      ++position;
      if (!cell.isNull()) database.execute("INSERT INTO cells VALUES (?, ?, ?, ?)", run, each.number, position, cell);
    }
  }
  return true;
}

/// Cases are read a page at a time, so that a slow visitor, such as a pager, holds no lock that a writer waits for.
constexpr std::size_t casesPerPage = 256;

std::vector<Case> readPage(Database& database, RunId run, std::size_t first, std::size_t last) {
  std::vector<Case> page;
  Case blank;
  const auto shape = [&blank](const Statement& row) {
    blank.inputs.resize(countAt(row, 0));
    blank.outputs.resize(countAt(row, 1));
  };
  const auto readCase = [&](const Statement& header) {
    if (blank.outputs.empty()) {
      database.query("SELECT total(role = 'input'), total(role = 'output') FROM tags WHERE run = ?", shape, run);
    }
    Case each{countAt(header, 0), blank.inputs, blank.outputs, textAt(header, 1), textAt(header, 2)};
    const auto readCell = [&](const Statement& row) {
      const std::size_t index = countAt(row, 0) - 1;
      if (index >= each.inputs.size() + each.outputs.size()) database.refuse("a stored value belongs to no tag");
      Value& cell = index < each.inputs.size() ? each.inputs[index] : each.outputs[index - each.inputs.size()];
      cell = row.getColumn(1).isText() ? Value(textAt(row, 1)) : Value(row.getColumn(1).getDouble());
    };
    database.query("SELECT position, value FROM cells WHERE run = ? AND number = ?", readCell, run, each.number);
    page.push_back(std::move(each));
  };
  database.query(
      "SELECT number, status, warnings FROM cases WHERE run = ? AND number BETWEEN ? AND ? ORDER BY number LIMIT ?",
      readCase, run, first, last, casesPerPage);
  return page;
}

/// A sweep's shards finish one by one, so its status comes from its cases. A finished run stays finished.
void settle(Database& database, RunId id, Findings findings) {
  const RunSummary run = summaries(database, id).at(0);
  if (run.type == StudyType::sweep) {
    findings.verdict = sweepVerdict(run.solvedCases, run.plannedCases);
    if (run.finishedCases == run.plannedCases) {
      findings.status = run.solvedCases > 0 ? StudyStatus::done : StudyStatus::notReached;
    } else {
      if (findings.status != StudyStatus::cancelled) findings.status = StudyStatus::unfinished;
      findings.verdict += fmt::format(" {} not yet run.", run.plannedCases - run.finishedCases);
    }
  }
  if (run.status >= StudyStatus::notReached && findings.status < StudyStatus::notReached) return;
  database.execute("UPDATE runs SET status = ?, findings = ? WHERE id = ?", std::string(nameOf(findings.status)),
                   inlineJson(toJson(findings)), id);
}

std::vector<ReportColumn> columnsOf(std::span<const Tag> tags) {
  std::vector<ReportColumn> columns;
  for (const Tag& tag : tags) columns.push_back({tag.text, symbolOf(tag)});
  return columns;
}

}  // namespace

RunStore::RunStore(const std::filesystem::path& path, Access access)
    : database_(std::make_unique<Database>(path, access)) {}

RunStore::~RunStore() = default;

RunId RunStore::begin(const Study& study) {
  const Project& project = study.flowsheet->project();
  const std::vector<RunFile> files = filesOf(study);
  Run run{{.name = study.name,
           .type = study.type,
           .started = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))),
           .program = std::string(version()),
           .projectPath = project.path().empty() ? "" : utf8(std::filesystem::absolute(project.path())),
           .plannedCases = study.caseCount},
          fingerprintOf(study, files),
          project.text(),
          study.written,
          columnsOf(study.inputs),
          columnsOf(study.outputs),
          study.grid};
  database_->transaction([&] {
    const std::optional<RunId> known = findRun(*database_, run.fingerprint);
    run.id = known ? *known : insertRun(*database_, run, files);
  });
  return run.id;
}

void RunStore::keep(RunId run, const Case& finished) {
  database_->transaction([&] { insertCase(*database_, run, finished); });
}

void RunStore::finish(RunId run, const Findings& findings) {
  database_->transaction([&] { settle(*database_, run, findings); });
}

void RunStore::attach(RunId run, StudyOptions& options) {
  options.recall = [this, run](std::size_t number) { return findCase(run, number); };
  options.keep = [this, run](const Case& finished) { keep(run, finished); };
}

std::vector<RunSummary> RunStore::list() const {
  return summaries(*database_, 0);
}

Run RunStore::run(RunId id) const {
  const std::vector<RunSummary> found = summaries(*database_, id);
  if (id == 0 || found.empty()) database_->refuse(fmt::format("there is no run {} in this store", id));
  Run run{found[0]};
  database_->query(
      "SELECT project, study, findings, fingerprint FROM runs WHERE id = ?",
      [&](const Statement& row) {
        run.project = textAt(row, 0);
        run.study = parseJson(textAt(row, 1));
        run.findings = findingsFromJson(parseJson(textAt(row, 2)));
        run.findings.status = run.status;
        run.fingerprint = textAt(row, 3);
      },
      id);
  database_->query(
      "SELECT role, tag, unit FROM tags WHERE run = ? ORDER BY position",
      [&](const Statement& row) {
        (textAt(row, 0) == "input" ? run.inputs : run.outputs).push_back({textAt(row, 1), textAt(row, 2)});
      },
      id);
  database_->query(
      "SELECT start, stop, count, logarithmic FROM axes WHERE run = ? ORDER BY position",
      [&](const Statement& row) {
        run.grid.push_back(
            {row.getColumn(0).getDouble(), row.getColumn(1).getDouble(), countAt(row, 2), countAt(row, 3) != 0});
      },
      id);
  return run;
}

std::vector<RunFile> RunStore::files(RunId run) const {
  std::vector<RunFile> all;
  database_->query(
      "SELECT tag, name, bytes FROM files WHERE run = ? ORDER BY rowid",
      [&](const Statement& row) {
        all.push_back({textAt(row, 0), textAt(row, 1), textAt(row, 2)});
      },
      run);
  return all;
}

std::optional<Case> RunStore::findCase(RunId run, std::size_t number) const {
  std::vector<Case> found = readPage(*database_, run, number, number);
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

void RunStore::forEachCase(RunId run, const std::function<void(const Case&)>& visit, std::size_t first,
                           std::size_t last) const {
  while (true) {
    const std::vector<Case> page = readPage(*database_, run, first, last);
    for (const Case& each : page) visit(each);
    if (page.size() < casesPerPage) return;
    first = page.back().number + 1;
  }
}

std::size_t RunStore::merge(const RunStore& other) {
  std::size_t added = 0;
  database_->transaction([&] {
    for (const RunSummary& summary : other.list()) {
      const Run source = other.run(summary.id);
      const std::optional<RunId> known = findRun(*database_, source.fingerprint);
      const RunId id = known ? *known : insertRun(*database_, source, other.files(source.id));
      other.forEachCase(source.id, [&](const Case& each) { added += insertCase(*database_, id, each) ? 1 : 0; });
      settle(*database_, id, source.findings);
    }
  });
  return added;
}

}  // namespace gibbsflow
