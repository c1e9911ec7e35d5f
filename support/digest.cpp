#include "support/digest.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <stdexcept>

namespace entrepot {
namespace {

void require_digest(bool worked) {
    if (!worked) throw std::runtime_error("OpenSSL cannot compute SHA-256");
}

}  // namespace

Digest::Digest() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    require_digest(context_ && EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) == 1);
}

void Digest::add(std::string_view text) {
    const std::string length = fmt::format("{}:", text.size());
    require_digest(EVP_DigestUpdate(context_.get(), length.data(), length.size()) == 1 &&
                   EVP_DigestUpdate(context_.get(), text.data(), text.size()) == 1);
}

std::string Digest::finish() {
    std::array<unsigned char, 32> bytes{};
    require_digest(EVP_DigestFinal_ex(context_.get(), bytes.data(), nullptr) == 1);
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

}  // namespace entrepot
