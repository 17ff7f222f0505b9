#include "core/lattice/crew.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace gibbsflow::lattice {

struct Crew::Shared {
  void take(int member) {
    for (std::size_t begin = next.fetch_add(batch); begin < count; begin = next.fetch_add(batch))
      (*work)(begin, std::min(begin + batch, count), member);
  }

  void serve(const std::stop_token& stop, int member) {
    std::unique_lock lock(mutex);
    while (posted.wait(lock, stop, [this] { return next < count; })) {
      ++busy;
      lock.unlock();
      take(member);
      lock.lock();
      if (--busy == 0) finished.notify_one();
    }
  }

  std::mutex mutex;
  std::condition_variable_any posted;
  std::condition_variable finished;
  const Work* work = nullptr;
  std::size_t count = 0;
  std::size_t batch = 1;
  std::atomic<std::size_t> next = 0;
  int busy = 0;
  std::vector<std::jthread> threads;  // last, so that they end first
};

Crew::Crew(int size) : size_(std::max(size, 1)), shared_(std::make_unique<Shared>()) {
  for (int member = 1; member < size_; ++member)
    shared_->threads.emplace_back(
        [shared = shared_.get(), member](std::stop_token stop) { shared->serve(stop, member); });
}

Crew::~Crew() = default;

void Crew::share(std::size_t count, std::size_t batch, const Work& work) {
  if (size_ == 1 || count <= batch) return work(0, count, 0);
  std::unique_lock lock(shared_->mutex);
  shared_->work = &work;
  shared_->count = count;
  shared_->batch = batch;
  shared_->next = 0;
  lock.unlock();
  shared_->posted.notify_all();
  shared_->take(0);
  // A thread that has not woken by now is not waited for, which matters on a busy machine.
  lock.lock();
  shared_->finished.wait(lock, [this] { return shared_->busy == 0; });
}

}  // namespace gibbsflow::lattice
