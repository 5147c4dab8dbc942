#include "support/json_file.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "support/limits.hpp"
#include "support/wording.hpp"

namespace routesim {
namespace {

/// The offset of the quotation mark that closes the string opened at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  std::size_t at = start + 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at, text.size());
}

/// Runs before the parser, which would follow any depth, fill the memory with any list, and keep
/// the last of two equal keys without a word.
class StructureCheck {
 public:
  StructureCheck(const TextFile& file, Faults& faults) : file_(file), faults_(faults) {}

  void run() {
    const std::string_view text = file_.text;
    std::string_view last_string;
    for (std::size_t at = 0; at < text.size(); ++at) {
      const char c = text[at];
      if (c == '\n') {
        ++line_;
      } else if (c == '"') {
        const std::size_t end = end_of_string(text, at);
        last_string = text.substr(at + 1, end - at - 1);
        at = end;
      } else if (c == '{' || c == '[') {
        enter(c);
      } else if (open_.empty()) {
        continue;
      } else if (c == ',') {
        count(open_.back().values, open_.back().is_row ? kMaxMatrixSize : kMaxTableCells, "values");
      } else if (c == ':') {
        add_key(last_string);
      } else if (c == '}' || c == ']') {
        open_.pop_back();
      }
    }
  }

 private:
  /// Room for every stop of a route, and its ends.

  struct Container {
    std::set<std::string_view> keys;
    std::size_t lists = 0;
    std::size_t objects = 0;
    std::size_t values = 1;
    bool is_list = false;
    bool is_row = false;  // a list in a list
  };

  [[noreturn]] void stop(const std::string& why) const {
    faults_.stop(at_line(file_.name, line_), why);
  }

  void count(std::size_t& counter, std::size_t most, std::string_view what) const {
    if (++counter <= most) return;
    stop(fmt::format("a list has more {} than the limit of {}", what,
                     grouped(static_cast<double>(most))));
  }

  void enter(char bracket) {
    if (std::ssize(open_) == kMaxNesting)
      stop(fmt::format("the JSON is nested deeper than the limit of {}", kMaxNesting));
    if (!open_.empty() && bracket == '[') count(open_.back().lists, kMaxMatrixSize, "rows");
    if (!open_.empty() && bracket == '{') count(open_.back().objects, kMaxRecords, "entries");
    const bool is_list = bracket == '[';
    open_.push_back(
        {.is_list = is_list, .is_row = is_list && !open_.empty() && open_.back().is_list});
  }

  void add_key(std::string_view key) {
    std::size_t earlier = open_.back().keys.size();
    count(earlier, kMaxRecords, "keys");
    if (!open_.back().keys.insert(key).second)
      stop(fmt::format("the key {} is given twice", quoted(key)));
  }

  const TextFile& file_;
  Faults& faults_;
  std::vector<Container> open_;
  std::size_t line_ = 1;
};

}  // namespace

bool looks_like_json(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first != std::string_view::npos &&
         (text[first] == '{' || text[first] == '[' || text.substr(first).starts_with("//"));
}

nlohmann::json parse_json(const TextFile& file, Faults& faults) {
  StructureCheck(file, faults).run();
  try {
    return nlohmann::json::parse(file.text);
  } catch (const nlohmann::json::exception& error) {
    const std::string_view message = error.what();  // starts with the library's error code
    faults.stop(file.name,
                "not valid JSON: " + printable(message.substr(message.find("] ") + 2, 300)));
  }
}

JsonNode::JsonNode(const nlohmann::json& value, std::string_view file, Faults& faults,
                   std::string path)
    : value_(&value), file_(file), faults_(&faults), path_(std::move(path)) {}

std::string JsonNode::where() const {
  return path_.empty() ? std::string(file_) : fmt::format("{}: {}", file_, path_);
}

void JsonNode::reject(std::string_view rule) const {
  std::string shown = value_->is_array() ? "a list" : "an object";
  if (value_->is_string()) shown = quoted(value_->get_ref<const std::string&>());
  if (!value_->is_structured() && !value_->is_string()) shown = value_->dump();
  faults_->stop(file_,
                fmt::format("{} is {}; {}", path_.empty() ? "the document" : path_, shown, rule));
}

std::optional<JsonNode> JsonNode::find(std::string_view key) const {
  if (!value_->is_object()) reject("it must be an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return JsonNode(*found, file_, *faults_,
                  fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", printable(key)));
}

JsonNode JsonNode::at(std::string_view key) const {
  if (auto found = find(key)) return *found;
  faults_->stop(where(), fmt::format("the key {} is missing", quoted(key)));
}

std::vector<JsonNode> JsonNode::items() const {
  if (!value_->is_array()) reject("it must be a list");
  std::vector<JsonNode> nodes;
  for (const nlohmann::json& item : *value_) {
    nodes.emplace_back(item, file_, *faults_, fmt::format("{}[{}]", path_, nodes.size()));
  }
  return nodes;
}

std::vector<std::string> JsonNode::keys() const {
  if (!value_->is_object()) reject("it must be an object");
  std::vector<std::string> names;
  for (const auto& item : value_->items()) names.push_back(item.key());
  return names;
}

double JsonNode::number() const {
  if (!value_->is_number()) reject("it must be a number");
  const auto number = value_->get<double>();
  if (std::abs(number) > kMaxValue) reject(fmt::format("it must be at most {:g}", kMaxValue));
  return number;
}

double JsonNode::amount() const {
  if (number() < 0) reject("it must be 0 or more");
  return number();
}

double JsonNode::amount_or(std::string_view key, double fallback) const {
  const auto found = find(key);
  return found ? found->amount() : fallback;
}

std::size_t JsonNode::index() const {
  if (amount() != std::floor(amount())) reject("it must be a whole number");
  return static_cast<std::size_t>(amount());
}

std::string JsonNode::text() const {
  if (value_->is_string()) return value_->get<std::string>();
  if (value_->is_number_integer()) return value_->dump();
  if (!value_->is_number()) reject("it must be text or a whole number");
  return std::to_string(index());
}

bool JsonNode::is_nothing() const {
  return std::all_of(value_->begin(), value_->end(), [](const auto& x) { return x == 0; });
}

void JsonNode::allow_only(std::initializer_list<std::string_view> known) const {
  for (const std::string& key : keys()) {
    if (std::ranges::find(known, key) == known.end()) {
      faults_->add(where(), unknown_name("key", key, known));
    }
  }
}

}  // namespace routesim
