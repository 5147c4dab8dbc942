// The two ways in which the searches number their nodes. In both, 0 is the depot.
#pragma once

#include <vector>

namespace routesim::routing {

/// A node of the whole Network.
enum class Node : int {};
inline constexpr Node kDepot{0};

/// A node of one Subproblem.
enum class LocalNode : int {};
inline constexpr LocalNode kLocalDepot{0};

constexpr int number_of(Node node) { return static_cast<int>(node); }
constexpr int number_of(LocalNode node) { return static_cast<int>(node); }

/// The nodes numbered from `first` up to but not including `last`.
template <class Index>
class NodeRange {
 public:
  struct Iterator {
    int number;

    Index operator*() const { return Index{number}; }
    void operator++() { ++number; }
    bool operator==(const Iterator&) const = default;
  };

  NodeRange(int first, int last) : first_(first), last_(last) {}

  [[nodiscard]] Iterator begin() const { return {first_}; }
  [[nodiscard]] Iterator end() const { return {last_}; }

 private:
  int first_;
  int last_;
};

/// A value for each node, which only that kind of node can look up.
template <class Index, class Value>
class NodeMap : private std::vector<Value> {
  using Values = std::vector<Value>;

 public:
  using Values::begin, Values::end, Values::size, Values::push_back, Values::resize;
  using Values::Values;

  Value& operator[](Index node) { return Values::operator[](number_of(node)); }
  const Value& operator[](Index node) const { return Values::operator[](number_of(node)); }
};

template <class Value>
using PerNode = NodeMap<Node, Value>;
template <class Value>
using PerLocalNode = NodeMap<LocalNode, Value>;

}  // namespace routesim::routing
