#include "etl/files/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <map>
#include <memory>

#include "etl/files/rows.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

using namespace std::string_view_literals;
using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

Converter open_converter(const std::string& encoding) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    return {reinterpret_cast<std::intptr_t>(handle) == -1 ? nullptr : handle, &iconv_close};
}

std::size_t line_at(std::string_view text, std::size_t offset) {
    return 1 + count_line_ends(text.substr(0, offset));
}

/// What Windows writes under the name of an encoding: the same with more letters, such as ① and ㈱ in Japanese.
std::string windows_form(const std::string& encoding) {
    static const std::map<std::string, std::string> forms{
        {"shift_jis", "CP932"}, {"shift-jis", "CP932"}, {"sjis", "CP932"},    {"euc-kr", "CP949"},
        {"gb2312", "GB18030"},  {"gbk", "GB18030"},     {"tis-620", "CP874"}, {"iso-8859-11", "CP874"}};
    const auto found = forms.find(ascii_lower(encoding));
    return found == forms.end() ? encoding : found->second;
}

std::string to_utf8(std::string& bytes, const std::string& encoding) {
    const Converter converter = open_converter(encoding);
    if (!converter) throw Unreadable(fmt::format("{} is not a known encoding", encoding));
    std::string text;
    std::array<char, 1 << 16> block{};
    char* in = bytes.data();
    std::size_t in_left = bytes.size();
    for (bool flushed = false; !flushed;) {
        char* out = block.data();
        std::size_t out_left = block.size();
        flushed = in_left == 0;  // some encodings hold a letter back, in case an accent follows
        const bool stopped = iconv(converter.get(), flushed ? nullptr : &in, &in_left, &out, &out_left) == SIZE_MAX;
        const bool bad = stopped && errno != E2BIG;
        text.append(block.data(), out);
        if (bad) {
            const std::string wider = windows_form(encoding);
            throw Unreadable(fmt::format("is not {} text; save it as UTF-8, or name its encoding with --encoding{}",
                                         encoding, wider == encoding ? "" : fmt::format(" (it may be {})", wider)),
                             line_at(text, text.size()));
        }
    }
    return text;
}

/// The encoding that a byte-order mark declares, or that zero bytes beside plain letters give away.
std::string wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
    const std::string_view start = bytes.substr(0, 1024);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == 0 ? 1 : 0;
    if (zeros[1] * 4 > start.size() && zeros[0] * 4 < zeros[1]) return "UTF-16LE";
    if (zeros[0] * 4 > start.size() && zeros[1] * 4 < zeros[0]) return "UTF-16BE";
    return "";
}

/// Whether most bytes past ASCII form UTF-8 characters, which in another encoding happens only by rare chance.
bool mostly_utf8(std::string_view bytes) {
    const auto high = std::count_if(bytes.begin(), bytes.end(), [](char c) { return (c & 0x80) != 0; });
    std::ptrdiff_t bad = 0;
    while (const auto at = first_bad_utf8(bytes)) {
        ++bad;
        bytes.remove_prefix(*at + 1);
    }
    return bad * 3 <= high;
}

/// Western words have an accent here and there. Other scripts give runs of bytes past ASCII.
bool looks_western(std::string_view bytes) {
    std::size_t run = 0;
    for (const char c : bytes) {
        if ("\x81\x8D\x8F\x90\x9D"sv.find(c) != std::string_view::npos) return false;  // unused in Windows-1252
        run = (c & 0x80) != 0 && c != '\xA0' ? run + 1 : 0;
        if (run >= 4) return false;
    }
    return true;
}

/// Empty if the file is not in that encoding.
std::string read_as(std::string& file, const std::string& encoding) {
    try {
        return to_utf8(file, encoding);
    } catch (const Unreadable&) {
        return "";
    }
}

/// Whether a fifth or more of the letters past ASCII are kana, which text read in a wrong encoding hardly ever has.
bool looks_japanese(std::string_view utf8) {
    std::size_t letters = 0;
    std::size_t kana = 0;
    for (std::size_t at = 0; at < utf8.size(); ++at) {
        letters += (utf8[at] & 0xC0) == 0xC0 ? 1 : 0;
        const std::string_view letter = utf8.substr(at, 3);
        kana += letter >= "\u3041" && letter <= "\u30FF" ? 1 : 0;
    }
    return kana >= 3 && 5 * kana >= letters;
}

/// An encoding in which the whole file can be read, or nothing.
std::string guess_encoding(std::string& file, std::size_t first_bad) {
    // The detector can take a few Japanese names for a European language.
    if (looks_japanese(read_as(file, "CP932"))) return "CP932";
    const std::string_view bytes = std::string_view(file).substr(first_bad);
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), &uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 18));
    uchardet_data_end(detector.get());
    std::string guess = windows_form(uchardet_get_charset(detector.get()));
    // It falls back on these when it has too little to go by.
    if (guess.empty() || guess == "WINDOWS-1252" || guess == "UTF-8") return "";
    return read_as(file, guess).empty() ? "" : guess;
}

/// The cell around a byte, roughly: enough for a user to see whether its accents came out right.
std::string_view words_around(std::string_view text, std::size_t offset) {
    const std::size_t start = text.find_last_of(",;\t\r\n\"", offset) + 1;
    return text.substr(start, text.find_first_of(",;\t\r\n\"", offset) - start);
}

DecodedText decode_unmarked(std::string& bytes, std::size_t first_bad) {
    const std::size_t line = line_at(bytes, first_bad);
    if (mostly_utf8(bytes)) {
        throw Unreadable("mixes UTF-8 with another encoding; type this line again, or give --encoding", line);
    }
    if (!looks_western(bytes)) {
        const std::string guess = guess_encoding(bytes, first_bad);
        throw Unreadable(fmt::format("is not UTF-8, UTF-16 or Western text; save it as UTF-8, or name its encoding "
                                     "with --encoding{}",
                                     guess.empty() ? "" : fmt::format(" (it may be {})", guess)),
                         line);
    }
    DecodedText decoded{to_utf8(bytes, "WINDOWS-1252"), "", line};
    const std::string_view text = decoded.utf8;
    const auto accent = std::find_if(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; });
    decoded.doubt = fmt::format("read as Windows-1252, which gives \"{}\"; if that is wrong, give --encoding",
                                excerpt(words_around(text, accent - text.begin())));
    return decoded;
}

}  // namespace

DecodedText decode_text(std::string bytes, const std::string& fallback) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw Unreadable("is a workbook, not CSV text; save it as CSV");
    }
    constexpr std::string_view mark = "\ufeff";
    DecodedText decoded;
    if (const std::string wide = wide_encoding(bytes); !wide.empty()) {
        decoded.utf8 = to_utf8(bytes, wide);
    } else if (const auto bad = first_bad_utf8(bytes); !bad) {
        decoded.utf8 = std::move(bytes);
    } else if (bytes.starts_with(mark)) {
        throw Unreadable("is marked as UTF-8 but has a letter in another encoding", line_at(bytes, *bad));
    } else {
        decoded = fallback.empty() ? decode_unmarked(bytes, *bad) : DecodedText{to_utf8(bytes, fallback)};
    }
    std::string& text = decoded.utf8;
    if (text.starts_with(mark)) text.erase(0, mark.size());
    if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
        throw Unreadable("has a NUL byte, which text cannot hold", line_at(text, zero));
    }
    return decoded;
}

bool is_known_encoding(const std::string& name) {
    // After a slash, iconv takes options that drop or replace letters.
    return !name.empty() && name.find('/') == std::string::npos && open_converter(name) != nullptr;
}

}  // namespace entrepot::etl::files
