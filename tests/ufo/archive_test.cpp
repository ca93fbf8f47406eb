#include <archive.h>
#include <archive_entry.h>
#include <doctest/doctest.h>

#include "base/error.h"
#include "base/text.h"
#include "base/thread_locale.h"
#include "tests/ufo/models.h"

namespace helicheck::test {
namespace {

/// The small model in the folder `name`, with a card that sets MS = 91 as its last member.
std::string packed_model(const std::string& format, const std::string& filter,
                         const std::string& options, const std::string& name = "qed") {
  const ThreadLocale locale("C.UTF-8");
  ModelFolder folder;
  folder.write("restrict_default.dat", "Block MASS\n37 91\n");
  std::string bytes(1 << 16, '\0');
  std::size_t size = 0;
  archive* writer = archive_write_new();
  archive_write_set_format_by_name(writer, format.c_str());
  if (!filter.empty()) archive_write_add_filter_by_name(writer, filter.c_str());
  archive_write_set_options(writer, options.c_str());
  archive_write_set_bytes_in_last_block(writer, 1);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &size);
  for (const std::string file : {"parameters.py", "particles.py", "couplings.py", "lorentz.py",
                                 "vertices.py", "restrict_default.dat"}) {
    const std::string& content = folder.text(file);
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, joined({name, file}, "/").c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, std::ssize(content));
    archive_write_header(writer, entry);
    archive_write_data(writer, content.data(), content.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes.substr(0, size);
}

Expr mass_in_archive(const std::string& bytes) {
  const Scratch scratch;
  return load_model({scratch.write("model", bytes)}).parameters.at("MS").value;
}

void check_is_damaged(const std::string& bytes) {
  CHECK_THROWS_WITH_AS(mass_in_archive(bytes), doctest::Contains("damaged"), InputError);
}

TEST_CASE("an archive with a changed digit is refused") {
  // Without compression the digit stands in the file as it is.
  for (const std::string& bytes : {packed_model("ustar", "gzip", "gzip:compression-level=0"),
                                   packed_model("zip", "", "zip:compression=store")}) {
    CHECK(mass_in_archive(bytes) == 91);
    REQUIRE(contains(bytes, "37 91"));
    check_is_damaged(replaced(bytes, "37 91", "37 92"));
  }
}

TEST_CASE("an archive that is cut short is refused") {
  for (const char* filter : {"gzip", "bzip2", "xz", "zstd"}) {
    INFO(std::string(filter));
    const std::string bytes = packed_model("pax", filter, "");
    CHECK(mass_in_archive(bytes) == 91);
    check_is_damaged(bytes.substr(0, bytes.size() - 3));
  }
  const std::string tar = packed_model("ustar", "", "");
  const std::size_t card = tar.find("qed/restrict_default.dat");
  CHECK(mass_in_archive(tar) == 91);
  check_is_damaged(tar.substr(0, card));
  check_is_damaged(tar.substr(0, card) + std::string(1024, '\0') + tar.substr(card));
  const std::string zip = packed_model("zip", "", "");
  check_is_damaged(zip.substr(0, zip.rfind("PK\3\4")));
  check_is_damaged("");
}

TEST_CASE("bytes after a whole tarball do no harm") {
  CHECK(mass_in_archive(packed_model("pax", "gzip", "") + "\r\n<html>") == 91);
}

TEST_CASE("the folder in an archive may have any name") {
  for (const char* format : {"zip", "pax", "gnutar"})
    CHECK(mass_in_archive(packed_model(format, "", "", "mod\u00E8le \u6A21\u578B")) == 91);
}

}  // namespace
}  // namespace helicheck::test
