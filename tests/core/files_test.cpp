#include "core/formats/files.hpp"

#include <sys/resource.h>

#include <csignal>

#include "tests/support/helpers.hpp"

namespace lotflow::test {
namespace {

namespace fs = std::filesystem;

TEST_CASE("a write that fails halfway leaves the old file, and nothing else") {
  const ScratchFolder folder;
  const std::string path = folder.add("plan.json", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  bool failed = false;
  try {
    write_file(path, std::string(1000, 'x'));
  } catch (const std::system_error&) {
    failed = true;
  }
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK(failed);
  CHECK(read_file(path) == "old");
  CHECK(folder.file_count() == 1);
}

TEST_CASE("a write goes through a link and keeps the permissions") {
  const ScratchFolder folder;
  const std::string path = folder.add("plan.json", "old");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("plan.json", folder / "link");
  write_file(folder / "link", "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(read_file(path) == "new");
  CHECK(fs::status(path).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
}

TEST_CASE("a hopeless output is refused beforehand") {
  const ScratchFolder folder;
  check_contains(complaint([&] { require_writable(folder / "missing/plan.json"); }),
                 "plan.json: cannot be written");
  check_contains(complaint([&] { require_writable(folder / "."); }), "is a folder");
  require_writable(folder / "plan.json");
  CHECK(folder.file_count() == 0);
}

TEST_CASE("control characters in names are spelled out") {
  CHECK(printable("a\x1b[2J\n\xC2\x9B\xC3\xA4") == "a\\x1b[2J\\x0a\\x9b\xC3\xA4");
}

}  // namespace
}  // namespace lotflow::test
