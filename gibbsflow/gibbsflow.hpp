// The public interface of gibbsflow. docs/library.md describes it.
#pragma once

// Messages and errors, and the version.
#include "core/base/messages/message.hpp"
#include "core/base/version.hpp"

// Projects: load, edit, check and save.
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/flowsheet.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"

// Equipment: the standard units, and how to write another.
#include "core/model/flowsheet/hold_up.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/model/flowsheet/unit.hpp"
#include "species/distribution.hpp"
#include "units/registry.hpp"

// Size analyses.
#include "core/import/size_analysis.hpp"

// The steady state.
#include "core/solver/grid_error.hpp"
#include "core/solver/solution.hpp"

// The circuit in time, and whether a steady state holds.
#include "core/dynamics/course.hpp"
#include "core/dynamics/other_states.hpp"
#include "core/dynamics/stability.hpp"

// Sweep, tune, fit and optimise.
#include "core/studies/case_runner.hpp"
#include "core/studies/study.hpp"

// Reports and the run store.
#include "core/results/reports/run_report.hpp"
#include "core/results/reports/solution_report.hpp"
#include "core/results/reports/summary.hpp"
#include "core/results/store/run_store.hpp"
