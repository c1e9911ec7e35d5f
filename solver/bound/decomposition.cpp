#include "solver/bound/decomposition.hpp"

#include <numeric>
#include <utility>

namespace entrepot::solver {

Decomposition::Decomposition(SearchContext& context, const Scope& scope)
    : context_(context),
      instance_(context.instance),
      layout_(context.layout),
      scope_(scope),
      reduced_(instance_, layout_, scope),
      sources_(context, reduced_),
      hub_is_active_(instance_.stocks.size()),
      pairing_is_active_(layout_.together.size()),

      pricers_(context.workers.threads(), StockPricer(context, scope, reduced_, sources_, hubs_)),

      chosen_levels_(instance_.routes.size()),
      gates_(context, scope) {
    hubs_.feeds.resize(instance_.stocks.size());
    for (const int stock : indexes(instance_.stocks)) {
        first_choices_.push_back(static_cast<int>(choices_.size()));
        choices_.resize(choices_.size() + instance_.warehouses[instance_.stocks[stock].warehouse].sizes.size());
        if (!scope.has_level(instance_.stocks[stock].routes)) continue;
        live_stocks_.push_back(stock);
        for (const int route : instance_.stocks[stock].transfers())
            hubs_.feeds[instance_.routes[route].hub] |= scope.levels[route];
    }
    // The stocks of a warehouse then share the multipliers of its pairings, which are in the cache after the first.
    if (instance_.one_warehouse)
        std::ranges::stable_sort(live_stocks_, {}, [&](int stock) { return instance_.stocks[stock].warehouse; });
    constexpr std::size_t arcs_per_batch = 3000;
    std::size_t arcs = arcs_per_batch;
    for (const int at : indexes(live_stocks_)) {
        if (arcs >= arcs_per_batch) {
            batches_.push_back({at});
            arcs = 0;
        }
        arcs += scope.arcs[live_stocks_[at]]->size() + 30;
        batches_.back().last = at + 1;
    }
}

void Decomposition::for_each_stock(const std::function<void(int, StockPricer&)>& visit) {
    std::vector<double> work(batches_.size());
    context_.workers.run(static_cast<int>(batches_.size()), [&](int batch, int thread) {
        for (const int at : batches_[batch]) visit(live_stocks_[at], pricers_[thread]);
        work[batch] = pricers_[thread].take_work();
    });
    context_.work += std::accumulate(work.begin(), work.end(), 0.0);
}

void Decomposition::price_hubs(const Multipliers& multipliers) {
    const bool first_time = hubs_.least.empty();
    hubs_.least.resize(instance_.stocks.size());
    hubs_.most.resize(instance_.stocks.size());
    for (const int hub : first_time ? instance_.hubs : active_hubs_) {
        if (hubs_.feeds[hub] == 0) continue;
        const Slice demands = instance_.products[instance_.stocks[hub].product].demands;
        const double* asked = &multipliers[layout_.hub_links[hub]];
        double least = model::unlimited;
        double most = -model::unlimited;
        for (const int demand : demands) {
            const double per_unit = asked[demand - demands.first] / instance_.demands[demand].units;
            least = std::min(least, per_unit);
            most = std::max(most, per_unit);
        }
        hubs_.least[hub] = least - 1e-15 * std::abs(least);
        hubs_.most[hub] = most + 1e-15 * std::abs(most);
        context_.work += 4.0 * demands.size();
    }
}

void Decomposition::set_prices(const Multipliers& multipliers) {
    reduced_.set(multipliers);
    sources_.update();
    if (shortlists_) shortlists_->follow(multipliers);
    price_hubs(multipliers);

    const auto demands = static_cast<double>(instance_.demands.size());
    const double priced =
        static_cast<double>(std::ssize(multipliers) - layout_.signed_count) + demands +
        demands * static_cast<double>(active_pairings_.size()) / static_cast<double>(instance_.customers.size());
    context_.work += 3e3 + 2 * priced + 5.0 * static_cast<double>(instance_.routes.size());
}

void Decomposition::choose_stocks(const std::function<bool(int warehouse)>& is_wanted, bool roughly) {
    Shortlists* shortlists = shortlists_ ? &*shortlists_ : nullptr;
    for_each_stock([&](int stock, StockPricer& pricer) {
        const int warehouse = instance_.stocks[stock].warehouse;
        if (!is_wanted(warehouse)) return;
        const std::span choices =
            std::span(choices_).subspan(first_choices_[stock], instance_.warehouses[warehouse].sizes.size());
        pricer.choose(stock, choices, shortlists, roughly ? chosen_levels_.data() : nullptr);
        for (const StockChoice& choice : choices) {
            if (choice.level != none) chosen_levels_[choice.level] = 1;
        }
    });
}

void Decomposition::value_gates(const Multipliers& multipliers) {
    gates_.start(multipliers);
    for (const int stock : live_stocks_) {
        const std::vector<Warehouse::Size>& sizes = instance_.warehouses[instance_.stocks[stock].warehouse].sizes;
        for (const int size : indexes(sizes)) gates_.add(sizes[size].gate, choice(stock, size).value);
    }
    gates_.gather();
}

void Decomposition::price_stocks(const Multipliers& multipliers) {
    set_prices(multipliers);
    choose_stocks([](int) { return true; });
    value_gates(multipliers);
}

void Decomposition::price_busy_stocks(const Multipliers& multipliers, const std::vector<std::uint8_t>& at_rest,
                                      bool roughly) {
    set_prices(multipliers);
    choose_stocks([&](int warehouse) { return at_rest[warehouse] == 0; }, roughly);
    value_gates(multipliers);
}

void Decomposition::price_resting_stocks(const Multipliers& multipliers, const std::vector<std::uint8_t>& at_rest) {
    choose_stocks([&](int warehouse) { return at_rest[warehouse] != 0; });
    value_gates(multipliers);
}

/// A pairing's multipliers add up to nothing, but for rounding. This is no less than what that could add to the bound.
double Decomposition::rounding_in_pairings() {
    const auto of_pairing = [&](int pairing) {
        return std::max(
            0.0, sum_over(reduced_.multipliers() + layout_.together[pairing].first, layout_.together[pairing].size()));
    };
    if (!shortlists_ || !resting_rounding_) {
        resting_rounding_ = 0;
        for (const int pairing : indexes(layout_.together)) *resting_rounding_ += of_pairing(pairing);
    }
    double rounding = *resting_rounding_;
    for (const int pairing : active_pairings_) rounding += of_pairing(pairing);
    return rounding;
}

double Decomposition::value_with(double value_of_gates) {
    const double* multipliers = reduced_.multipliers();
    const double served = sum_over(multipliers, static_cast<int>(instance_.demands.size()));
    double value = served + value_of_gates;
    value -= rounding_in_pairings();
    // Rounding is also charged in all the sums, the largest of which are those of the demands' and the rules'
    // multipliers.
    const double rules = sum_over(multipliers + layout_.rules, static_cast<int>(instance_.rules.size()));
    return value - 1e-14 * (std::abs(served) + std::abs(value - served) + rules);
}

void Decomposition::activate_hub(int hub) {
    if (std::exchange(hub_is_active_[hub], 1) == 0) active_hubs_.push_back(hub);
}

void Decomposition::activate_pairing(int pairing) {
    if (std::exchange(pairing_is_active_[pairing], 1) != 0) return;
    active_pairings_.push_back(pairing);
    if (shortlists_) shortlists_->add_pairing(pairing);
}

void Decomposition::share_out(Slice parts, const std::function<void(int)>& visit) {
    constexpr std::size_t worth_sharing = 30;
    if (batches_.size() > worth_sharing) {
        context_.workers.run(parts.size(), [&](int part, int) { visit(parts.first + part); });
    } else {
        for (const int part : parts) visit(part);
    }
}

}  // namespace entrepot::solver
