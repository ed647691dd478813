#include "search/mip/scaled_lp.hpp"

#include <algorithm>
#include <cmath>

namespace lotflow::search {
namespace {

constexpr double typical_objective_entry = 1e3;
constexpr double largest_entry = 1e12;  // lowering a cost or raising a limit to this keeps every bound valid

double median_cost(const LinearModel& model) {
  std::vector<double> costs;
  for (const Column& column : std::span(model.columns()).subspan(1)) {
    if (column.cost > 0) costs.push_back(column.cost * column.scale);
  }
  if (costs.empty()) return 1;
  const auto middle = costs.begin() + std::ssize(costs) / 2;
  std::nth_element(costs.begin(), middle, costs.end());
  return *middle;
}

}  // namespace

ScaledLp::ScaledLp(const LinearModel& model)
    : model_(model),
      constant_(model.columns().front().cost),
      money_unit_(median_cost(model) / typical_objective_entry) {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> costs;
  for (const Column& column : model.columns()) {
    lower.push_back(column.lower / column.scale);
    upper.push_back(column.upper / column.scale);
    costs.push_back(std::min(largest_entry, column.cost * column.scale / money_unit_));
  }
  costs[LinearModel::one] = 0;

  std::vector<double> least;
  std::vector<double> most;
  std::vector<double> factors;
  std::vector<int> columns;
  std::vector<CoinBigIndex> starts{0};
  for (const Row& row : model.rows()) {
    const OsiRowCut cut = scaled(row);
    const CoinPackedVector& terms = cut.row();
    least.push_back(cut.lb());
    most.push_back(cut.ub());
    factors.insert(factors.end(), terms.getElements(), terms.getElements() + terms.getNumElements());
    columns.insert(columns.end(), terms.getIndices(), terms.getIndices() + terms.getNumElements());
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  const CoinPackedMatrix matrix(false, static_cast<int>(costs.size()), static_cast<int>(least.size()),
                                starts.back(), factors.data(), columns.data(), starts.data(), nullptr);
  solver_.messageHandler()->setLogLevel(0);
  solver_.getModelPtr()->setLogLevel(0);
  solver_.loadProblem(matrix, lower.data(), upper.data(), costs.data(), least.data(), most.data());
  for (int at = 0; at < std::ssize(costs); ++at) {
    if (model.columns()[at].priority > 0) solver_.setInteger(at);
  }
  ClpSolve options;
  options.setSolveType(ClpSolve::useDual);
  options.setPresolveType(ClpSolve::presolveOff);
  options.setSpecialOption(2, 1);  // no signal handler
  solver_.setSolveOptions(options);
}

std::vector<double> ScaledLp::values(const double* solution) const {
  std::vector<double> values;
  values.reserve(model_.columns().size());
  for (const Column& column : model_.columns()) values.push_back(*solution++ * column.scale);
  return values;
}

OsiRowCut ScaledLp::scaled(Row row) const {
  row.sum.combine();
  std::vector<int> columns;
  std::vector<double> factors;
  double largest = 0;
  double smallest = COIN_DBL_MAX;
  for (const Term& term : row.sum.terms()) {
    columns.push_back(term.column);
    factors.push_back(term.factor * model_.columns()[term.column].scale);
    largest = std::max(largest, std::abs(factors.back()));
    smallest = std::min(smallest, std::abs(factors.back()));
  }
  const double unit = factors.empty() ? 1 : std::max(std::sqrt(largest * smallest), 1e-3 * largest);
  for (double& factor : factors) factor /= unit;
  const double side = row.side / unit;
  OsiRowCut cut;
  cut.setRow(static_cast<int>(columns.size()), columns.data(), factors.data(), false);
  cut.setLb(row.sense == Sense::at_most ? -COIN_DBL_MAX : side);
  cut.setUb(row.sense == Sense::at_least || (row.sense == Sense::at_most && side > largest_entry)
                ? COIN_DBL_MAX
                : side);
  cut.setGloballyValid();
  return cut;
}

std::vector<OsiRowCut> ScaledLp::separate(std::span<const Separator> separators,
                                          const double* solution) const {
  const std::vector<double> unscaled = values(solution);
  std::vector<Row> rows;
  for (const Separator& separator : separators) separator(unscaled, rows);
  std::vector<OsiRowCut> cuts;
  cuts.reserve(rows.size());
  for (Row& row : rows) cuts.push_back(scaled(std::move(row)));
  return cuts;
}

void ScaledLp::add_cuts(const std::vector<OsiRowCut>& cuts) {
  solver_.applyRowCuts(static_cast<int>(cuts.size()), cuts.data());
}

void ScaledLp::drop_slack_cuts() {
  std::vector<int> slack;
  const double* activity = solver_.getRowActivity();
  for (auto row = static_cast<int>(model_.rows().size()); row < solver_.getNumRows(); ++row) {
    if (std::min(activity[row] - solver_.getRowLower()[row], solver_.getRowUpper()[row] - activity[row]) >
        1e-4)
      slack.push_back(row);
  }
  solver_.deleteRows(static_cast<int>(slack.size()), slack.data());
}

double ScaledLp::proved_bound() const {
  std::vector<double> duals(solver_.getRowPrice(), solver_.getRowPrice() + solver_.getNumRows());
  long double bound = 0;
  for (int row = 0; row < solver_.getNumRows(); ++row) {
    const double side = (duals[row] > 0 ? solver_.getRowLower() : solver_.getRowUpper())[row];
    if (std::abs(side) > 1e29) duals[row] = 0;
    bound += duals[row] * side;
  }
  std::vector<double> paid(solver_.getNumCols());
  solver_.getMatrixByCol()->transposeTimes(duals.data(), paid.data());
  for (int column = 0; column < solver_.getNumCols(); ++column) {
    const double reduced = solver_.getObjCoefficients()[column] - paid[column];
    bound += reduced * (reduced > 0 ? solver_.getColLower() : solver_.getColUpper())[column];
  }
  return std::isfinite(bound) ? money(static_cast<double>(bound)) : 0;
}

}  // namespace lotflow::search
