#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "tests/support/helpers.hpp"

namespace lotflow::test {

struct Finished {
  int status = -1;  // -1 if killed by a signal
  std::string out;
  std::string err;
};

// The built program, with its stderr in a file or on a pseudo-terminal.
class Process {
 public:
  enum class Stderr { file, terminal };

  explicit Process(std::vector<std::string> arguments, Stderr kind = Stderr::file);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  // Blocks until the terminal has shown the text; false if the program ends first.
  bool shows(const std::string& text) const;
  void send(int signal) const;
  Finished wait();

 private:
  ScratchFolder folder_;
  int terminal_ = -1;
  pid_t id_ = 0;
};

inline Finished run(std::vector<std::string> arguments) { return Process(std::move(arguments)).wait(); }

}  // namespace lotflow::test
