#pragma once

#include <memory>

#include "etl/places/postcodes.hpp"
#include "etl/places/regions.hpp"
#include "etl/places/towns.hpp"

namespace entrepot::etl::places {

/// The lists of places. Each is read when it is first asked for, which may throw GazetteerError.
class Gazetteer {
public:
    explicit Gazetteer(DataFiles files) : files_(std::move(files)) {}

    /// The one of DataFiles::usual, which this thread keeps so that a run reads no list twice.
    [[nodiscard]] static Gazetteer& usual() {
        thread_local Gazetteer gazetteer(DataFiles::usual());
        return gazetteer;
    }

    [[nodiscard]] const Regions& regions() {
        return kept(regions_, [&] { return Regions(files_); });
    }
    [[nodiscard]] const Towns& world_towns() {
        return kept(world_towns_, [&] { return Towns::of_geonames(files_); });
    }
    [[nodiscard]] const Towns& us_places() {
        return kept(us_places_, [&] { return Towns::of_census(files_); });
    }
    [[nodiscard]] const ZipCodes& zip_codes() {
        return kept(zip_codes_, [&] { return ZipCodes(files_); });
    }
    [[nodiscard]] const PostalCodes& postal_codes() {
        return kept(postal_codes_, [&] { return PostalCodes(files_); });
    }

private:
    template <class List, class Read>
    static const List& kept(std::unique_ptr<List>& list, const Read& read) {
        if (!list) list = std::make_unique<List>(read());
        return *list;
    }

    DataFiles files_;
    std::unique_ptr<Regions> regions_;
    std::unique_ptr<Towns> world_towns_;
    std::unique_ptr<Towns> us_places_;
    std::unique_ptr<ZipCodes> zip_codes_;
    std::unique_ptr<PostalCodes> postal_codes_;
};

}  // namespace entrepot::etl::places
