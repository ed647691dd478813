// Reads a table row by row, so that every complaint names the table, the row and the column.
#pragma once

#include <optional>
#include <unordered_map>

#include "core/tables/rows.hpp"
#include "core/tables/written_numbers.hpp"

namespace lotflow {

// In lower case, with underscores between its words.
std::string plain_heading(std::string_view heading);

class TableReader {
 public:
  using Column = std::optional<std::size_t>;  // an absent one is blank in every row

  // The header is the first row with the `key` heading, and unless `may_stand_alone`, some other. Rows above
  // it are titles. All functions throw InputError.
  TableReader(const TableFile& file, const std::string& key, NumberHabits& habits,
              bool may_stand_alone = false);

  std::size_t key() const { return key_; }

  // Each finds the first column of that heading that none has found before.
  Column find(std::initializer_list<const char*> headings);
  std::size_t require(std::initializer_list<const char*> headings);

  std::vector<std::size_t> other_columns() const;
  bool is_for_notes(std::size_t column) const;
  void require_no_other_columns() const;

  // Until the first call, the current row is the header.
  bool next();

  bool is_blank(Column column) const { return cell(column).kind == TableCell::Kind::blank; }
  bool is_word(std::size_t column, std::string_view word) const;  // in any case
  bool is_total(std::size_t column) const { return is_word(column, "total") || is_word(column, "sum"); }
  std::string text(std::size_t column) const;
  std::optional<double> optional_number(Column column);  // not negative
  double number(std::size_t column);
  bool flag(Column column) const;

  [[noreturn]] void fail(Column column, const std::string& cause) const;
  const std::string& place() const { return place_; }

 private:
  const TableCell& cell(Column column) const;
  std::string message(Column column, const std::string& cause) const;
  bool read_row();
  double read_written(std::size_t column, const std::string& text);

  std::string place_;
  std::unique_ptr<RowSource> rows_;
  NumberHabit& habit_;
  TableRow row_;
  int header_row_ = 0;
  std::vector<std::string> headings_;  // as written
  std::vector<bool> is_found_;
  std::vector<std::string> sought_;
  std::size_t key_ = 0;
};

// The products, periods or lines that one table lists and others refer to.
class Names {
 public:
  Names(std::string kind, std::size_t most) : kind_(std::move(kind)), most_(most) {}

  int add(const TableReader& table, std::size_t column);
  void add(const std::string& name);

  // Case matters only where it tells two names apart.
  std::optional<int> find(const std::string& name) const;
  int require(const TableReader& table, std::size_t column) const;

  const std::vector<std::string>& list() const { return list_; }
  std::size_t size() const { return list_.size(); }

 private:
  std::string kind_;
  std::size_t most_;
  std::vector<std::string> list_;
  std::unordered_map<std::string, int> exact_;
  std::unordered_map<std::string, std::optional<int>> folded_;
};

}  // namespace lotflow
