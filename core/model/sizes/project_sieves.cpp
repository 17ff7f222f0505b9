#include "core/model/sizes/project_sieves.hpp"

#include "core/model/parameters/quantity.hpp"
#include "core/model/sizes/sieve_report.hpp"

namespace gibbsflow {

std::vector<SieveSeries> sievesOf(const Project& project) {
  std::vector<SieveSeries> all;
  const Value* group = project.root().find("sieves");
  if (group == nullptr) return all;
  for (const auto& [name, list, nameSpan] : group->members()) {
    const std::string tag = "sieves." + name;
    std::vector<double> apertures;
    try {
      for (const Value& item : list.items()) {
        apertures.push_back(item.isText() ? parseQuantity(item.text(), dim::size) : item.number());
      }
      all.push_back(makeSieveSeries(name, std::move(apertures)));
    } catch (const QuantityError& error) {
      throw InputError(tag, error.what(), project.placeOf(list.items()[apertures.size()].span));
    } catch (const InputError& error) {
      throw InputError(tag, error.messages().front().text, project.placeOf(list.span));
    }
  }
  return all;
}

}  // namespace gibbsflow
