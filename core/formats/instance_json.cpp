#include <nlohmann/json.hpp>

#include <array>

#include "core/formats/files.hpp"
#include "core/formats/json_field.hpp"
#include "lotflow/io.hpp"

namespace lotflow {
namespace {

constexpr std::string_view instance_format = "lotflow/1";

constexpr std::array line_lists{
    std::pair{"unit_time", &Line::unit_time}, std::pair{"unit_cost", &Line::unit_cost},
    std::pair{"min_lot", &Line::min_lot}, std::pair{"first_setup_cost", &Line::first_setup_cost},
    std::pair{"first_setup_time", &Line::first_setup_time}};
constexpr std::array line_matrices{std::pair{"setup_cost", &Line::setup_cost},
                                   std::pair{"setup_time", &Line::setup_time}};

void refuse(const Field& field, const std::string& feature) {
  field.fail(feature + " is not supported in this version");
}

Product read_product(const Field& field) {
  field.allow_keys({"name", "holding_cost", "demand", "initial_stock", "initial_backlog", "backlog_cost"});
  if (const auto cost = field.find("backlog_cost")) refuse(*cost, "backlog");
  if (const auto open = field.find("initial_backlog"); open && open->number() != 0) refuse(*open, "backlog");
  Product product{field.at("name").text(), field.at("holding_cost").number(), field.at("demand").numbers()};
  if (const auto stock = field.find("initial_stock")) product.initial_stock = stock->number();
  return product;
}

Line read_line(const Field& field) {
  field.allow_keys({"name", "capacity", "products", "unit_time", "unit_cost", "min_lot", "setup_cost",
                    "setup_time", "initial_setup", "first_setup_cost", "first_setup_time", "must_start",
                    "max_lots"});
  Line line{.name = field.at("name").text(), .capacity = field.at("capacity").numbers()};
  if (const auto products = field.find("products")) {
    for (const Field& name : products->filled_items()) line.products.push_back(name.text());
  }
  for (const auto& [key, member] : line_lists) {
    if (const auto list = field.find(key)) line.*member = list->numbers();
  }
  for (const auto& [key, member] : line_matrices) {
    const auto matrix = field.find(key);
    if (!matrix) continue;
    for (const Field& row : matrix->filled_items()) (line.*member).push_back(row.numbers(forbidden));
  }
  if (const auto setup = field.find("initial_setup")) line.initial_setup = setup->text();
  if (const auto must_start = field.find("must_start")) line.must_start = must_start->flag();
  if (const auto max_lots = field.find("max_lots")) line.max_lots = max_lots->whole_number();
  return line;
}

void require_general_model(const Field& top) {
  if (const auto model = top.find("model"); model && model->text() != "general") {
    if (model->text() == "discrete") refuse(*model, "the discrete model");
    model->fail(unknown_name("model", model->text(), {"general", "discrete"}));
  }
  if (const auto idle = top.find("idle")) idle->fail("applies only to the discrete model");
  if (const auto warehouse = top.find("warehouse_capacity")) refuse(*warehouse, "a warehouse limit");
}

OrderedJson line_json(const Line& line) {
  OrderedJson json{{"name", line.name}, {"capacity", line.capacity}};
  if (!line.products.empty()) json["products"] = line.products;
  if (line.initial_setup) json["initial_setup"] = *line.initial_setup;
  if (line.must_start) json["must_start"] = true;
  if (line.max_lots) json["max_lots"] = *line.max_lots;
  for (const auto& [key, member] : line_lists) {
    if (!(line.*member).empty()) json[key] = line.*member;
  }
  for (const auto& [key, member] : line_matrices) {
    if (!(line.*member).empty()) json[key] = line.*member;  // `forbidden` is written as null
  }
  return json;
}

}  // namespace

Instance parse_instance(std::string_view json) {
  const Json document = parse_json(json);
  const Field top(document);
  top.require_format(instance_format);
  top.allow_keys({"format", "name", "model", "idle", "periods", "warehouse_capacity", "products", "lines"});
  require_general_model(top);

  Instance instance;
  if (const auto name = top.find("name")) instance.name = name->text();
  if (const auto periods = top.find("periods")) {
    for (const Field& label : periods->filled_items()) instance.period_labels.push_back(label.label());
  }
  for (const Field& product : top.at("products").items()) instance.products.push_back(read_product(product));
  for (const Field& line : top.at("lines").items()) instance.lines.push_back(read_line(line));
  validate(instance);
  return instance;
}

std::string to_json(const Instance& instance) {
  validate(instance);
  OrderedJson json{{"format", instance_format}};
  if (!instance.name.empty()) json["name"] = instance.name;
  if (!instance.period_labels.empty()) json["periods"] = instance.period_labels;
  for (const Product& product : instance.products) {
    OrderedJson entry{{"name", product.name}, {"holding_cost", product.holding_cost}};
    if (product.initial_stock != 0) entry["initial_stock"] = product.initial_stock;
    entry["demand"] = product.demand;
    json["products"].push_back(std::move(entry));
  }
  for (const Line& line : instance.lines) json["lines"].push_back(line_json(line));
  return layout_json(json);
}

Instance read_instance(const std::filesystem::path& path) {
  return in_file(path, [&] { return parse_instance(read_file(path)); });
}

void write_instance(const Instance& instance, const std::filesystem::path& path) {
  write_file(path, to_json(instance));
}

}  // namespace lotflow
