#pragma once

#include <cstddef>
#include <vector>

namespace entrepot::etl {

/// The stocks that are marked, each with its hub's place in the new list. A marked stock's hub must be marked too.
template <typename Stock>
[[nodiscard]] std::vector<Stock> chosen_stocks(const std::vector<Stock>& stocks, const std::vector<bool>& is_chosen) {
    std::vector<Stock> chosen;
    std::vector<std::size_t> new_places(stocks.size());
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        new_places[place] = chosen.size();
        if (is_chosen[place]) chosen.push_back(stocks[place]);
    }
    for (Stock& stock : chosen) {
        if (stock.hub) stock.hub = new_places[*stock.hub];
    }
    return chosen;
}

}  // namespace entrepot::etl
