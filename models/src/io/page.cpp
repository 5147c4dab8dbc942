// The HTML report: one page that holds a JSON document and the script that draws it.
#include "io/page_template.hpp"
#include "routesim/models/report.hpp"

namespace routesim::models {
namespace {

std::string page_for(std::string_view document) {
  // In JSON a '<' can only be inside a string, where its escape means the same. Without one, no
  // text can end the script element.
  std::string data = R"(<script id="data" type="application/json">)";
  for (const char c : document) {
    if (c == '<') {
      data += "\\u003c";
    } else {
      data += c;
    }
  }
  constexpr std::string_view kPlace = "<!-- data -->";
  std::string page(page_template());
  return page.replace(page.find(kPlace), kPlace.size(), data + "</script>");
}

}  // namespace

std::string to_html(const Result& result) { return page_for(to_json(result)); }

std::string to_html(const StudyResult& result) { return page_for(to_json(result)); }

std::string to_html(const FitResult& result) { return page_for(to_json(result)); }

std::string to_html(const StoredResult& result) { return page_for(result.json); }

}  // namespace routesim::models
