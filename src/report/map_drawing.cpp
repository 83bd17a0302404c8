#include "report/map_drawing.hpp"

#include <cmath>
#include <map>

namespace shoebox {
namespace {

struct Look {
  char symbol;
  std::string_view colour;
  std::string_view ansi;
};

// In the order of Use. Warm colours are kept for trouble, so files get cool ones.
constexpr std::array<Look, 9> use_looks{{
    {'.', "#e4e1da", "2"},
    {' ', "", ""},
    {'=', "#3c3a4a", "1"},
    {'#', "#8b8796", "1"},
    {'?', "#f2c230", "1;33"},
    {'&', "#f07818", "1;35"},
    {'!', "#d01c2c", "1;31"},
    {'-', "#f5f3ef", "2"},
    {'~', "#f0a0b4", "33"},
}};
constexpr std::array<std::string_view, 10> file_colours{"#2f6fc1", "#58b884", "#8a63c9", "#54bcd6", "#23805c",
                                                        "#b7a1e6", "#1d7f95", "#9bc65a", "#4c4fa8", "#8fb4ee"};
constexpr std::array<std::string_view, 6> file_ansi{"34", "32", "36", "94", "92", "96"};
constexpr std::string_view file_symbols = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/// Files are numbered in listing order, leaving out those without a sector.
class Palette {
 public:
  explicit Palette(const DiskMap& map) {
    for (const DiskMap::Cell& cell : map.cells) {
      if (cell.use == Use::file) numbers_[cell.owner] = 0;
    }
    std::size_t next = 0;
    for (auto& [owner, number] : numbers_) number = next++;
  }

  Look operator()(const DiskMap::Cell& cell) const {
    if (cell.use != Use::file) return use_looks.at(static_cast<std::size_t>(cell.use));
    const std::size_t n = numbers_.at(cell.owner);
    return {file_symbols[n % file_symbols.size()], file_colours[n % file_colours.size()],
            file_ansi[n % file_ansi.size()]};
  }

 private:
  std::map<int, std::size_t> numbers_;
};

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char32_t c : decode_utf8(printable(text))) {
    const bool special = std::u32string_view(U"<>&\"'").find(c) != std::u32string_view::npos;
    escaped += special ? str("&#{};", std::uint32_t{c}) : to_utf8(c == 0xFFFE || c == 0xFFFF ? 0xFFFD : c);
  }
  return escaped;
}

/// A name full of escapes would run into the legend's next column.
std::string shortened(const std::string& name) {
  constexpr std::size_t longest = 21;
  return name.size() > longest ? name.substr(0, longest - 1) + "…" : name;
}

constexpr double disk_size = 560;
constexpr double rim = 262;
constexpr double hub = 78;

std::string sector_path(double centre_x, double outer, double inner, double from_turn, double to_turn) {
  const auto point = [&](double radius, double turn) {
    constexpr double tau = 6.283185307179586;
    return str("{:.1f} {:.1f}", centre_x + radius * std::sin(turn * tau),
               disk_size / 2 - radius * std::cos(turn * tau));
  };
  return str("M{0}A{4:.1f} {4:.1f} 0 {6} 1 {1}L{2}A{5:.1f} {5:.1f} 0 {6} 0 {3}Z", point(outer, from_turn),
             point(outer, to_turn), point(inner, to_turn), point(inner, from_turn), outer, inner,
             to_turn - from_turn > 0.5 ? 1 : 0);
}

std::string sector_element(const DiskMap& map, const Palette& palette, const TrackShape& track, int position) {
  const Address at = track.address(position);
  const double pitch = (rim - hub) / map.geometry.cylinders();
  const double outer = rim - pitch * track.cylinder;
  std::string entries;
  for (const int owner : {map[at].owner, map[at].rival}) {
    if (owner != SectorMap::nobody && map.owners[owner].entry > 0)
      entries += str("{}{}", entries.empty() ? "" : " ", map.owners[owner].entry);
  }
  return str(
      "<path d=\"{}\" fill=\"{}\" data-use=\"{}\" data-track=\"{}\" data-sector=\"{}\"{}><title>{}</title></path>\n",
      sector_path(disk_size * (track.side + 0.5), outer, outer - pitch * 0.88, (position + 0.02) / track.sectors,
                  (position + 0.98) / track.sectors),
      palette(map[at]).colour, use_name(map[at].use), at.track, at.sector,
      entries.empty() ? "" : str(" data-entry=\"{}\"", entries), xml_text(map.describe(at)));
}

std::string side_backdrop(const DiskMap& map, int side) {
  const double x = disk_size * (side + 0.5);
  const std::string caption =
      map.geometry.sides() == 2 ? str("side {}", side) : counted(map.geometry.cylinders(), "track");
  return str(
      "<circle class=\"platter\" cx=\"{0}\" cy=\"{1}\" r=\"{2}\" fill=\"#fff\" stroke=\"#b9b5ab\"/>\n"
      "<circle class=\"platter\" cx=\"{0}\" cy=\"{1}\" r=\"{3}\" fill=\"none\" stroke=\"#b9b5ab\"/>\n"
      "<text x=\"{0}\" y=\"{4}\" text-anchor=\"middle\" font-size=\"16\" fill=\"#77736a\">{5}</text>\n",
      x, disk_size / 2, rim + 8, hub - 14, disk_size / 2 + 5, caption);
}

}  // namespace

std::vector<LegendItem> map_legend(const DiskMap& map, bool with_files) {
  const Palette palette(map);
  std::map<std::pair<int, Use>, std::size_t> counts;
  for (const DiskMap::Cell& cell : map.cells) {
    if (with_files || cell.use != Use::file)
      ++counts[{cell.use == Use::file ? cell.owner : SectorMap::nobody, cell.use}];
  }
  std::vector<LegendItem> legend;
  for (const auto& [key, count] : counts) {
    const Look look = palette({key.second, key.first});
    legend.push_back(
        {key.second == Use::file ? str("\"{}\"", map.owners[key.first].name) : std::string(use_name(key.second)),
         std::string(look.colour), look.symbol, count});
  }
  return legend;
}

std::string map_text(const DiskMap& map, Style style) {
  const Palette palette(map);
  int widest = 0;
  for (const TrackShape& track : map.geometry.tracks()) widest = std::max(widest, track.sectors);
  std::vector<std::string> rows(map.geometry.cylinders());
  for (const TrackShape& track : map.geometry.tracks()) {
    std::string& row = rows[track.cylinder];
    row += style.paint("2", str("{:>3} ", track.number));
    for (int i = 0; i < track.sectors; ++i) {
      const Look look = palette(map[track.address(i)]);
      row += style.paint(look.ansi, {&look.symbol, 1});
    }
    if (track.side + 1 < map.geometry.sides()) row.append(widest - track.sectors + 2, ' ');
  }
  std::string text = join(rows, "\n") + "\n\n";
  for (const LegendItem& item : map_legend(map, true))
    text += str("  {} {:>4}  {}\n", item.symbol, item.sectors, printable(item.name));
  return text;
}

std::string map_svg(const DiskMap& map, bool with_legend) {
  constexpr double column_width = 240;
  constexpr std::size_t per_column = 25;
  const Palette palette(map);
  const std::vector<LegendItem> legend = with_legend ? map_legend(map, true) : std::vector<LegendItem>();
  const double disks_width = disk_size * map.geometry.sides();
  const double width = disks_width + column_width * static_cast<double>(pieces(legend.size(), per_column));
  std::string svg = str(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {}\" font-family=\"sans-serif\" font-size=\"13\">\n",
      width, disk_size);
  if (with_legend) {
    svg +=
        str("<rect width=\"{}\" height=\"{}\" fill=\"#fff\"/>\n<text x=\"{}\" y=\"32\" font-size=\"17\" "
            "font-weight=\"bold\">{}</text>\n",
            width, disk_size, disks_width + 10, xml_text(map.label));
  }
  for (int side = 0; side < map.geometry.sides(); ++side) svg += side_backdrop(map, side);
  for (const TrackShape& track : map.geometry.tracks()) {
    for (int i = 0; i < track.sectors; ++i) svg += sector_element(map, palette, track, i);
  }
  for (std::size_t i = 0; i < legend.size(); ++i) {
    const std::size_t column = i / per_column;
    const double x = disks_width + 10 + column_width * static_cast<double>(column);
    const std::size_t y = 48 + 20 * (i % per_column);
    svg +=
        str("<rect x=\"{}\" y=\"{}\" width=\"14\" height=\"14\" rx=\"3\" fill=\"{}\"/><text x=\"{}\" y=\"{}\">{} "
            "<tspan fill=\"#77736a\">{}</tspan></text>\n",
            x, y, legend[i].colour, x + 21, y + 12, xml_text(shortened(legend[i].name)), legend[i].sectors);
  }
  return svg + "</svg>\n";
}

}  // namespace shoebox
