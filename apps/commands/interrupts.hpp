#pragma once

#include <stop_token>
#include <thread>

namespace lotflow::apps {

// Turns SIGINT and SIGTERM into a stop request. Create it before any other thread, since those must inherit
// the blocked signals. They stay blocked afterwards, so that a late one cannot cut the output short.
class Interrupts {
 public:
  Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts();

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::thread listener_;
};

}  // namespace lotflow::apps
