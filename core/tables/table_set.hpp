// One reading of an instance's tables: what its steps share, and the steps that have files of their own.
#pragma once

#include "core/limits.hpp"
#include "core/tables/table_reader.hpp"
#include "lotflow/io.hpp"

namespace lotflow {

struct TableSet {
  bool has(const std::string& table) const { return files.contains(table); }

  // Throws InputError if the table is missing.
  TableReader open(const std::string& table, const std::string& key, bool may_stand_alone = false) const;

  // The line of the table's current row, or all lines if it says * or the table has no such column.
  std::vector<int> lines_in(const TableReader& table, TableReader::Column column) const;

  const std::map<std::string, TableFile>& files;  // by table_named()
  NumberHabits& habits;
  const Warn& warn;

  Instance instance;
  Names products{"product", most_products};
  Names families{"family", most_products};
  Names periods{"period", most_periods};
  Names lines{"line", most_lines};
  std::vector<std::vector<int>> members;  // by family
};

void read_period_tables(TableSet& set);      // periods, demand and capacity
void read_changeover_tables(TableSet& set);  // after the rates

}  // namespace lotflow
