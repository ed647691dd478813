#include "search/discrete/mirror_search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "search/discrete/layer.hpp"

namespace lotflow::search {
namespace {

constexpr std::size_t most_shards = 32;
constexpr std::size_t least_shard_width = 512;
constexpr std::size_t offers_per_state = 3;  // that are looked at, as many offers are the same state

int longest_step(const SetupNetwork& network) {
  int longest = 1;
  for (const std::vector<SetupArc>& arcs : network.arcs_into)
    longest = std::max(longest, arcs.back().time + 1);
  return longest;
}

// What a pass shares among its threads.
struct Pass {
  Pass(const SetupNetwork& given, const Guide& bounds, const PassLimits& limits);

  const SetupNetwork& network;
  const Guide& guide;
  double cutoff;
  std::size_t shards;
  std::vector<Layer> layers;        // by period, and one more for the depot
  std::vector<StateKey> unit_keys;  // by item
  std::vector<StateKey> node_keys;
  Matrix arc_costs;                                             // [head][tail]; the last head is the depot
  std::vector<std::vector<std::vector<SetupArc>>> arcs_before;  // [item][unit]: those that the windows leave
};

bool may_precede(const SetupNetwork& network, const SetupArc& arc, int item, const Unit& unit) {
  if (!network.is_item(arc.tail) || arc.tail == network.initial_node || arc.tail == item) return true;
  return std::ranges::any_of(network.units(arc.tail), [&](const Unit& other) {
    return network.windows.has_arc(other, arc.time, unit);
  });
}

Pass::Pass(const SetupNetwork& given, const Guide& bounds, const PassLimits& limits)
    : network(given),
      guide(bounds),
      cutoff(limits.cutoff),
      shards(std::clamp<std::size_t>(std::bit_floor(limits.width / least_shard_width), 1, most_shards)),
      layers(network.problem.periods + 2),
      arc_costs(network.nodes() + 1, std::vector<double>(network.nodes())),
      arcs_before(network.items()) {
  Random random(0, 0);
  const auto word = [&] { return static_cast<std::uint64_t>(random.uniform() * 0x1p32); };
  const auto key = [&] {
    const std::array words{word(), word(), word(), word()};
    return StateKey{words[0] << 32 | words[1], words[2] << 32 | words[3]};
  };
  for (int node = 0; node < network.nodes(); ++node) {
    unit_keys.push_back(key());
    node_keys.push_back(key());
    for (const SetupArc& arc : network.arcs_into[node]) arc_costs[node][arc.tail] = arc.cost;
  }
  for (int item = 0; item < network.items(); ++item) {
    for (const Unit& unit : network.units(item)) {
      std::erase_if(arcs_before[item].emplace_back(network.arcs_into[item]),
                    [&](const SetupArc& arc) { return !may_precede(network, arc, item, unit); });
    }
  }
}

// Builds one shard of each layer in turn.
class ShardBuilder {
 public:
  ShardBuilder(Pass& pass, std::size_t index, std::size_t width)
      : pass_(pass), network_(pass.network), items_(network_.items()), index_(index) {
    if (network_.problem.keeps_setup) seen_.resize(std::bit_ceil(std::min<std::size_t>(2 * width, 1 << 16)));
  }

  void build(int period, std::size_t width) {
    period_ = period;
    Shard& shard = pass_.layers[period][index_];
    offers_.clear();
    for (std::vector<Offer>& made : shard.offers) offers_.insert(offers_.end(), made.begin(), made.end());
    shard.offers = {};
    keep_best(offers_per_state * width);
    merge_equal_states();
    keep_best(width);
    shard.steps.reserve(offers_.size());
    shard.states.reserve(offers_.size());
    shard.counts.reserve(offers_.size() * items_);
    for (const Offer& offer : offers_) {
      if (admit(offer.step, shard) && period > 0) expand(shard, shard.steps.size() - 1);
    }
  }

  void expand_depot(const std::vector<SetupArc>& arcs) {
    period_ = network_.problem.periods + 1;
    follow(arcs, pass_.layers[period_][0], 0);
  }

  double least_dropped() const { return least_dropped_; }
  std::uint64_t judged() const { return judged_; }

 private:
  // The guide's bounds for all items while the line is elsewhere.
  struct Absence {
    double finite = 0;
    int blocked = 0;  // items for which that is impossible
  };

  const Shard& parent_shard(const Step& step) const {
    return pass_.layers[period_ + step.periods][step.parent_shard];
  }

  void keep_best(std::size_t count) {
    if (offers_.size() <= count) return;
    const auto end = offers_.begin() + static_cast<std::ptrdiff_t>(count);
    std::nth_element(offers_.begin(), end, offers_.end());
    least_dropped_ = std::min(least_dropped_, end->bound);
    offers_.resize(count);
  }

  // Equal states have equal bounds on their completions, so the lowest bound is the cheapest.
  void merge_equal_states() {
    constexpr auto vacant = static_cast<std::uint32_t>(-1);
    table_.assign(std::bit_ceil(2 * offers_.size() + 1), vacant);
    keys_.clear();
    for (const Offer offer : offers_) {
      const StateKey key =
          parent_shard(offer.step).states[offer.step.parent].key + pass_.node_keys[offer.step.node];
      std::size_t place = key.low & (table_.size() - 1);
      while (table_[place] != vacant && keys_[table_[place]] != key)
        place = (place + 1) & (table_.size() - 1);
      if (table_[place] == vacant) {
        table_[place] = static_cast<std::uint32_t>(keys_.size());
        offers_[keys_.size()] = offer;
        keys_.push_back(key);
      }
      offers_[table_[place]] = std::min(offers_[table_[place]], offer);
    }
    offers_.resize(keys_.size());
  }

  // Where idling keeps the setup, a state can wait, and so do all that an earlier one can. Otherwise the
  // waiting happens at idle nodes, whose states meet in the same layer anyway. Forgetting a state only loses
  // speed.
  bool is_dominated(const State& state) {
    if (seen_.empty()) return false;
    State& seen = seen_[state.key.low & (seen_.size() - 1)];
    if (seen.key == state.key && seen.cost <= state.cost) return true;
    seen = state;
    return false;
  }

  // A unit is made as late as it can be, given what follows it.
  bool admit(Step step, Shard& shard) {
    const Shard& from = parent_shard(step);
    const std::span counts(from.counts.data() + step.parent * items_, items_);
    State state = from.states[step.parent];
    state.cost += pass_.arc_costs[from.steps[step.parent].node][step.node];
    const int node = step.node;
    if (network_.is_item(node) && counts[node] > 0 &&
        period_ <= network_.units(node)[counts[node] - 1].latest) {
      const Item& item = network_.problem.items[node];
      state.cost += item.holding_cost * (item.units[counts[node] - 1].due - period_);
      if (is_dominated({state.key + pass_.node_keys[node], state.cost})) return false;
      state.key = state.key - pass_.unit_keys[node];
      step.makes_unit = 1;
    }
    shard.steps.push_back(step);
    shard.states.push_back(state);
    shard.counts.insert(shard.counts.end(), counts.begin(), counts.end());
    if (step.makes_unit != 0) --shard.counts[shard.counts.size() - items_ + node];
    return true;
  }

  void expand(const Shard& shard, std::size_t at) {
    const int node = shard.steps[at].node;
    const std::array<SetupArc, 1> waiting{{{node}}};
    if (!network_.is_item(node)) return follow(network_.arcs_into[node], shard, at);
    if (shard.steps[at].makes_unit == 0) return follow(waiting, shard, at);
    follow(pass_.arcs_before[node][shard.counts[at * items_ + node]], shard, at);
  }

  Absence absence(int period, const std::uint16_t* counts) const {
    Absence sum;
    for (int item = 0; item < items_; ++item) {
      const double bound = pass_.guide.off(period, item, counts[item]);
      sum.finite += bound < never ? bound : 0;
      sum.blocked += bound < never ? 0 : 1;
    }
    return sum;
  }

  double completion(int period, int node, const std::uint16_t* counts, Absence others) const {
    if (network_.is_item(node)) {
      const double own = pass_.guide.off(period, node, counts[node]);
      others.finite += pass_.guide.on(period, node, counts[node]) - (own < never ? own : 0);
      others.blocked -= own < never ? 0 : 1;
    }
    return others.blocked > 0 ? never : others.finite + pass_.guide.line(period, node);
  }

  void follow(std::span<const SetupArc> arcs, const Shard& shard, std::size_t at) {
    const State& state = shard.states[at];
    const std::uint16_t* counts = shard.counts.data() + at * items_;
    int work = 0;  // periods that the units left take at the least
    for (int item = 0; item < items_; ++item)
      work +=
          counts[item] +
          (counts[item] > 0 && item != network_.initial_node ? network_.windows.least_setup_time(item) : 0);

    const std::size_t target = state.key.high & (pass_.shards - 1);
    Absence others;
    for (int time = -1; const SetupArc& arc : arcs) {
      const int period = period_ - 1 - arc.time;
      if (period < work) return;
      const bool is_used_up =
          network_.is_item(arc.tail) ? counts[arc.tail] == 0 : arc.tail == network_.initial_node;
      if (is_used_up && (work > 0 || arc.tail != network_.initial_node)) continue;
      if (!is_used_up && network_.is_item(arc.tail) &&
          network_.units(arc.tail)[counts[arc.tail] - 1].latest < work)
        continue;
      if (std::exchange(time, arc.time) != arc.time) others = absence(period, counts);
      ++judged_;
      const double bound = state.cost + arc.cost + completion(period, arc.tail, counts, others);
      if (bound >= pass_.cutoff) continue;
      const Step step{static_cast<std::uint32_t>(at) & 0x7FFFFFF, static_cast<std::uint32_t>(index_) & 31,
                      static_cast<std::uint16_t>(arc.tail),
                      static_cast<std::uint16_t>((arc.time + 1) & 0x7FFF), 0};
      pass_.layers[period][target].offers[index_].push_back({bound, step});
    }
  }

  Pass& pass_;
  const SetupNetwork& network_;
  int items_;
  std::size_t index_;
  int period_ = 0;
  std::vector<Offer> offers_;
  std::vector<std::uint32_t> table_;
  std::vector<StateKey> keys_;
  std::vector<State> seen_;
  double least_dropped_ = never;
  std::uint64_t judged_ = 0;
};

// The tour may end at any node.
void leave_depot(Pass& pass, ShardBuilder& builder) {
  const SetupNetwork& network = pass.network;
  Shard& depot = pass.layers.back().emplace_back();
  depot.steps.push_back({.node = static_cast<std::uint16_t>(network.nodes())});
  depot.states.push_back({.cost = network.problem.stock_cost});
  for (const Item& item : network.problem.items)
    depot.counts.push_back(static_cast<std::uint16_t>(item.units.size()));
  std::vector<SetupArc> arcs(network.nodes());
  for (int node = 0; node < network.nodes(); ++node) arcs[node].tail = node;
  builder.expand_depot(arcs);
}

void read_schedule(const Pass& pass, PassResult& result) {
  for (const Shard& shard : pass.layers[0]) {
    if (shard.states.empty()) continue;
    result.cost = shard.states[0].cost;
    result.made.assign(pass.layers.size() - 1, -1);
    Step step = shard.steps[0];
    for (std::size_t period = step.periods; period < result.made.size(); period += step.periods) {
      step = pass.layers[period][step.parent_shard].steps[step.parent];
      if (step.makes_unit != 0) result.made[period] = step.node;
    }
  }
}

double least_open_bound(const Pass& pass) {
  double least = never;
  for (const Layer& layer : pass.layers) {
    for (const Shard& shard : layer) {
      for (const std::vector<Offer>& offers : shard.offers)
        least = std::accumulate(offers.begin(), offers.end(), least,
                                [](double low, const Offer& offer) { return std::min(low, offer.bound); });
    }
  }
  return least;
}

// The width at which the layers left can end in time, going by the recent ones.
class Pacer {
 public:
  explicit Pacer(const Run& run) : run_(run), last_(run.seconds()) {}

  std::size_t width(std::size_t most, std::size_t states_built, int layers_left) {
    constexpr double memory = 0.7;
    const double now = run_.seconds();
    seconds_ = memory * seconds_ + now - std::exchange(last_, now);
    states_ = memory * states_ + static_cast<double>(states_built);
    if (states_ < 1000) return most;
    const double fitting = 0.97 * states_ / seconds_ * (run_.time_limit() - now) / (layers_left + 2);
    return static_cast<std::size_t>(std::clamp(fitting, 1.0, static_cast<double>(most)));
  }

 private:
  const Run& run_;
  double last_;
  double seconds_ = 0;
  double states_ = 0;
};

}  // namespace

PassResult search_mirror(const SetupNetwork& network, const Guide& guide, const PassLimits& limits,
                         const Run& run) {
  Pass pass(network, guide, limits);
  const int reach = longest_step(network);
  const auto open_layer = [&](int period) {
    if (period >= 0)
      pass.layers[period].assign(pass.shards, {.offers = std::vector<std::vector<Offer>>(pass.shards)});
  };
  std::vector<ShardBuilder> builders;
  for (std::size_t index = 0; index < pass.shards; ++index)
    builders.emplace_back(pass, index, limits.width / pass.shards);
  int period = network.problem.periods;
  for (int ahead = 0; ahead < reach; ++ahead) open_layer(period - ahead);
  leave_depot(pass, builders[0]);

  PassResult result;
  Pacer pacer(run);
  for (std::size_t built = 0; period >= 0 && !run.is_over() && result.judged < run.max_candidates();
       --period) {
    open_layer(period - reach);
    const std::size_t width = limits.is_paced ? pacer.width(limits.width, built, period) : limits.width;
    const Run workers = run.on_threads(built < least_shard_width ? 1 : run.threads());
    workers.in_parallel(static_cast<int>(pass.shards),
                        [&](int index) { builders[index].build(period, (width - 1) / pass.shards + 1); });
    built = result.judged = 0;
    for (const Shard& shard : pass.layers[period]) built += shard.steps.size();
    for (const ShardBuilder& builder : builders) result.judged += builder.judged();
    result.states += built;
    if (period + reach >= std::ssize(pass.layers)) continue;
    for (Shard& shard : pass.layers[period + reach]) shard = {.steps = std::move(shard.steps)};
  }
  read_schedule(pass, result);
  result.bound = least_open_bound(pass);
  for (const ShardBuilder& builder : builders) result.bound = std::min(result.bound, builder.least_dropped());
  return result;
}

// Lists of offers may have twice the room that they use.
std::size_t affordable_width(const SetupNetwork& network, double megabytes) {
  const double live = sizeof(State) + 2.0 * network.items() + 2.0 * sizeof(Offer) * network.nodes();
  const double bytes = 1.0 * sizeof(Step) * network.problem.periods + (longest_step(network) + 2) * live;
  return static_cast<std::size_t>(std::clamp(megabytes * 1e6 / bytes, 1.0, 1e8));
}

}  // namespace lotflow::search
