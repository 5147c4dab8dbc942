// TOML input whose faults are reported by line.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim {

/// A value within a document. Asking for the wrong type stops the reading with a fault.
class TomlNode {
 public:
  /// The whole document. `faults` must outlive every node.
  static TomlNode parse(const TextFile& file, Faults& faults);

  [[nodiscard]] const std::string& key() const { return key_; }
  /// The file and the line.
  [[nodiscard]] std::string where() const;

  [[nodiscard]] bool is_table() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_empty_list() const;

  [[nodiscard]] std::optional<TomlNode> find(std::string_view key) const;
  [[nodiscard]] TomlNode at(std::string_view key) const;
  /// A table's values, in the order of the file.
  [[nodiscard]] std::vector<TomlNode> entries() const;
  /// A list's values; anything else counts as a list of one.
  [[nodiscard]] std::vector<TomlNode> items() const;

  [[nodiscard]] double number() const;
  [[nodiscard]] double number_within(double low, double high) const;
  [[nodiscard]] std::uint64_t whole_number(std::uint64_t low, std::uint64_t high) const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool flag() const;

  /// Reports every other key, with its likely meaning.
  void allow_only(std::span<const std::string_view> known) const;
  [[noreturn]] void reject(std::string_view rule) const;

 private:
  struct Place;

  TomlNode(std::shared_ptr<const Place> place, std::string key)
      : place_(std::move(place)), key_(std::move(key)) {}

  std::shared_ptr<const Place> place_;
  std::string key_;
};

}  // namespace routesim
