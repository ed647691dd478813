// The arcs that could enter the basis, listed at both ends in the one direction in which their flow can
// change. Tree arcs and arcs with equal bounds are absent, so the many closed arcs of a sparse network cost
// a cut scan nothing.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lotflow/netflow.hpp"

namespace lotflow::netflow {

struct ResidualArc {
  NodeId other;  // the far end
  ArcId arc;
  Cost cost;  // of one unit in the residual direction
};

class ResidualGraph {
 public:
  explicit ResidualGraph(const Network& network)
      : lists_(network.supply.size()), entries_(2 * network.arcs.size()), places_(network.arcs.size()) {
    std::vector<std::int32_t> degree(lists_.size());
    for (const Arc& arc : network.arcs) {
      ++degree[arc.tail];
      ++degree[arc.head];
    }
    std::int32_t begin = 0;
    for (std::size_t node = 0; node < lists_.size(); ++node) {
      const std::int32_t end = begin + degree[node];
      lists_[node] = {begin, begin, end, end};
      begin = end;
    }
  }

  std::span<const ResidualArc> leaving(NodeId node) const {
    return {entries_.data() + lists_[node].begin, entries_.data() + lists_[node].leaving_end};
  }

  std::span<const ResidualArc> arriving(NodeId node) const {
    return {entries_.data() + lists_[node].arriving_begin, entries_.data() + lists_[node].end};
  }

  void add(ArcId arc, NodeId from, NodeId to, Cost cost) {
    const Place place{lists_[from].leaving_end++, --lists_[to].arriving_begin};
    places_[arc] = place;
    entries_[place.leaving] = {to, arc, cost};
    entries_[place.arriving] = {from, arc, cost};
  }

  void remove(ArcId arc, NodeId from, NodeId to) {
    const Place place = places_[arc];
    entries_[place.leaving] = entries_[--lists_[from].leaving_end];
    places_[entries_[place.leaving].arc].leaving = place.leaving;
    entries_[place.arriving] = entries_[lists_[to].arriving_begin++];
    places_[entries_[place.arriving].arc].arriving = place.arriving;
  }

 private:
  // A node's share of the entries: leaving arcs fill it from the front, arriving arcs from the back.
  struct Lists {
    std::int32_t begin, leaving_end, arriving_begin, end;
  };
  struct Place {
    std::int32_t leaving, arriving;
  };

  std::vector<Lists> lists_;
  std::vector<ResidualArc> entries_;
  std::vector<Place> places_;
};

}  // namespace lotflow::netflow
