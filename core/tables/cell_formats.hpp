// The two ways in which a number format changes what a worksheet's number means: as a date, and as a code
// such as 007.
#pragma once

#include <pugixml.hpp>

#include <vector>

#include "core/tables/rows.hpp"

namespace lotflow {

class CellFormats {
 public:
  CellFormats() = default;
  CellFormats(pugi::xml_node styles, bool counts_from_1904);

  TableCell cell(double number, std::size_t style) const;

 private:
  struct Format {
    bool is_date = false;
    int digits = 0;  // to pad with zeros to
  };
  static Format from_code(std::string_view code);

  std::vector<Format> formats_;  // by style
  bool counts_from_1904_ = false;
};

}  // namespace lotflow
