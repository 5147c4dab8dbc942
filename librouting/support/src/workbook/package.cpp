#include "workbook/package.hpp"

#include <exception>
#include <vector>

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include "support/limits.hpp"
#include "support/wording.hpp"

namespace routesim {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Expat is C, so an exception is carried round it.
class XmlParser {
 public:
  explicit XmlParser(const XmlListener& listener)
      : listener_(listener), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* self, const char*, const char*, const char*, int) {
          XML_StopParser(static_cast<XmlParser*>(self)->parser_.get(), XML_FALSE);
        });
  }

  /// False if the XML is malformed, too deep, or declares entities.
  bool feed(std::string_view bytes, bool is_last) {
    constexpr XML_Index kLongestTag = 1 << 22;
    const bool is_sound = XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()),
                                    is_last ? 1 : 0) == XML_STATUS_OK;
    if (failure_) std::rethrow_exception(failure_);
    fed_ += std::ssize(bytes);
    return is_sound && fed_ - XML_GetCurrentByteIndex(parser_.get()) <= kLongestTag;
  }

 private:
  template <class Work>
  static void guarded(void* pointer, Work work) {
    auto& self = *static_cast<XmlParser*>(pointer);
    try {
      if (!self.failure_) work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    if (self.failure_ || self.depth_ > kMaxNesting) XML_StopParser(self.parser_.get(), XML_FALSE);
  }

  static void on_open(void* pointer, const char* name, const char** attributes) {
    guarded(pointer, [&](XmlParser& self) {
      ++self.depth_;
      self.listener_.open(without_prefix(name), XmlAttributes(attributes));
    });
  }

  static void on_close(void* pointer, const char* name) {
    guarded(pointer, [&](XmlParser& self) {
      --self.depth_;
      if (self.listener_.close) self.listener_.close(without_prefix(name));
    });
  }

  static void on_text(void* pointer, const char* text, int size) {
    guarded(pointer, [&](XmlParser& self) {
      if (self.listener_.text) self.listener_.text({text, static_cast<std::size_t>(size)});
    });
  }

  const XmlListener& listener_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  int depth_ = 0;
  XML_Index fed_ = 0;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) return pair[1];
  }
  return {};
}

Package::Package(std::string name, std::string bytes, Faults& faults)
    : name_(std::move(name)),
      bytes_(std::move(bytes)),
      faults_(faults),
      archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    refuse_as_damaged("it is not a whole zip archive");
  }
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

// The size that the archive declares is checked first, and the part is then held to it.
void Package::read(const std::string& part, const XmlListener& listener) {
  zip_stat_t declared;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &declared) != 0)
    refuse_as_damaged(fmt::format("its part {} is missing", quoted(part)));
  if (declared.size > kMaxFileBytes - unpacked_) refuse_as_too_large();
  unpacked_ += declared.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), declared.index, 0), zip_fclose);
  XmlParser parser(listener);
  std::vector<char> buffer(std::min<zip_uint64_t>(declared.size + 1, 1 << 18));
  for (zip_uint64_t left = declared.size; true;) {
    const zip_int64_t count = file ? zip_fread(file.get(), buffer.data(), buffer.size()) : -1;
    const auto size = static_cast<std::size_t>(count);
    if (count < 0 || size > left || !parser.feed({buffer.data(), size}, size == 0))
      refuse_as_damaged(fmt::format("its part {} cannot be read", quoted(part)));
    if (size == 0) return;
    left -= size;
  }
}

void Package::refuse_as_damaged(std::string_view why) const {
  faults_.stop(name_, fmt::format("the workbook is cut off or damaged: {}", why));
}

void Package::refuse_as_too_large() const {
  faults_.stop(name_, fmt::format("unpacked, the workbook is larger than the limit of {} MiB",
                                  kMaxFileBytes >> 20));
}

}  // namespace routesim
