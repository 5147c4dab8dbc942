#include "terminal/progress_summary.hpp"

#include <fmt/format.h>

#include "models/wording/progress_wording.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {

std::string summary_of(const models::Result& result, const models::DayState& state) {
  const models::PlanFigures& plan = result.plans.front();
  std::string text = paragraph(
      fmt::format("{}. {}.", result.problem.data().name, models::headline_of_progress(result)));
  const std::string now =
      word_tables(tables_of_progress(result)) + word_tables(tables_of_changes(result));
  const std::string review = word_tables(tables_of_review(result));
  text += (has_stops_to_come(result) ? now + review : review + now) +
          bullets("How the log was read:", state.readings) +
          bullets("The plan breaks these constraints:", plan.violations) +
          bullets("What holds it back:", result.obstacles) + '\n';
  for (const models::Sentence& sentence : plan.conclusion.sentences)
    text += paragraph(sentence.text);
  for (const std::string& note : result.notes) text += paragraph(note);
  if (result.was_cancelled) text += "The run was stopped early.\n";
  return text + assumed(result.assumptions);
}

}  // namespace routesim::tools
