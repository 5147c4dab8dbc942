#include "support/faults.hpp"

#include <fmt/format.h>

namespace routesim {
namespace {

constexpr int kMostFaults = 20;

std::string located(std::string_view where, std::string_view what) {
  return where.empty() ? std::string(what) : fmt::format("{}: {}", where, what);
}

}  // namespace

void Faults::add(std::string_view where, std::string_view what) {
  if (count_ == kMostFaults) {
    throw InputError(fmt::format("{}\nstopped after {} faults", messages_, kMostFaults));
  }
  messages_ += (count_++ > 0 ? "\n" : "") + located(where, what);
}

void Faults::stop(std::string_view where, std::string_view what) {
  add(where, what);
  throw InputError(messages_);
}

void Faults::raise_if_any() const {
  if (count_ > 0) throw InputError(messages_);
}

void Faults::warn(std::string_view where, std::string_view what) const {
  if (warn_) warn_(located(where, what));
}

std::string at_line(std::string_view file, std::size_t line) {
  return fmt::format("{}:{}", file, line);
}

}  // namespace routesim
