#pragma once

#include "model/network/inventory.hpp"
#include "solver/master/formulation.hpp"

namespace entrepot::solver {

/// The extended polymatroid cut that is tightest at a point. A root is concave, so its tangent is no cut; but over
/// yes-or-no members it is submodular, and this cut holds at every integer point (Atamtürk, Berenguer and Shen).
/// With the members in any order and P(k) those before k, f(S) ≥ f(∅) + Σ over k in S of [f(P(k) + k) − f(P(k))],
/// because k raises f on top of S's part of P(k) by no less than on top of all of P(k).
/// A cost with a common part is not submodular, so f is a concave cost under it, which is exact at the point.
[[nodiscard]] Row polymatroid_cut(const PooledRoots& roots, std::span<const double> point);

/// A root lies above its chord over each piece of its sum. Polymatroid cuts are exact only where every member is whole,
/// and this one is at the ends of the pieces. The pool must have pieces.
[[nodiscard]] Row chord_cut(const PooledRoots& roots, std::span<const double> point);

/// Polymatroid cuts that are exact for the demands that an integer point gives the stock, at whichever level it has
/// them. They differ in the order among equals, so that they are also tight at many of the point's neighbours.
[[nodiscard]] std::vector<Row> polymatroid_cuts_around(const PooledRoots& roots, std::span<const double> point);

/// What a point pools.
[[nodiscard]] Load load_at(const PooledRoots& roots, std::span<const double> point);

/// What sets the order quantities of the stocks in a space at a point.
[[nodiscard]] std::vector<model::OrderTerms> order_terms(const Instance& instance, const SharedSpace& space,
                                                         std::span<const double> point);

/// Ordering and cycle stock cost at least what they would if space could be rented freely at this price, less the
/// rent on the space left by safety stock. It holds for any rent, and is exact at the one where the space just fills:
///     Σ (A·D/Q + h·Q/2) ≥ Σ (A·D/Q + h·Q/2) + ρ·(Σ v·Q − free) ≥ Σ √(2·A·(h + 2·ρ·v)·D) − ρ·free.
/// With a minimum order, the least over Q is convex in √D, and the cut takes its tangent at the point.
[[nodiscard]] Row rent_cut(const Instance& instance, const SharedSpace& space, double rent, double money,
                           std::span<const double> point);

/// A lifted cover cut from a capacity row's yes-or-no columns, which the point may or may not break.
[[nodiscard]] std::optional<Row> cover_cut(const LinearProgram& program, const Row& capacity,
                                           std::span<const double> point);

/// By how much a point breaks a row; negative if it does not.
[[nodiscard]] double violation(const Row& row, std::span<const double> point);

}  // namespace entrepot::solver
