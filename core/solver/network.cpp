#include "core/solver/network.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <boost/graph/strong_components.hpp>
#include <numeric>

namespace gibbsflow {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

class FinishOrder : public boost::default_dfs_visitor {
 public:
  explicit FinishOrder(std::vector<std::size_t>& order) : order_(&order) {}
  void finish_vertex(std::size_t vertex, const Graph& /*graph*/) const { order_->push_back(vertex); }

 private:
  std::vector<std::size_t>* order_;
};

}  // namespace

std::vector<Part> splitIntoParts(const Network& network) {
  const std::vector<Network::Node>& units = network.units;
  const std::size_t count = units.size();
  constexpr auto nowhere = static_cast<std::size_t>(-1);
  std::vector<std::size_t> source(network.streamNames.size(), nowhere);
  std::vector<std::size_t> target(network.streamNames.size(), nowhere);
  for (std::size_t u = 0; u < count; ++u) {
    std::fill_n(source.data() + units[u].firstOutlet, units[u].outletCount, u);
    for (const std::size_t inlet : units[u].inlets) target[inlet] = u;
  }

  // One more vertex leads to every unit: to the feeds first, and otherwise by name.
  std::vector<std::size_t> starts(count);
  std::iota(starts.begin(), starts.end(), 0);
  std::sort(starts.begin(), starts.end(), [&](std::size_t a, std::size_t b) {
    return units[a].inlets.empty() != units[b].inlets.empty() ? units[a].inlets.empty() : units[a].name < units[b].name;
  });
  Graph graph(count + 1);
  for (const std::size_t u : starts) {
    boost::add_edge(count, u, graph);
    std::vector<std::size_t> next;
    std::copy_if(target.data() + units[u].firstOutlet, target.data() + units[u].firstOutlet + units[u].outletCount,
                 std::back_inserter(next), [](std::size_t unit) { return unit != nowhere; });
    std::sort(next.begin(), next.end(), [&](std::size_t a, std::size_t b) { return units[a].name < units[b].name; });
    for (const std::size_t to : next) boost::add_edge(u, to, graph);
  }

  // Following the flow depth first, the streams that lead back to an unfinished unit are the recycles.
  std::vector<std::size_t> order;
  boost::depth_first_search(graph, boost::visitor(FinishOrder(order)).root_vertex(count));
  order.pop_back();
  std::reverse(order.begin(), order.end());
  std::vector<std::size_t> position(count);
  for (std::size_t i = 0; i < count; ++i) position[order[i]] = i;

  std::vector<std::size_t> component(count + 1);
  std::vector<std::size_t> partOf(boost::strong_components(graph, component.data()), nowhere);
  std::vector<Part> parts;
  for (const std::size_t u : order) {
    std::size_t& part = partOf[component[u]];
    if (part == nowhere) {
      part = parts.size();
      parts.emplace_back();
    }
    parts[part].units.push_back(u);
    for (const std::size_t inlet : units[u].inlets) {
      if (source[inlet] != nowhere && position[source[inlet]] >= position[u]) parts[part].tears.push_back(inlet);
    }
  }
  return parts;
}

}  // namespace gibbsflow
