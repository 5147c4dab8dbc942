#include "python/core/keywords.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/option_names.hpp"

namespace routesim::python {

std::vector<KeywordFacts> facts_of(const tools::Flags& flags) {
  std::vector<KeywordFacts> facts;
  for (const tools::Flag& flag : flags.all()) {
    facts.emplace_back(tools::option_of(flag.name), flag.is_number ? "X" : flag.value_name,
                       flag.choices, flag.repeats, flag.help);
  }
  return facts;
}

void take_keywords(const tools::Flags& flags, const Keywords& keywords) {
  for (const auto& [keyword, text] : keywords) {
    const auto flag = std::ranges::find(
        flags.all(), keyword, [](const tools::Flag& one) { return tools::option_of(one.name); });
    if (flag == flags.all().end()) throw std::logic_error("there is no flag for " + keyword);
    try {
      flag->take(text);
    } catch (const routing::InputError& error) {
      const std::string_view message = error.what();
      if (!message.starts_with(flag->name)) throw;
      throw routing::InputError(fmt::format("`{}`{}", keyword, message.substr(flag->name.size())));
    }
  }
}

}  // namespace routesim::python
