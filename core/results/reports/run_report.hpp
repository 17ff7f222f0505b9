#pragma once

#include "core/results/reports/report.hpp"
#include "core/results/store/run_store.hpp"

namespace gibbsflow {

/// Inputs, outputs, status and warnings.
std::vector<ReportColumn> caseColumns(const Run& run);
/// Not where the findings say it all. A fit to courses would have a column for every measurement.
bool showsCases(const Run& run);
Row caseRow(const Case& each);

/// A row for each run.
ReportTable runList(const RunStore& store);

/// A run's findings and cases, with charts. It reads the cases from the store when it is written.
Report runReport(const RunStore& store, RunId id);

/// What differs between two runs' projects, studies and findings, and for sweeps and runs in time the cases that both
/// have.
Report compareRuns(const RunStore& store, RunId first, RunId second);

}  // namespace gibbsflow
