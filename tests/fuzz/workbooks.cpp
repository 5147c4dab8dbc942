// A workbook's sheet, shared strings, styles, list of sheets and relations, which are packed here
// so that the fuzzer need not guess checksums; or, if there is only one file, the packed workbook.
#include <array>

#include <zip.h>

#include "fuzz.hpp"
#include "support/table.hpp"
#include "support/workbook.hpp"

namespace {

std::string packed(std::vector<std::string> parts) {
  constexpr std::array kNames = {"xl/1.xml",    "xl/strings.xml",         "xl/styles.xml",
                                 "xl/book.xml", "xl/_rels/book.xml.rels", "_rels/.rels"};
  parts.emplace_back(R"(<Relationship Id="1" Type="officeDocument" Target="xl/book.xml"/>)");
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    zip_file_add(archive, kNames.at(i),
                 zip_source_buffer(archive, parts[i].data(), parts[i].size(), 0), 0);
    zip_set_file_compression(archive, i, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  zip_stat_t stat;
  zip_source_stat(memory, &stat);
  std::string bytes(stat.size, ' ');
  zip_source_open(memory);
  zip_source_read(memory, bytes.data(), bytes.size());
  zip_source_free(memory);
  return bytes;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace routesim;
  const std::string whole(reinterpret_cast<const char*>(data), size);
  Faults faults;
  const Workbook book("book", looks_like_workbook(whole) ? whole : packed(files_in(data, size, 5)),
                      faults);
  const TextFile sheet = book.likeliest_sheet("stops");
  static_cast<void>(Table(sheet, {}, faults).uses());
  return 0;
} catch (const routesim::routing::InputError&) {
  return 0;
}
