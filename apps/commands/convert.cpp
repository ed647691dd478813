#include "apps/commands/commands.hpp"
#include "apps/commands/input.hpp"
#include "apps/commands/output.hpp"
#include "core/formats/instance_files.hpp"

namespace lotflow::apps {
namespace {

struct ConvertRequest {
  std::filesystem::path instance;
  Output output;
};

Exit run_convert(const ConvertRequest& request) {
  const std::filesystem::path output = request.output.value_or("");
  const bool is_folder = request.output && names_folder(output);
  const bool is_workbook = extension_of(output) == ".xlsx";
  if (!is_folder && !is_workbook && output.has_extension() && extension_of(output) != ".json")
    throw InputError(printable(output.string()) +
                     ": the name must end in .json or .xlsx, or be a folder's for CSV tables");
  if (request.output) require_distinct(output, request.instance, "instance");
  if (request.output && !is_folder) require_writable(output);
  const Instance instance = load_instance(request.instance);
  is_folder || is_workbook ? write_instance_tables(instance, output)
                           : deliver(request.output, to_json(instance));
  return Exit::done;
}

}  // namespace

void add_convert(Command& parent) {
  Command command = parent.add_command("convert", "Write an instance in another format");
  auto& request = command.runs<ConvertRequest>(run_convert);
  command.add_text("instance", "FILE", request.instance, instance_help);
  command.add_text("-o,--output", "PATH", request.output,
                   "A .json or .xlsx file, or a folder for CSV tables (default: JSON on stdout)");
}

}  // namespace lotflow::apps
