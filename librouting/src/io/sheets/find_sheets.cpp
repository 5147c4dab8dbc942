// Which file, or which sheet of a workbook, holds which table of a problem.
#include <algorithm>
#include <fstream>
#include <map>

#include <fmt/format.h>
#include <fnmatch.h>

#include "io/matrices/matrices.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "routing/io/traffic/find_traffic.hpp"
#include "support/numbers.hpp"
#include "support/text_pieces.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {
namespace {

namespace fs = std::filesystem;

struct Role {
  std::string_view name;
  std::string_view other_names;
  SheetLayout Layout::*layout;
  std::optional<TextFile> FolderFiles::*text;
  bool is_matrix;
};

constexpr auto kRoles = std::to_array<Role>({
    {"stops",
     "orders deliveries customers jobs locations consignments drops visits auftrage auftraege "
     "kunden "
     "lieferungen stopps commandes clients livraisons arrets pedidos clientes entregas paradas "
     "bestellingen klanten leveringen opdrachten",
     &Layout::stops, &FolderFiles::stops, false},
    {"fleet",
     "vehicles vans trucks fahrzeuge fuhrpark flotte vehicules camions vehiculos flota voertuigen "
     "wagenpark vloot",
     &Layout::fleet, &FolderFiles::fleet, false},
    {"durations",
     "duration traveltimes traveltime drivetimes drivingtimes timematrix matrix fahrzeiten durees "
     "tempsdetrajet tiempos tiemposdeviaje duraciones reistijden",
     &Layout::durations, &FolderFiles::durations, true},
    {"distances", "distance entfernungen distanzen distancias afstanden", &Layout::distances,
     &FolderFiles::distances, true},
});

constexpr Role kTrafficRole = {"traffic", kTrafficNames, &Layout::traffic, nullptr, true};

/// A file, or one sheet of it.
struct Source {
  fs::path file;
  std::string sheet;

  [[nodiscard]] std::string title() const { return sheet.empty() ? file.stem().string() : sheet; }
  [[nodiscard]] std::string shown() const {
    return file.filename().string() + (sheet.empty() ? "" : "#" + sheet);
  }
  [[nodiscard]] fs::path path() const { return file.string() + (sheet.empty() ? "" : "#" + sheet); }
};

std::string extension_of(const fs::path& file) { return lowercase(file.extension().string()); }
bool is_workbook(const fs::path& file) { return is_among(extension_of(file), ".xlsx .xlsm"); }

/// 3 for the role's own name, 2 for a usual one, 1 for a name with a usual word in it, else 0.
int fit_of(const Source& source, const Role& role) {
  if (source.sheet.empty() && extension_of(source.file) == ".json" && role.name != "durations")
    return 0;
  if (lowercase(source.title()) == role.name) return 3;
  const std::vector<std::string> words = words_in(source.title());
  std::string core;
  for (const std::string& word : words) {
    const bool is_unit = time_unit_named(word) || metres_in(word);
    if (metres_in(word) && role.name == "durations") return 0;
    if (!plain_number(word) && !is_unit && !is_among(word, "export list data") &&
        (word != "matrix" || core.empty() || core == "time"))
      core += word;
  }
  if (core == role.name || is_among(core, role.other_names)) return 2;
  return !role.is_matrix && (has_any(words, role.name) || has_any(words, role.other_names)) ? 1 : 0;
}

std::string plainly(const fs::path& path) {
  std::error_code ignored;
  return caseless(fs::weakly_canonical(fs::absolute(path), ignored).string());
}

constexpr std::string_view kOtherTableWords =
    "plan plans route routes log logs actual actuals progress day days result results expected "
    "summary "
    "read readme notes info about cover instructions legend hinweise notice";

/// Not the hidden files that editors leave beside those that are open.
std::vector<fs::path> tables_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    const fs::path name = entry.path().filename();
    if (is_among(extension_of(name), ".csv .tsv .txt .json .xlsx .xlsm .xls .ods") &&
        name.string().find_first_of(".~") != 0 && !entry.is_directory(ignored))
      files.push_back(folder / name);
  }
  std::ranges::sort(files);
  return files;
}

class SheetFinder {
 public:
  SheetFinder(const fs::path& path, const Layout& layout, Faults& faults)
      : path_(path), layout_(layout), faults_(faults) {
    std::error_code ignored;
    const bool is_folder = fs::is_directory(path, ignored);
    folder_ = is_folder ? path : path.parent_path();
    if (!is_folder && extension_of(path) != ".toml") {
      add_sheets_of(path);
      return;
    }
    const std::vector<fs::path> files = tables_in(folder_);
    for (const fs::path& file : files) sources_.push_back({file});
    const auto is_settled = [&](const Role& role) {
      return !(layout.*role.layout).file.empty() ||
             std::ranges::any_of(sources_, [&](const Source& s) { return fit_of(s, role) > 0; });
    };
    if (is_settled(kRoles[0]) && is_settled(kRoles[1])) return;
    for (const fs::path& file : files) {
      if (is_workbook(file)) add_sheets_of(file);
    }
  }

  std::optional<Source> source_for(const Role& role) {
    const SheetLayout& named = layout_.*role.layout;
    if (!named.file.empty()) return Source{only_file_like(named), named.sheet};
    // A sheet beats the workbook that it is in, and a CSV file the workbook that it was saved from.
    const auto merit = [&](const Source& source) {
      const int fit = named.sheet.empty() || source.sheet.empty()       ? fit_of(source, role)
                      : caseless(source.sheet) == caseless(named.sheet) ? 4
                                                                        : 0;
      const bool is_opened = source.sheet.empty() && books_.contains(source.file);
      return std::pair(is_opened ? std::min(fit, 1) : fit,
                       is_among(extension_of(source.file), ".csv .json") || !source.sheet.empty());
    };
    const auto best = std::ranges::max_element(sources_, {}, merit);
    if (best == sources_.end() || merit(*best).first == 0) return std::nullopt;
    std::vector<std::string> rivals;
    for (const Source& source : sources_) {
      if (merit(source) == merit(*best)) rivals.push_back(source.shown());
    }
    if (rivals.size() > 1)
      faults_.stop(
          path_.string(),
          fmt::format("{} could each hold the {}; remove all but one, or name it in a problem.toml",
                      some_of(rivals), role.name));
    return Source{best->file, best->sheet.empty() ? named.sheet : best->sheet};
  }

  /// Of each table that is none of the problem's, and no plan or log either.
  void warn_of_unread_tables(const std::vector<fs::path>& in_use) {
    for (const Source& source : sources_) {
      const auto is_it = [&](const fs::path& path) {
        return plainly(path) == plainly(source.path());
      };
      const auto fits = [&](const Role& role) { return fit_of(source, role) > 0; };
      const bool is_a_table =
          !source.sheet.empty() || is_among(extension_of(source.file), ".csv .tsv");
      if (!is_a_table || source.title().starts_with('_') ||
          has_any(words_in(source.title()), kOtherTableWords) ||
          std::ranges::any_of(in_use, is_it) || std::ranges::any_of(were_read_, is_it) ||
          std::ranges::any_of(kRoles, fits) || fits(kTrafficRole) || is_a_plan_or_a_log(source))
        continue;
      faults_.warn(source.path().string(),
                   "this table is not read; a problem.toml can name it as the stops, the fleet, "
                   "travel times or "
                   "traffic, and a name that starts with _ silences this");
    }
  }

  TextFile read(const Source& source, const Role& role) {
    were_read_.push_back(source.path());
    if (source.sheet.empty())
      return (role.is_matrix ? open_matrix : read_text_or_sheet)(
          source.file, fmt::format("{} {}", role.name, role.other_names), faults_);
    return book(source.file).sheet(source.sheet);
  }

  /// The table, if there is one. It must be looked for before the others, since its matrices may
  /// have names like theirs.
  std::optional<TrafficTable> find_traffic() {
    const SheetLayout& named = layout_.traffic;
    if (named.file.empty() && named.sheet.empty()) {
      std::erase_if(sources_, [&](const Source& source) {
        return fit_of(source, kTrafficRole) > 0 && !holds_traffic(source);
      });
    }
    const auto source = source_for(kTrafficRole);
    if (!source && !named.origin.empty()) refuse_for_lack_of(kTrafficRole);
    if (!source) return std::nullopt;
    TrafficTable table{read(*source, kTrafficRole), source->file, {}, named.columns, named.unit};
    pass_over_matrices_of(table);
    return table;
  }

  void pass_over_matrices_of(const TrafficTable& table) {
    for (const fs::path& matrix : matrices_named_in(table)) {
      std::erase_if(sources_, [&](const Source& source) {
        return fit_of(source, kRoles[2]) == 2 && plainly(source.path()) == plainly(matrix);
      });
    }
  }

  [[noreturn]] void refuse_for_lack_of(const Role& role) const {
    std::vector<std::string> names;
    std::ranges::transform(sources_, std::back_inserter(names), &Source::shown);
    faults_.stop(path_.string(),
                 fmt::format("there is no {0}.csv, and nothing else with a usual name for the {0}, "
                             "such as {1}{2}; a problem.toml can name it",
                             role.name, split_words(role.other_names).front(),
                             names.empty() ? "" : ", among " + some_of(names, 8)));
  }

 private:
  /// Or anything else that is not worth a word: a sheet that is empty, or a file that cannot be
  /// read.
  bool is_a_plan_or_a_log(const Source& source) {
    try {
      Faults unheard;
      const TextFile file =
          !source.sheet.empty()
              ? book(source.file).sheet(source.sheet)
              : first_piece(source.file, unheard, kBytesForHeadings).value_or(TextFile());
      const TextFile start =
          source.sheet.empty() && file.text.empty() ? read_text(source.file, unheard) : TextFile();
      CsvReader reader(start.text.empty() ? file : start, unheard);
      std::vector<std::string> words;
      std::size_t widest = 0;
      CsvRow row;
      for (int seen = 0; seen < 3 && reader.next(row); ++seen) {
        widest = std::max(widest, row.cells.size());
        for (const std::string_view cell : row.cells)
          std::ranges::move(words_in(cell), std::back_inserter(words));
      }
      return widest < 2 || has_any(words, "arrival arrived scenario sequence") ||
             (has_any(words, "vehicle route driver tour") &&
              has_any(words, "stop order visit customer"));
    } catch (const InputError&) {
      return true;
    }
  }

  /// A folder may hold something else under such a name, so the columns decide.
  bool holds_traffic(const Source& source) {
    const auto is_named_for = [&](const Role& role) {
      const SheetLayout& named = layout_.*role.layout;
      return source.sheet.empty() ? !named.file.empty() && folder_ / named.file == source.file
                                  : caseless(named.sheet) == caseless(source.sheet);
    };
    if (std::ranges::any_of(kRoles, is_named_for)) return false;
    const bool is_so_named = fit_of(source, kTrafficRole) == 3;
    std::string why_not = "it lacks the columns \"from\" and \"factor\" or \"durations\"";
    try {
      Faults unheard;
      TrafficTable table{.columns = layout_.traffic.columns};
      std::optional<TextFile> start = first_piece(source.file, unheard, kBytesForHeadings);
      table.text = start ? std::move(*start) : open_traffic(source.path(), unheard).text;
      if (looks_like_traffic(table, is_so_named)) return true;
    } catch (const InputError& error) {
      why_not = error.what();
    }
    if (is_so_named)
      faults_.warn(source.path().string(), fmt::format("this is not read as traffic: {}", why_not));
    return false;
  }

  const Workbook& book(const fs::path& file) {
    if (!books_.contains(file)) books_.try_emplace(file, file.string(), read_bytes(file), faults_);
    return books_.at(file);
  }

  void add_sheets_of(const fs::path& file) {
    for (const std::string& sheet : book(file).sheets()) sources_.push_back({file, sheet});
  }

  [[nodiscard]] fs::path only_file_like(const SheetLayout& named) const {
    fs::path pattern = folder_ / named.file;
    if (named.file.find('*') == std::string::npos) return pattern;
    std::vector<std::string> found;
    for (const fs::path& file : tables_in(pattern.parent_path())) {
      if (::fnmatch(pattern.filename().c_str(), file.filename().c_str(), FNM_CASEFOLD) == 0)
        found.push_back(file.filename().string());
    }
    if (found.size() != 1)
      faults_.stop(named.origin,
                   fmt::format("{} must fit one file, but it fits {}", quoted(named.file),
                               found.empty() ? "none" : some_of(found)));
    return pattern.parent_path() / found.front();
  }

  fs::path path_;
  fs::path folder_;
  const Layout& layout_;
  Faults& faults_;
  std::vector<Source> sources_;
  std::vector<fs::path> were_read_;
  std::map<fs::path, Workbook> books_;
};

std::vector<fs::path> paths_of_traffic(
    std::initializer_list<const std::optional<TrafficTable>*> tables) {
  std::vector<fs::path> paths;
  for (const std::optional<TrafficTable>* table : tables) {
    if (!table->has_value()) continue;
    paths.push_back(table->value().file.value_or(""));
    std::ranges::copy(matrices_named_in(table->value()), std::back_inserter(paths));
  }
  return paths;
}

}  // namespace

bool holds_spreadsheets(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || extension_of(path) == ".toml") return true;
  std::string start(4, ' ');
  if (fs::is_regular_file(path, ignored))
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return looks_like_workbook(start);
}

Layout layout_of(const fs::path& path, Faults& faults) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored))
    return fs::exists(path / kLayoutFile, ignored) ? layout_of(path / kLayoutFile, faults)
                                                   : Layout();
  return extension_of(path) == ".toml" ? read_layout(read_text(path, faults), faults) : Layout();
}

FolderFiles find_sheets(const fs::path& path, Needed needed, Faults& faults,
                        const std::optional<TrafficTable>& other_traffic) {
  FolderFiles files{.layout = layout_of(path, faults)};
  std::error_code ignored;
  const fs::path whole = fs::weakly_canonical(fs::absolute(path), ignored);
  files.name = (fs::is_directory(path, ignored)   ? whole.filename()
                : whole.filename() == kLayoutFile ? whole.parent_path().filename()
                                                  : whole.stem())
                   .string();
  SheetFinder finder(path, files.layout, faults);
  if (needed != Needed::kStops) files.traffic = finder.find_traffic();
  if (other_traffic) finder.pass_over_matrices_of(*other_traffic);
  for (const Role& role : std::span(kRoles).first(needed == Needed::kStops ? 1 : kRoles.size())) {
    if (const auto source = finder.source_for(role)) {
      files.*role.text = finder.read(*source, role);
    } else if (!role.is_matrix && needed != Needed::kWhatIsThere) {
      finder.refuse_for_lack_of(role);
    }
  }
  // A problem.toml with a name of its own picks its tables from among others.
  if (needed == Needed::kAll && (extension_of(path) != ".toml" || path.filename() == kLayoutFile))
    finder.warn_of_unread_tables(paths_of_traffic({&files.traffic, &other_traffic}));
  return files;
}

std::vector<fs::path> files_of_sheets(const fs::path& path) {
  std::error_code ignored;
  std::vector<fs::path> files = {path};
  if (fs::is_directory(path, ignored)) {
    files.clear();
    for (const char* name : {"stops.csv", "fleet.csv", "durations.csv", "durations.json",
                             "distances.csv", kLayoutFile})
      files.push_back(path / name);
  }
  try {
    Faults faults;
    const Layout layout = layout_of(path, faults);
    SheetFinder finder(path, layout, faults);
    if (const auto traffic = finder.find_traffic()) {
      files.push_back(traffic->file.value());
      for (const fs::path& matrix : matrices_named_in(*traffic))
        files.push_back(file_and_sheet(matrix).first);
    }
    for (const Role& role : kRoles) {
      const auto source = finder.source_for(role);
      if (source && std::ranges::count(files, source->file) == 0) files.push_back(source->file);
    }
  } catch (const InputError&) {
    return files;  // reading them will say what is wrong
  }
  return files;
}

}  // namespace routesim::routing
