#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <memory>
#include <system_error>

#include "core/formats/files.hpp"
#include "core/tables/rows.hpp"
#include "core/tables/sheet.hpp"

namespace lotflow {
namespace {

// As the format spells what XML cannot hold.
std::string with_escapes(std::string_view text) {
  std::string escaped = is_fragile(text) ? "'" : "";
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    escaped += byte < 0x20 || text.substr(at).starts_with("_x") ? fmt::format("_x{:04X}_", byte)
                                                                : std::string(1, text[at]);
  }
  return escaped;
}

class SheetWriter {
 public:
  SheetWriter(lxw_workbook* workbook, const Sheet& sheet, bool is_exact)
      : name_(sheet.name), sheet_(workbook_add_worksheet(workbook, name_.c_str())), is_exact_(is_exact) {
    if (sheet_ == nullptr)
      throw std::system_error(errno, std::generic_category(), "cannot start a worksheet");
    lxw_format* bold = workbook_add_format(workbook);
    format_set_bold(bold);
    worksheet_freeze_panes(sheet_, 1, 0);
    worksheet_set_column(sheet_, 0, static_cast<lxw_col_t>(sheet.header.size() - 1), 16, nullptr);
    add(sheet.header, bold);
  }

  void add(const SheetRow& row, lxw_format* format = nullptr) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const lxw_error error = write(row[column], static_cast<lxw_col_t>(column), format);
      if (error != LXW_NO_ERROR)
        throw InputError(
            fmt::format("a workbook cannot hold row {} of {}: {}", row_ + 1, name_, lxw_strerror(error)));
    }
    ++row_;
  }

 private:
  lxw_error write(const SheetCell& cell, lxw_col_t column, lxw_format* format) {
    if (const auto* text = std::get_if<std::string>(&cell))
      return worksheet_write_string(sheet_, row_, column, with_escapes(*text).c_str(), format);
    const auto* number = std::get_if<double>(&cell);
    if (number == nullptr) return LXW_NO_ERROR;
    if (is_exact_ && parse_number<double>(fmt::format("{:.16g}", *number)) != *number)
      return worksheet_write_string(sheet_, row_, column, csv_number(*number).c_str(), format);
    return worksheet_write_number(sheet_, row_, column, *number, format);
  }

  std::string name_;
  lxw_worksheet* sheet_;
  bool is_exact_;
  lxw_row_t row_ = 0;
};

}  // namespace

// The library writes only to a file of its own.
std::string to_workbook(const std::vector<Sheet>& sheets, bool is_exact) {
  const TemporaryFolder folder(std::filesystem::temp_directory_path());
  const std::filesystem::path path = folder.path() / "workbook.xlsx";
  std::string scratch = folder.path();
  lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = scratch.data()};
  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> workbook(
      workbook_new_opt(path.c_str(), &options), workbook_close);
  if (!workbook) throw std::bad_alloc();
  for (const Sheet& sheet : sheets) {
    SheetWriter writer(workbook.get(), sheet, is_exact);
    sheet.rows([&](const SheetRow& row) { writer.add(row); });
  }
  if (const lxw_error error = workbook_close(workbook.release()); error != LXW_NO_ERROR)
    throw std::system_error(EIO, std::generic_category(), lxw_strerror(error));
  return read_file(path);
}

}  // namespace lotflow
