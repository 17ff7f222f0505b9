#include <gibbsflow/gibbsflow.hpp>
#include <iostream>

using namespace gibbsflow;

void printMedian(const char* file) {
  Project project = Project::load(file);
  setParameter(project, standardUnits(), "agglomerator.agglomeration.factor", 2);
  const Solution solution = solve(Flowsheet::compile(project, standardUnits()));
  std::cout << formatValue({solution.number("product.d50")}) << '\n';
}
