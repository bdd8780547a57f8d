#include "runtime/organise/data_directory.h"

#include "tests/runtime/support/keyed_file_check.h"
#include "tests/support/catch.h"

namespace sysd::runtime::testing {
namespace {

TEST_CASE("the data directory leads from a name to a file's records, and says who changed the entry last") {
  IndexedFormat format;
  format.cylinders = {{0, 1}};
  Disk disk(40);
  IndexedFile parts(format, spaced_records(10, 5), disk);
  DataDirectory directory({{0, 0}}, 2);
  CHECK(directory.insert({"PARTS", &parts, 9, 367, {"07316", "LOD"}}, disk));
  CHECK_FALSE(directory.insert({"PARTS", nullptr, 1, 1, {}}, disk));

  DataDirectory::Entry entry = directory.find("PARTS", disk).value();
  CHECK(entry.file->find(15, disk) == 3);
  CHECK(entry.key_length == 9);
  CHECK(entry.record_length == 367);
  entry.last_change = {"08016", "REO"};
  CHECK(directory.update(entry, disk));
  CHECK(directory.find("PARTS", disk).value().last_change == Signature{"08016", "REO"});
  CHECK(directory.erase("PARTS", disk));
  CHECK_FALSE(directory.find("PARTS", disk));
  CHECK_FALSE(directory.update(entry, disk));
  CHECK_FALSE(directory.erase("PARTS", disk));
}

TEST_CASE("the data directory chains its tracks until none is left") {
  DataDirectory directory({{0, 0}, {0, 400}}, 2);
  const auto named = [](const char* name) { return DataDirectory::Entry{name, nullptr, 5, 80, {}}; };
  const auto reads_for = [&](const char* name) {
    Disk disk(40);
    CHECK(directory.find(name, disk));
    return disk.counts().reads;
  };
  Disk disk(40);
  for (const char* name : {"A", "B", "C", "D"}) {
    directory.insert(named(name), disk);
  }
  CHECK(disk.counts().writes == 5);  // one for each, and one for the link
  CHECK_THROWS_AS(directory.insert(named("E"), disk), FileFull);
  CHECK(reads_for("B") == 1);
  CHECK(reads_for("D") == 2);
  directory.erase("A", disk);
  directory.insert(named("E"), disk);
  CHECK(reads_for("E") == 1);
}

}  // namespace
}  // namespace sysd::runtime::testing
