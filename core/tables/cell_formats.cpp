#include "core/tables/cell_formats.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>

#include "core/tables/xml_parts.hpp"
#include "core/text.hpp"

namespace lotflow {
namespace {

bool is_built_in_date(int id) {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

std::string date_text(double serial, bool counts_from_1904) {
  using namespace std::chrono;
  constexpr long long minutes_a_day = 1440;
  const long long total = std::llround(serial * minutes_a_day);
  const sys_days origin = counts_from_1904 ? sys_days(year(1904) / 1 / 1) : sys_days(year(1899) / 12 / 30);
  const year_month_day date(origin + days(total / minutes_a_day));
  const std::string text =
      fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                  static_cast<unsigned>(date.day()));
  const long long minute = total % minutes_a_day;
  return minute == 0 ? text : fmt::format("{} {:02}:{:02}", text, minute / 60, minute % 60);
}

}  // namespace

CellFormats::Format CellFormats::from_code(std::string_view code) {
  if (code.size() < 30 && code.find_first_not_of('0') == std::string_view::npos)
    return {.digits = static_cast<int>(code.size())};
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (std::string_view("dmyhsDMYHS").find(letter) != std::string_view::npos) return {.is_date = true};
    if (letter == '\\' || letter == '_' || letter == '*') ++at;
    if (letter == '"' || letter == '[')
      at = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
  }
  return {};
}

CellFormats::CellFormats(pugi::xml_node styles, bool counts_from_1904) : counts_from_1904_(counts_from_1904) {
  const auto id_of = [](pugi::xml_node node) {
    return parse_number<int>(attribute_named(node, "numFmtId")).value_or(0);
  };
  std::map<int, Format> own;
  for (const pugi::xml_node format : child_named(styles, "numFmts").children())
    own[id_of(format)] = from_code(attribute_named(format, "formatCode"));
  for (const pugi::xml_node style : child_named(styles, "cellXfs").children()) {
    const auto found = own.find(id_of(style));
    if (is_named(style, "xf"))
      formats_.push_back(found != own.end() ? found->second : Format{is_built_in_date(id_of(style))});
  }
}

TableCell CellFormats::cell(double number, std::size_t style) const {
  constexpr double last_day = 2'958'465;  // of the year 9999
  const Format format = style < formats_.size() ? formats_[style] : Format();
  if (format.is_date && number >= 0 && number <= last_day)
    return {TableCell::Kind::date, date_text(number, counts_from_1904_), number};
  const bool is_code = format.digits > 1 && number == std::floor(number);
  return {TableCell::Kind::number, is_code ? fmt::format("{:0{}.0f}", number, format.digits) : "", number};
}

}  // namespace lotflow
