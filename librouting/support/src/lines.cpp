#include "support/lines.hpp"

#include <algorithm>

#include "support/words.hpp"

namespace routesim {

bool LineReader::next(Line& line) {
  while (!rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    line = {trimmed(rest_.substr(0, end)), next_number_++};
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    if (!line.text.empty()) return true;
  }
  return false;
}

}  // namespace routesim
