// What a reader is told first: the verdict, the cost and the late drops, and what is worth doing.
#pragma once

#include <string>
#include <vector>

#include "wording/subject.hpp"

namespace routesim::models {

/// A few short sentences, with no more digits than a decision needs.
std::vector<std::string> answer_of(const Subject& subject, Verdict verdict);

/// At most three, the most pressing first.
std::vector<Sentence> actions_for(const Subject& subject);

/// With the fewest decimals that show the risk, and that keep it on its own side of `goal`.
std::string plain_percent(double chance, double goal = 0);

/// To three digits or whole units, with the currency.
std::string plain_money(const routing::Problem& problem, double value);

/// "1 day in 20" for a small chance, and "64% of days" for a large one.
std::string how_often(double chance);

}  // namespace routesim::models
