#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lotflow::netflow {

// An array that remembers each element's value before its first change. An element is saved at most
// once, so the journal never outgrows the array. `Item` needs a member `bool saved`.
template <class Item>
class Journaled {
 public:
  struct Entry {
    Item before;
    std::int32_t index;
  };

  explicit Journaled(std::size_t size) : items_(size), journal_(size) {}

  std::int32_t size() const { return static_cast<std::int32_t>(items_.size()); }
  const Item& operator[](std::int32_t index) const { return items_[index]; }

  Item& change(std::int32_t index) {
    Item& item = items_[index];
    if (!item.saved) {
      journal_[changed_++] = {item, index};
      item.saved = true;
    }
    return item;
  }

  // For scratch members, which a rollback need not restore.
  Item& scratch(std::int32_t index) { return items_[index]; }

  std::span<const Entry> journal() const { return {journal_.data(), changed_}; }

  void commit() {
    for (const Entry& entry : journal()) items_[entry.index].saved = false;
    changed_ = 0;
  }

  void rollback() {
    for (const Entry& entry : journal()) items_[entry.index] = entry.before;
    changed_ = 0;
  }

 private:
  std::vector<Item> items_;
  std::vector<Entry> journal_;
  std::size_t changed_ = 0;
};

}  // namespace lotflow::netflow
