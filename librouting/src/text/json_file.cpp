#include "text/json_file.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "problem/limits.hpp"
#include "text/wording.hpp"

namespace routesim::routing {
namespace {

/// The offset of the quotation mark that closes the string opened at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  std::size_t at = start + 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at, text.size());
}

/// The parser would follow any depth, and keep the last of two equal keys without a word.
void check_structure(const TextFile& file, Faults& faults) {
  const std::string_view text = file.text;
  std::vector<std::set<std::string_view>> open;
  std::string_view last_string;
  std::size_t line = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\n') {
      ++line;
    } else if (c == '"') {
      const std::size_t end = end_of_string(text, at);
      last_string = text.substr(at + 1, end - at - 1);
      at = end;
    } else if (c == '{' || c == '[') {
      open.emplace_back();
      if (std::ssize(open) <= kMaxNesting) continue;
      faults.stop(at_line(file.name, line),
                  fmt::format("the JSON is nested deeper than the limit of {}", kMaxNesting));
    } else if ((c == '}' || c == ']') && !open.empty()) {
      open.pop_back();
    } else if (c == ':' && !open.empty() && !open.back().insert(last_string).second) {
      faults.stop(at_line(file.name, line),
                  fmt::format("the key {} is given twice", quoted(last_string)));
    }
  }
}

}  // namespace

bool looks_like_json(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first != std::string_view::npos &&
         (text[first] == '{' || text[first] == '[' || text.substr(first).starts_with("//"));
}

nlohmann::json parse_json(const TextFile& file, Faults& faults) {
  check_structure(file, faults);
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

}  // namespace routesim::routing
