#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace gibbsflow::lattice {

/// Threads that share out loops. No result may depend on which of them takes which part.
class Crew {
 public:
  /// Does the items from `begin` up to `end`. `member` is below size(), and picks scratch space. It must not throw.
  using Work = std::function<void(std::size_t begin, std::size_t end, int member)>;

  /// The caller's thread is one of them.
  explicit Crew(int size);
  ~Crew();

  int size() const { return size_; }
  /// Returns when all `count` items are done. They are handed out `batch` at a time.
  void share(std::size_t count, std::size_t batch, const Work& work);

 private:
  struct Shared;

  int size_;
  std::unique_ptr<Shared> shared_;
};

}  // namespace gibbsflow::lattice
