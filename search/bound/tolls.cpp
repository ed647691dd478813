#include "search/bound/tolls.hpp"

#include <algorithm>
#include <numeric>

namespace lotflow::search {
namespace {

// Any finite value in place of `forbidden` keeps the tolls valid.
double ceiling_of(const Matrix& matrix) {
  double largest = 0;
  for (const std::vector<double>& row : matrix) {
    for (const double entry : row) largest = std::max(largest, entry == forbidden ? 0 : entry);
  }
  return 2 * largest;
}

class TollFinder {
 public:
  explicit TollFinder(const DenseLine& line)
      : items_(line.items()), clusters_(items_), top_(items_), ways_in_(items_) {
    std::iota(top_.begin(), top_.end(), 0);
    const double dearest = ceiling_of(line.cost);
    const double longest = ceiling_of(line.time);
    for (int to = 0; to < items_; ++to) {
      for (int from = 0; from < items_; ++from)
        ways_in_[to].emplace_back(std::min(line.cost[from][to], dearest),
                                  std::min(line.time[from][to], longest));
    }
  }

  // Follows the cheapest ways in backwards, and contracts each cycle that this closes.
  std::vector<Cluster> find() && {
    std::vector<int> path{0};
    for (int source = charge(0); source >= 0; source = charge(path.back())) {
      const auto cycle = std::find(path.begin(), path.end(), source);
      if (cycle == path.end()) {
        path.push_back(source);
        continue;
      }
      const int merged = contract({cycle, path.end()});
      path.erase(cycle, path.end());
      path.push_back(merged);
    }
    return std::move(clusters_);
  }

 private:
  using Way = std::pair<double, double>;  // cost and time, less the tolls so far

  // Sets the cluster's tolls. Returns the cluster from which it is cheapest to enter, or -1 if it holds all.
  int charge(int cluster) {
    std::vector<Way>& ways = ways_in_[cluster];
    int source = -1;
    double quickest = forbidden;
    for (int from = 0; from < items_; ++from) {
      if (top_[from] == cluster) continue;
      if (source < 0 || ways[from] < ways[source]) source = from;
      quickest = std::min(quickest, ways[from].second);
    }
    if (source < 0) return -1;
    const double cheapest = ways[source].first;
    clusters_[cluster] = {.cost = cheapest, .time = quickest};
    for (Way& way : ways) way = {way.first - cheapest, way.second - quickest};
    return top_[source];
  }

  int contract(const std::vector<int>& members) {
    const auto merged = static_cast<int>(clusters_.size());
    clusters_.emplace_back();
    std::vector<Way> ways(items_, {forbidden, forbidden});
    for (const int member : members) {
      clusters_[member].parent = merged;
      std::replace(top_.begin(), top_.end(), member, merged);
      const std::vector<Way> own = std::move(ways_in_[member]);
      for (int from = 0; from < items_; ++from)
        ways[from] = {std::min(ways[from].first, own[from].first),
                      std::min(ways[from].second, own[from].second)};
    }
    ways_in_.push_back(std::move(ways));
    return merged;
  }

  int items_;
  std::vector<Cluster> clusters_;
  std::vector<int> top_;                   // by item: the largest cluster that holds it
  std::vector<std::vector<Way>> ways_in_;  // [cluster][item outside it]
};

}  // namespace

std::vector<Cluster> find_tolls(const DenseLine& line) { return TollFinder(line).find(); }

}  // namespace lotflow::search
