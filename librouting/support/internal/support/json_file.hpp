// JSON input whose faults are reported by their path, such as jobs[3].service.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim {

/// Whether the text starts as a JSON object or array does.
bool looks_like_json(std::string_view text);

/// Refuses nesting past the limit and a key given twice, and names the line of a syntax error.
nlohmann::json parse_json(const TextFile& file, Faults& faults);

/// A value within a document. Asking for the wrong type stops the reading with a fault.
class JsonNode {
 public:
  JsonNode(const nlohmann::json& value, std::string_view file, Faults& faults,
           std::string path = {});

  /// A null counts as absent.
  [[nodiscard]] std::optional<JsonNode> find(std::string_view key) const;
  [[nodiscard]] JsonNode at(std::string_view key) const;
  [[nodiscard]] std::vector<JsonNode> items() const;
  [[nodiscard]] std::vector<std::string> keys() const;

  [[nodiscard]] double number() const;
  /// A number of 0 or more.
  [[nodiscard]] double amount() const;
  [[nodiscard]] double amount_or(std::string_view key, double fallback) const;
  [[nodiscard]] std::size_t index() const;
  /// A string, or the digits of a whole number.
  [[nodiscard]] std::string text() const;

  /// Whether this is 0, an empty list or a list of zeros.
  [[nodiscard]] bool is_nothing() const;

  /// Reports every other key as unknown.
  void allow_only(std::initializer_list<std::string_view> known) const;

  [[nodiscard]] const nlohmann::json& value() const { return *value_; }
  /// The file and the path.
  [[nodiscard]] std::string where() const;
  [[noreturn]] void reject(std::string_view rule) const;

 private:
  const nlohmann::json* value_;
  std::string_view file_;
  Faults* faults_;
  std::string path_;
};

}  // namespace routesim
