#include "support/version.hpp"

#include <fmt/format.h>
#include <link.h>

#include <cstring>
#include <span>
#include <string>

namespace entrepot {
namespace {

std::string build_id_among(std::span<const unsigned char> notes, std::size_t alignment) {
    const auto aligned = [&](std::size_t offset) { return (offset + alignment - 1) / alignment * alignment; };
    for (std::size_t at = 0; at + sizeof(ElfW(Nhdr)) <= notes.size();) {
        ElfW(Nhdr) note;
        std::memcpy(&note, &notes[at], sizeof note);
        const std::size_t name = at + sizeof note;
        const std::size_t content = aligned(name + note.n_namesz);
        if (note.n_type == NT_GNU_BUILD_ID && note.n_namesz == 4 && std::memcmp(&notes[name], "GNU", 4) == 0)
            return fmt::format("{:02x}", fmt::join(notes.subspan(content, note.n_descsz), ""));
        at = aligned(content + note.n_descsz);
    }
    return "";
}

std::string read_build_id() {
    const auto visit = [](dl_phdr_info* program, std::size_t, void* result) {
        std::string& id = *static_cast<std::string*>(result);
        for (const ElfW(Phdr) & segment : std::span(program->dlpi_phdr, program->dlpi_phnum)) {
            if (segment.p_type != PT_NOTE || !id.empty()) continue;
            // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
            const auto* notes = reinterpret_cast<const unsigned char*>(program->dlpi_addr + segment.p_vaddr);
            id = build_id_among({notes, segment.p_memsz}, segment.p_align == 8 ? 8 : 4);
        }
        return 1;  // the program comes first, and its libraries are of no interest
    };
    std::string id;
    dl_iterate_phdr(visit, &id);
    return id;
}

}  // namespace

std::string_view build_id() {
    static const std::string id = read_build_id();
    return id;
}

std::string_view version() {
    return ENTREPOT_VERSION;
}

}  // namespace entrepot
