#include "support/workbook.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include <fmt/format.h>

#include "support/wording.hpp"
#include "support/words.hpp"
#include "workbook/sheet_reader.hpp"

namespace routesim {
namespace {

constexpr std::size_t kMostParts = 10'000;

struct Relation {
  std::string kind;  ///< the last word of its type, such as "worksheet"
  std::string part;
};

/// By id. The package's own are those of an empty `part`.
std::map<std::string, Relation> relations_of(Package& package, const std::filesystem::path& part) {
  std::map<std::string, Relation> relations;
  const auto open = [&](std::string_view tag, const XmlAttributes& attributes) {
    if (tag != "Relationship" || relations.size() == kMostParts) return;
    const std::string_view type = attributes["Type"];
    const std::filesystem::path target = part.parent_path() / attributes["Target"].substr(0, 1000);
    relations[std::string(attributes["Id"].substr(0, 200))] = {
        std::string(type.substr(type.rfind('/') + 1, 40)),
        target.lexically_normal().relative_path().string()};
  };
  package.read((part.parent_path() / "_rels" / (part.filename().string() + ".rels")).string(),
               {open});
  return relations;
}

std::optional<std::string> part_for(std::string_view kind,
                                    const std::map<std::string, Relation>& relations) {
  for (const auto& [id, relation] : relations) {
    if (relation.kind == kind) return relation.part;
  }
  return std::nullopt;
}

}  // namespace

struct Workbook::Contents {
  struct Sheet {
    std::string name;
    std::string part;
    bool is_hidden;
  };

  Contents(const std::string& file, std::string bytes, Faults& all_faults)
      : name(file), faults(all_faults), package(file, std::move(bytes), all_faults) {}

  std::string name;
  Faults& faults;
  Package package;
  std::vector<Sheet> sheets;
  SharedParts shared;
};

bool looks_like_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

Workbook::Workbook(const std::string& name, std::string bytes, Faults& faults)
    : contents_(std::make_shared<Contents>(name, std::move(bytes), faults)) {
  Package& package = contents_->package;
  const auto main = package.has("_rels/.rels")
                        ? part_for("officeDocument", relations_of(package, ""))
                        : std::nullopt;
  if (!main || !main->ends_with(".xml"))
    faults.stop(name, "this is not an .xlsx workbook; save it as one, or save its sheets as CSV");
  const auto relations = relations_of(package, *main);
  const auto open = [&](std::string_view tag, const XmlAttributes& attributes) {
    if (tag == "workbookPr" && is_among(attributes["date1904"], "1 true"))
      contents_->shared.counts_from_1904 = true;
    if (tag == "calcPr" && is_among(attributes["fullCalcOnLoad"], "1 true"))
      contents_->shared.asks_for_calculation = true;
    const auto relation = relations.find(std::string(attributes["id"]));
    if (tag != "sheet" || relation == relations.end() || relation->second.kind != "worksheet" ||
        contents_->sheets.size() == kMostParts)
      return;
    contents_->sheets.push_back({composed(attributes["name"].substr(0, 400)), relation->second.part,
                                 is_among(attributes["state"], "hidden veryHidden")});
  };
  package.read(*main, {open});
  if (sheets().empty()) faults.stop(name, "the workbook has no sheet");
  if (const auto part = part_for("sharedStrings", relations))
    read_shared_strings(package, *part, contents_->shared);
  if (const auto part = part_for("styles", relations))
    read_cell_formats(package, *part, contents_->shared);
}

std::vector<std::string> Workbook::sheets() const {
  std::vector<std::string> names;
  for (const Contents::Sheet& sheet : contents_->sheets) {
    if (!sheet.is_hidden) names.push_back(sheet.name);
  }
  return names;
}

TextFile Workbook::sheet(std::string_view name) const {
  Contents& book = *contents_;
  std::vector<std::string_view> names;
  for (const Contents::Sheet& sheet : book.sheets) {
    if (caseless(sheet.name) == caseless(name))
      return read_sheet(book.package, sheet.part, book.shared,
                        book.name + '#' + printable(sheet.name), book.faults);
    names.emplace_back(sheet.name);
  }
  book.faults.stop(book.name, unknown_name("sheet", name, names));
}

TextFile Workbook::likeliest_sheet(std::string_view words) const {
  const std::vector<std::string> all = sheets();
  const auto named_so = std::ranges::find(all, words.substr(0, words.find(' ')), lowercase);
  if (named_so != all.end()) return sheet(*named_so);
  const auto fits = [&](const std::string& name) { return has_any(words_in(name), words); };
  const auto first = std::ranges::find_if(all, fits);
  const auto is_cover = [](const std::string& name) {
    return has_any(words_in(name),
                   "read readme notes info about cover instructions legend hinweise notice");
  };
  const auto fallback = std::ranges::find_if_not(all, is_cover);
  const std::string& chosen = first != all.end()      ? *first
                              : fallback != all.end() ? *fallback
                                                      : all.front();
  if (all.size() > 1 && std::ranges::count_if(all, fits) != 1) {
    contents_->faults.warn(
        contents_->name,
        fmt::format("of its {} sheets, {} is read; for another, add # and its name to the file's",
                    all.size(), quoted(chosen)));
  }
  return sheet(chosen);
}

std::pair<std::filesystem::path, std::string> file_and_sheet(const std::filesystem::path& path) {
  const std::string& whole = path.native();
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored)) return {path, ""};
  for (std::size_t at = whole.find('#'); at != std::string::npos; at = whole.find('#', at + 1)) {
    if (std::filesystem::is_regular_file(whole.substr(0, at), ignored))
      return {whole.substr(0, at), whole.substr(at + 1)};
  }
  return {path, ""};
}

TextFile read_text_or_sheet(const std::filesystem::path& path, std::string_view sheet_words,
                            Faults& faults) {
  const auto [file, sheet] = file_and_sheet(path);
  std::string bytes = read_bytes(file);
  if (!looks_like_workbook(bytes)) {
    if (!sheet.empty())
      faults.stop(file.string(),
                  fmt::format("this is not a workbook, so it has no sheet {}", quoted(sheet)));
    return decode(file.string(), std::move(bytes), faults);
  }
  const Workbook book(file.string(), std::move(bytes), faults);
  return sheet.empty() ? book.likeliest_sheet(sheet_words) : book.sheet(sheet);
}

}  // namespace routesim
