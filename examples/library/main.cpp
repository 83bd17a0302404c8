// Makes a disk, converts it to bits, and reads it back.
#include <iostream>
#include <shoebox/shoebox.hpp>

int main() try {
  shoebox::Image disk = shoebox::Image::create("d64", {{"label", "example"}});
  disk.put("hello.seq", {'H', 'I', '\r'});

  const shoebox::Image bits = shoebox::Image::from_bytes(disk.convert("g64").bytes);
  for (const shoebox::DirectoryEntry& entry : bits.list().entries) {
    std::cout << entry.name << ' ' << entry.type << ' ' << bits.read(entry.index).bytes.size() << '\n';
  }
  for (const shoebox::Finding& finding : bits.check()) std::cout << finding.code << ": " << finding.message << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
