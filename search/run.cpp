#include "search/run.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>

namespace lotflow::search {

Run::Run(const Instance& instance, const SolveOptions& options, double time_limit)
    : instance_(instance),
      options_(options),
      started_(options.started.value_or(std::chrono::steady_clock::now())),
      time_limit_(time_limit),
      threads_(std::min(options.threads.value_or(std::numeric_limits<int>::max()),
                        tbb::info::default_concurrency())) {}

void Run::in_parallel(int count, const std::function<void(int)>& task) const {
  const int workers = std::min(threads_, count);
  if (workers <= 1) {
    for (int index = 0; index < count; ++index) task(index);
    return;
  }
  // Workers draw from one counter, so that a budget that ends early has gone to the first tasks.
  struct Queue {
    int count;
    const std::function<void(int)>* task;
    std::atomic<int> next;
    std::mutex mutex;
    std::exception_ptr failure;

    void work() {
      for (int index = next++; index < count; index = next++) {
        try {
          (*task)(index);
        } catch (...) {
          const std::lock_guard lock(mutex);
          failure = std::current_exception();
          next = count;
        }
      }
    }
  } queue{count, &task};
  queue.next = 0;
  tbb::task_arena(workers).execute([&] {
    tbb::parallel_for(
        0, workers, [&](int /*worker*/) { queue.work(); }, tbb::simple_partitioner());
  });
  if (queue.next >= count && queue.failure) std::rethrow_exception(queue.failure);
}

void Run::report(std::uint64_t more_candidates, std::optional<double> feasible_cost) {
  if (!options_.on_progress) return;
  constexpr double quiet_seconds = 0.02;
  const std::lock_guard lock(progress_mutex_);
  const bool is_first_plan = feasible_cost && !progress_.best_cost;
  progress_.candidates += more_candidates;
  if (feasible_cost)
    progress_.best_cost = std::min(*feasible_cost, progress_.best_cost.value_or(*feasible_cost));
  const double now = seconds();
  if (!is_first_plan && progress_.seconds > 0 && now < progress_.seconds + quiet_seconds) return;
  progress_.seconds = now;
  options_.on_progress(progress_);
}

}  // namespace lotflow::search
