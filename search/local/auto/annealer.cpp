#include "search/local/auto/annealer.hpp"

#include <algorithm>

#include "search/local/acceptance/budget_annealing.hpp"

namespace lotflow::search {
namespace {

Penalties first_penalties(const Tables& tables) {
  Penalties penalties{.overtime = std::vector<double>(tables.idle.slots(), 10 * tables.typical_time_rate)};
  for (const ProductTable& product : tables.products) penalties.shortage.push_back(product.deterrent_rate);
  return penalties;
}

std::unique_ptr<AcceptanceRule> make_rule(const AutoContext& context) {
  if (context.options.acceptance) return context.options.acceptance();
  const double scale = context.tables.typical_changeover;
  return std::make_unique<BudgetAnnealing>(context.settings.hot * scale, context.settings.cold * scale);
}

}  // namespace

Annealer::Annealer(const AutoContext& context, int stream)
    : context_(context),
      penalties_(first_penalties(context.tables)),
      walk_(context.tables, penalties_, Random(context.options.seed, stream)),
      rule_(make_rule(context)) {
  for (std::size_t at = 0; at < guided_moves.size(); ++at) {
    neighbourhood_.add(std::make_unique<GuidedMove>(guided_moves[at], walk_.evaluator(), context.detours),
                       context.settings.weights[at]);
  }
  neighbourhood_.add_extras(context.options.extra_moves);
}

void Annealer::advance(double progress, std::uint64_t candidates) {
  walk_.set_progress(progress);
  advance_at_fixed_penalties(candidates);
  if (walk_.candidates() < next_adaptation_) return;
  adapt_penalties();
  next_adaptation_ =
      walk_.candidates() + std::max(256, 2 * context_.tables.idle.products * context_.tables.idle.slots());
}

// Each penalty hovers where it is just high enough, so the walk can cross infeasible ground.
void Annealer::adapt_penalties() {
  const Tables& tables = context_.tables;
  const LotNetwork& network = walk_.evaluator().network();
  const auto adapt = [&](double& rate, bool is_paid, double least) {
    rate *= is_paid ? context_.settings.penalty_growth : context_.settings.penalty_decay;
    rate = std::min(std::max(rate, least), tables.highest_penalty);
  };
  for (Slot slot = 0; slot < tables.idle.slots(); ++slot) {
    adapt(penalties_.overtime[slot], network.overtime(slot) > 0, tables.typical_time_rate);
  }
  for (int product = 0; product < tables.idle.products; ++product) {
    adapt(penalties_.shortage[product], network.shortage(product) > 0,
          tables.products[product].deterrent_rate);
  }
  walk_.set_penalties(penalties_);
}

}  // namespace lotflow::search
