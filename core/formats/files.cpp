#include "core/formats/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "core/limits.hpp"

namespace lotflow {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }

  bool write(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t written = ::write(number_, content.data(), content.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) content.remove_prefix(written);
    }
    return true;
  }

 private:
  int number_;
};

std::string last_error() { return std::generic_category().message(errno); }

// A pipe or a device cannot be replaced, so it is written in place.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

// Renaming onto a link would replace the link and not the file that it names.
fs::path behind_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

fs::path temporary_beside(const fs::path& target) {
  static std::atomic<unsigned> counter{0};
  return target.parent_path() / fmt::format(".lotflow-{}-{}.tmp", ::getpid(), counter++);
}

}  // namespace

std::string read_file(const fs::path& path) {
  const Descriptor file(path, O_RDONLY);
  if (!file.is_open()) throw InputError("cannot be read: " + last_error());
  const auto require_modest = [](std::size_t size) {
    if (size > largest_file)
      throw InputError(fmt::format("is larger than the limit of {} MiB", largest_file / mebibyte));
  };
  struct stat status {};
  ::fstat(file.number(), &status);
  require_modest(status.st_size);
  std::string content;
  content.reserve(S_ISREG(status.st_mode) ? status.st_size : largest_file);  // growing would hold two copies
  std::array<char, 1 << 16> block{};
  while (const ssize_t count = ::read(file.number(), block.data(), block.size())) {
    if (count < 0 && errno != EINTR) throw InputError("cannot be read: " + last_error());
    if (count < 0) continue;
    require_modest(content.size() + count);
    content.append(block.data(), count);
  }
  return content;
}

std::string extension_of(const fs::path& path) { return lower_case(path.extension().string()); }

void require_writable(const fs::path& path) {
  in_file(path, [&] {
    std::error_code ignored;
    if (!path.has_filename() || fs::is_directory(path, ignored)) throw InputError("is a folder, not a file");
    if (::access(path.c_str(), W_OK) != 0 && errno != ENOENT)
      throw InputError("cannot be written: " + last_error());
    if (is_stream(path)) return;
    const fs::path probe = temporary_beside(behind_links(path));
    if (!Descriptor(probe, O_WRONLY | O_CREAT | O_EXCL).is_open()) {
      throw InputError("cannot be written: " + last_error());
    }
    fs::remove(probe, ignored);
  });
}

void require_distinct(const fs::path& output, const fs::path& input, std::string_view what) {
  std::error_code ignored;
  if (fs::equivalent(output, input, ignored) ||
      fs::absolute(output, ignored).lexically_normal() == fs::absolute(input, ignored).lexically_normal()) {
    throw InputError(fmt::format("{}: is the {}; write to another file", printable(output.string()), what));
  }
}

void write_file(const fs::path& path, std::string_view content) {
  const auto failure = [&](int code) {
    return std::system_error(code, std::generic_category(), printable(path.string()) + ": cannot be written");
  };
  if (is_stream(path)) {
    const Descriptor stream(path, O_WRONLY);
    if (!stream.is_open() || !stream.write(content)) throw failure(errno);
    return;
  }
  const fs::path target = behind_links(path);
  const fs::path temporary = temporary_beside(target);
  const Descriptor file(temporary, O_WRONLY | O_CREAT | O_EXCL);
  if (!file.is_open()) throw failure(errno);
  if (struct stat old{}; ::stat(target.c_str(), &old) == 0) ::fchmod(file.number(), old.st_mode & 0777);
  if (file.write(content) && ::fsync(file.number()) == 0 && ::rename(temporary.c_str(), target.c_str()) == 0)
    return;
  const int code = errno;
  ::unlink(temporary.c_str());
  throw failure(code);
}

TemporaryFolder::TemporaryFolder(const fs::path& parent) {
  std::string name = parent / ".lotflow-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(),
                            printable(parent.string()) + ": cannot be written to");
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void replace_folder(const fs::path& path, const std::map<std::string, std::string>& files) {
  std::error_code ignored;
  fs::path target = fs::weakly_canonical(fs::absolute(path), ignored);
  if (!target.has_filename()) target = target.parent_path();
  if (!fs::is_directory(target.parent_path(), ignored))
    throw InputError("cannot be written, as the folder above it does not exist");
  if (fs::exists(target, ignored) && !fs::is_directory(target, ignored))
    throw InputError("is a file, not a folder");
  const TemporaryFolder scratch(target.parent_path());
  const fs::path fresh = scratch.path() / "new";
  fs::create_directory(fresh);
  for (const auto& [name, content] : files) write_file(fresh / name, content);
  if (::rename(fresh.c_str(), target.c_str()) == 0 ||
      ::renameat2(AT_FDCWD, fresh.c_str(), AT_FDCWD, target.c_str(), RENAME_EXCHANGE) == 0)
    return;
  // Not every file system can exchange. The old folder then waits beside the new one until that is in place.
  const fs::path old = temporary_beside(target);
  fs::rename(target, old);
  fs::rename(fresh, target);
  fs::remove_all(old, ignored);
}

}  // namespace lotflow
