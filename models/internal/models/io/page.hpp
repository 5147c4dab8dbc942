// The HTML report: one page that holds a JSON document and the script that draws it.
#pragma once

#include <string>
#include <string_view>

namespace routesim::models {

/// `document` is a result, a study or a fit.
std::string report_page(std::string_view document);

}  // namespace routesim::models
