// The basis as a threaded index (Glover, Klingman and Stutz): `next` runs through the nodes in preorder
// and back to the root, so a subtree is the `size` nodes from its top to its `last`.
//
// A tree arc's flow lives in its lower node, as the room left in each direction. Negative room is a
// violated bound. Sending flow along a path therefore reads no arc.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "lotflow/netflow.hpp"
#include "netflow/journaled.hpp"

namespace lotflow::netflow {

inline constexpr NodeId no_node = -1;

struct TreeNode {
  std::uint64_t potential = 0;  // modulo 2^64: either side of a cut may move, and only differences count
  Flow room_up = 0;             // how much more may flow to the parent
  Flow room_down = 0;           // how much more may flow from the parent
  std::uint64_t cut = 0;        // the latest cut that had this node on its smaller side
  NodeId parent = no_node;
  ArcId arc = -1;  // to the parent
  NodeId next = root;
  NodeId previous = root;
  NodeId last = root;
  std::int32_t size = 1;
  bool suspect = false;  // listed as possibly violated
  bool saved = false;

  Flow violation() const { return -std::min(room_up, room_down); }
};

// The smaller of the two parts into which the tree falls without one arc.
struct Side {
  std::span<const NodeId> nodes;
  bool is_subtree = true;
};

class BasisTree {
 public:
  // A star in which node n hangs from the root by arc `first_arc + n`, with no room either way.
  BasisTree(NodeId nodes, ArcId first_arc) : nodes_(nodes), side_(nodes) {
    suspects_.reserve(nodes);
    committed_suspects_.reserve(nodes);
    for (NodeId id = 0; id < nodes; ++id) {
      TreeNode& node = nodes_.change(id);
      node.parent = id == root ? no_node : root;
      node.arc = first_arc + id;
      node.last = id == root ? nodes - 1 : id;
      node.size = id == root ? nodes : 1;
      link(id, (id + 1) % nodes);
    }
  }

  NodeId size() const { return nodes_.size(); }
  const TreeNode& operator[](NodeId id) const { return nodes_[id]; }

  // potential(from) - potential(to)
  Cost drop(NodeId from, NodeId to) const {
    return static_cast<Cost>(nodes_[from].potential - nodes_[to].potential);
  }

  void set_room(NodeId id, Flow up, Flow down) {
    TreeNode& node = nodes_.change(id);
    node.room_up = up;
    node.room_down = down;
    watch(id, node);
  }

  // Sends `amount` along the tree and returns the highest node on the way.
  NodeId send(NodeId from, NodeId to, Flow amount) {
    while (from != to) {
      const bool upwards = nodes_[from].size < nodes_[to].size;
      NodeId& id = upwards ? from : to;
      const Flow up = upwards ? amount : -amount;
      const TreeNode& node = nodes_[id];
      set_room(id, node.room_up - up, node.room_down + up);
      id = node.parent;
    }
    return from;
  }

  // The node with the largest violation among the latest suspects, or no_node if the flow is feasible.
  // Looking at a few keeps a cold start, where nearly every node is violated, from taking quadratic time.
  NodeId badly_violated() {
    constexpr int sample = 32;
    NodeId worst = no_node;
    Flow largest = 0;
    int seen = 0;
    for (std::size_t at = suspects_.size(); at-- > 0 && seen < sample;) {
      const NodeId id = suspects_[at];
      const Flow violation = nodes_[id].violation();
      if (violation <= 0) {
        nodes_.change(id).suspect = false;
        suspects_[at] = suspects_.back();
        suspects_.pop_back();
        continue;
      }
      ++seen;
      if (violation > largest) {
        largest = violation;
        worst = id;
      }
    }
    return worst;
  }

  // Bland's choice: the violated arc of the lowest index.
  NodeId first_violated() const {
    NodeId first = no_node;
    for (const NodeId id : suspects_) {
      if (nodes_[id].violation() > 0 && (first == no_node || nodes_[id].arc < nodes_[first].arc)) first = id;
    }
    return first;
  }

  // Cuts above `top`. The result, and on_side(), hold until the next call.
  Side smaller_side(NodeId top) {
    const TreeNode& node = nodes_[top];
    const bool is_subtree = 2 * node.size <= size();
    const std::size_t count = is_subtree ? node.size : size() - node.size;
    const std::uint64_t cut = ++cuts_;
    NodeId id = is_subtree ? top : nodes_[node.last].next;
    for (std::size_t at = 0; at < count; ++at) {
      side_[at] = id;
      nodes_.scratch(id).cut = cut;
      id = nodes_[id].next;
    }
    return {{side_.data(), count}, is_subtree};
  }

  bool on_side(NodeId id) const { return nodes_[id].cut == cuts_; }

  // Raises the subtree's potentials relative to the rest, by moving the smaller side.
  void raise_subtree(const Side& side, Cost amount) {
    if (amount == 0) return;
    const auto shift = static_cast<std::uint64_t>(side.is_subtree ? amount : -amount);
    for (const NodeId id : side.nodes) nodes_.change(id).potential += shift;
  }

  // Hangs the subtree of `top` from `outer` instead, by `arc`, which ends at `inner` inside the subtree.
  // `join` is the common ancestor of the old and the new parent. The caller sets the room of `inner`.
  void rehang(NodeId top, NodeId inner, NodeId outer, NodeId join, ArcId arc) {
    detach(top, join);
    reroot(top, inner);
    attach(inner, outer, join, arc);
  }

  void commit() {
    nodes_.commit();
    committed_suspects_ = suspects_;
  }

  void rollback() {
    nodes_.rollback();
    suspects_ = committed_suspects_;
  }

 private:
  void watch(NodeId id, TreeNode& node) {
    if (node.violation() <= 0 || node.suspect) return;
    node.suspect = true;
    suspects_.push_back(id);
  }

  void link(NodeId first, NodeId second) {
    nodes_.change(first).next = second;
    nodes_.change(second).previous = first;
  }

  void replace_last(NodeId lowest, NodeId old_last, NodeId new_last) {
    for (NodeId id = lowest; id != no_node && nodes_[id].last == old_last; id = nodes_[id].parent) {
      nodes_.change(id).last = new_last;
    }
  }

  void grow(NodeId lowest, NodeId join, std::int32_t count) {
    for (NodeId id = lowest; id != join; id = nodes_[id].parent) nodes_.change(id).size += count;
  }

  void detach(NodeId top, NodeId join) {
    const TreeNode& node = nodes_[top];
    link(node.previous, nodes_[node.last].next);
    replace_last(node.parent, node.last, node.previous);
    grow(node.parent, join, -node.size);
  }

  // Turns the path from `inner` up to `top` around. In the new preorder each node on it follows its old
  // child's nodes, with what stood before and after that child's subtree.
  void reroot(NodeId top, NodeId inner) {
    const std::int32_t total = nodes_[top].size;
    TreeNode child = nodes_[inner];
    NodeId after_child = nodes_[child.last].next;
    NodeId end = child.last;
    for (NodeId id = inner; id != top;) {
      const NodeId parent_id = child.parent;
      const TreeNode parent = nodes_[parent_id];
      link(end, parent_id);
      end = child.previous;
      if (parent.last != child.last) {
        link(end, after_child);
        end = parent.last;
        after_child = nodes_[end].next;
      }
      TreeNode& turned = nodes_.change(parent_id);
      turned.parent = id;
      turned.arc = child.arc;
      turned.size = total - child.size;
      set_room(parent_id, child.room_down, child.room_up);
      child = parent;
      id = parent_id;
    }
    for (NodeId id = top; id != inner; id = nodes_[id].parent) nodes_.change(id).last = end;
    TreeNode& new_top = nodes_.change(inner);
    new_top.last = end;
    new_top.size = total;
  }

  void attach(NodeId top, NodeId outer, NodeId join, ArcId arc) {
    TreeNode& node = nodes_.change(top);
    node.parent = outer;
    node.arc = arc;
    link(node.last, nodes_[outer].next);
    link(outer, top);
    replace_last(outer, outer, node.last);
    grow(outer, join, node.size);
  }

  Journaled<TreeNode> nodes_;
  std::vector<NodeId> suspects_;  // holds every violated node
  std::vector<NodeId> committed_suspects_;
  std::vector<NodeId> side_;
  std::uint64_t cuts_ = 0;
};

}  // namespace lotflow::netflow
