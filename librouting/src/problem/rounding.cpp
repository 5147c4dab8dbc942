#include "routing/problem/rounding.hpp"

#include <algorithm>

#include "routesim/routing/error.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {

Rounding rounding_named(std::string_view name) {
  using enum Rounding::Mode;
  constexpr std::array<Rounding, kRoundingNames.size()> kRoundings = {
      {{kNone}, {kNearest}, {kDown}, {kUp}, {kDown, 10}, {kNearest, 1000}}};
  const auto* const found = std::ranges::find(kRoundingNames, lowercase(name));
  if (found == kRoundingNames.end())
    throw InputError(unknown_name("rounding", name, kRoundingNames));
  return kRoundings.at(found - kRoundingNames.begin());
}

}  // namespace routesim::routing
