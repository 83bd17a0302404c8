#include "image/zipcode.hpp"

#include "base/codes.hpp"
#include "image/flat_disk.hpp"
#include "text/host_name.hpp"

namespace shoebox {

std::map<int, Bytes> numbered_parts(Bytes own, int own_number, const Source& source,
                                    std::optional<std::string> (*set_of)(std::string_view)) {
  std::map<int, Bytes> parts;
  if (const auto set = set_of(base_name(source.name))) {
    for (const auto& [name, load] : source.siblings([&](std::string_view other) { return set_of(other) == set; }))
      parts[name[0] - '0'] = load();
  }
  parts[own_number] = std::move(own);
  return parts;
}

namespace zipcode {

namespace {

using namespace std::string_view_literals;

constexpr std::array<int, 6> first_tracks{1, 9, 17, 26, 36, 41};
constexpr int usual_parts = 4;
constexpr int most_parts = 5;
constexpr std::string_view first_mark = "\xFE\x03";
constexpr std::string_view later_mark = "\x00\x04"sv;
constexpr std::string_view usual_id = "64";
constexpr int track_mask = 0x3F;
constexpr std::size_t shortest_run = 4;
constexpr std::size_t longest_packed = 252;

enum class Method : std::uint8_t { stored, filled, packed };

Geometry widest() {
  return Geometry::of(drive_named("1541"), first_tracks.back() - 1);
}

/// Takes one record's content from the front of `rest`.
std::optional<Bytes> unpack(Method method, ByteView& rest) {
  const std::size_t size = method == Method::stored                   ? sector_size
                           : method == Method::filled || rest.empty() ? 1
                                                                      : 2 + rest[0];
  if (method > Method::packed || size > rest.size()) return std::nullopt;
  const ByteView record = rest.sub(0, size);
  rest = rest.clip(size);
  if (method != Method::packed) return method == Method::stored ? record.bytes() : Bytes(sector_size, record[0]);

  Bytes sector;
  for (std::size_t at = 2; at < size; at += record[at] == record[1] ? 3 : 1) {
    if (record[at] == record[1] && at + 2 >= size) return std::nullopt;
    record[at] == record[1] ? static_cast<void>(sector.insert(sector.end(), record[at + 1], record[at + 2]))
                            : sector.push_back(record[at]);
  }
  return sector.size() == sector_size ? std::optional(sector) : std::nullopt;
}

void pack(Address at, const Sector& sector, Bytes& part) {
  const auto begin = [&](Method method) {
    append(part, Bytes{static_cast<Byte>(at.track | static_cast<int>(method) << 6), static_cast<Byte>(at.sector)});
  };
  if (ByteView(sector).uniform()) {
    begin(Method::filled);
    part.push_back(sector[0]);
    return;
  }

  int marker = 0;
  while (marker <= 0xFF && std::count(sector.begin(), sector.end(), marker) > 0) ++marker;
  Bytes packed;
  for (std::size_t from = 0, run = 0; from < sector_size; from += run) {
    for (run = 1; from + run < sector_size && sector[from + run] == sector[from];) ++run;
    append(packed, run < shortest_run ? Bytes(run, sector[from])
                                      : Bytes{static_cast<Byte>(marker), static_cast<Byte>(run), sector[from]});
  }

  const bool packs = marker <= 0xFF && packed.size() <= longest_packed;
  begin(packs ? Method::packed : Method::stored);
  if (packs) append(part, Bytes{static_cast<Byte>(packed.size()), static_cast<Byte>(marker)});
  append(part, packs ? ByteView(packed) : ByteView(sector));
}

/// One part, as far as it can be read.
struct Part {
  int number = 0;  ///< From 1; 0 if it is none.
  std::map<Address, Bytes> sectors;
  std::size_t size = 0;
  bool whole = false;

  static Part read(ByteView file) {
    const bool is_first = file.has(0, first_mark);
    ByteView rest = file.clip(is_first ? 4 : 2);
    if ((!is_first && !file.has(0, later_mark)) || rest.size() < 2 || rest[1] != 0) return {};
    const auto* const start = std::find(first_tracks.begin(), first_tracks.end() - 1, rest[0] & track_mask);
    if (start == first_tracks.end() - 1 || is_first != (start == first_tracks.begin())) return {};

    Part part{static_cast<int>(start - first_tracks.begin()) + 1};
    const Geometry geometry = widest();
    const std::size_t count =
        geometry.index({start[1] - 1, geometry.sectors_on(start[1] - 1) - 1}) + 1 - geometry.index({*start, 0});
    while (part.sectors.size() < count && rest.size() > 2) {
      const Address at{rest[0] & track_mask, rest[1]};
      const auto method = static_cast<Method>(rest[0] >> 6);
      rest = rest.clip(2);
      const auto sector = unpack(method, rest);
      if (!sector || at.track < *start || at.track >= start[1] || !geometry.has(at) ||
          !part.sectors.emplace(at, *sector).second)
        break;
      part.size = file.size() - rest.size();
    }
    part.whole = part.sectors.size() == count;
    return part;
  }
};

/// Cuts parts that lie end to end. Bytes that begin no next part stay with the last.
std::map<int, Bytes> cut(ByteView whole) {
  std::map<int, Bytes> parts;
  for (Part part = Part::read(whole); part.number != 0;) {
    Part next = part.whole ? Part::read(whole.clip(part.size)) : Part();
    if (next.number <= part.number) next = {};
    parts[part.number] = whole.clip(0, next.number != 0 ? part.size : SIZE_MAX).bytes();
    whole = whole.clip(part.size);
    part = std::move(next);
  }
  return parts;
}

Bytes build_part(int number, ByteView id, const std::function<Sector(Address)>& sector) {
  Bytes part = as_bytes(number == 1 ? first_mark : later_mark).bytes();
  if (number == 1) append(part, id);
  for (int track = first_tracks.at(number - 1); track < first_tracks.at(number); ++track) {
    const int count = widest().sectors_on(track);
    for (int i = 0; i < count; ++i) {
      const Address at{track, i / 2 + i % 2 * ((count + 1) / 2)};
      pack(at, sector(at), part);
    }
  }
  return part;
}

class ZipcodeDisk final : public Disk {
 public:
  explicit ZipcodeDisk(std::map<int, Bytes> files)
      : files_(std::move(files)),
        geometry_(Geometry::of(drive_named("1541"),
                               first_tracks.at(files_.contains(most_parts) ? most_parts : usual_parts) - 1)) {
    for (int number = 1; number <= (files_.contains(most_parts) ? most_parts : usual_parts); ++number) {
      Part part = files_.contains(number) ? Part::read(files_[number]) : Part();
      if (part.number != number) part = {};
      if (!part.whole)
        findings_.add(
            code::bad_track, {}, "part {} {}", number,
            files_.contains(number) ? "breaks off after " + counted(part.sectors.size(), "sector") : "is missing");
      if (part.whole) lose_trailing_bytes(ByteView(files_[number]).clip(part.size), extras_);
      sizes_[number] = part.size;
      sectors_.merge(part.sectors);
    }
  }

  const Geometry& geometry() const override { return geometry_; }
  ByteView read(Address at) const override {
    return status(at) == Status::good ? ByteView(sectors_.at(at)) : ByteView();
  }

  Status status(Address at) const override {
    geometry_.index(at);
    return sectors_.contains(at) ? Status::good : Status::absent;
  }

  void describe(Value& facts) const override {
    describe_shape(facts);
    facts.set("parts", files_.size());
  }

  Findings findings() const override { return findings_; }
  Losses extras() const override { return extras_; }

  Bytes save() const override {
    Bytes whole;
    for (const auto& [number, file] : files_)
      append(whole, changed_.contains(number)
                        ? build_part(number, ByteView(file).clip(2, 2), [&](Address at) { return sector(at); })
                        : file);
    return whole;
  }

 private:
  void replace(Address at, ByteView data, Write /*extent*/) override {
    const auto has_more = [&](const auto& file) { return file.second.size() != sizes_.at(file.first); };
    if (!findings_.empty() || std::any_of(files_.begin(), files_.end(), has_more))
      fail("a Zipcode set with a damaged or padded part is not edited; convert it to a D64");
    sectors_.at(at) = data.sub(0, sector_size).bytes();
    changed_.insert(
        static_cast<int>(std::upper_bound(first_tracks.begin(), first_tracks.end(), at.track) - first_tracks.begin()));
  }

  std::map<int, Bytes> files_;
  Geometry geometry_;
  std::map<Address, Bytes> sectors_;
  std::map<int, std::size_t> sizes_;
  std::set<int> changed_;
  Findings findings_;
  Losses extras_;
};

}  // namespace

/// Many programs load at these addresses, so a track's worth of records must follow.
Match probe(ByteView file) {
  return Part::read(file).sectors.size() >= 17 ? Match::structure : Match::none;
}

std::optional<std::string> set_of(std::string_view name) {
  const bool is_part =
      name.size() > 2 && name[0] >= '1' && name[0] <= '0' + most_parts && name[1] == '!' && name[2] != '!';
  return is_part ? std::optional(lower_case(name.substr(2))) : std::nullopt;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  std::map<int, Bytes> files = cut(file.view());
  if (files.empty()) fail("this is no part of a Zipcode set");
  if (files.size() == 1) files = numbered_parts(file.take(), files.begin()->first, source, set_of);
  return std::make_unique<ZipcodeDisk>(std::move(files));
}

Bytes build(const DiskPlan& plan, const Source& /*source*/) {
  Bytes whole;
  for (int number = 1; number <= most_parts && plan.geometry.last_track() >= first_tracks.at(number - 1); ++number)
    append(whole, build_part(number, as_bytes(usual_id),
                             [&](Address at) { return plan.geometry.has(at) ? plan.sector(at) : Sector{}; }));
  return whole;
}

std::map<std::string, Bytes> parts(ByteView whole, std::string_view name) {
  std::map<int, Bytes> files = cut(whole);
  std::map<std::string, Bytes> named;
  for (int number = 1; number <= most_parts; ++number)
    named[str("{}!{}", number, name.substr(set_of(name) ? 2 : 0))] = std::move(files[number]);
  return named;
}

}  // namespace zipcode

}  // namespace shoebox
