// One libFuzzer program for every target. SHOEBOX_FUZZ_TARGET chooses; `scripts/fuzz` runs them all.
#include <cstdio>
#include <cstdlib>

#include "host/collection.hpp"
#include "support/exercise.hpp"

namespace shoebox::test {
namespace {

/// The input's first byte chooses a disk, and the rest is a script of damage to it.
void fuzz_repair(const std::vector<Medium>& disks, ByteView input) {
  if (input.empty()) return;
  const Medium medium = disks[input[0] % disks.size()].reopened();
  damage(medium, input.clip(1, 48));
  std::string broken;
  refusal([&] { broken = broken_repair_promise(medium.reopened()); });  // a repair may refuse, but not misbehave
  if (!broken.empty() && !broken.starts_with("an error remains")) throw std::logic_error(broken);
}

/// The first byte chooses the job. Then comes the file, or the number of a sample and a script of patches to it.
void fuzz_format(const std::string& target, ByteView input) {
  static const std::vector<Patcher> patchers = [&] {
    std::vector<Patcher> all;
    for (const Sample& sample : samples()) {
      if (sample.target == target && sample.is_patched()) all.emplace_back(sample.bytes);
    }
    return all;
  }();
  if (input.size() < 2) return;
  const Bytes file =
      patchers.empty() ? input.clip(1).bytes() : patchers[input[1] % patchers.size()](input.clip(2, 256));
  exercise(file, target == "basic" ? "a.prg" : "a.r00", input[0] % job_count());
}

void fuzz_archive(ByteView input) {
  host::Visitor visitor;
  visitor.file = [](const std::string&, const std::string& name, Bytes data) {
    const Format& format = detect_format(data, name);
    host::open_if_image({name}, std::move(data), format);
  };
  visitor.trouble = [](const host::Trouble&) {};
  host::visit_input({"a.zip", input.bytes()}, "a.zip", visitor);
}

void fuzz(const std::string& target, ByteView input) {
  if (target == "repair-commodore") {
    static const std::vector<Medium> disks = [] {
      std::vector<Medium> all(15, open(samples().front().bytes));  // the large one is many times slower
      all.push_back(well_used("d81"));
      return all;
    }();
    fuzz_repair(disks, input);
  } else if (target == "repair-oric") {
    static const std::vector<Medium> disks{
        well_used("oric-raw", {{"sides", "1"}, {"tracks", "27"}}),
        well_used("oric-raw", {{"fs", "oricdos"}, {"sides", "1"}, {"tracks", "28"}})};
    fuzz_repair(disks, input);
  } else if (target == "archives") {
    fuzz_archive(input);
  } else {
    fuzz_format(target, input);
  }
}

}  // namespace
}  // namespace shoebox::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("SHOEBOX_FUZZ_TARGET");
  shoebox::test::fuzz(target != nullptr ? target : "", {data, size});
  return 0;
}
