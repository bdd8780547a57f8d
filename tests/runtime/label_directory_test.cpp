#include "runtime/organise/label_directory.h"

#include <string>

#include "runtime/organise/ageing.h"
#include "tests/runtime/support/keyed_file_check.h"
#include "tests/support/catch.h"

namespace sysd::runtime::testing {
namespace {

using test::Approx;
using test::ContainsSubstring;

/// The identification that is `number` when it is read as one number, so its hash is `number` modulo kHashes.
Identification numbered(std::uint64_t number) {
  std::string text(Identification::kLength, '\0');
  for (auto character = text.rbegin(); number > 0; ++character, number >>= 8U) {
    *character = static_cast<char>(number & 0xFFU);
  }
  return Identification(text);
}

/// A directory in which each key shares its hash with two others.
class KeyedDirectory final : public KeyedFile {
 public:
  explicit KeyedDirectory(LabelDirectory& directory) : directory_(&directory) {}

  [[nodiscard]] std::optional<std::uint64_t> find(Key key, Medium& medium) const override {
    return directory_->find(name_of(key), medium);
  }
  bool update(const Record& record, Medium& medium) override {
    return directory_->update({name_of(record.key), record.value}, medium);
  }
  bool erase(Key key, Medium& medium) override { return directory_->erase(name_of(key), medium); }
  bool insert(const Record& record, Medium& medium) override {
    return directory_->insert({name_of(record.key), record.value}, medium);
  }
  void scan(Key from, const Visitor& visit, Medium& medium) const override {
    const auto visit_label = [&](const LabelDirectory::Label& label) {
      const Key key = key_of(label.identification);
      return key < from || visit({key, label.value});
    };
    directory_->scan(visit_label, medium);
  }

 private:
  static Identification name_of(Key key) { return numbered((key / 3) + (key % 3 * Identification::kHashes)); }
  static Key key_of(const Identification& name) {
    std::uint64_t number = 0;
    for (const char character : name.text()) {
      number = (number << 8U) | static_cast<unsigned char>(character);
    }
    return (3 * (number % Identification::kHashes)) + (number / Identification::kHashes);
  }

  LabelDirectory* directory_;
};

LabelDirectory holding(const DirectoryFormat& format, std::initializer_list<std::uint64_t> numbers) {
  LabelDirectory directory(format);
  Disk disk(1);
  for (const std::uint64_t number : numbers) {
    REQUIRE(directory.insert({numbered(number), number}, disk));
  }
  return directory;
}

std::uint64_t transfers_to_find(const LabelDirectory& directory, std::uint64_t number) {
  Disk disk(1);
  CHECK(directory.find(numbered(number), disk) == number);
  return disk.counts().transfers();
}

TEST_CASE("a label directory behaves as a map, in both orders, when full, and after compaction") {
  std::size_t refusals = 0;
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    Dice dice(seed);
    const DirectoryFormat format{dice.among<std::size_t>({40, 150, 300}), 1 + dice.below(12), 11,
                                 dice.among<std::size_t>({0, 3, 200}),
                                 seed % 2 == 0 ? SearchOrder::kHomeFirst : SearchOrder::kOverflowFirst};
    LabelDirectory directory(format);
    KeyedDirectory file(directory);
    KeyedFileCheck check(file, {}, {seed, 300, false});
    Disk disk(1);
    for (int round = 0; round < 3; ++round) {
      check.run(800);
      CHECK(directory.label_blocks() <= format.files);
      directory.compact(disk);
      CHECK(directory.label_blocks() == records_from(file).size());
    }
    check.run(0);
    refusals += check.refusals();
  }
  CHECK(refusals > 0);
}

TEST_CASE("no freed label block is ever lost") {
  LabelDirectory directory({20, 2, 7, 10});
  Dice dice(1);
  Disk disk(1);
  std::vector<std::uint64_t> present(20);
  for (std::uint64_t serial = 1; serial <= 2000; ++serial) {
    std::uint64_t& file = present[dice.below(present.size())];
    directory.erase(numbered(file), disk);
    file = (serial * 7) + dice.below(7);
    REQUIRE(directory.insert({numbered(file)}, disk));
  }
}

TEST_CASE("the order of search decides who pays for the overflow area") {
  // All belong in the first of three blocks, so 6 and 9 are in one overflow block and 12 is in the next.
  const LabelDirectory home_first = holding({9, 2, 3, 4}, {0, 3, 6, 9, 12});
  CHECK(transfers_to_find(home_first, 0) == 2);
  CHECK(transfers_to_find(home_first, 9) == 3);
  CHECK(transfers_to_find(home_first, 12) == 4);
  LabelDirectory overflow_first = holding({9, 2, 3, 4, SearchOrder::kOverflowFirst}, {0, 3, 6, 9, 12});
  CHECK(transfers_to_find(overflow_first, 0) == 4);
  CHECK(transfers_to_find(overflow_first, 9) == 2);
  CHECK(transfers_to_find(overflow_first, 12) == 3);
  Disk disk(1);
  overflow_first.erase(numbered(12), disk);
  CHECK(transfers_to_find(overflow_first, 0) == 3);
}

TEST_CASE("files with one hash are told apart by their labels") {
  const std::uint64_t twin = 5 + Identification::kHashes;
  CHECK(numbered(twin).hash() == 5);
  const LabelDirectory directory = holding({}, {5, twin});
  CHECK(transfers_to_find(directory, 5) == 2);
  CHECK(transfers_to_find(directory, twin) == 3);
  CHECK_THROWS_AS(Identification(std::string(41, 'A')), std::invalid_argument);
}

TEST_CASE("a deletion frees a slot and moves nothing, until compaction") {
  LabelDirectory directory = holding({9, 2, 3, 1}, {0, 3, 6});
  Disk disk(1);
  directory.erase(numbered(0), disk);
  CHECK(transfers_to_find(directory, 6) == 3);
  SECTION("the slot is used again") {
    directory.insert({numbered(9), 9}, disk);
    CHECK(transfers_to_find(directory, 9) == 2);
    CHECK(directory.label_blocks() == 3);
  }
  SECTION("compaction brings the entry home") {
    directory.compact(disk);
    CHECK(transfers_to_find(directory, 6) == 2);
    CHECK(directory.overflow_entries() == 0);
    CHECK(directory.label_blocks() == 2);
  }
}

TEST_CASE("a full label directory searches the identifier file for a freed block") {
  LabelDirectory directory = holding({3, 2, 3, 1}, {0, 1, 2});
  Disk earlier(1);
  CHECK_THROWS_WITH(directory.insert({numbered(3)}, earlier), ContainsSubstring("the label directory is full"));
  directory.erase(numbered(2), earlier);
  Disk disk(1);
  CHECK(directory.insert({numbered(3), 3}, disk));
  CHECK(disk.counts().reads == 4);   // the home block, and then three to reach the freed slot
  CHECK(disk.counts().writes == 3);  // that slot, the label and the new entry
  CHECK(directory.label_blocks() == 3);
}

TEST_CASE("a full overflow area refuses only the files that need it") {
  LabelDirectory directory = holding({9, 1, 3, 1}, {0, 3});
  Disk disk(1);
  CHECK_THROWS_WITH(directory.insert({numbered(6)}, disk), ContainsSubstring("so is the overflow area"));
  CHECK(disk.counts().writes == 0);
  CHECK(directory.insert({numbered(1)}, disk));
}

TEST_CASE("the ageing experiment depends only on its seed") {
  Ageing experiment{directory_for(200, 8), 180, {0, 500}, 3, 7};
  experiment.format.overflow_blocks = 20;
  const double first = age(experiment).back().transfers.mean();
  CHECK(age(experiment).back().transfers.mean() == first);
  ++experiment.seed;
  CHECK(age(experiment).back().transfers.mean() != first);
}

TEST_CASE("a sample's margin is Student's") {
  Sample sample;
  sample.add(1);
  CHECK(sample.margin() == 0);
  for (int value = 2; value <= 10; ++value) {
    sample.add(value);
  }
  CHECK(sample.mean() == Approx(5.5));
  CHECK(sample.margin() == Approx(2.262 * 3.0277 / std::sqrt(10)).epsilon(0.001));
}

}  // namespace
}  // namespace sysd::runtime::testing
