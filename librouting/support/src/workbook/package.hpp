// The zip archive of XML parts that a workbook is (ECMA-376, part 2).
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "support/faults.hpp"

struct zip;

namespace routesim {

/// Names are without their prefixes.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  /// Empty when absent.
  std::string_view operator[](std::string_view name) const;

 private:
  const char** pairs_;
};

struct XmlListener {
  std::function<void(std::string_view name, const XmlAttributes& attributes)> open;
  std::function<void(std::string_view name)> close;  ///< may be empty, as may the next
  std::function<void(std::string_view text)> text;
};

class Package {
 public:
  Package(std::string name, std::string bytes, Faults& faults);
  Package(const Package&) = delete;
  Package& operator=(const Package&) = delete;
  ~Package() = default;

  [[nodiscard]] bool has(const std::string& part) const;

  /// Stops if the part is missing or damaged, or if the parts read unpack past the limit on a file.
  void read(const std::string& part, const XmlListener& listener);

  [[noreturn]] void refuse_as_damaged(std::string_view why) const;
  [[noreturn]] void refuse_as_too_large() const;

 private:
  std::string name_;
  std::string bytes_;
  Faults& faults_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace routesim
