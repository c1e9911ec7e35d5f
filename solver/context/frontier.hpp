#pragma once

#include <map>

#include "model/network/unlimited.hpp"

namespace entrepot::solver {

/// The nodes of a tree that are still open, by bound.
template <class Node>
class Frontier {
public:
    explicit Frontier(double most_bytes) : most_bytes_(most_bytes) {}

    [[nodiscard]] bool empty() const { return nodes_.empty(); }
    [[nodiscard]] double least_bound() const { return empty() ? model::unlimited : nodes_.begin()->first; }
    [[nodiscard]] double bytes() const { return bytes_; }

    void push(Node node) {
        const double bytes = node.bytes();
        const double bound = node.bound;
        bytes_ += bytes;
        nodes_.emplace(bound, std::pair(std::move(node), bytes));
    }

    /// The node with the least bound. When memory runs short, the one with the highest, which is soonest finished with.
    Node pop() {
        auto entry = nodes_.extract(bytes_ < most_bytes_ ? nodes_.begin() : std::prev(nodes_.end()));
        bytes_ -= entry.mapped().second;
        return std::move(entry.mapped().first);
    }

private:
    std::multimap<double, std::pair<Node, double>> nodes_;
    double most_bytes_;
    double bytes_ = 0;
};

}  // namespace entrepot::solver
