#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "app/gui/canvas/geometry/plane.hpp"

namespace gibbsflow::gui::pfd {

/// Finds lines at right angles on the grid, by A*. They never pass through a solid, and they weigh length against
/// corners, crossings and text. Streams to the same place join when its inlets run out.
class Router {
 public:
  struct Request {
    Nozzle outlet;
    std::span<const Nozzle> inlets;  ///< the most fitting first
    int stream = 0;                  ///< identifies the stream, and `destination` what it enters; never the same
    int destination = 0;
  };
  struct Found {
    Route route;
    std::optional<QPoint> junction;  ///< from here on, the route is that of an earlier stream
  };

  /// A quick router settles sooner for a route that is good and not the best.
  enum class Effort { thorough, quick };

  explicit Router(Effort effort = Effort::thorough) : effort_(effort) {}

  void addSolid(const QRectF& box);
  void addText(const QRectF& box);
  /// Keeps the way to a nozzle open for one stream, or for those to one destination.
  void reserve(const Nozzle& nozzle, int keeper);
  void addRoute(const Route& route, int destination);
  bool isTaken(const Nozzle& inlet);

  /// If there is no way round, as when units lie on each other, the route goes straight through.
  Found find(const Request& request);
  /// Where upright lines cross level ones.
  const std::vector<QPoint>& crossings() const { return crossings_; }

 private:
  class Search;
  static constexpr int nobody = -1;
  static constexpr int tileSize = 16;

  struct Cell {
    bool solid : 1 = false;
    bool nearSolid : 1 = false;
    bool text : 1 = false;
    bool corner : 1 = false;
    std::uint8_t lines : 2 = 0;  // one bit for each axis
    std::uint8_t besideLines : 2 = 0;
    int keeper = nobody;
    int route = nobody;
    int search = 0;  // the rest is of this search, by direction of arrival
    std::array<std::uint8_t, 4> cameFrom{};
    std::array<int, 4> cost{};
  };
  using Tile = std::array<Cell, std::size_t{tileSize} * tileSize>;
  struct Laid {
    Route route;
    int destination;
  };

  Cell& cell(QPoint point);
  template <typename Visit>
  void forCellsIn(const QRectF& box, Visit visit);

  Effort effort_;
  std::unordered_map<std::int64_t, std::unique_ptr<Tile>> tiles_;
  std::int64_t lastKey_ = 0;
  Tile* lastTile_ = nullptr;
  std::vector<Laid> laid_;
  std::vector<QPoint> crossings_;
  int searches_ = 0;
};

}  // namespace gibbsflow::gui::pfd
