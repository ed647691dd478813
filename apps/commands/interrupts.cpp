#include "apps/commands/interrupts.hpp"

#include <pthread.h>

#include <csignal>

namespace lotflow::apps {

// A thread waits for the signals, because a handler may not request a stop.
Interrupts::Interrupts() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  listener_ = std::thread([signals, source = source_]() mutable {
    int received = 0;
    sigwait(&signals, &received);
    source.request_stop();
  });
}

Interrupts::~Interrupts() {
  pthread_kill(listener_.native_handle(), SIGINT);
  listener_.join();
}

}  // namespace lotflow::apps
