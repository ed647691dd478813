// Cbc 2.10 cannot be relied on to check rows that it does not know before it accepts a solution. So it solves
// a relaxation, whose bounds are valid in any case, and starts again with the broken rows if it accepts a
// wrong one.
#include "search/mip/branch_and_cut.hpp"

#include <CbcCompareObjective.hpp>
#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CglCutGenerator.hpp>

#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <ClpEventHandler.hpp>

#include <algorithm>
#include <climits>

#include "search/mip/scaled_lp.hpp"

namespace lotflow::search {
namespace {

// Of the best cost. Solutions must save this much, which is well within the tolerance of a proof.
constexpr double least_saving = proof_tolerance / 5;

class CutSolver {
 public:
  CutSolver(const Formulation& formulation, Run& run, const CutSearch& search);

  std::uint64_t solve() {
    while (solve_root() && !search_.stops_at_root && nodes_ < run_.max_candidates() && !branch()) {
    }
    return nodes_;
  }

  // Cbc takes an interrupted LP for an infeasible one, so nothing that it says afterwards counts.
  bool interrupts_lp() { return is_interrupted_ = is_interrupted_ || run_.is_over(); }

  void add_cuts(const OsiSolverInterface& solver, OsiCuts& cuts, bool is_root) {
    if (solver.getNumCols() != std::ssize(formulation_.model.columns()) || run_.is_over()) return;
    if (is_root && !is_interrupted_ && solver.isProvenOptimal()) report_bound(solver.getObjValue());
    for (const OsiRowCut& cut : lp_.separate(separators_, solver.getColSolution())) cuts.insert(cut);
  }

  // Returns whether Cbc is to go on. Its cutoff must be left alone here, or an assertion of its own can fail.
  bool observe(const CbcModel& model) {
    take_solution(model);
    if (!is_interrupted_) report_bound(model.getBestPossibleObjValue());

    return broken_.empty() && !run_.is_over();
  }

 private:
  double cutoff() const {
    const double best = std::min(best_, run_.board().cost());
    return best == never ? COIN_DBL_MAX : lp_.objective(best * (1 - least_saving));
  }

  void report_bound(double objective) {
    objective = std::min({objective, cutoff(), wrong_objective_});
    run_.report_bound(objective == COIN_DBL_MAX ? never : lp_.money(objective));
  }

  bool solve_root();
  bool branch();
  void take_solution(const CbcModel& model);

  const Formulation& formulation_;
  Run& run_;
  const CutSearch& search_;
  ScaledLp lp_;
  std::vector<Separator> separators_;
  std::vector<OsiRowCut> broken_;          // by the solution that Cbc has accepted
  double wrong_objective_ = COIN_DBL_MAX;  // of that solution
  double seen_objective_ = COIN_DBL_MAX;
  double best_ = never;
  std::uint64_t nodes_ = 0;
  int restarts_ = 0;
  bool is_interrupted_ = false;
};

class LpWatch final : public ClpEventHandler {
 public:
  explicit LpWatch(CutSolver& solver) : solver_(&solver) {}
  ClpEventHandler* clone() const override { return new LpWatch(*this); }
  int event(Event event) override { return event == endOfIteration && solver_->interrupts_lp() ? 0 : -1; }

 private:
  CutSolver* solver_;
};

class TreeWatch final : public CbcEventHandler {
 public:
  explicit TreeWatch(CutSolver& solver) : solver_(&solver) {}
  CbcEventHandler* clone() const override { return new TreeWatch(*this); }
  using CbcEventHandler::event;
  CbcAction event(CbcEvent event) override {
    return event != node || solver_->observe(*model_) ? noAction : stop;
  }

 private:
  CutSolver* solver_;
};

class OwnCuts final : public CglCutGenerator {
 public:
  explicit OwnCuts(CutSolver& solver) : solver_(&solver) {}
  CglCutGenerator* clone() const override { return new OwnCuts(*this); }
  void generateCuts(const OsiSolverInterface& solver, OsiCuts& cuts, const CglTreeInfo info) override {
    solver_->add_cuts(solver, cuts, !info.inTree);
  }

 private:
  CutSolver* solver_;
};

void tune(CbcModel& model, const LinearModel& linear) {
  model.setCutoffIncrement(1e-6);
  model.setIntegerTolerance(1e-7);
  std::vector<int> priorities;
  for (const Column& column : linear.columns()) {
    if (column.priority > 0) priorities.push_back(column.priority);
  }
  if (!priorities.empty()) model.passInPriorities(priorities.data(), false);

  // General cuts slow a small search down. In a large one they gain more than trial branches, whose LPs are
  // slow.
  constexpr std::size_t most_small_columns = 1500;
  if (linear.columns().size() <= most_small_columns) return;
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  constexpr int at_root_only = -99;
  CglGomory gomory;
  CglMixedIntegerRounding2 rounding;
  model.addCutGenerator(&gomory, at_root_only, "Gomory");
  model.addCutGenerator(&rounding, at_root_only, "rounding");
  if (model.getCutoff() >= 1e50) return;
  CbcCompareObjective lowest_first;  // with a good plan in hand, only the bound is left to improve
  model.setNodeComparison(lowest_first);
}

CutSolver::CutSolver(const Formulation& formulation, Run& run, const CutSearch& search)
    : formulation_(formulation),
      run_(run),
      search_(search),
      lp_(formulation.model),
      separators_(formulation.rules) {
  separators_.insert(separators_.end(), formulation.cuts.begin(), formulation.cuts.end());
  const LpWatch watch(*this);
  lp_.solver().getModelPtr()->passInEventHandler(&watch);
}

// Returns whether there is more to do.
bool CutSolver::solve_root() {
  OsiClpSolverInterface& solver = lp_.solver();
  double bound = -never;
  for (int stalls = 0; !run_.is_over();) {
    solver.resolve();
    if (!is_interrupted_ && solver.isProvenPrimalInfeasible()) {
      report_bound(COIN_DBL_MAX);
      return false;
    }
    const double before = std::exchange(bound, lp_.proved_bound());
    run_.report_bound(bound);

    if (is_interrupted_ || !solver.isProvenOptimal()) return false;
    const std::vector<OsiRowCut> cuts = lp_.separate(separators_, solver.getColSolution());
    const bool rises = bound - before > 1e-5 * bound;
    stalls = rises ? 0 : stalls + 1;
    if (cuts.empty() || stalls > (search_.stops_at_root ? 200 : 5)) return true;
    if (rises && restarts_ == 0) lp_.drop_slack_cuts();
    lp_.add_cuts(cuts);
  }
  return false;
}

void CutSolver::take_solution(const CbcModel& model) {
  if (model.bestSolution() == nullptr || model.getObjValue() >= seen_objective_) return;
  seen_objective_ = model.getObjValue();
  std::vector<OsiRowCut> broken = lp_.separate(formulation_.rules, model.bestSolution());
  if (!broken.empty()) {
    broken_.insert(broken_.end(), broken.begin(), broken.end());
    wrong_objective_ = seen_objective_;
    return;
  }
  if (!is_interrupted_) best_ = std::min(best_, lp_.money(seen_objective_));
  if (search_.on_solution) search_.on_solution(lp_.values(model.bestSolution()), lp_.money(seen_objective_));
}

// Returns whether that was the last search.
bool CutSolver::branch() {
  CbcModel model(lp_.solver());
  model.setLogLevel(0);
  model.setPrintFrequency(4);  // which is also how often Cbc updates its bound
  model.setCutoff(cutoff());
  model.setMaximumNodes(static_cast<int>(std::min<std::uint64_t>(INT_MAX, run_.max_candidates() - nodes_)));
  tune(model, formulation_.model);
  const TreeWatch watch(*this);
  model.passInEventHandler(&watch);
  OwnCuts own(*this);
  model.addCutGenerator(&own, 1, "lotflow");

  broken_.clear();
  seen_objective_ = wrong_objective_ = COIN_DBL_MAX;
  model.branchAndBound();
  nodes_ += std::max(1, model.getNodeCount());
  take_solution(model);
  if (!is_interrupted_ && model.status() == 0) report_bound(COIN_DBL_MAX);
  lp_.add_cuts(broken_);
  ++restarts_;

  return broken_.empty() || is_interrupted_;
}

}  // namespace

const bool has_coin = true;

std::uint64_t branch_and_cut(const Formulation& formulation, Run& run, const CutSearch& search) {
  return CutSolver(formulation, run, search).solve();
}

}  // namespace lotflow::search
