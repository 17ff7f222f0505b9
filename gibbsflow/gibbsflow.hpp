// The public interface of gibbsflow. docs/library.md describes it.
#pragma once

// Messages and errors, paths, requests to stop, and the version.
#include "core/base/messages/message.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/stop.hpp"
#include "core/base/system.hpp"
#include "core/base/version.hpp"

// Projects: load, edit, check and save.
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/effects.hpp"
#include "core/model/flowsheet/flowsheet.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"

// Equipment: the standard units, and how to write another, or a growth law or a kernel.
#include "core/model/flowsheet/hold_up.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/model/flowsheet/unit.hpp"
#include "species/distribution.hpp"
#include "units/kinetics/own_laws.hpp"
#include "units/registry.hpp"

// Size analyses.
#include "core/import/size_analysis.hpp"
#include "units/distributions/table_entry.hpp"

// The steady state, and what should be said of the tags that are read from it.
#include "core/model/flowsheet/liquor_law_ranges.hpp"
#include "core/model/flowsheet/percentile_notes.hpp"
#include "core/solver/grid_error.hpp"
#include "core/solver/solution.hpp"

// The circuit in time, and whether a steady state holds.
#include "core/dynamics/course.hpp"
#include "core/dynamics/other_states.hpp"
#include "core/dynamics/stability.hpp"

// Sweep, tune, fit and optimise.
#include "core/studies/case_runner.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study.hpp"

// The flow in a stirred vessel.
#include "units/stirred_vessel/simulation.hpp"

// Reports and the run store, and the guard that keeps them off the inputs.
#include "core/results/file_guard.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/results/reports/solution_report.hpp"
#include "core/results/reports/summary.hpp"
#include "core/results/store/run_files.hpp"
#include "core/results/store/run_store.hpp"
