#include "cli/output/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace entrepot::cli {
namespace {

std::size_t letters_in(std::string_view utf8) {
    return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string grouped(double number, int decimals) {
    std::string text = fmt::format("{:.{}f}", std::abs(number), decimals);
    for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) text.insert(end - 3, ",");
    return number < 0 && text.find_first_not_of("0.") != std::string::npos ? "-" + text : text;
}

std::string money(double amount, double scale) {
    return grouped(amount, std::abs(scale) < 1e5 ? 2 : 0);
}

std::string percent(double share) {
    const double size = std::abs(100 * share);
    if (size < 5e-7) return "0%";
    const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(size))), 1, 6);
    return fmt::format("{:.{}f}%", 100 * share, decimals);
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(static_cast<double>(count)), noun, count == 1 ? "" : "s");
}

std::string printable(std::string_view text) {
    std::string shown(text);
    const auto steers = [](unsigned char byte) { return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 127; };
    std::replace_if(shown.begin(), shown.end(), steers, '?');
    return shown;
}

std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
    std::vector<std::size_t> widths(alignment.size());
    for (const auto& row : rows) {
        for (std::size_t at = 0; at < row.size(); ++at) widths.at(at) = std::max(widths.at(at), letters_in(row[at]));
    }
    std::vector<std::string> lines;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t at = 0; at < row.size(); ++at) {
            const std::string padding(widths[at] - letters_in(row[at]), ' ');
            line += alignment[at] == 'r' ? fmt::format("  {}{}", padding, row[at])
                                         : fmt::format("  {}{}", row[at], padding);
        }
        lines.push_back(line.substr(0, line.find_last_not_of(' ') + 1));
    }
    return fmt::format("{}", fmt::join(lines, "\n"));
}

}  // namespace entrepot::cli
