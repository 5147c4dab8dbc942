# Joins the report's HTML, CSS and scripts into one page, and writes that as a C++ source file.
#   cmake -DFOLDER=models/src/io/page -DSCRIPTS=a.js,b.js -DOUTPUT=page_template.cpp -P EmbedPage.cmake
# The scripts are modules, given in the order of their dependencies. They end up in one scope, so
# their top-level names must differ.
string(REPLACE "," ";" names "${SCRIPTS}")
set(script "")
foreach(name IN LISTS names)
  file(READ "${FOLDER}/${name}" text)
  string(REGEX REPLACE "\nimport [^;]*;" "" text "${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  string(APPEND script "${text}\n")
endforeach()

file(READ "${FOLDER}/page.css" layout)
file(READ "${FOLDER}/charts.css" charts)
file(READ "${FOLDER}/page.html" page)
string(REPLACE "<!-- style -->" "<style>\n${layout}${charts}</style>" page "${page}")
string(REPLACE "<!-- script -->" "<script type=\"module\">\n${script}</script>" page "${page}")

string(HEX "${page}" bytes)
string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
file(
  WRITE "${OUTPUT}"
  "#include \"io/page_template.hpp\"
static const char kPage[] = {${bytes}};
std::string_view routesim::models::page_template() { return {kPage, sizeof kPage}; }
")
