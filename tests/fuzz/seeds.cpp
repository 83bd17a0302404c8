// Writes each fuzzer's seeds into a folder of its name, under the folder given.
#include <cstdio>

#include "host/output_folder.hpp"
#include "support/exercise.hpp"

int main(int count, char** words) try {
  using namespace shoebox;
  if (count != 2) fail("the usage is: shoebox_seeds FOLDER");
  host::OutputFolder output(words[1], true);
  Byte number = 0;
  for (const test::Sample& sample : test::samples()) {
    output.add({{}, {{sample.name, sample.bytes}}, {}}, "../samples");
    ++number;
    for (std::size_t job = 0; job < test::job_count(); ++job) {
      Bytes input{static_cast<Byte>(job)};
      append(input, sample.is_patched() ? Bytes{number, 0, 0, 20, 0} : sample.bytes);
      output.add({{}, {{str("{}-{}", sample.name, job), input}}, {}}, sample.target);
    }
  }
  for (const char* const target : {"repair-commodore", "repair-oric"}) {
    for (unsigned seed = 0; seed < 10; ++seed)
      output.add({{}, {{std::to_string(seed), test::noise(17, seed)}}, {}}, target);
  }
  output.commit();
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fputs(error.what(), stderr));
  return 2;
}
