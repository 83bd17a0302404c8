#include <chrono>

#include "catalog/scan.hpp"
#include "catalog/schema.hpp"
#include "catalog/search.hpp"
#include "cli/actions.hpp"
#include "host/file.hpp"
#include "host/process.hpp"

namespace shoebox::cli {
namespace {

std::string catalogue_path(const Arguments& arguments) {
  const auto named = arguments.value("catalog");
  return named ? *named : catalog::default_path();
}

class ProgressBar {
 public:
  void show(const catalog::ScanCounts& counts) {
    constexpr std::int64_t width = 30;
    const auto now = std::chrono::steady_clock::now();
    if (!on_terminal_ || now - drawn_ < std::chrono::milliseconds(100)) return;
    drawn_ = now;
    const std::int64_t filled = width * counts.files_done / std::max<std::int64_t>(counts.files_to_do, 1);
    draw(str("[{:<{}}] {}/{} files, {}", std::string(filled, '#'), width, counts.files_done, counts.files_to_do,
             counted(counts.images, "image")));
  }
  void clear() { draw(""); }

 private:
  void draw(const std::string& line) {
    if (on_terminal_)
      host::write_stream(host::Stream::error, str("\r{:<{}}\r", line, std::exchange(length_, line.size())));
  }

  bool on_terminal_ = host::sys::is_terminal(host::Stream::error);
  std::chrono::steady_clock::time_point drawn_;
  std::size_t length_ = 0;
};

/// Prints rows as JSON or CSV when they come, or as a table at the end.
class RowPrinter {
 public:
  RowPrinter(const Arguments& arguments, Console& console, std::vector<std::string> csv_columns)
      : console_(console),
        json_(arguments.has("json")),
        csv_(arguments.has("csv")),
        csv_columns_(std::move(csv_columns)) {
    if (json_ && csv_) fail("--json and --csv exclude each other");
  }

  bool add(const Value& row) {
    if (csv_ && count_ == 0) console_.print("\xEF\xBB\xBF" + csv_line({csv_columns_.begin(), csv_columns_.end()}));
    ++count_;
    if (json_) console_.print_json(row);
    if (csv_) print_csv(row);
    if (!json_ && !csv_) rows_.push(row);
    return !console_.closed();
  }
  void finish(const std::vector<std::string>& table_columns) {
    console_.print(table_text(rows_, console_.style(), table_columns));
  }
  std::size_t count() const { return count_; }

 private:
  void print_csv(const Value& row) {
    std::vector<Value> cells;
    cells.reserve(csv_columns_.size());
    for (const std::string& column : csv_columns_)
      cells.push_back(row.find(column) != nullptr ? *row.find(column) : Value(""));
    console_.print(csv_line(cells));
  }

  Console& console_;
  bool json_;
  bool csv_;
  std::vector<std::string> csv_columns_;
  Value rows_ = Value::list();
  std::size_t count_ = 0;
};

catalog::Query query_of(const Arguments& arguments, Console& console) {
  catalog::Query query{.type = arguments.value("type"),
                       .label = arguments.value("label"),
                       .author = arguments.value("author"),
                       .format = arguments.value("format"),
                       .damaged = arguments.has("damaged")};
  std::vector<std::string> types;
  for (const FileTypeRow& row : file_types()) types.emplace_back(row.name);
  arguments.choice("type", types);
  if (!arguments.operands.empty()) query.name = arguments.operands[0];
  if (const auto file = arguments.value("same-as")) query.contents = catalog::content_hashes(console.about(*file));
  if (const auto digits = arguments.value("sha256")) {
    host::Sha256& hash = query.contents.emplace_back();
    if (digits->size() != 2 * hash.size()) fail("--sha256 takes 64 hexadecimal digits, not {}", digits->size());
    for (std::size_t i = 0; i < hash.size(); ++i)
      hash[i] = static_cast<Byte>(parse_number("$" + digits->substr(2 * i, 2), 0, 255, "each part of --sha256"));
  }
  return query;
}

}  // namespace

Exit run_scan(const Arguments& arguments, Console& console) {
  std::vector<std::string> roots;
  roots.reserve(arguments.operands.size());
  for (const std::string& path : arguments.operands) roots.push_back(host::real_path(console.about(path)));
  const std::string catalogue = catalogue_path(arguments);
  ProgressBar bar;
  const auto tell = [&](const host::Trouble& trouble) {
    bar.clear();
    console.about(trouble.path);
    console.say(trouble.reason);
    console.about(catalogue);
  };
  const auto waiting = [&] {
    tell({host::Trouble::Kind::remark, catalogue, "waiting for another scan or program that has the catalogue"});
  };

  console.about(catalogue);
  const catalog::ScanCounts counts = catalog::scan(
      catalogue, roots, {[&](const catalog::ScanCounts& now) { bar.show(now); }, tell, waiting, host::interrupted});
  bar.clear();
  if (host::interrupted())
    console.say(str("stopped with {} saved; the next scan goes on from there", counted(counts.images, "image")));
  host::throw_if_interrupted();
  if (arguments.has("json")) {
    console.print_json(Value()
                           .set("catalog", catalogue)
                           .set("images", counts.images)
                           .set("unchanged", counts.unchanged)
                           .set("failed", counts.failed)
                           .set("forgotten", counts.forgotten));
  } else {
    console.print(str("{}: {} unchanged, {} failed, {} forgotten\n", counted(counts.images, "image"), counts.unchanged,
                      counts.failed, counts.forgotten));
  }
  return counts.failed > 0 ? Exit::touched : Exit::done;
}

Exit run_find(const Arguments& arguments, Console& console) {
  const catalog::Query query = query_of(arguments, console);
  using Columns = std::vector<std::string>;
  const bool files = query.is_for_files();
  RowPrinter printer(arguments, console,
                     files ? Columns{"path", "index", "name", "type", "size", "load", "sha256", "format", "label"}
                           : Columns{"path", "format", "label", "author", "size", "sha256", "damaged"});
  catalog::find(console.about(catalogue_path(arguments)), query, [&](const Value& row) { return printer.add(row); });
  printer.finish(files ? Columns{"name", "type", "size", "load", "index", "path"}
                       : Columns{"label", "author", "format", "damaged", "path"});
  return printer.count() > 0 ? Exit::done : Exit::touched;
}

Exit run_dupes(const Arguments& arguments, Console& console) {
  const bool by_files = arguments.choice("by", {"bytes", "files"}) == 1;
  RowPrinter printer(arguments, console, {"group", "path", "sha256"});
  int number = 0;
  catalog::find_duplicates(console.about(catalogue_path(arguments)), by_files, [&](const Value& group) {
    if (arguments.has("json")) return printer.add(group);
    ++number;
    for (const Value& path : group.find("paths")->items())
      printer.add(Value().set("group", number).set("path", path).set("sha256", *group.find("sha256")));
    return !console.closed();
  });
  printer.finish({"group", "path"});
  return Exit::done;
}

}  // namespace shoebox::cli
