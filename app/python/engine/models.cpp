#include "app/python/engine/models.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>
#include <mutex>

namespace gibbsflow::python {
namespace {

using Maker = std::function<std::unique_ptr<Unit>(Parameters&)>;

/// A type's `make` is a bare function, so each type has a function of its own that knows its place in the registry.
constexpr std::size_t mostTypes = 256;

/// All that is defined at one moment.
struct Catalogue {
  Registry registry = standardUnits();
  std::vector<Maker> makers;  // by place in the registry
  OwnLaws laws;
};

/// The engine keeps pointers to texts and types, so nothing here is ever removed.
struct Archive {
  std::mutex mutex;
  std::deque<Value> declarations;
  std::deque<Catalogue> catalogues{1};
};

Archive& archive() {
  static auto* const kept = new Archive;  // not destroyed at exit, when Python may still hold flowsheets
  return *kept;
}

const Catalogue& latest() {
  const std::scoped_lock lock(archive().mutex);
  return archive().catalogues.back();
}

template <std::size_t Place>
std::unique_ptr<Unit> makeAt(Parameters& in) {
  const Catalogue& catalogue = latest();
  const LawOffer offer(catalogue.laws);
  return catalogue.makers[Place](in);
}

constexpr auto makeFunctions = []<std::size_t... Places>(std::index_sequence<Places...>) {
  return std::array{&makeAt<Places>...};
}
(std::make_index_sequence<mostTypes>());

/// Python's lock keeps two definitions from running at once.
void publish(Catalogue next) {
  if (next.makers.empty()) {
    for (const UnitType& type : standardUnits()) next.makers.emplace_back(type.make);
  }
  for (std::size_t place = 0; place < next.registry.size(); ++place) next.registry[place].make = makeFunctions[place];
  const std::scoped_lock lock(archive().mutex);
  archive().catalogues.push_back(std::move(next));
}

const Value& at(const Value& group, std::string_view key) {
  const Value* member = group.find(key);
  if (member == nullptr) throw std::invalid_argument(fmt::format("a declaration needs \"{}\"", key));
  return *member;
}

class Declaration {
 public:
  explicit Declaration(Value declared) : declared_(&archive().declarations.emplace_back(std::move(declared))) {
    if (const std::optional<std::string> fault = nameFault(name())) throw InputError(std::string(name()), *fault);
    for (const Value& each : at(*declared_, "parameters").items()) {
      Number number(at(each, "key").text(), dimensionOf(at(each, "unit").text()), at(each, "help").text());
      if (at(each, "default").isNumber()) number.byDefault(at(each, "default").number());
      if (at(each, "low").isNumber()) number.atLeast(at(each, "low").number());
      if (at(each, "high").isNumber()) number.atMost(at(each, "high").number());
      numbers_.push_back(number.example(number.range.clamp(1)));
    }
  }

  std::string_view name() const { return at(*declared_, "name").text(); }
  std::string_view help() const { return at(*declared_, "help").text(); }
  const Value& operator[](std::string_view key) const { return at(*declared_, key); }

  Values read(Parameters& in) const {
    Values values;
    for (const Number& number : numbers_) values.push_back(in.number(number));
    return values;
  }

 private:
  const Value* declared_;
  std::vector<Number> numbers_;
};

[[noreturn]] void refuseStandardName(std::string_view name) {
  throw InputError(std::string(name), "one of the standard models has this name: choose another");
}

template <typename Law, typename Function>
void defineLaw(std::vector<OwnLaw<Law>> OwnLaws::*kind, std::string_view choice, Value declared, Function function) {
  const Declaration declaration(std::move(declared));
  for (const Field& field : surveyUnit(*findType(standardUnits(), "precipitator"))) {
    if (field.path == choice && std::ranges::count(field.choices, declaration.name(), &Choice::name) > 0) {
      refuseStandardName(declaration.name());
    }
  }
  Catalogue next = latest();
  std::erase_if(next.laws.*kind, [&](const OwnLaw<Law>& law) { return law.name == declaration.name(); });
  (next.laws.*kind).push_back({declaration.name(), declaration.help(), [declaration, function](Parameters& in) {
                                 return Law([function, values = declaration.read(in)](const auto&... arguments) {
                                   return function(arguments..., values);
                                 });
                               }});
  publish(std::move(next));
}

class PythonUnit final : public Unit {
 public:
  PythonUnit(Parameters& in, const Declaration& declaration, UnitFunction function)
      : Unit(in.grid()),
        basis_(std::make_shared<Slurry::Basis>(Slurry::Basis{in.grid(), in.laws()})),
        values_(declaration.read(in)),
        function_(std::move(function)),
        makesParticles_(declaration["makes_particles"].boolean()) {
    for (const Value& outlet : declaration["outlets"].items()) outlets_.push_back(outlet.text());
  }

  std::vector<std::string> outletNames() const override { return outlets_; }
  bool makesParticles() const override { return makesParticles_; }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    std::vector<Stream> made = function_({inlet.stream, basis_}, values_);
    const auto fits = [this](const Stream& stream) { return stream.cells.size() == grid().cellCount(); };
    if (made.size() != outlets.size() || !std::ranges::all_of(made, fits)) {
      throw std::invalid_argument("a unit gives one stream to each outlet, made from its feed");
    }
    std::ranges::move(made, outlets.begin());
  }

 private:
  std::shared_ptr<const Slurry::Basis> basis_;
  Values values_;
  UnitFunction function_;
  std::vector<std::string> outlets_;
  bool makesParticles_;
};

}  // namespace

std::vector<double> Slurry::flows() const {
  std::vector<double> all(stream.liquor.flows.begin(), stream.liquor.flows.end());
  all.push_back(stream.boundSoda);
  all.insert(all.end(), stream.cells.begin(), stream.cells.end());
  return all;
}

Slurry Slurry::with(double temperature, std::span<const double> newFlows) const {
  if (newFlows.size() != componentCount + 1 + stream.cells.size()) {
    throw std::invalid_argument("these flows are of another size grid");
  }
  Stream changed{temperature, {}, newFlows[componentCount], {newFlows.begin() + componentCount + 1, newFlows.end()}};
  std::copy_n(newFlows.begin(), componentCount, changed.liquor.flows.begin());
  return {std::move(changed), basis};
}

std::optional<double> Slurry::read(std::string_view key) const {
  const std::optional<StreamQuery> query = StreamQuery::parse(key, basis->laws);
  if (!query) throw InputError(std::string(key), "a stream has no such property" + suggest(key, usualStreamKeys()));
  return query->read(stream, basis->grid);
}

void defineGrowthLaw(Value declared, GrowthFunction function) {
  defineLaw(&OwnLaws::growth, "growth.model", std::move(declared), std::move(function));
}

void defineKernel(Value declared, KernelFunction function) {
  defineLaw(&OwnLaws::kernels, "agglomeration.kernel.model", std::move(declared), std::move(function));
}

void defineUnit(Value declared, UnitFunction function) {
  const Declaration declaration(std::move(declared));
  if (findType(standardUnits(), declaration.name()) != nullptr) refuseStandardName(declaration.name());
  if (latest().makers.empty()) publish(latest());
  Catalogue next = latest();
  const auto place = static_cast<std::size_t>(std::ranges::find(next.registry, declaration.name(), &UnitType::name) -
                                              next.registry.begin());
  if (place == mostTypes) throw InputError("", fmt::format("there may be {} types of unit at most", mostTypes));
  next.registry.resize(std::max(next.registry.size(), place + 1));
  next.makers.resize(next.registry.size());
  next.registry[place] = {.name = declaration.name(), .help = declaration.help()};
  next.makers[place] = [declaration, own = std::move(function)](Parameters& in) {
    return std::make_unique<PythonUnit>(in, declaration, own);
  };
  publish(std::move(next));
}

const Registry& registry() {
  return latest().registry;
}

const Dimension& dimensionOf(std::string_view unit) {
  if (unit.empty()) return dim::none;
  if (unit == "fraction") return dim::fraction;
  std::vector<std::string> known{"fraction"};
  std::vector dimensions{&dim::temperatureDifference, &dim::percent, &dim::perSecond, &dim::seconds};
  dimensions.insert(dimensions.begin(), dim::all().begin(), dim::all().end());
  for (const Dimension* dimension : dimensions) {
    if (dimension->unit == unit || dimension->symbol == unit) return *dimension;
    if (!dimension->unit.empty()) known.emplace_back(dimension->unit);
  }
  throw InputError("", fmt::format("\"{}\" is not one of the default units: {}", unit, fmt::join(known, ", ")));
}

}  // namespace gibbsflow::python
