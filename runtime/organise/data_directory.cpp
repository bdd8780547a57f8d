#include "runtime/organise/data_directory.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace sysd::runtime {

DataDirectory::DataDirectory(std::vector<Place> tracks, std::size_t entries_per_track)
    : tracks_(std::move(tracks)), entries_per_track_(entries_per_track), chain_(1) {
  if (tracks_.empty() || entries_per_track == 0) {
    throw std::invalid_argument("a data directory needs a track that holds an entry");
  }
}

std::optional<DataDirectory::Position> DataDirectory::search(std::string_view name, Medium& medium) const {
  for (std::size_t link = 0; link < chain_.size(); ++link) {
    medium.read(track_at(link));
    const std::vector<Entry>& entries = chain_[link];
    if (const auto entry = std::ranges::find(entries, name, &Entry::name); entry != entries.end()) {
      return Position{link, static_cast<std::size_t>(entry - entries.begin())};
    }
  }
  return std::nullopt;
}

std::optional<DataDirectory::Entry> DataDirectory::find(std::string_view name, Medium& medium) const {
  const std::optional<Position> position = search(name, medium);
  return position ? std::optional(chain_[position->track][position->entry]) : std::nullopt;
}

bool DataDirectory::update(const Entry& entry, Medium& medium) {
  const std::optional<Position> position = search(entry.name, medium);
  if (position) {
    chain_[position->track][position->entry] = entry;
    medium.write(track_at(position->track));
  }
  return position.has_value();
}

bool DataDirectory::erase(std::string_view name, Medium& medium) {
  const std::optional<Position> position = search(name, medium);
  if (position) {
    std::vector<Entry>& entries = chain_[position->track];
    entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(position->entry));
    medium.write(track_at(position->track));
  }
  return position.has_value();
}

bool DataDirectory::insert(const Entry& entry, Medium& medium) {
  if (search(entry.name, medium)) {
    return false;
  }
  const auto has_room = [&](const std::vector<Entry>& entries) { return entries.size() < entries_per_track_; };
  const auto link = static_cast<std::size_t>(std::ranges::find_if(chain_, has_room) - chain_.begin());
  if (link == tracks_.size()) {
    throw FileFull(fmt::format("the data directory is full, with {} files", link * entries_per_track_));
  }
  if (link == chain_.size()) {
    chain_.emplace_back();
    medium.write(track_at(link - 1));  // its header now leads on to the new track
  }
  chain_[link].push_back(entry);
  medium.write(track_at(link));
  return true;
}

}  // namespace sysd::runtime
