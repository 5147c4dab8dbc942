#include "cli/option_names.hpp"

#include <algorithm>

namespace routesim::tools {
namespace {

/// From a quote mark or a backtick to its partner on the same line; else the first character alone.
std::string_view first_piece(std::string_view text) {
  const char mark = text.front();
  if (mark != '"' && mark != '`') return text.substr(0, 1);
  const std::size_t end = text.find_first_of(std::string{mark, '\n'}, 1);
  return text.substr(0, end != std::string_view::npos && text[end] == mark ? end + 1 : 1);
}

std::string as_flag(std::string_view piece, const Flags& flags) {
  if (piece.size() < 3 || piece.front() != '`') return std::string(piece);
  std::string flag = "--" + std::string(piece.substr(1, piece.size() - 2));
  std::ranges::replace(flag, '_', '-');
  return std::ranges::count(flags.all(), flag, &Flag::name) > 0 ? flag : std::string(piece);
}

}  // namespace

std::string with_flag_names(std::string_view message, const Flags& flags) {
  std::string text;
  while (!message.empty()) {
    const std::string_view piece = first_piece(message);
    text += as_flag(piece, flags);
    message.remove_prefix(piece.size());
  }
  return text;
}

std::string option_of(std::string_view flag) {
  std::string option(flag.substr(std::min(flag.find_first_not_of('-'), flag.size())));
  std::ranges::replace(option, '-', '_');
  return option;
}

}  // namespace routesim::tools
