#include "models/io/page.hpp"

#include "io/page_template.hpp"

namespace routesim::models {

std::string report_page(std::string_view document) {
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

}  // namespace routesim::models
