#include <chrono>

#include "catalog/duplicates.hpp"
#include "catalog/record.hpp"
#include "catalog/scan.hpp"
#include "catalog/schema.hpp"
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

using Columns = std::vector<std::string>;

/// Prints rows as they come: as JSON, as CSV or as a table.
class RowPrinter {
 public:
  RowPrinter(const Arguments& arguments, Console& console, Columns csv_columns, const Columns& table_columns)
      : console_(console),
        json_(arguments.has("json")),
        csv_(arguments.has("csv")),
        csv_columns_(std::move(csv_columns)),
        table_(console.style(), table_columns) {
    if (json_ && csv_) fail("--json and --csv exclude each other");
  }

  bool add(const Value& row) {
    if (csv_ && count_ == 0) console_.print("\xEF\xBB\xBF" + csv_line({csv_columns_.begin(), csv_columns_.end()}));
    ++count_;
    if (json_) console_.print_json(row);
    if (csv_) print_csv(row);
    if (!json_ && !csv_) console_.print(table_.add(row));
    return !console_.closed();
  }
  void finish() { console_.print(table_.finish()); }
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
  Columns csv_columns_;
  TableStream table_;
  std::size_t count_ = 0;
};

catalog::Query query_of(const Arguments& arguments, Console& console) {
  catalog::Query query{.type = arguments.value("type"),
                       .kind = arguments.value("kind"),
                       .text = arguments.value("text"),
                       .label = arguments.value("label"),
                       .author = arguments.value("author"),
                       .format = arguments.value("format"),
                       .damaged = arguments.has("damaged"),
                       .empty = arguments.has("empty")};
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

RowPrinter printer_for(const catalog::Query& query, const Arguments& arguments, Console& console) {
  if (!query.is_for_files()) {
    return {arguments,
            console,
            {"path", "format", "label", "author", "size", "sha256", "damaged"},
            {"label", "author", "format", "damaged", "path"}};
  }

  Columns csv{"path", "index", "name", "type", "size", "load", "sha256", "format", "label"};
  Columns table{"name", "type", "size", "load", "index", "path"};
  if (query.text) table = {"name", "index", "path"};
  for (Columns* const columns : {&csv, &table}) {
    if (query.kind) columns->emplace_back("kind");
    if (query.text) columns->emplace_back("line");
  }
  return {arguments, console, csv, table};
}

/// A row for each image of a group. One that is like another says how it differs.
void print_group(int number, const Value& group, RowPrinter& printer) {
  const Value* const differences = group.find("differences");
  const std::vector<Value>& paths = group.find("paths")->items();
  for (std::size_t i = 0; i < paths.size(); ++i) {
    Value row = differences != nullptr && i > 0 ? differences->items().at(i - 1) : Value();
    if (const Value* const hash = group.find("sha256")) row.set("sha256", *hash);
    printer.add(row.set("group", number).set("path", paths[i]));
  }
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
  const catalog::ScanCounts counts =
      catalog::scan(catalogue, roots, arguments.has("text"),
                    {[&](const catalog::ScanCounts& now) { bar.show(now); }, tell, waiting, host::interrupted});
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
  RowPrinter printer = printer_for(query, arguments, console);
  const std::string caution = catalog::find(console.about(catalogue_path(arguments)), query,
                                            [&](const Value& row) { return printer.add(row); });
  printer.finish();
  if (!caution.empty()) console.say(caution);
  return printer.count() > 0 ? Exit::done : Exit::touched;
}

Exit run_dupes(const Arguments& arguments, Console& console) {
  const bool by_files = arguments.choice("by", {"bytes", "files"}) == 1;
  const bool similar = arguments.has("similar");
  if (similar && arguments.has("by")) fail("--similar and --by exclude each other");
  const Columns likeness{"group", "path", "shared", "changed", "added", "missing", "like"};
  RowPrinter printer(arguments, console, similar ? likeness : Columns{"group", "path", "sha256"},
                     similar ? likeness : Columns{"group", "path"});

  int number = 0;
  const auto print = [&](const Value& group) {
    arguments.has("json") ? static_cast<void>(printer.add(group)) : print_group(++number, group, printer);
    return !console.closed();
  };
  const std::string catalogue = console.about(catalogue_path(arguments));
  const std::string caution =
      similar ? catalog::find_similar(catalogue, print) : catalog::find_duplicates(catalogue, by_files, print);
  printer.finish();
  if (!caution.empty()) console.say(caution);
  return Exit::done;
}

}  // namespace shoebox::cli
