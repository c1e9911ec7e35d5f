#pragma once

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace entrepot {

/// SHA-256 of a list of texts. Where one text ends and the next begins counts.
class Digest {
public:
    Digest();

    void add(std::string_view text);
    /// In hexadecimal. Nothing can be added afterwards.
    [[nodiscard]] std::string finish();

private:
    std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

}  // namespace entrepot
