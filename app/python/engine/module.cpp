// gibbsflow._engine: the only file that sees Python. The package beside it is the interface for people.
#include <fmt/core.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cmath>
#include <cstring>

#include "app/python/engine/models.hpp"
#include "app/python/engine/plain.hpp"
#include "app/python/engine/work.hpp"

namespace py = pybind11;

namespace gibbsflow::python {
namespace {

using Text = const std::string&;
using Solved = std::shared_ptr<Solution>;

/// A file's name need not be UTF-8, and comes back as os.fsdecode would give it.
py::object toPython(std::string_view text) {
  return py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

py::object toPython(const Value& value) {
  if (value.isNumber()) return py::float_(value.number());
  if (value.isText()) return toPython(std::string_view(value.text()));
  if (value.isBoolean()) return py::bool_(value.boolean());
  if (value.isNull()) return py::none();
  py::list items;
  for (const Value& item : value.items()) items.append(toPython(item));
  if (value.isList()) return items;
  py::dict members;
  for (const Member& member : value.members()) members[toPython(std::string_view(member.key))] = toPython(member.value);
  return members;
}

Value fromPython(py::handle object) {
  if (object.is_none()) return {};
  if (py::isinstance<py::bool_>(object)) return object.cast<bool>();
  if (py::isinstance<py::str>(object)) return object.cast<std::string>();
  Value value = py::isinstance<py::dict>(object) ? Value::object() : Value::list();
  if (value.isObject()) {
    for (const auto& [key, member] : object.cast<py::dict>()) {
      value.members().push_back({key.cast<std::string>(), fromPython(member)});
    }
  } else if (py::isinstance<py::list>(object)) {
    for (const py::handle item : object) value.items().push_back(fromPython(item));
  } else {
    value = object.cast<double>();
  }
  return value;
}

/// Arrays cross as bytes, which ties the module to no version of NumPy.
template <typename Numbers>
py::bytearray arrayOf(const Numbers& numbers) {
  const auto bytes = std::as_bytes(std::span(numbers));
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::vector<double> numbersIn(std::string_view bytes) {
  std::vector<double> numbers(bytes.size() / sizeof(double));
  std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(double));
  return numbers;
}

py::object fromPackage(const char* name) {
  return py::module_::import("gibbsflow._errors").attr(name);
}

void setError(const char* kind, std::span<const Message> messages) {
  const py::object type = fromPackage(kind);
  PyErr_SetObject(type.ptr(), type.attr("of")(toPython(plain(messages))).ptr());
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    setError("InputError", error.messages());
  } catch (const std::filesystem::filesystem_error& error) {
    setError("InputError", std::array{Message{.text = error.code().message(), .place = {utf8(error.path1())}}});
  } catch (const QuantityError& error) {
    setError("InputError", std::array{Message{.text = error.what()}});
  } catch (const UnitFailure& error) {
    setError("NoSteadyState", std::array{Message{.tag = error.unit, .text = error.what()}});
  }
}

/// Keeps Python's record of an engine thread between calls, which would each spend most of their time making one.
struct KnownToPython {
  KnownToPython() { py::gil_scoped_acquire().inc_ref(); }
  ~KnownToPython() { py::gil_scoped_acquire().dec_ref(); }
  KnownToPython(const KnownToPython&) = delete;
  KnownToPython& operator=(const KnownToPython&) = delete;
};

/// A Python function that any thread may call, copy or drop. It is kept for good, as its definition is.
template <typename Result>
auto callable(const py::function& function) {
  return [kept = py::handle(function).inc_ref()](const auto&... arguments) {
    stopIfAsked();
    requireThreadOfOwn();
    thread_local const KnownToPython known;
    const py::gil_scoped_acquire lock;
    try {
      return kept(py::cast(arguments, py::return_value_policy::copy)...).template cast<Result>();
    } catch (const py::error_already_set& error) {
      if (!error.matches(fromPackage("UnitFailure"))) throw;
      throw UnitFailure(py::str(error.value()).cast<std::string>());
    }
  };
}

std::unique_ptr<Job> start(Work work) {
  return std::make_unique<Job>(std::move(work));
}

void bindJobs(py::module_& module) {
  py::class_<Outcome>(module, "Outcome")
      .def("value", [](const Outcome& outcome) { return toPython(outcome.value); })
      .def("solutions", [](const Outcome& outcome) { return outcome.solutions; })
      .def("flowsheet", [](const Outcome& outcome) { return outcome.flowsheet; })
      .def("project", [](const Outcome& outcome) { return outcome.project.value(); })
      .def("vessel", [](const Outcome& outcome) { return outcome.vessel; });

  py::class_<Job>(module, "Job")
      .def("wait",
           [](Job& job, double seconds) {
             // Not by a guard object: Python ends a daemon thread by unwinding from here, which no destructor may do.
             PyThreadState* thread = PyEval_SaveThread();
             const bool ended = job.wait(seconds);
             PyEval_RestoreThread(thread);
             return ended;
           })
      .def("stop", &Job::stop)
      .def("progress",
           [](const Job& job) { return std::pair<double, double>(job.progress().done, job.progress().total); })
      .def("outcome", &Job::outcome, py::return_value_policy::reference_internal);

  module.def("read_sizes",
             [](Text file, Text text, Text unit, Text values, Text edge, Text sample, Text sheet, Text basis) {
               SizeOptions options = parseSizeOptions(unit, values, edge, sample);
               options.sheet = sheet;
               options.basis = parseSizeBasis(basis);
               return start(readingSizes(pathFromUtf8(file), text, std::move(options)));
             });
  module.def("list_runs", [](Text store) { return start(listingRuns(pathFromUtf8(store))); });
  module.def("read_run", [](Text store, RunId id) { return start(readingRun(pathFromUtf8(store), id)); });
  module.def("export_run", [](Text store, RunId id, Text report) {
    return start(exportingRun(pathFromUtf8(store), id, pathFromUtf8(report)));
  });
  module.def("reopen_run", [](Text store, RunId id, std::optional<std::size_t> number, Text spare) {
    return start(reopeningRun(pathFromUtf8(store), id, number, pathFromUtf8(spare)));
  });
  module.def("run_vessel", [](py::handle options, Text checkpoint) {
    return start(stirring(fromPython(options), pathFromUtf8(checkpoint)));
  });
}

void addEntry(Project& project, Text section, Text name, py::handle entry) {
  if (const std::optional<std::string> fault = nameFault(name)) throw InputError(name, *fault);
  if (project.sectionOf(name)) throw InputError(name, fmt::format("the name \"{}\" is already in use", name));
  project.root()[section][name] = fromPython(entry);
}

void bindProject(py::module_& module) {
  py::class_<Project>(module, "Project")
      .def(py::init<>())
      .def_static("load", [](Text path) { return Project::load(pathFromUtf8(path)); })
      .def_static("parse", [](Text text, Text path) { return Project::parse(text, pathFromUtf8(path)); })
      .def("copy", [](const Project& project) { return project; })
      .def("untitled", [](const Project& project) { return untitledCopy(project, registry()); })
      .def("in_scenario", [](const Project& project, Text name) { return inScenario(project, registry(), name); })
      .def("text", &Project::text)
      .def("path", [](const Project& project) { return py::bytes(utf8(project.path())); })
      .def("root", [](const Project& project) { return toPython(project.root()); })
      .def("find",
           [](const Project& project, Text tag) {
             const Value* written = project.find(tag);
             return toPython(written != nullptr ? *written : Value());
           })
      .def("set",
           [](Project& project, Text tag, py::handle value) {
             requireSettable(project, tag);
             setParameter(project, registry(), tag, fromPython(value));
           })
      .def("set_top", [](Project& project, Text key, py::handle value) { project.root()[key] = fromPython(value); })
      .def("add", addEntry)
      .def("erase", &Project::erase)
      .def("rename", &Project::rename)
      .def("save",
           [](Project& project, Text path) {
             FileGuard(project).writesProject(pathFromUtf8(path));
             project.save(pathFromUtf8(path));
           })
      .def("check", [](const Project& project) { return start(checking(project)); })
      .def("solve",
           [](const Project& project, const Solved& earlier, std::vector<std::string> edited, bool withStability) {
             return start(solving(project, earlier, std::move(edited), withStability));
           })
      .def("solve_briefly",
           [](const Project& project, const Solved& earlier, std::vector<std::string> edited) {
             const Work work = solving(project, earlier, std::move(edited), false);
             const py::gil_scoped_release unlocked;
             return runBriefly(work);
           })
      .def("study", [](const Project& project, Text name, py::handle written, std::vector<std::string> edited,
                       unsigned jobs, Text store, Text report, Text mark) {
        return start(studying(project, {name, fromPython(written), std::move(edited), jobs, pathFromUtf8(store),
                                        pathFromUtf8(report), mark}));
      });
}

void bindResults(py::module_& module) {
  py::class_<Flowsheet, std::shared_ptr<Flowsheet>>(module, "Flowsheet")
      .def("project", [](const Flowsheet& flowsheet) { return flowsheet.project(); })
      .def("outline", [](const Flowsheet& flowsheet) { return toPython(outlineOf(flowsheet)); })
      .def("tag", [](const Flowsheet& flowsheet, Text tag) { return toPython(plain(flowsheet.resolve(tag))); })
      .def("tags", [](const Flowsheet& flowsheet) { return toPython(plainList(flowsheet.tags())); });

  py::class_<Solution, Solved>(module, "Solution")
      .def("flowsheet", [](const Solution& solution) { return std::const_pointer_cast<Flowsheet>(solution.flowsheet); })
      .def("read",
           [](const Solution& solution, Text text) {
             const Flowsheet& flowsheet = *solution.flowsheet;
             const std::array tag{flowsheet.resolve(text)};
             std::vector<Message> notes = doubtsOfAskedViscosity(flowsheet, solution.streams, solution.reports, tag);
             std::ranges::move(notesOnPercentiles(tag), std::back_inserter(notes));
             return py::make_tuple(toPython(plain(solution.read(tag[0]))), toPython(plain(notes)));
           })
      .def("stream",
           [](const Solution& solution, Text name) {
             const Flowsheet& flowsheet = *solution.flowsheet;
             const std::optional<std::size_t> index = flowsheet.findStream(name);
             if (!index) throw InputError(name, "no stream has this name" + suggest(name, flowsheet.project().names()));
             return Slurry{solution.streams.at(*index),
                           std::make_shared<Slurry::Basis>(Slurry::Basis{flowsheet.grid(), flowsheet.laws()})};
           })
      .def("summary", [](const Solution& solution) { return summarise(solution); })
      .def("stability", [](const Solution& solution) { return solution.stability ? describeStability(solution) : ""; })
      .def("other_states", [](const Solved& solution) { return start(findingOtherStates(solution)); })
      .def("check_stability", [](const Solved& solution) { return start(checkingStability(solution)); })
      .def("grid_error",
           [](const Solved& solution, std::vector<std::string> tags) {
             return start(estimatingGridError(solution, std::move(tags)));
           })
      .def("report", [](const Solved& solution, Text path) { return start(reporting(solution, pathFromUtf8(path))); });

  py::class_<Slurry>(module, "Slurry")
      .def("temperature", [](const Slurry& slurry) { return slurry.stream.temperature; })
      .def("flows", [](const Slurry& slurry) { return arrayOf(slurry.flows()); })
      .def("sizes", [](const Slurry& slurry) { return arrayOf(slurry.basis->grid.sizes()); })
      .def("edges", [](const Slurry& slurry) { return arrayOf(slurry.basis->grid.edges()); })
      .def("read", [](const Slurry& slurry, Text key) { return slurry.read(key).value_or(NAN); })
      .def("changed", [](const Slurry& slurry, double temperature, std::string_view flows) {
        return slurry.with(temperature, numbersIn(flows));
      });

  py::class_<MeasuredCurve>(module, "Curve")
      .def(py::init([](const std::vector<std::pair<double, double>>& pairs) {
        std::vector<MeasuredCurve::Point> points;
        for (const auto& [size, passing] : pairs) points.push_back({size, passing});
        return MeasuredCurve(points);
      }))
      .def("percentile", &MeasuredCurve::percentile)
      .def("passing", &MeasuredCurve::passing);
}

void bindVessel(py::module_& module) {
  const auto guarded = [](Text path, Text shape, const char* role) {
    FileGuard guard;
    if (!shape.empty()) guard.reads(pathFromUtf8(shape), "the vessel file");
    guard.writes(pathFromUtf8(path), role);
    return pathFromUtf8(path);
  };
  py::class_<VesselSimulation, std::shared_ptr<VesselSimulation>>(module, "Vessel")
      .def("field",
           [](const VesselSimulation& simulation, Text name) {
             const VesselField field = simulation.field(name);
             const std::vector<int> shape{field.height, field.width, field.width, field.components};
             return py::make_tuple(arrayOf(field.values), shape, field.cellSize);
           })
      .def("write_fields", [guarded](const VesselSimulation& simulation, Text path,
                                     Text shape) { simulation.writeFields(guarded(path, shape, "the fields")); })
      .def("save_flow", [guarded](const VesselSimulation& simulation, Text path, Text shape, Text command) {
        VesselResults results = simulation.results();
        results.flow.command = command;
        results.flow.save(guarded(path, shape, "the flow"));
      });
}

void bindModels(py::module_& module) {
  module.def("define_growth_law", [](py::handle declared, const py::function& function) {
    defineGrowthLaw(
        fromPython(declared), [call = callable<double>(function)](const Conditions& at, const Values& values) {
          return call(
              Values{at.temperature, at.assay.alumina, at.assay.caustic, at.assay.soda(), at.assay.toc, at.saturation,
                     at.supersaturation, at.solidsVolumeFraction, at.countPerVolume, at.surfacePerVolume},
              values);
        });
  });
  module.def("define_kernel", [](py::handle declared, const py::function& function) {
    defineKernel(fromPython(declared), callable<double>(function));
  });
  module.def("define_unit", [](py::handle declared, const py::function& function) {
    defineUnit(fromPython(declared),
               [call = callable<std::vector<Slurry>>(function)](const Slurry& feed, const Values& values) {
                 std::vector<Stream> outlets;
                 for (Slurry& outlet : call(feed, values)) outlets.push_back(std::move(outlet.stream));
                 return outlets;
               });
  });
}

}  // namespace
}  // namespace gibbsflow::python

PYBIND11_MODULE(_engine, module) {
  using namespace gibbsflow;
  using namespace gibbsflow::python;
  py::register_local_exception_translator(translate);
  module.attr("version") = std::string(version());
  py::list components;
  for (const Compound& compound : liquorCompounds) components.append(std::string(compound.formula));
  module.attr("components") = components;
  bindJobs(module);
  bindProject(module);
  bindResults(module);
  bindVessel(module);
  bindModels(module);
}
