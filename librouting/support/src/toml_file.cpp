#include "support/toml_file.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <toml++/toml.h>

#include "support/limits.hpp"
#include "support/lines.hpp"
#include "support/wording.hpp"

namespace routesim {
namespace {

constexpr std::size_t kMostBytes = 64 << 20;

/// How deep one line goes, in brackets and in the dots of a key. `brackets` are those left open.
int depth_of(std::string_view line, int& brackets) {
  int deepest = 0;
  int dots = 0;
  for (std::size_t at = 0; at < line.size() && line[at] != '#'; ++at) {
    const char c = line[at];
    if (c == '"' || c == '\'') at = std::min(line.find(c, at + 1), line.size());
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (c == '.') ++dots;
    if (c == ',') dots = 0;
    deepest = std::max(deepest, brackets + dots);
  }
  return deepest;
}

/// The parser recurses on both, and on dots without any limit.
void check_depth(const TextFile& file, Faults& faults) {
  int brackets = 0;
  LineReader lines(file.text);
  for (Line line; lines.next(line);) {
    if (depth_of(line.text, brackets) <= kMaxNesting) continue;
    faults.stop(at_line(file.name, line.number),
                fmt::format("the TOML is nested deeper than the limit of {}", kMaxNesting));
  }
}

}  // namespace

struct TomlNode::Place {
  std::shared_ptr<const toml::table> document;
  const toml::node* node;
  std::string file;
  Faults* faults;

  [[nodiscard]] TomlNode child(const toml::node& value, std::string_view key) const {
    return {std::make_shared<Place>(Place{document, &value, file, faults}), std::string(key)};
  }
};

TomlNode TomlNode::parse(const TextFile& file, Faults& faults) {
  if (file.text.size() > kMostBytes) {
    faults.stop(file.name, fmt::format("a TOML file is limited to {} MiB", kMostBytes >> 20));
  }
  check_depth(file, faults);
  try {
    const auto document = std::make_shared<const toml::table>(toml::parse(file.text));
    return Place{document, nullptr, file.name, &faults}.child(*document, "the file");
  } catch (const toml::parse_error& error) {
    faults.stop(at_line(file.name, error.source().begin.line),
                "not valid TOML: " + printable(error.description()));
  }
}

std::string TomlNode::where() const {
  return at_line(place_->file, std::max<std::size_t>(1, place_->node->source().begin.line));
}

bool TomlNode::is_table() const { return place_->node->is_table(); }
bool TomlNode::is_text() const { return place_->node->is_string(); }

bool TomlNode::is_empty_list() const {
  return place_->node->is_array() && place_->node->as_array()->empty();
}

void TomlNode::reject(std::string_view rule) const {
  const toml::node& node = *place_->node;
  std::string shown = node.is_array() ? "a list" : "a date or a time";
  if (is_table()) shown = "a table";
  if (is_text()) shown = quoted(text());
  if (node.is_boolean()) shown = flag() ? "true" : "false";
  if (const auto* whole = node.as_integer()) shown = std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) shown = fmt::format("{}", real->get());
  place_->faults->stop(where(), fmt::format("{} is {}; {}", printable(key_), shown, rule));
}

std::optional<TomlNode> TomlNode::find(std::string_view key) const {
  if (!is_table()) reject("it must be a table");
  const toml::node* value = place_->node->as_table()->get(key);
  return value == nullptr ? std::nullopt : std::optional(place_->child(*value, key));
}

TomlNode TomlNode::at(std::string_view key) const {
  if (auto found = find(key)) return *found;
  place_->faults->stop(where(), fmt::format("the key {} is missing", quoted(key)));
}

std::vector<TomlNode> TomlNode::entries() const {
  if (!is_table()) reject("it must be a table");
  std::vector<TomlNode> nodes;
  for (const auto& [key, value] : *place_->node->as_table())
    nodes.push_back(place_->child(value, key.str()));
  std::ranges::stable_sort(nodes, {}, [](const TomlNode& entry) {
    const toml::source_position start = entry.place_->node->source().begin;
    return std::pair(start.line, start.column);
  });
  return nodes;
}

std::vector<TomlNode> TomlNode::items() const {
  if (!place_->node->is_array()) return {*this};
  std::vector<TomlNode> nodes;
  for (const toml::node& item : *place_->node->as_array())
    nodes.push_back(place_->child(item, key_));
  if (nodes.empty()) reject("it must not be empty");
  return nodes;
}

double TomlNode::number() const {
  const auto value = place_->node->is_number() ? place_->node->value<double>() : std::nullopt;
  if (!value || !std::isfinite(*value)) reject("it must be a number");
  if (std::abs(*value) > kMaxValue) reject(fmt::format("it must be at most {:g}", kMaxValue));
  return *value;
}

double TomlNode::number_within(double low, double high) const {
  if (number() >= low && number() <= high) return number();
  reject(std::isinf(high) ? fmt::format("it must be {:g} or more", low)
                          : fmt::format("it must be from {:g} to {:g}", low, high));
}

std::uint64_t TomlNode::whole_number(std::uint64_t low, std::uint64_t high) const {
  const auto value =
      place_->node->is_number() ? place_->node->value<std::uint64_t>() : std::nullopt;
  if (value && *value >= low && *value <= high) return *value;
  reject(fmt::format("it must be a whole number from {} to {}", low, high));
}

std::string TomlNode::text() const {
  if (!is_text()) reject("it must be text in quotation marks");
  return place_->node->as_string()->get();
}

bool TomlNode::flag() const {
  if (!place_->node->is_boolean()) reject("it must be true or false");
  return place_->node->as_boolean()->get();
}

void TomlNode::allow_only(std::span<const std::string_view> known) const {
  for (const TomlNode& entry : entries()) {
    if (std::ranges::find(known, entry.key()) != known.end()) continue;
    place_->faults->add(entry.where(), unknown_name("key", entry.key(), known));
  }
}

}  // namespace routesim
