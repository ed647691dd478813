#include "search/local/pricing/evaluator.hpp"

#include <map>

#include "bench/peer_pricer.hpp"
#include "bench/rescale.hpp"
#include "core/diagnosis.hpp"
#include "search/local/moves/meyr_moves.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/instances.hpp"

namespace lotflow::test {
namespace {

using search::Verdict;

search::Penalties random_penalties(const search::Tables& tables, Random& random) {
  search::Penalties penalties;
  for (const auto& product : tables.products)
    penalties.shortage.push_back(product.deterrent_rate * 3 * random.uniform());
  if (random.chance(0.5)) return penalties;
  for (Slot slot = 0; slot < tables.idle.slots(); ++slot) {
    penalties.overtime.push_back(tables.typical_time_rate * 20 * random.uniform());
  }
  return penalties;
}

void draft_at_random(Draft& draft, Random& random) {
  draft.clear();
  if (random.chance(0.3)) search::ExchangeLots().propose(draft, random);
  if (random.chance(0.3) && draft.edited().empty()) search::DeleteLot().propose(draft, random);
  if (random.chance(0.5) || draft.edited().empty()) search::InsertLot().propose(draft, random);
  if (random.chance(0.05))
    draft.edit(random.below(draft.pattern().slots())).push_back(random.below(draft.pattern().products));
}

// The cutoff is often a hair from the candidate's true cost, where a bound that is too high would show.
Verdict judge_against_peer(search::Evaluator& evaluator, const bench::PeerPricer& peer, Draft& draft,
                           Random& random) {
  std::vector<Sequence> sequences(draft.pattern().slots());
  for (Slot slot = 0; slot < draft.pattern().slots(); ++slot) sequences[slot] = draft.view(slot);
  const auto price = peer.price(sequences);
  const double before = evaluator.cost();
  const double hair = random.chance(0.5) ? 1 + 1e-7 : 1 - 1e-7;
  const double cutoff =
      price && random.chance(0.3) ? price->cost * hair : before * (1 + 0.05 * random.uniform());

  const Verdict verdict = evaluator.judge(draft, cutoff);
  REQUIRE((verdict == Verdict::refused_by_rules) == !price);
  if (price && verdict != Verdict::unchanged)
    REQUIRE((verdict == Verdict::accepted) == (price->cost < cutoff));
  if (verdict == Verdict::accepted || verdict == Verdict::unchanged)
    REQUIRE(evaluator.cost() == about(price->cost));
  if (verdict != Verdict::accepted) REQUIRE(evaluator.cost() == before);
  return verdict;
}

TEST_CASE("every verdict is that of a full solve from scratch, at any scale") {
  std::map<Verdict, int> seen;
  for (int seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Random random(seed, 0);
    const Shape shape{random.between(2, 6), random.between(1, 6), random.between(1, 3)};
    const Instance instance = bench::rescaled(random_instance(shape, random), std::pow(1e9, seed % 3 - 1),
                                              std::pow(1e7, seed / 3 % 3 - 1));
    if (prove_infeasible(instance).value_or("").find("must start") != std::string::npos) continue;
    const search::Tables tables(instance);
    search::Evaluator evaluator(tables, random_penalties(tables, random));
    bench::PeerPricer peer(instance);
    Draft draft(evaluator.pattern());
    for (int step = 0; step < 500; ++step) {
      if (step % 100 == 0) {
        const search::Penalties penalties = random_penalties(tables, random);
        evaluator.set_penalties(penalties);
        peer.set_penalties(penalties, tables.time_grid.step());
      }
      draft_at_random(draft, random);
      ++seen[judge_against_peer(evaluator, peer, draft, random)];
    }
  }
  REQUIRE(seen.size() == 5);
  for (const auto& entry : seen) CHECK(entry.second > 500);
}

}  // namespace
}  // namespace lotflow::test
