#include "ops/guard.hpp"

#include <list>
#include <map>

#include "ops/read_back.hpp"

namespace shoebox {
namespace {

using Mark = SectorMap::Mark;

class Guard {
 public:
  Guard(const Medium& before, const Medium& after, Outcome& outcome)
      : before_(before), after_(after), scope_(outcome.scope), outcome_(outcome) {}

  void run() {
    const bool keeps_system = scope_.kind != Scope::Kind::sectors;
    const auto system_of = [](const Medium& medium) {
      return medium.has_volume() ? medium.root()->kind().name : "none";
    };
    if (keeps_system && system_of(before_) != system_of(after_)) refuse("leave the directory unreadable");

    if (keeps_system && before_.disk()) require_guests();
    if (before_.disk()) find_changed_sectors();
    require_pieces();
    if (!keeps_system || !before_.has_volume()) {
      require_only_named_sectors();
      return;
    }
    if (before_.disk()) judge_sectors(*whole_map(*before_.root()), *whole_map(*after_.root()));
    read_back(require_other_files(), outcome_);
    warn_of_obstacles();
  }

 private:
  [[noreturn]] void refuse(const std::string& harm) const {
    if (scope_.kind == Scope::Kind::repair)
      fail("a repair would {}, so none was made; save the files with `shoebox get`, or copy them to a larger disk",
           harm);
    fail("this would also {}, so nothing was changed; `shoebox check` may say why", harm);
  }

  /// A system that is only read, such as CP/M, may be known by nothing but its host's label.
  void require_guests() const {
    for (const FileSystem* system : file_systems(before_.sectors().geometry().drive())) {
      if (system->format == nullptr && system->mount(before_.disk()) && !system->mount(after_.disk()))
        refuse(str("hide the disk's {} volume", system->name));
    }
  }

  void find_changed_sectors() {
    const Disk& was = before_.sectors();
    const Disk& is = after_.sectors();
    if (was.geometry().addresses() != is.geometry().addresses()) refuse("change the disk's shape");
    was.read_ahead();
    is.read_ahead();
    for (const Address at : was.geometry().addresses()) {
      if (!same(was.read(at), is.read(at)) || was.status(at) != is.status(at)) changed_.insert(at);
    }
  }

  /// A piece may have moved, or been joined to its like.
  void require_pieces() const {
    const std::vector<Piece> now = after_.storage().pieces_to_keep();
    std::size_t next = 0;  // they mostly keep their order
    for (const Piece& piece : before_.storage().pieces_to_keep()) {
      if (piece.bytes.empty() || (piece.track && is_written(*piece.track))) continue;
      std::size_t tried = 0;
      for (; tried < now.size(); ++tried, ++next) {
        const Piece& other = now[next % now.size()];
        if (other.what == piece.what && other.bytes.chars().find(piece.bytes.chars()) != std::string_view::npos) break;
      }
      if (tried == now.size()) refuse("change " + piece.what);
    }
  }

  bool is_written(int track) const {
    const auto any_on_it = [&](const std::set<Address>& sectors) {
      const auto first = sectors.lower_bound({track, 0});
      return first != sectors.end() && first->track == track;
    };
    return any_on_it(changed_) || any_on_it(scope_.sectors);
  }

  void require_only_named_sectors() const {
    for (const Address at : changed_) {
      if (!scope_.sectors.contains(at)) refuse("change sector " + at.text());
    }
  }

  /// Whose the sector is, if this edit has no business with it; else empty.
  std::string protector(const SectorMap& map, Address at) const {
    const SectorMap::Cell& cell = map[at];
    if (cell.doubtful) return "which may be a loader's";
    if (scope_.sectors.contains(at)) return "";
    if (!cell.owned()) {
      const bool open = cell.mark == Mark::free || (cell.orphan() && scope_.frees_orphans);
      return open ? "" : "which no file owns, and which may be a loader's";
    }
    const Owner& owner = map.owners()[cell.owner];
    const bool of_a_file = owner.role == Owner::Role::file || owner.role == Owner::Role::remnant;
    if (of_a_file && scope_.kind != Scope::Kind::repair) return str("which belongs to \"{}\"", owner.name);
    return owner.role == Owner::Role::boot ? "which holds " + owner.name : "";
  }

  void judge_sectors(const SectorMap& was, const SectorMap& is) const {
    for (const Address at : was.geometry().addresses()) {
      const bool freed = was[at].mark == Mark::used && is[at].mark == Mark::free;
      const bool rewritten = changed_.contains(at) && !is_only_remarked(at);
      if (!freed && !rewritten) continue;
      const bool still_used = freed && is.in_use(at) && is.owners()[is[at].owner].role != Owner::Role::boot;
      const std::string whose = still_used ? "which is still in use" : protector(was, at);
      if (!whose.empty()) refuse(str("{} block {}, {}", rewritten ? "change" : "free", at.text(), whose));
    }
    warn_of_sectors(was, is);
  }

  /// A repair may give any sector the usual data mark.
  bool is_only_remarked(Address at) const {
    return before_.sectors().status(at) == Status::deleted_mark &&
           same(before_.sectors().read(at), after_.sectors().read(at));
  }

  void warn_of_sectors(const SectorMap& was, const SectorMap& is) const {
    const auto warn = [&](std::vector<Address> blocks, auto applies, std::string_view what, std::string_view rest) {
      std::erase_if(blocks, [&](Address at) { return !applies(at); });
      if (!blocks.empty()) outcome_.findings.add(code::caution, {}, "{} ({}); {}", what, blocks_text(blocks), rest);
    };
    const std::vector<Address> all = was.geometry().addresses();

    warn(
        unmarked_data(was, before_.sectors()), [&](Address at) { return changed_.contains(at); },
        "this overwrites data in free space", "no deleted file explains it, so it may be a loader's");
    warn(
        {changed_.begin(), changed_.end()},
        [&](Address at) { return after_.sectors().status(at) == Status::wrong_crc; }, "a wrong CRC stays wrong",
        "`shoebox sector --write` gives a sector a right one");
    warn(
        all, [&](Address at) { return was[at].doubtful && is[at].orphan(); },
        "what may be a loader's stays marked as used", "`shoebox check --repair --free-orphans` frees it");
    warn(
        all,
        [&](Address at) {
          const bool is_padding = was[at].mark == Mark::free && !is[at].owned();  // as a new partition may have
          return is[at].mark == Mark::unmapped && !is_padding &&
                 (was[at].mark != Mark::unmapped || (was[at].owned() && !is[at].owned()));
        },
        "the BAM does not cover some tracks",
        "a speeder's looks like none when it is full, and `shoebox set IMAGE bam=speeddos` or `bam=dolphin` brings it "
        "back");
  }

  bool same_file(const Fingerprint& a, const Fingerprint& b) const {
    return scope_.kind == Scope::Kind::repair ? a.content == b.content : a == b;
  }

  /// Returns the entries that are new, or that the edit was about.
  std::vector<Node> require_other_files() const {
    struct Known {
      Fingerprint file;
      const Node* node;
    };
    const std::vector<Node> nodes = all_nodes(after_);
    std::map<Bytes, std::list<Known>> subjects;
    std::map<Bytes, std::list<Known>> present;
    for (const Fingerprint& file : scope_.files) subjects[file.name].push_back({file, nullptr});
    for (const Node& node : nodes)
      present[node.entry.name.bytes].push_back({Fingerprint::of(*node.volume, node.entry), &node});

    const auto take = [&](std::list<Known>& among, const Fingerprint& file) {
      const auto found =
          std::find_if(among.begin(), among.end(), [&](const Known& known) { return same_file(known.file, file); });
      return found != among.end() && (among.erase(found), true);
    };
    for (const Node& node : all_nodes(before_)) {
      const Fingerprint file = Fingerprint::of(*node.volume, node.entry);
      if (!take(subjects[file.name], file) && !take(present[file.name], file))
        refuse(str("change \"{}\"", node.path()));
    }

    std::vector<Node> fresh;
    for (const auto& [name, rest] : present) {
      for (const Known& known : rest) fresh.push_back(*known.node);
    }
    return fresh;
  }

  void warn_of_obstacles() const {
    const std::vector<std::string> known = before_.root()->obstacles();
    for (const std::string& obstacle : after_.root()->obstacles()) {
      if (std::find(known.begin(), known.end(), obstacle) == known.end())
        outcome_.findings.add(code::caution, {}, "{}", obstacle);
    }
  }

  const Medium& before_;
  const Medium& after_;
  const Scope& scope_;
  Outcome& outcome_;
  std::set<Address> changed_;
};

}  // namespace

void require_editable(const Medium& medium) {
  if (!medium.format().is(Format::edited))
    fail("a {} is only read, never edited; `shoebox convert` makes a copy that can be", medium.format().title);
}

void guard(const Medium& before, const Bytes& bytes, Outcome& outcome) {
  const Format& now = detect_format(bytes, before.source().name);
  if (&now != &before.format() && &detect_format(before.save(), before.source().name) == &before.format())
    fail("the result would be taken for {} and no longer for {}, so nothing was changed", now.name,
         before.format().name);
  const Medium after = Medium::open(bytes, before.source(), &before.format());
  Guard(before, after, outcome).run();
}

Creation edit(const Medium& original, const Change& change) {
  require_editable(original);
  const Medium copy = original.reopened();
  Outcome outcome = change(copy);
  Creation result{copy.save(), std::move(outcome)};
  guard(original, result.bytes, result.outcome);
  return result;
}

}  // namespace shoebox
