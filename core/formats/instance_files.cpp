// Picks the format by the file's name.
#include <map>

#include "core/formats/files.hpp"
#include "core/formats/native.hpp"

namespace lotflow {

Instance read_instance(const std::filesystem::path& path) {
  return read_instance(path, [](const std::string& /*warning*/) {});
}

Instance read_instance(const std::filesystem::path& path, const Warn& warn) {
  static const std::map<std::string, Instance (*)(std::string_view, const Warn&)> layouts{
      {".psp", parse_psp}, {".dzn", parse_dzn}, {".dat", parse_opl}, {".txt", parse_care}};
  const Warn warn_in_file = [&](const std::string& warning) {
    warn(printable(path.string()) + ": " + warning);
  };
  return in_file(path, [&] {
    const std::string text = read_file(path);
    const auto layout = layouts.find(lower_case(path.extension().string()));
    if (layout == layouts.end() || trimmed(text).starts_with('{')) return parse_instance(text);
    Instance instance = layout->second(text, warn_in_file);
    instance.name = path.stem().string();
    validate(instance);
    return instance;
  });
}

void write_instance(const Instance& instance, const std::filesystem::path& path) {
  write_file(path, to_json(instance));
}

}  // namespace lotflow
